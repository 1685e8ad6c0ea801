//! Days whose orders come in while vehicles leave in waves.
//!
//! Nothing here searches. Each decision is put as an ordinary routing problem, a subset of the day,
//! and the term's own routing solves it. A decision gets only the open orders, so it cannot see
//! ahead.

mod arcs;
mod day;
mod dispatcher;
mod features;
mod forecast;
mod hindsight;
mod lookahead;
mod rollout;
mod rules;
mod scenario;
mod searcher;
mod timetables;
mod wave;

pub use arcs::ArcLookup;
pub use day::WaveDay;
pub use dispatcher::{Dispatcher, Played};
pub use hindsight::hindsight;
pub use rules::{VehiclesOut, Waves};
pub use searcher::Searcher;
pub use timetables::Commitments;
