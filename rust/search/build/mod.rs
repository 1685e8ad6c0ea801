//! The ways to place waiting tasks.

mod chains;
pub mod insert;
pub mod lds;
pub mod order;
pub mod push;
pub mod regret;
pub mod savings;
