//! PRICE: gives each limit a price that follows the demand for it, with a spring that stiffens as
//! the walk cools. A hard limit may be exceeded meanwhile, for a penalty of its own that steers
//! itself (after Yagiura, Ibaraki and Glover, 2004).

use super::policy::{Policy, Turn, mend_violations};
use crate::search::state::best::Incumbent;
use crate::search::state::{Run, formulas, work};
use crate::search::{Domain, Resource, Shared, Steering, Violation};
use crate::term::{Step, op};

/// At the end, so many of the hard limits are exceeded on average.
const LAST_EXCEEDED: f64 = 0.5;
/// A short walk may never keep all hard limits at once, and so would end with nothing. If it has
/// not since `WARM`, then from `LATE` on its penalties rise ever faster, up to `URGENCY` times.
const WARM: f64 = 0.5;
const LATE: f64 = 0.8;
const URGENCY: f64 = 10_000.0;

pub struct Price {
    numbers: op::Price,
    /// The work at which to steer next.
    next: u64,
    has_kept_limits: bool,
}

impl Price {
    pub fn start<D: Domain>(run: &mut Run<D>, numbers: op::Price) -> Option<Self> {
        run.solution.shared.limits().filter(|_| !run.solution.is_relaxed())?;
        run.solution.relax(Violation { load: 0.0, ..Violation::FORBIDDEN });
        Some(Self { numbers, next: 0, has_kept_limits: false })
    }
}

impl<D: Domain> Policy<D> for Price {
    fn renew(&mut self, run: &mut Run<D>, step: &Step) {
        self.numbers = formulas::arguments(run, step);
    }

    fn before(&mut self, run: &mut Run<D>, _: &mut Incumbent, turn: Turn) {
        let Some(limits) = run.solution.shared.limits_mut() else { return };
        self.has_kept_limits |= turn.elapsed > WARM && !limits.is_exceeded();
        if run.meter.work < self.next {
            return;
        }
        let op::Price { soft, stiff, pace, over, rise, .. } = self.numbers;
        let between = |first: f64, last: f64| first * libm::pow(last / first, turn.cooled);
        let count = limits.count();
        let overdue = if self.has_kept_limits { 0.0 } else { (turn.elapsed - LATE) / (1.0 - LATE) };
        limits.steer(Steering {
            stiffness: between(soft.into(), stiff.into()) / 100.0,
            pace: f64::from(pace) / 1000.0,
            exceeded: between(over, over.min(LAST_EXCEEDED / count as f64)),
            rise: f64::from(rise) / 10_000.0 * libm::pow(URGENCY, overdue.max(0.0)),
        });
        let is_first = self.next == 0;
        self.next = run.meter.work + limits.scale.round;
        run.charge_links(work::FILL + work::FILLED * count as u64);
        if is_first {
            run.place(&mut Vec::from_iter(run.solution.left_out()));
        }
    }

    fn end(&mut self, run: &mut Run<D>) {
        if let Some(limits) = run.solution.shared.limits_mut() {
            limits.release();
        }
        mend_violations(run, |resource| resource.violation().load > 0.0);
    }
}
