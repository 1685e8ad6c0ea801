//! SLIP: passes through solutions that leave tasks out, at prices that steer themselves.

use super::policy::{Policy, Turn, set_prices};
use crate::search::Domain;
use crate::search::state::best::Incumbent;
use crate::search::state::{Run, formulas};
use crate::term::{Step, op};

/// Leaving a task out costs so many costs per task at first.
const FIRST_PRICE: f64 = 5.0;
/// How fast the price of leaving tasks out moves in one turn: for all, and for one that is out.
const COMMON_RISE: f64 = 0.001;
const OWN_RISE: f64 = 0.03;
/// With a tight fleet, the last slip may never end. It is undone after this part of the walk.
const LAST_SLIP_TAKES: f64 = 0.05;

pub fn start<D: Domain>(run: &mut Run<D>, numbers: op::Slip) -> op::Slip {
    // While a task is left out, these prices would trade it for cost.
    if numbers.slip > 0.0 && run.acceptance.prices.is_none() && !run.solution.could_place_more() {
        let unit = FIRST_PRICE * run.solution.cost_per_task();
        set_prices(run, vec![1.0; run.domain.task_count()], unit, false);
    }
    numbers
}

impl<D: Domain> Policy<D> for op::Slip {
    fn renew(&mut self, run: &mut Run<D>, step: &Step) {
        *self = formulas::arguments(run, step);
    }

    /// Steers the prices, and ends the slipping in time. A slip that does harm is undone by
    /// returning to the best solution, but in a large one the harm in one part hides among the
    /// gains in others.
    fn after(&mut self, run: &mut Run<D>, best: &mut Incumbent, turn: Turn) {
        if run.acceptance.is_triage() {
            return;
        }
        let last_slip = f64::from(self.span) / run.solution.scope().len() as f64;
        if turn.elapsed > last_slip + LAST_SLIP_TAKES && run.is_slipping() {
            best.revert(run);
        }
        if turn.elapsed > last_slip && !run.is_slipping() {
            run.acceptance.prices = None;
        }
        steer_prices(run, self.slip);
    }

    fn end(&mut self, run: &mut Run<D>) {
        run.acceptance.prices.take_if(|prices| !prices.is_triage);
    }
}

/// Raises the price of the tasks left out, and lowers all prices while none is, at rates that
/// balance when tasks are left out for `slip` of the time.
fn steer_prices<D: Domain>(run: &mut Run<D>, slip: f64) {
    let is_slipping = run.is_slipping();
    let Some(prices) = &mut run.acceptance.prices else { return };
    if is_slipping {
        prices.unit *= 1.0 + COMMON_RISE * (1.0 - slip);
        prices.raise(run.solution.waiting(), OWN_RISE);
    } else {
        prices.unit *= 1.0 - COMMON_RISE * slip;
    }
    prices.unit = prices.unit.clamp(1e-100, 1e100);
}
