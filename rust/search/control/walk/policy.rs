//! What a walk asks of a policy.

use crate::search::state::Run;
use crate::search::state::best::Incumbent;
use crate::search::{Domain, Objective};

#[derive(Clone, Copy)]
pub struct Turn {
    /// The part of this walk that is over, and that of the cooling of which it is a stage.
    pub elapsed: f64,
    pub cooled: f64,
    /// Whether the temperature has just been set.
    pub is_tick: bool,
}

/// Policies are asked in the order in which they nest, the outermost first. `numbers` are those of
/// the policy's operator.
pub trait Policy<D: Domain> {
    fn before(&mut self, _run: &mut Run<D>, _best: &mut Incumbent, _turn: Turn, _numbers: &[u32]) {}

    /// The step has found the best solution so far.
    fn at_best(&mut self, _run: &mut Run<D>) {}

    fn after(&mut self, _run: &mut Run<D>, _best: &mut Incumbent, _turn: Turn, _numbers: &[u32]) {}

    fn end(&mut self, _run: &mut Run<D>) {}
}

/// The most resources that a walk may use.
pub fn resource_limit<D: Domain>(run: &Run<D>) -> usize {
    match run.objective {
        Objective::Cost => usize::MAX,
        Objective::Resources { target } => run.solution.in_use().max(target),
    }
}
