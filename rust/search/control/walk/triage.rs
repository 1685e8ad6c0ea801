//! TRIAGE: for when there is no room for all. Every task gets a price, as if it were optional, so
//! that steps can trade one for two others, or for a cheaper one. The prices rise as the walk
//! cools. The best solution is still the one that leaves out least.

use super::policy::{Policy, Turn, set_prices};
use crate::search::state::best::Incumbent;
use crate::search::state::{Run, formulas};
use crate::search::{Domain, Priorities};
use crate::term::{Step, op};

/// After this part of the walk, it goes on from its best solution, and leaves no task out for cost.
const END: f64 = 0.95;
/// A greater ratio of importance would drown the costs in rounding noise.
const MOST_WEIGHT: f64 = 1e7;

pub struct Triage {
    numbers: op::Triage,
    /// The cost for each task at the start.
    scale: f64,
}

impl Triage {
    /// Gives every task a price in proportion to its importance, if the solution is crowded.
    pub fn start<D: Domain>(run: &mut Run<D>, numbers: op::Triage) -> Option<Self> {
        if !run.solution.is_crowded() {
            return None;
        }
        let importance = |&task| run.domain.priorities().importance(task) as f64;
        let least = run.solution.scope().iter().map(importance).fold(f64::MAX, f64::min);
        let mut weights = vec![1.0; run.domain.task_count()];
        for task in run.solution.scope() {
            weights[*task as usize] = (importance(task) / least).min(MOST_WEIGHT);
        }
        set_prices(run, weights, 1.0, true);
        Some(Self { numbers, scale: run.solution.price_unit() })
    }
}

impl<D: Domain> Policy<D> for Triage {
    fn renew(&mut self, run: &mut Run<D>, step: &Step) {
        self.numbers = formulas::arguments(run, step);
    }

    fn before(&mut self, run: &mut Run<D>, best: &mut Incumbent, turn: Turn) {
        let Some(prices) = run.acceptance.prices.as_mut().filter(|_| turn.is_tick) else { return };
        if turn.elapsed > END {
            best.revert(run);
            return close(run);
        }
        let op::Triage { low, high, heat, .. } = self.numbers;
        prices.unit = self.scale * (low * libm::pow(high / low, turn.elapsed / END));
        // A task is seldom traded for a better one in a single step.
        let warmth = 1.0 - turn.elapsed / END;
        run.acceptance.temperature += heat * prices.unit * warmth;
    }

    fn at_best(&mut self, run: &mut Run<D>) {
        if run.acceptance.is_triage() && !run.solution.is_crowded() {
            close(run);
        }
    }
}

fn close<D: Domain>(run: &mut Run<D>) {
    run.acceptance.excused = run.score().missing;
    run.acceptance.prices = None;
}
