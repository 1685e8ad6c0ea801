//! Vehicle routing: the instance, its two domains, and the checker.
//!
//! `plain` is the fast domain for one depot, one kind of vehicle and one window a customer.
//! `rich` takes every other instance, so that plain ones pay nothing for its rules.

mod addresses;
pub mod check;
mod features;
mod fleet;
mod geography;
mod instance;
mod live;
mod neighbours;
mod own;
mod plain;
mod prepared;
mod rich;
mod roads;
mod scan;
mod segment;
mod shortcuts;
mod simplify;
pub mod subset;
mod sums;
mod traffic;
mod typical;
mod underway;

pub use instance::{
    Backhauls, Balance, Break, Distances, DurationTerms, Handling, Instance, Map, Matrix,
};
pub use instance::{OwnRule, Past, PastCall, Preference, Rides, Role, Rounding, Route, Stop};
pub use instance::{Tie, Vehicle, Window};
pub use live::{Live, NewOrder, Offer};
pub use own::OwnFeatures;
pub use plain::Plain;
pub use prepared::Prepared;
pub use rich::Rich;
pub use roads::{EARTH_RADIUS_KM, on_unit_sphere};
pub use scan::Scan;
pub use sums::{Sum, Sums};
pub use traffic::{Classes, Speeds, Traffic};
