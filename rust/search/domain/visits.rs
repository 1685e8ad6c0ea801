//! From visits to tasks and back.

use std::ops::Range;

use super::{Domain, Guide, Task, Visit};

/// What follows from how a domain numbers its visits.
pub trait Visits: Domain {
    /// Whether visits are more than tasks by another name. Where not, the compiler knows it.
    #[inline]
    fn has_further_visits(&self) -> bool {
        self.end() != self.task_count() as Visit
    }

    /// Whether some task has a second visit.
    #[inline]
    fn has_pairs(&self) -> bool {
        self.has_further_visits() && self.task_of(self.task_count() as Visit).is_some()
    }

    /// Whether loose visits, or those at a hub, can divide a resource into parts that are each much
    /// like a resource.
    #[inline]
    fn has_trips(&self) -> bool {
        self.has_further_visits()
            && (self.task_of(self.end() - 1).is_none() || self.guide().has_hubs())
    }

    /// The tasks that these visits start.
    #[inline]
    fn tasks_in(&self, visits: &[Visit]) -> impl DoubleEndedIterator<Item = Task> {
        let is_first = |&visit: &Visit| (visit as usize) < self.task_count();
        visits.iter().copied().filter(move |visit| !self.has_further_visits() || is_first(visit))
    }

    /// The visit that says where a task is: its first, unless that is at a hub.
    #[inline]
    fn spoke(&self, task: Task) -> Visit {
        self.second_visit(task).filter(|_| self.guide().is_hub(task)).unwrap_or(task)
    }

    fn visits_of(&self, task: Task) -> impl Iterator<Item = Visit> {
        [task].into_iter().chain(self.second_visit(task))
    }

    /// These tasks, their second visits, and all loose ones.
    fn visits_of_part(&self, tasks: &[Task]) -> Vec<Visit> {
        let seconds = tasks.iter().filter_map(|&task| self.second_visit(task));
        tasks.iter().copied().chain(seconds).chain(self.loose_visits()).collect()
    }

    fn loose_visits(&self) -> Range<Visit> {
        let count =
            (0..self.end()).rev().take_while(|&visit| self.task_of(visit).is_none()).count();
        self.end() - count as Visit..self.end()
    }

    /// Strikes out the visits whose task has another that does not stand on the right side of them.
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
