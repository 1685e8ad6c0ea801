//! All that a run holds: the solution, how it is scored, and what has been spent on it.

mod acceptance;
mod memory;
mod meter;
mod random;
mod roster;
mod run;
mod score;
mod solution;
mod trail;

pub use acceptance::{Acceptance, DEGREE, Prices};
pub use memory::Memory;
pub use meter::{Budget, Meter, WORK_PER_SECOND, work};
pub use random::Random;
pub use run::{Aim, Incumbent, Legacy, Lessons, Run, Stage, StepRecord};
pub use score::{Objective, Score};
pub use solution::{Assignment, Solution};
