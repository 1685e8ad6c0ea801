//! The interpreter. It knows a problem only as tasks that are pushed into resources and pulled
//! out again (the paper's Figure 1).

// What the operators stand on.
mod detours;
mod domain;
mod state;
mod survey;

// The operators.
mod build;
mod control;
mod forget;
mod improve;
mod rescue;

// What runs them.
mod interpret;
mod solve;

pub use detours::{detours, insertion};
pub use domain::{BestInsertion, Domain, Nothing, Place, Resource, ResourceKind, Task, Violation};
pub use domain::{Choice, FurtherVisits, Guide, Priorities, Pruning, Relaxation, Sequence, Splice};
pub use domain::{Favourite, Interference, Limit, Limits, Scale, Shared, Steering, Trades};
pub use domain::{Holder, Traits, Visit, Visits, abilities};
pub use solve::{Job, Outcome, features, solve};
pub use state::{Assignment, Budget, Objective, Random, Score, StepRecord, WORK_PER_SECOND};
pub use state::{Interrupt, Milestone, Trace};
