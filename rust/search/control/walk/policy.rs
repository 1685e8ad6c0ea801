//! Defines what a walk asks of a policy.

use crate::search::state::best::Incumbent;
use crate::search::state::{Run, probe};
use crate::search::{Domain, Objective, Task, Violation};
use crate::term::Step;

#[derive(Clone, Copy)]
pub struct Turn {
    /// The part of this walk that is over, and that of the cooling of which it is a stage.
    pub elapsed: f64,
    pub cooled: f64,
    /// Whether the temperature has just been set.
    pub is_tick: bool,
}

/// Policies are asked in the order in which they nest, the outermost first.
pub trait Policy<D: Domain> {
    /// Works out the formulas of the policy's own step anew.
    fn renew(&mut self, run: &mut Run<D>, step: &Step);

    fn before(&mut self, _run: &mut Run<D>, _best: &mut Incumbent, _turn: Turn) {}

    /// Is called when the step has found the best solution so far.
    fn at_best(&mut self, _run: &mut Run<D>) {}

    fn after(&mut self, _run: &mut Run<D>, _best: &mut Incumbent, _turn: Turn) {}

    fn end(&mut self, _run: &mut Run<D>) {}
}

/// Returns the most resources that a walk may use.
pub fn resource_limit<D: Domain>(run: &Run<D>) -> usize {
    match run.objective {
        Objective::Cost => usize::MAX,
        Objective::Resources { target } => run.solution.in_use().max(target),
    }
}

/// Brings every resource within its limits again. A walk that is cut short would otherwise have
/// nothing to show.
pub fn mend_violations<D: Domain>(run: &mut Run<D>, is_violated: impl Fn(&D::Resource) -> bool) {
    let is_violated = |&id: &usize| is_violated(&run.solution.resources()[id]);
    let violated = run.solution.busy().iter().copied().filter(is_violated);
    let mut contents: Vec<_> =
        violated.map(|id| (id, Vec::from_iter(run.solution.tasks(id)))).collect();
    contents.retain(|&(id, _)| run.solution.clear(id));
    run.solution.relax(Violation::FORBIDDEN);
    let mut rest: Vec<Task> = vec![];
    for (id, tasks) in contents {
        for task in tasks {
            match probe::cheapest_in(run, id, task, f64::INFINITY) {
                Some(place) => run.solution.push(task, place),
                None => rest.push(task),
            }
        }
    }
    run.place(&mut rest);
}
