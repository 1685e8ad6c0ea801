//! What guides the search in both routing domains.

use super::neighbours::Neighbours;
use super::roads::Roads;
use crate::search::{Features, Guide, Task};

pub struct Geography {
    pub features: Vec<Features>,
    neighbours: Neighbours,
    mean_link: f64,
    fewest_routes: usize,
}

impl Geography {
    /// The tasks are the first nodes of `roads`, and a unit of length costs `rate`.
    pub fn new(roads: &Roads, features: Vec<Features>, rate: f64, fewest_routes: usize) -> Self {
        Self {
            neighbours: Neighbours::new(roads, features.len()),
            mean_link: roads.mean_length(features.len()) * rate,
            features,
            fewest_routes,
        }
    }
}

impl Guide for Geography {
    #[inline]
    fn neighbours(&self, task: Task) -> &[Task] {
        self.neighbours.of(task)
    }

    #[inline]
    fn is_local(&self) -> bool {
        true
    }

    #[inline]
    fn features(&self, task: Task) -> Features {
        self.features[task as usize]
    }

    fn mean_link(&self) -> f64 {
        self.mean_link
    }

    fn fewest_resources(&self) -> usize {
        self.fewest_routes
    }
}
