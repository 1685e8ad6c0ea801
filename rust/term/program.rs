//! What the search runs: a term for one problem, in the operators of the core.

use std::sync::Arc;

use super::{Formula, Op, Operation};

pub struct Program {
    /// The whole term, which is a Build.
    pub root: Arc<Step>,
    /// Whether it gives each thread a region. Otherwise, threads must run it as rivals.
    pub uses_threads: bool,
    /// Whether it reads how hard tasks have been to place, and how its steps have fared. A run
    /// keeps track of neither unless it must.
    pub reads_trouble: bool,
    pub reads_feedback: bool,
}

/// A step is an operator of the core with its arguments. Shorthand may use one several times, so
/// steps are shared.
#[derive(Clone)]
pub struct Step {
    pub operation: Operation,
    /// The operation was read from these three, and is read anew when the run works out formulas.
    pub op: Op,
    pub numbers: Vec<Formula>,
    pub children: Vec<Arc<Step>>,
    /// Each step with a whole number that only the run can work out has a slot of its own.
    pub slot: Option<usize>,
    /// Its index in the term as it was written, unless it is a part of some shorthand.
    pub written: Option<usize>,
    pub is_build: bool,
    /// Whether it, or a step inside it, runs until its share of the budget is spent.
    pub fills_budget: bool,
}
