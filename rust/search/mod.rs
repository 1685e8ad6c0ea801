//! The interpreter. It knows a problem only as tasks that are pushed into resources and pulled
//! out again (the paper's Figure 1).

// What the operators stand on.
mod bid;
mod domain;
mod interpret;
mod meter;
mod place;
mod random;
mod run;
mod score;
mod solution;
mod solve;
mod standard;
mod trail;

// The operators.
mod anneal;
mod chain;
mod control;
mod evolve;
mod forget;
mod greedy;
mod insert;
mod lds;
mod lns;
mod memory;
mod partition;
mod polish;
mod recombine;
mod reduce;
mod refit;
mod regret;
mod repeat;
mod strings;
mod tabu;
mod tails;
mod team;
mod tree;
mod victims;

pub use bid::Bid;
pub use domain::{Domain, Features, Resource, Splice, Task};
pub use meter::{Budget, WORK_PER_SECOND};
pub use random::Random;
pub use run::StepRecord;
pub use score::{Objective, Score};
pub use solution::Assignment;
pub use solve::{Job, Outcome, solve};
