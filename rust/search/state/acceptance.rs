//! The rule by which a step's result is kept.

use super::Random;
use crate::search::Task;

/// Terms give temperatures and prices in thousandths of the cost per task.
pub const DEGREE: f64 = 0.001;

/// By default a step's result is kept if it is no worse than before. WALK, ADMIT and CLOSE relax
/// that for the steps inside them.
#[derive(Clone, Default)]
pub struct Acceptance {
    pub temperature: f64,
    pub prices: Option<Prices>,
    /// The importance that even the best solution leaves out. Steps seldom press for more.
    pub excused: u128,
}

impl Acceptance {
    /// Returns by how much the next step may raise the cost.
    #[inline]
    pub fn draw_slack(&self, rng: &mut Random) -> f64 {
        if self.temperature > 0.0 { self.temperature * rng.exponential() } else { 0.0 }
    }

    /// Returns whether no step around this one has relaxed the rule.
    pub fn is_strict(&self) -> bool {
        self.temperature == 0.0 && self.prices.is_none()
    }

    #[inline]
    pub fn is_triage(&self) -> bool {
        self.prices.as_ref().is_some_and(|prices| prices.is_triage)
    }
}

/// Prices allow steps to leave required tasks out, at a cost.
#[derive(Clone)]
pub struct Prices {
    /// Each task's price is its weight times `unit`.
    pub weights: Vec<f64>,
    pub unit: f64,
    pub most_resources: usize,
    /// A fixed cost may not be saved by leaving tasks out: their prices would never buy it back.
    pub fewest_resources: usize,
    /// Whether some tasks are expected to stay out, so that steps treat them as optional.
    pub is_triage: bool,
}

impl Prices {
    pub fn price(&self, task: Task) -> f64 {
        self.weights[task as usize] * self.unit
    }

    #[inline]
    pub fn raise(&mut self, tasks: &[Task], by: f64) {
        tasks.iter().for_each(|&task| self.weights[task as usize] += by);
    }
}
