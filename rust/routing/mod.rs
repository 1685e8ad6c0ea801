//! Vehicle routing: the instance, its two domains, and the checker.
//!
//! `plain` is the fast domain for one depot, one kind of vehicle and one window a customer.
//! `rich` takes every other instance, so that plain ones pay nothing for its rules.

pub mod check;
mod geography;
mod instance;
mod neighbours;
mod plain;
mod prepared;
mod rich;
mod roads;
mod shortcuts;

pub use instance::{Break, Customer, Distances, Instance, Map, Matrix, Rounding, Route, Rule};
pub use instance::{Vehicle, Window};
pub use plain::{Plain, Scan};
pub use prepared::Prepared;
pub use rich::Rich;
