//! The ways to place waiting tasks.

pub mod greedy;
pub mod insert;
pub mod lds;
pub mod regret;
