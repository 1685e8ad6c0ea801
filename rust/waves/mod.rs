//! Days whose orders come in while vehicles leave in waves.
//!
//! Nothing here searches. Each decision is put as an ordinary routing problem, a `Part` of the day,
//! and the term's own routing solves it. A decision gets only the open orders, so it cannot see
//! ahead.

mod atlas;
mod day;
mod dispatcher;
mod effort;
mod fleet;
mod forecast;
mod futures;
mod guard;
mod hindsight;
mod imagine;
mod outlook;
mod part;
mod policy;
mod wave;

pub use atlas::Atlas;
pub use day::{Day, Trip};
pub use dispatcher::{Dispatcher, Played};
pub use effort::{Effort, Means};
pub use fleet::Fleet;
pub use hindsight::hindsight;
pub use outlook::Outlook;
