//! The ways to move tasks that have a place.

pub mod chain;
pub mod polish;
pub mod tabu;
pub mod tree;
mod victims;
