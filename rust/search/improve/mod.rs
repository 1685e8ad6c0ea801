//! The ways to move tasks that have a place.

pub mod chain;
pub mod eject;
pub mod hubs;
pub mod moves;
pub mod polish;
pub mod recipe;
pub mod reheat;
pub mod tabu;
pub mod tree;
mod victims;
