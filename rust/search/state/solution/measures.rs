//! Figures that operators read off a solution.

use super::Solution;
use crate::search::survey::{empties, fits_alone};
use crate::search::{Domain, Sequence, Task, Visit, Visits};

/// With fewer tasks left out than this, it pays to make room at any cost.
const CROWD: usize = 5;

impl<D: Domain> Solution<'_, D> {
    /// Returns what pulling the task that starts at `position` would save, going by the links.
    #[inline]
    pub fn detour(&self, id: usize, position: usize) -> f64 {
        let (visits, sequence) = (self.visits(id), self.domain.sequence());
        let saving = |first: usize, last: usize| {
            let (before, after) = self.around(id, first, last + 1);
            sequence.link(before, visits[first]) + sequence.link(visits[last], after)
                - sequence.link(before, after)
        };
        let second = self.domain.second_visit(visits[position]);
        match second.and_then(|visit| self.locate(visit)) {
            None => saving(position, position),
            Some((_, next)) if next == position + 1 => {
                saving(position, next) + sequence.link(visits[position], visits[next])
            }
            Some((_, later)) => saving(position, position) + saving(later, later),
        }
    }

    /// Returns the visits just outside the positions `start..end`.
    #[inline]
    pub fn around(&self, id: usize, start: usize, end: usize) -> (Visit, Visit) {
        let (visits, edge) = (self.visits(id), self.domain.end());
        let at = |position: usize| visits.get(position).copied().unwrap_or(edge);
        (at(start.wrapping_sub(1)), at(end))
    }

    /// Returns the required tasks that wait.
    #[inline]
    pub fn left_out(&self) -> impl Iterator<Item = Task> {
        self.waiting().iter().copied().filter(|&task| self.domain.is_required(task))
    }

    /// Returns whether some task that is left out would fit in a resource of its own.
    pub fn could_place_more(&self) -> bool {
        self.left_out_count() > 0 && {
            let empties = empties(self.domain);
            self.left_out().any(|task| fits_alone(self.domain, &empties, task))
        }
    }

    /// Returns whether many tasks are left out for want of room.
    pub fn is_crowded(&self) -> bool {
        self.left_out_count() >= CROWD && self.could_place_more()
    }

    /// Returns how many tasks a busy resource holds, on average.
    #[inline]
    pub fn mean_length(&self) -> usize {
        ((self.scope().len() - self.waiting().len()) as u32 / self.busy().len().max(1) as u32)
            as usize
    }

    /// Returns how many resources are in use, if that has a fixed cost.
    pub fn paid_for(&self) -> usize {
        if self.fixed_cost() > 0.0 { self.in_use() } else { 0 }
    }

    /// Returns the cost, less the fixed cost, for each task that is placed.
    pub fn cost_per_task(&self) -> f64 {
        let placed = self.scope().len() - self.waiting().len();
        (self.resource_cost() - self.fixed_cost()).abs() / placed.max(1) as f64
    }

    /// Returns what prices on waiting tasks are counted in: the cost per task, or 1 if there is
    /// none.
    pub fn price_unit(&self) -> f64 {
        Some(self.cost_per_task()).filter(|&cost| cost > 0.0).unwrap_or(1.0)
    }
}
