//! The rule by which a step's result is kept.

use crate::search::Task;

/// Terms give temperatures and prices in thousandths of the cost per task.
pub const DEGREE: f64 = 0.001;

/// By default, no worse than before. ANNEAL and REDUCE relax it for the steps inside them.
#[derive(Clone, Default)]
pub struct Acceptance {
    pub temperature: f64,
    pub prices: Option<Prices>,
    /// The importance that even the best solution leaves out. Steps seldom press for more.
    pub excused: u128,
}

/// Permission to leave required tasks out, at a price.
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
}
