//! Defines how solutions compare.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Fewest tasks left out, then least cost.
    Cost,
    /// Fewest tasks left out, then fewest resources beyond `target`, then least cost.
    Resources { target: usize },
}

impl Objective {
    /// Returns the resources that count against a solution which uses `used`.
    pub fn excess(self, used: usize) -> usize {
        match self {
            Objective::Cost => 0,
            Objective::Resources { target } => used.saturating_sub(target),
        }
    }

    /// Returns the most resources that a solution may use to be no worse than one that uses `used`.
    pub fn most_resources(self, used: usize) -> usize {
        match self {
            Objective::Cost => usize::MAX,
            Objective::Resources { target } => used.max(target),
        }
    }
}

/// Scores compare field by field, and less is better.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    /// Whether some resource is over its limits.
    pub is_violated: bool,
    /// The importance of the required tasks left out.
    pub missing: u128,
    pub excess: usize,
    pub cost: f64,
}

impl Score {
    /// Returns whether this is better by more than rounding noise.
    pub fn beats(&self, other: &Score) -> bool {
        Score { cost: self.cost + 1e-10 * other.cost.abs(), ..*self } < *other
    }

    /// Returns whether the two are equal in all but cost.
    pub fn rivals(&self, other: &Score) -> bool {
        self.counts() == other.counts()
    }

    pub fn order(&self, other: &Score) -> Ordering {
        self.counts().cmp(&other.counts()).then(self.cost.total_cmp(&other.cost))
    }

    fn counts(&self) -> (bool, u128, usize) {
        (self.is_violated, self.missing, self.excess)
    }
}
