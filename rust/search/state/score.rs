//! How solutions compare.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Fewest tasks left out, then least cost.
    Cost,
    /// Fewest tasks left out, then fewest resources beyond `target`, then least cost.
    Resources { target: usize },
}

impl Objective {
    /// The resources that count against a solution which uses `used`.
    pub fn excess(self, used: usize) -> usize {
        match self {
            Objective::Cost => 0,
            Objective::Resources { target } => used.saturating_sub(target),
        }
    }
}

/// Less is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    /// The importance of the required tasks left out.
    pub missing: u128,
    pub excess: usize,
    pub cost: f64,
}

impl Score {
    /// Better by more than rounding noise.
    pub fn beats(&self, other: &Score) -> bool {
        Score { cost: self.cost + 1e-10 * other.cost.abs(), ..*self } < *other
    }

    /// Equal in all but cost.
    pub fn rivals(&self, other: &Score) -> bool {
        (self.missing, self.excess) == (other.missing, other.excess)
    }

    pub fn order(&self, other: &Score) -> Ordering {
        let counts = (self.missing, self.excess).cmp(&(other.missing, other.excess));
        counts.then(self.cost.total_cmp(&other.cost))
    }
}
