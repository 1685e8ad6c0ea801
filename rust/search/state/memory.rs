//! The resources of good solutions, kept for recombination (Rochat and Taillard, 1995).

use rustc_hash::FxHashMap;

use super::{Solution, work};
use crate::search::{Domain, Resource, Score, Visit};

/// Past this many visits in all, the worse half of the columns is dropped.
const MOST_VISITS: usize = 2_000_000;

/// A column is one way to fill a resource.
pub struct Column {
    pub kind: usize,
    pub visits: Vec<Visit>,
    pub cost: f64,
    /// The cost of the best solution that it was seen in.
    pub seen_at: f64,
}

pub struct Memory {
    columns: Vec<Column>,
    /// Finds a column by the hash of its kind and its set of visits. Two sets with one hash only
    /// lose a column.
    index: FxHashMap<u64, usize>,
    visits: usize,
    best: Score,
    margin: f64,
    /// The fixed costs of the best solution, which the margin is no part of.
    fixed: f64,
    /// Whether the last solution was noted, so that only its changes are new.
    is_current: bool,
}

impl Memory {
    pub fn new(best: Score, margin: f64) -> Self {
        let (columns, index) = Default::default();
        Self { columns, index, visits: 0, best, margin, fixed: 0.0, is_current: false }
    }

    /// Takes in the resources of a solution, if it is good enough. Returns the work done.
    pub fn note_all<D: Domain>(&mut self, solution: &Solution<D>, score: Score) -> u64 {
        self.is_current = false;
        self.note_changes(solution, score)
    }

    /// Takes in the changed resources of the solution that a step is about to commit, as `note_all`
    /// does.
    pub fn note_changes<D: Domain>(&mut self, solution: &Solution<D>, score: Score) -> u64 {
        let was_current = self.is_current;
        self.is_current = self.admits(score, solution.fixed_cost());
        if !self.is_current {
            return 0;
        }
        let mut spent = 0;
        for &id in solution.busy() {
            let resource = &solution.resources()[id];
            if (!was_current || solution.has_changed(id)) && resource.penalty() == 0.0 {
                self.add(solution.kind(id), resource.visits(), resource.cost(), score.cost);
                spent += work::FILL + 2 * resource.visits().len() as u64;
            }
        }
        spent
    }

    /// Returns the columns of solutions that are within the margin of the best by now.
    pub fn into_columns(mut self) -> Vec<Column> {
        let limit = self.limit();
        self.columns.retain(|column| column.seen_at <= limit);
        self.columns
    }

    /// Takes in what another memory holds.
    pub fn absorb(&mut self, other: Memory) {
        if self.admits(other.best, other.fixed) {
            for column in other.into_columns() {
                self.add(column.kind, &column.visits, column.cost, column.seen_at);
            }
        }
    }

    fn limit(&self) -> f64 {
        self.best.cost + self.margin * (self.best.cost - self.fixed).abs()
    }

    /// Returns whether a solution of this score is worth noting.
    fn admits(&mut self, score: Score, fixed: f64) -> bool {
        if score <= self.best {
            if !score.rivals(&self.best) {
                *self = Self::new(score, self.margin);
            }
            (self.best, self.fixed) = (score, fixed);
        }
        score.rivals(&self.best) && score.cost <= self.limit()
    }

    fn add(&mut self, kind: usize, visits: &[Visit], cost: f64, seen_at: f64) {
        let at = *self.index.entry(key(kind, visits)).or_insert(self.columns.len());
        let Some(known) = self.columns.get_mut(at) else {
            self.columns.push(Column { kind, visits: visits.to_vec(), cost, seen_at });
            self.visits += visits.len();
            return self.shed();
        };
        known.seen_at = known.seen_at.min(seen_at);
        if cost < known.cost {
            (known.kind, known.cost) = (kind, cost);
            visits.clone_into(&mut known.visits);
        }
    }

    fn shed(&mut self) {
        if self.visits > MOST_VISITS {
            self.columns.sort_by(|a, b| a.seen_at.total_cmp(&b.seen_at));
            self.columns.truncate(self.columns.len() / 2);
            self.visits = self.columns.iter().map(|column| column.visits.len()).sum();
            self.index = self.columns.iter().map(|c| key(c.kind, &c.visits)).zip(0..).collect();
        }
    }
}

fn key(kind: usize, visits: &[Visit]) -> u64 {
    let scatter = |&visit: &Visit| {
        let bits = (u64::from(visit) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (bits ^ (bits >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(31)
    };
    visits.iter().map(scatter).fold(kind as u64, u64::wrapping_add)
}
