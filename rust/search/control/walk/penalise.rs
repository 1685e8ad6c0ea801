//! PENALISE: rates of penalties that steer themselves, so that a given part of the resources is
//! over its limits (after Vidal et al., 2012).

use super::policy::{Policy, Turn, mend_violations};
use crate::search::state::best::Incumbent;
use crate::search::state::{Run, formulas, probe, work};
use crate::search::{Domain, Relaxation, Resource, Violation};
use crate::term::{Step, op};

/// The first rates, as multiples of the usual ones. A short walk has no time to move them, and
/// loses little by rates that are too high, but much by rates that are too low.
const FIRST: Violation = Violation { load: 4.0, time: 16.0 };
/// The most that a rate moves in one period of work. A walk answers slowly, so a faster pace makes
/// the rates swing, and each low scrambles the solution.
const PACE: f64 = 0.003;
const PERIOD: u64 = 20_000;
/// However far the walk has cooled, so many resources may be over their limits on average.
const FEWEST_VIOLATIONS: f64 = 0.3;
/// In this last part of a walk the rates rise until no violation is left, by a factor of up to `e` to
/// the power `LAST_RISE`.
const LAST_PART: f64 = 0.05;
const LAST_RISE: f64 = 8.0;
/// With no resource to spare, a violation may never be mended. The walk then keeps close to its
/// limits, and gives up penalties if it is over them for this part of its time on end.
const PATIENCE: f64 = 0.15;

pub struct Penalties {
    numbers: op::Penalise,
    rates: Violation,
    usual: Violation,
    /// The work at which to steer next; `None` once the penalties have ended.
    next: Option<u64>,
    /// The part of the walk that was left at the last steering, and when the limits could last be
    /// met for sure.
    left: f64,
    safe_at: f64,
}

impl Penalties {
    /// Relaxes the run's resources, unless the domain or the numbers allow no violation. In a problem
    /// of many tasks, the room that would mend a violation is often too far away, and a resource is
    /// opened for it that is never closed again.
    pub fn start<D: Domain>(run: &mut Run<D>, numbers: op::Penalise) -> Option<Self> {
        // Room is worth the more, the farther a resource has to go for its tasks.
        let mut usual = run.domain.relaxation().usual_rates();
        usual.load *= (run.solution.cost_per_task() / run.near_link()).max(1.0);
        let learned = run.context.learned_rates.unwrap_or(Violation::FORBIDDEN);
        let rate = |limit: fn(Violation) -> f64, part: f64| match part > 0.0 {
            true if limit(learned).is_finite() => limit(learned) * limit(usual),
            true => limit(FIRST) * limit(usual),
            false => f64::INFINITY,
        };
        let rates = Violation {
            load: rate(|violation| violation.load, numbers.heavy),
            time: rate(|violation| violation.time, numbers.late),
        };
        let is_too_large = run.context.tasks > numbers.most;
        if rates == Violation::FORBIDDEN || is_too_large || run.solution.is_relaxed() {
            return None;
        }
        run.solution.relax(rates);
        Some(Self { numbers, rates, usual, next: Some(0), left: 1.0, safe_at: 1.0 })
    }

    /// Moves the rates towards the wanted number of violations. `warmth` is the part of the cooling
    /// that is still to come, and `left` that of this walk.
    fn move_rates<D: Domain>(&mut self, run: &mut Run<D>, warmth: f64, left: f64) {
        let (resources, busy) = (run.solution.resources(), run.solution.busy());
        let passed = std::mem::replace(&mut self.left, left) - left;
        let moved = |limit: fn(Violation) -> f64, part: f64| {
            let (rate, usual) = (limit(self.rates), limit(self.usual));
            let count = busy.iter().filter(|&&id| limit(resources[id].violation()) > 0.0).count();
            // Violations must be gone while the walk is still warm enough to move load far.
            let wanted =
                (part * busy.len() as f64 * warmth * warmth * warmth).max(FEWEST_VIOLATIONS);
            let rise = if left >= LAST_PART {
                PACE * ((count as f64 - wanted) / wanted.max(1.0)).clamp(-1.0, 1.0)
            } else {
                LAST_RISE * passed / LAST_PART * count.min(1) as f64
            };
            let next = rate * (1.0 + rise);
            if rate.is_finite() { next.clamp(0.02 * usual, 1e4 * usual) } else { rate }
        };
        self.rates = Violation {
            load: moved(|violation| violation.load, self.numbers.heavy),
            time: moved(|violation| violation.time, self.numbers.late),
        };
        if left >= LAST_PART {
            let Self { rates, usual, .. } = self;
            run.context.learned_rates =
                Some(Violation { load: rates.load / usual.load, time: rates.time / usual.time });
        }
        run.solution.relax(self.rates);
        run.charge(work::CALL);
    }
}

/// Returns whether an empty resource could relieve the others. One with a fixed cost does not
/// count, since no penalty would pay for opening it.
fn has_one_to_spare<D: Domain>(run: &Run<D>) -> bool {
    let is_free = probe::opening_is_free(run) && run.solution.paid_for() == 0;
    is_free && run.solution.spares().next().is_some()
}

impl<D: Domain> Policy<D> for Penalties {
    fn renew(&mut self, run: &mut Run<D>, step: &Step) {
        self.numbers = formulas::arguments(run, step);
    }

    fn before(&mut self, run: &mut Run<D>, best: &mut Incumbent, turn: Turn) {
        if self.next.is_none_or(|next| run.meter.work < next) {
            return;
        }
        let (warmth, left) = (1.0 - turn.cooled, 1.0 - turn.elapsed);
        let has_room = has_one_to_spare(run);
        if has_room || !run.score().is_violated {
            self.safe_at = left;
        }
        if self.safe_at - left > PATIENCE {
            self.end(run);
            best.consider(run);
            return best.revert(run);
        }
        self.move_rates(run, if has_room { warmth } else { 0.0 }, left);
        self.next = Some(run.meter.work + PERIOD + 30 * run.solution.most_resources as u64);
    }

    fn end(&mut self, run: &mut Run<D>) {
        if self.next.take().is_some() {
            mend_violations(run, |resource| resource.penalty() > 0.0);
        }
    }
}
