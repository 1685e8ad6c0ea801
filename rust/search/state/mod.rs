//! All that a run holds, and the few things that every operator is made of. An operator's imports
//! from here say what it touches.

pub mod best;
pub mod fork;
pub mod formulas;
pub mod probe;
pub mod seed;

mod acceptance;
mod memory;
mod meter;
mod random;
mod records;
mod run;
mod score;
mod solution;
mod trace;

pub use acceptance::{Acceptance, DEGREE, Prices};
pub use memory::Memory;
pub use meter::{Budget, Interrupt, Meter, WORK_PER_SECOND, work};
pub use random::Random;
pub use records::{Records, StepRecord};
pub use run::{Rebuild, Run};
pub use score::{Objective, Score};
pub use solution::{Assignment, Solution};
pub use trace::{Milestone, Trace};
