//! UNTIL: ends a step, and all that runs inside it, once a condition holds.

use super::feedback::{note_solution, read, stalled_since};
use crate::search::Domain;
use crate::search::state::Run;
use crate::term::{Feature, Formula, Step};

/// Conditions are looked at between steps, once in this much work. That is about one rebuild.
const PERIOD: u64 = 2000;

/// Holds a watch for each UNTIL that is under way, the innermost last.
#[derive(Default)]
pub(super) struct Watches {
    open: Vec<Watch>,
    /// The work at which to look next.
    next: u64,
}

struct Watch {
    condition: Formula,
    start: f64,
    has_held: bool,
}

impl Watches {
    pub(super) fn innermost_start(&self) -> f64 {
        self.open.last().map_or(0.0, |watch| watch.start)
    }
}

pub fn until<D: Domain>(run: &mut Run<D>, condition: Formula, step: &Step) {
    let (start, deadline) = (run.meter.progress(), run.meter.deadline());
    note_solution(run);
    run.formulas.watches.open.push(Watch { condition, start, has_held: false });
    look_now(run);
    run.optimize(step);
    let watches = &mut run.formulas.watches;
    watches.open.pop();
    if !watches.open.iter().any(|outer| outer.has_held) {
        run.meter.resume(deadline);
    }
}

/// Looks at the conditions if it is time to. Call it between steps.
#[inline]
pub fn look<D: Domain>(run: &mut Run<D>) {
    if run.meter.work >= run.formulas.watches.next {
        look_now(run);
    }
}

#[cold]
fn look_now<D: Domain>(run: &mut Run<D>) {
    let mut open = std::mem::take(&mut run.formulas.watches.open);
    for watch in &mut open {
        run.charge_links(watch.condition.cost());
        let value = watch.condition.value_by(|feature| match feature {
            Feature::Stalled => stalled_since(run, watch.start),
            _ => read(run, feature),
        });
        if value > 0.0 {
            watch.has_held = true;
            run.meter.halt();
        }
    }
    let next = if open.is_empty() { u64::MAX } else { run.meter.work + PERIOD };
    run.formulas.watches = Watches { open, next };
}
