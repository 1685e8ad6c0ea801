//! Which tasks have lately been hard to place. Rebuilds may take those first, as squeaky-wheel
//! optimisation does (Joslin and Clements, 1999).

use super::Run;
use crate::search::state::work;
use crate::search::{Domain, Task};

/// What a task is taken to cause at first, and how much its latest placing counts.
const FIRST: f32 = 0.3;
const LATEST: f32 = 0.15;
/// A place that costs so many near links is as bad as none.
const DEAR: f64 = 4.0;

impl<D: Domain> Run<'_, D> {
    /// From 0, if the task always finds a free place, to 1.
    #[inline]
    pub fn trouble(&self, task: Task) -> f64 {
        f64::from(self.troubles.get(task as usize).copied().unwrap_or(FIRST))
    }

    /// `cost` is that of the place that was found, if any.
    #[inline]
    pub fn note_trouble(&mut self, task: Task, cost: Option<f64>) {
        let dear = DEAR * self.near_link();
        let latest = cost.filter(|&cost| cost < dear).map_or(1.0, |cost| (cost / dear).max(0.0));
        self.troubles.resize(self.domain.task_count(), FIRST);
        let trouble = &mut self.troubles[task as usize];
        *trouble += LATEST * (latest as f32 - *trouble);
        self.charge_links(work::CALL / 2);
    }
}
