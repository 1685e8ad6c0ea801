//! Times a whole route by all of its rules: windows, breaks, lateness, rides and releases.
//!
//! There are two schedulers. The greedy one tries a single timing, and is usually enough. The exact
//! one finds the best. Both are written once for any `Travel`, so they work with and without traffic.

mod exact;
mod greedy;
mod outline;
mod steady;
mod travel;

pub use exact::exact_timing;
pub use greedy::greedy_timing;
pub use outline::{Call, Outline, Timing};
pub use steady::Steady;
pub use travel::{Clock, RideCheck, Timeline, Travel};
