//! Defines what a walk asks of a policy.

use crate::search::state::best::Incumbent;
use crate::search::state::{Prices, Run, probe};
use crate::search::{Domain, Task, Violation};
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

/// Gives each task a price of its weight times `unit`, so that steps may leave it out.
pub fn set_prices<D: Domain>(run: &mut Run<D>, weights: Vec<f64>, unit: f64, is_triage: bool) {
    let most_resources = run.objective.most_resources(run.solution.in_use());
    let fewest_resources = run.solution.paid_for();
    run.acceptance.prices =
        Some(Prices { weights, unit, most_resources, fewest_resources, is_triage });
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
