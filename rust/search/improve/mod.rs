//! The ways to move tasks that have a place.

pub mod chain;
pub mod hubs;
pub mod moves;
pub mod polish;
pub mod recipe;
pub mod tabu;
pub mod tree;
mod victims;
