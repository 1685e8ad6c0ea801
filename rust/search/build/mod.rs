//! The ways to place waiting tasks.

pub mod insert;
pub mod lds;
pub mod order;
pub mod push;
pub mod regret;
pub mod savings;
pub mod size;
