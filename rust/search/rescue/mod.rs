//! Steps for tasks that can only be placed together. Builds place one task at a time.

mod bridge;
mod cluster;

use crate::search::state::{Rebuild, Run, work};
use crate::search::{Domain, Task, Visits};
use crate::term::Step;

/// After a Build, attempts get as much work as it took and this much more.
const EXTRA_WORK: u64 = 200_000;

pub struct Rescuer {
    has_prizes: bool,
}

impl Rescuer {
    pub fn if_needed<D: Domain>(run: &Run<D>) -> Option<Self> {
        let is_optional = |&task: &Task| !run.domain.is_required(task);
        let has_prizes = run.solution.scope().iter().any(is_optional);
        (has_prizes || run.context.needs_bridges).then_some(Self { has_prizes })
    }

    /// Says whether it gained.
    pub fn attempt<D: Domain>(&self, run: &mut Run<D>) -> bool {
        let (before, attempt) = (run.penalised(), run.begin());
        if run.context.needs_bridges && (!self.has_prizes || run.rng.percent(50)) {
            bridge::bridge(run);
        } else {
            cluster::take_in_cluster(run, attempt.threshold);
        }
        run.charge(work::STEP);
        run.accept_or_restore(attempt) && run.penalised().beats(&before)
    }
}

/// GATHER: completes a Build, unless so many attempts fail in a row.
pub fn gather<D: Domain>(run: &mut Run<D>, most_failures: u32, build: &Step, rebuild: Rebuild) {
    let start = run.meter.work;
    run.build(build, rebuild);
    if run.solution.waiting().is_empty() {
        return;
    }
    let Some(rescuer) = Rescuer::if_needed(run) else { return };
    let (end, mut failures) = (2 * run.meter.work - start + EXTRA_WORK, 0);
    while failures < most_failures && !run.solution.waiting().is_empty() {
        failures = if rescuer.attempt(run) { 0 } else { failures + 1 };
        if run.meter.work > end || run.spent() {
            break;
        }
    }
}
