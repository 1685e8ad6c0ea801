//! What the search runs: a term for one problem, in the operators of the core.

use std::sync::Arc;

use super::{Formula, Op};

pub struct Program {
    /// A Build.
    pub root: Arc<Step>,
    /// Whether it gives each thread a region. Otherwise, threads must run it as rivals.
    pub uses_threads: bool,
    /// Whether it reads how hard tasks have been to place, and how its steps have fared. A run
    /// keeps track of neither unless it must.
    pub reads_trouble: bool,
    pub reads_feedback: bool,
}

/// Shorthand may use a step several times, so steps are shared.
#[derive(Clone)]
pub struct Step {
    pub op: Op,
    /// With 0 in the place of each formula.
    pub numbers: Arc<[u32]>,
    /// The whole numbers that only the run can work out, each with its place.
    pub formulas: Vec<(usize, Formula)>,
    /// Its score or condition, unless that is a constant.
    pub formula: Option<Formula>,
    pub children: Vec<Arc<Step>>,
    /// Tells apart the steps that have formulas, from 0 up.
    pub slot: usize,
    /// Its index in the term as it was written, unless it is a part of some shorthand.
    pub written: Option<usize>,
    pub is_build: bool,
    /// Whether it, or a step inside it, runs until its share of the budget is spent.
    pub fills_budget: bool,
}
