//! The standard that a step's result must meet.

use super::{Domain, Score, Task, run::Run, solution::Checkpoint};

/// Terms give temperatures and prices in thousandths of the cost per task.
pub const DEGREE: f64 = 0.001;

/// By default, no worse than before. ANNEAL and REDUCE lower it for the steps inside them.
#[derive(Clone, Default)]
pub struct Standard {
    pub temperature: f64,
    pub leave: Option<Leave>,
}

/// Permission to leave required tasks out, at a price.
#[derive(Clone)]
pub struct Leave {
    /// Each task's price is its weight times `unit`.
    pub weights: Vec<f64>,
    pub unit: f64,
    pub most_resources: usize,
}

impl Leave {
    pub fn price(&self, task: Task) -> f64 {
        self.weights[task as usize] * self.unit
    }
}

/// A step under way. Its bar is drawn before it starts, so that a rebuild can give up early.
#[must_use]
pub struct Step {
    checkpoint: Checkpoint,
    pub bar: Score,
}

impl<D: Domain> Run<'_, D> {
    /// The score by the current standard.
    #[inline]
    pub fn judge(&self) -> Score {
        let score = self.score();
        let Some(leave) = &self.standard.leave else { return score };
        let required = self.solution.waiting().iter().filter(|&&t| self.domain.prize(t).is_none());
        Score {
            missing: 0,
            excess: self.solution.in_use().saturating_sub(leave.most_resources),
            cost: score.cost + required.map(|&task| leave.price(task)).sum::<f64>(),
        }
    }

    /// What leaving a task out costs by the current standard.
    #[inline]
    pub fn forfeit(&self, task: Task) -> f64 {
        let price = || self.standard.leave.as_ref().map(|leave| leave.price(task));
        self.domain.prize(task).or_else(price).unwrap_or(f64::INFINITY)
    }

    pub fn begin(&mut self) -> Step {
        let mut bar = self.judge();
        if self.standard.temperature > 0.0 {
            bar.cost += self.standard.temperature * self.random.exponential();
        }
        Step { checkpoint: self.solution.checkpoint(), bar }
    }

    pub fn accept_or_restore(&mut self, step: Step) {
        if self.judge() <= step.bar {
            self.note_changes();
            self.solution.commit(step.checkpoint);
        } else {
            self.abandon(step);
        }
    }

    pub fn abandon(&mut self, step: Step) {
        self.solution.restore(step.checkpoint);
    }

    /// Whether no step around this one has lowered the standard.
    pub fn is_strict(&self) -> bool {
        self.standard.temperature == 0.0 && self.standard.leave.is_none()
    }

    /// Runs `steps` by another standard.
    pub fn by_standard(&mut self, standard: Standard, steps: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.standard, standard);
        steps(self);
        self.standard = outer;
    }
}
