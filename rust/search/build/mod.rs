//! The ways to place waiting tasks.

pub mod greedy;
pub mod insert;
pub mod lds;
pub mod order;
pub mod regret;
pub mod savings;
