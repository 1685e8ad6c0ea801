//! Rates of penalties that steer themselves, so that a given part of the resources is over its limits
//! (after Vidal et al., 2012).

use crate::search::build::greedy::{Greed, greedy};
use crate::search::build::order::Order;
use crate::search::state::{Incumbent, Run, work};
use crate::search::{Breach, Domain, Resource, Task};

/// The first rates, as multiples of the usual ones. A short walk has no time to move them, and loses
/// little by rates that are too high, but much by rates that are too low.
const FIRST: Breach = Breach { load: 4.0, time: 16.0 };
/// The most that a rate moves in one period of work. A walk answers slowly, so a faster pace makes
/// the rates swing, and each low scrambles the solution.
const PACE: f64 = 0.003;
const PERIOD: u64 = 20_000;
/// However far the walk has cooled, so many resources may be in breach on average.
const FEWEST_BREACHES: f64 = 0.3;
/// In this last part of a walk the rates rise until no breach is left, by a factor of up to `e` to
/// the power `LAST_RISE`.
const LAST_PART: f64 = 0.05;
const LAST_RISE: f64 = 8.0;
/// With no resource to spare, a breach may never be mended. The walk then keeps close to its
/// limits, and gives up penalties if it is over them for this part of its time on end.
const PATIENCE: f64 = 0.15;
/// In a larger problem, the room that would mend a breach is often too far away, and a resource is
/// opened for it that is never closed again.
const MOST_TASKS: usize = 2000;

/// What a walk may break on its way. At 0, it may not.
#[derive(Clone, Copy)]
pub struct Leniency {
    /// The part of the time with tasks left out.
    pub slip: f64,
    /// The parts of the resources that are overloaded and late, at first.
    pub overloaded: f64,
    pub late: f64,
}

pub struct Penalties {
    leniency: Leniency,
    rates: Breach,
    usual: Breach,
    /// The work at which to steer next; `None` while there are no penalties.
    next: Option<u64>,
    /// The part of the walk that was left at the last steering, and when a way back was last sure.
    left: f64,
    safe_at: f64,
}

impl Penalties {
    /// Relaxes the run's resources, unless the domain or the leniency allows no breach.
    pub fn start<D: Domain>(run: &mut Run<D>, leniency: Leniency) -> Self {
        // Room is worth the more, the farther a resource has to go for its tasks.
        let mut usual = run.domain.usual_rates();
        usual.load *= (run.solution.cost_per_task() / run.near_link()).max(1.0);
        let learned = run.learned_rates.unwrap_or(Breach::FORBIDDEN);
        let rate = |limit: fn(Breach) -> f64, part: f64| match part > 0.0 {
            true if limit(learned).is_finite() => limit(learned) * limit(usual),
            true => limit(FIRST) * limit(usual),
            false => f64::INFINITY,
        };
        let rates = Breach {
            load: rate(|breach| breach.load, leniency.overloaded),
            time: rate(|breach| breach.time, leniency.late),
        };
        let is_on = rates != Breach::FORBIDDEN
            && run.whole.tasks <= MOST_TASKS
            && !run.solution.is_relaxed();
        if is_on {
            run.solution.relax(rates);
        }
        Self { leniency, rates, usual, next: is_on.then_some(0), left: 1.0, safe_at: 1.0 }
    }

    /// `warmth` is the part of the cooling that is still to come, and `left` that of this walk.
    #[inline]
    pub fn steer<D: Domain>(
        &mut self,
        run: &mut Run<D>,
        best: &mut Incumbent,
        warmth: f64,
        left: f64,
    ) {
        if self.next.is_none_or(|next| run.meter.work < next) {
            return;
        }
        let has_room = run.opening_is_free() && run.solution.spares().next().is_some();
        if has_room || !run.score().is_breached {
            self.safe_at = left;
        }
        if self.safe_at - left > PATIENCE {
            self.end(run);
            best.consider(run);
            return best.revert(run);
        }
        self.move_rates(run, if has_room { warmth } else { 0.0 }, left);
        self.next = Some(run.meter.work + PERIOD + 30 * run.solution.resources().len() as u64);
    }

    /// Brings every resource within its limits again. A walk that is cut short would otherwise have
    /// nothing to show.
    pub fn end<D: Domain>(&mut self, run: &mut Run<D>) {
        if self.next.take().is_none() {
            return;
        }
        let is_breached = |&id: &usize| run.solution.resources()[id].penalty() > 0.0;
        let breached = run.solution.busy().iter().copied().filter(is_breached);
        let mut contents: Vec<_> =
            breached.map(|id| (id, Vec::from_iter(run.solution.tasks(id)))).collect();
        contents.retain(|&(id, _)| run.solution.clear(id));
        run.solution.relax(Breach::FORBIDDEN);
        let mut rest: Vec<Task> = vec![];
        for (id, tasks) in contents {
            for task in tasks {
                match run.cheapest_in(id, task, f64::INFINITY) {
                    Some(place) => run.solution.push(task, place),
                    None => rest.push(task),
                }
            }
        }
        greedy(run, &mut rest, Order::ANY, Greed::USUAL, None);
    }

    fn move_rates<D: Domain>(&mut self, run: &mut Run<D>, warmth: f64, left: f64) {
        let (resources, busy) = (run.solution.resources(), run.solution.busy());
        let passed = std::mem::replace(&mut self.left, left) - left;
        let moved = |limit: fn(Breach) -> f64, part: f64| {
            let (rate, usual) = (limit(self.rates), limit(self.usual));
            let count = busy.iter().filter(|&&id| limit(resources[id].breach()) > 0.0).count();
            // Breaches must be gone while the walk is still warm enough to move load far.
            let wanted = (part * busy.len() as f64 * warmth * warmth * warmth).max(FEWEST_BREACHES);
            let rise = if left >= LAST_PART {
                PACE * ((count as f64 - wanted) / wanted.max(1.0)).clamp(-1.0, 1.0)
            } else {
                LAST_RISE * passed / LAST_PART * count.min(1) as f64
            };
            if rate.is_finite() {
                (rate * (1.0 + rise)).clamp(0.02 * usual, 1e4 * usual)
            } else {
                rate
            }
        };
        self.rates = Breach {
            load: moved(|breach| breach.load, self.leniency.overloaded),
            time: moved(|breach| breach.time, self.leniency.late),
        };
        if left >= LAST_PART {
            let Self { rates, usual, .. } = self;
            run.learned_rates =
                Some(Breach { load: rates.load / usual.load, time: rates.time / usual.time });
        }
        run.solution.relax(self.rates);
        run.charge(work::CALL);
    }
}
