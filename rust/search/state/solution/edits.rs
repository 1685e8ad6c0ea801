//! Changes to a solution that are made of its basic ones.

use super::Solution;
use crate::search::{Domain, Place, Task, Visit, Visits};

impl<D: Domain> Solution<'_, D> {
    /// Moves a task, waiting or not, to a place in another resource, unless it cannot be pulled.
    #[must_use]
    pub fn relocate(&mut self, task: Task, place: Place) -> bool {
        let is_free = self.waits(task) || self.pull(task);
        if is_free {
            self.push(task, place);
        }
        is_free
    }

    /// Pulls one task, unless what stays behind would be infeasible.
    #[must_use]
    pub fn pull(&mut self, task: Task) -> bool {
        self.home(task).is_some_and(|home| self.pull_where(home, |_, other| other == task))
    }

    /// Pulls the tasks of which `goes` picks a visit by position and name, all or none. Loose
    /// visits that it picks go too, unless the rest needs them.
    #[must_use]
    pub fn pull_where(&mut self, id: usize, goes: impl Fn(usize, Visit) -> bool) -> bool {
        let domain = self.domain;
        let is_loose = |visit| domain.task_of(visit).is_none();
        self.pull_picked(id, &goes)
            || self.visits(id).iter().enumerate().any(|(at, &v)| is_loose(v) && goes(at, v))
                && self.pull_picked(id, |at, visit| !is_loose(visit) && goes(at, visit))
    }

    /// Pulls every task of a resource, unless it cannot do without them.
    #[must_use]
    pub fn clear(&mut self, id: usize) -> bool {
        self.pull_where(id, |_, _| true)
    }

    /// Deals tasks anew between resources; those left over wait. After `false`, restore a
    /// checkpoint.
    #[must_use]
    pub fn rewrite(&mut self, contents: &[(usize, &[Visit])]) -> bool {
        contents.iter().all(|&(id, _)| self.clear(id))
            && contents.iter().all(|&(id, visits)| self.adopt(id, visits))
    }

    /// Rewrites as `rewrite` does, but changes nothing if that fails.
    pub fn try_rewrite(&mut self, contents: &[(usize, &[Visit])]) -> bool {
        let before = self.checkpoint();
        let fits = self.rewrite(contents);
        self.close(before, fits);
        fits
    }
}
