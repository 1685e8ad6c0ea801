//! The ability to have visits that are not tasks, and the way from visits to tasks and back.

use std::ops::Range;

use super::{Domain, Guide, Nothing, Priorities, Task};

/// A visit is one call that a resource makes. A task has one visit or two, and its first has the
/// task's own number. Higher numbers are second visits, and then loose ones, such as a reload:
/// those belong to no task, and any resource may hold them any number of times.
pub type Visit = u32;

pub trait FurtherVisits {
    /// Counts the second visits and the loose ones.
    #[inline]
    fn count(&self) -> usize {
        0
    }

    /// Returns the task of a visit, or `None` for a loose one.
    #[inline]
    fn owner(&self, visit: Visit) -> Option<Task> {
        Some(visit)
    }

    #[inline]
    fn second(&self, _task: Task) -> Option<Visit> {
        None
    }
}

impl FurtherVisits for Nothing {}

/// Every domain gets these methods, which follow from its abilities.
pub trait Visits: Domain {
    /// Returns one more than the last visit. That number stands for either end of a resource.
    #[inline]
    fn end(&self) -> Visit {
        (self.task_count() + self.further_visits().count()) as Visit
    }

    #[inline]
    fn task_of(&self, visit: Visit) -> Option<Task> {
        self.further_visits().owner(visit)
    }

    #[inline]
    fn second_visit(&self, task: Task) -> Option<Visit> {
        self.further_visits().second(task)
    }

    #[inline]
    fn has_further_visits(&self) -> bool {
        self.further_visits().count() > 0
    }

    /// Returns whether some task has a second visit.
    #[inline]
    fn has_pairs(&self) -> bool {
        self.has_further_visits() && self.task_of(self.task_count() as Visit).is_some()
    }

    /// Returns whether loose visits, or those at a hub, can divide a resource into trips.
    #[inline]
    fn has_trips(&self) -> bool {
        self.has_further_visits()
            && (self.task_of(self.end() - 1).is_none() || self.guide().has_hubs())
    }

    /// Lists the tasks whose first visit is among these.
    #[inline]
    fn tasks_in(&self, visits: &[Visit]) -> impl DoubleEndedIterator<Item = Task> {
        let is_first = |&visit: &Visit| (visit as usize) < self.task_count();
        visits.iter().copied().filter(move |visit| !self.has_further_visits() || is_first(visit))
    }

    /// Returns the visit that says where a task is: its first, unless that is at a hub.
    #[inline]
    fn spoke(&self, task: Task) -> Visit {
        self.second_visit(task).filter(|_| self.guide().is_hub(task)).unwrap_or(task)
    }

    #[inline]
    fn is_required(&self, task: Task) -> bool {
        self.priorities().prize(task).is_none()
    }

    fn visits_of(&self, task: Task) -> impl Iterator<Item = Visit> {
        [task].into_iter().chain(self.second_visit(task))
    }

    /// Lists these tasks, then their second visits, and then all loose visits.
    fn visits_of_part(&self, tasks: &[Task]) -> Vec<Visit> {
        let seconds = tasks.iter().filter_map(|&task| self.second_visit(task));
        tasks.iter().copied().chain(seconds).chain(self.loose_visits()).collect()
    }

    fn loose_visits(&self) -> Range<Visit> {
        let count =
            (0..self.end()).rev().take_while(|&visit| self.task_of(visit).is_none()).count();
        self.end() - count as Visit..self.end()
    }

    /// Strikes out both visits of each pair that is not there in full and in the right order.
    fn keep_whole_tasks(&self, visits: &mut Vec<Visit>) {
        let is_whole = |&task: &Task| {
            let mut later = visits.iter().skip_while(|&&visit| visit != task);
            self.second_visit(task).is_none_or(|second| later.any(|&visit| visit == second))
        };
        let whole: Vec<Task> = self.tasks_in(visits).filter(is_whole).collect();
        visits.retain(|&visit| self.task_of(visit).is_none_or(|task| whole.contains(&task)));
    }
}

impl<D: Domain> Visits for D {}
