//! Steps for tasks that can only be placed together. Builds place one task at a time, so no term
//! could do without these, and they are not left to the learner.

mod bridge;
mod venture;

use crate::search::state::{Run, work};
use crate::search::{Domain, Task};

/// After an attempt that fails, the other steps get so many times its work.
const PAUSE: u64 = 30;
/// After a first Build, attempts get as much work as it took and this much more, unless so many fail
/// in a row.
const FIRST_WORK: u64 = 200_000;
const MOST_FAILURES: u32 = 20;

/// Fits attempts in between the steps of a walk.
pub struct Rescuer {
    has_prizes: bool,
    next: u64,
}

impl Rescuer {
    pub fn new<D: Domain>(run: &Run<D>) -> Self {
        let is_optional = |&task: &Task| run.domain.prize(task).is_some();
        let has_prizes = run.solution.scope().iter().any(is_optional);
        Self { has_prizes, next: if has_prizes || run.whole.needs_bridges { 0 } else { u64::MAX } }
    }

    #[inline]
    pub fn take_turn<D: Domain>(&mut self, run: &mut Run<D>) {
        let before = run.meter.work;
        if before >= self.next && !self.attempt(run) {
            self.next = run.meter.work + PAUSE * (run.meter.work - before);
        }
    }

    /// Says whether it gained.
    fn attempt<D: Domain>(&self, run: &mut Run<D>) -> bool {
        let (before, step) = (run.penalised(), run.begin());
        if run.whole.needs_bridges && (!self.has_prizes || run.rng.percent(50)) {
            bridge::bridge(run);
        } else {
            venture::venture(run, step.bar);
        }
        run.charge(work::STEP);
        run.accept_or_restore(step) && run.penalised().beats(&before)
    }
}

/// Completes a first Build. The rest of the term may have no walk.
pub fn rescue_the_rest<D: Domain>(run: &mut Run<D>) {
    let (rescuer, end) = (Rescuer::new(run), 2 * run.meter.work + FIRST_WORK);
    let mut failures = 0;
    while rescuer.next == 0 && !run.solution.waiting().is_empty() {
        failures = if rescuer.attempt(run) { 0 } else { failures + 1 };
        if failures == MOST_FAILURES || run.meter.work > end || run.spent() {
            break;
        }
    }
}
