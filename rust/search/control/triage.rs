//! A walk for when there is no room for all. Every task gets a price, as if it were optional, so
//! that steps can trade one for two others, or for a cheaper one. The prices rise as the walk
//! cools. The best solution is still the one that leaves out least.

use super::reduce::{could_place_more, left_out};
use crate::search::Domain;
use crate::search::state::{Incumbent, Prices, Run};

/// The first price and the last, in costs per task.
const PRICES: (f64, f64) = (1.5, 8.0);
/// After this part of the walk, it goes on from its best solution, and leaves no task out for cost.
const END: f64 = 0.95;
/// A greater ratio of importance would drown the costs in rounding noise.
const MOST_WEIGHT: f64 = 1e7;
/// For fewer tasks than this, it pays to make room at any cost.
const CROWD: usize = 5;

/// Whether many required tasks are left out that could each be placed.
pub fn is_crowded<D: Domain>(run: &Run<D>) -> bool {
    could_place_more(run) && left_out(run).nth(CROWD - 1).is_some()
}

pub struct Triage {
    /// The cost for each task at the start; `None` once the triage is over.
    scale: Option<f64>,
}

impl Triage {
    pub const NONE: Triage = Triage { scale: None };

    pub fn if_crowded<D: Domain>(run: &Run<D>) -> Self {
        Self { scale: is_crowded(run).then(|| run.solution.price_unit()) }
    }

    /// The prices are in proportion to importance; `steer` sets their unit.
    pub fn prices<D: Domain>(run: &Run<D>, most_resources: usize) -> Prices {
        let importance = |&task| run.domain.importance(task) as f64;
        let least = run.solution.scope().iter().map(importance).fold(f64::MAX, f64::min);
        let mut weights = vec![1.0; run.domain.task_count()];
        for task in run.solution.scope() {
            weights[*task as usize] = (importance(task) / least).min(MOST_WEIGHT);
        }
        let fewest_resources = run.solution.paid_for();
        Prices { weights, unit: 1.0, most_resources, fewest_resources, is_triage: true }
    }

    pub fn is_on(&self) -> bool {
        self.scale.is_some()
    }

    /// To be called when the run's solution is the best so far.
    pub fn review<D: Domain>(&mut self, run: &mut Run<D>) {
        if self.is_on() && !is_crowded(run) {
            self.end(run);
        }
    }

    /// `elapsed` is the part of the walk that is over.
    pub fn steer<D: Domain>(&mut self, run: &mut Run<D>, best: &mut Incumbent, elapsed: f64) {
        let Some(scale) = self.scale else { return };
        if elapsed > END {
            best.revert(run);
            return self.end(run);
        }
        let price = PRICES.0 * libm::pow(PRICES.1 / PRICES.0, elapsed / END);
        run.adjust_prices(|prices, _| prices.unit = scale * price);
    }

    fn end<D: Domain>(&mut self, run: &mut Run<D>) {
        self.scale = None;
        run.excuse_missing();
        run.end_prices();
    }
}
