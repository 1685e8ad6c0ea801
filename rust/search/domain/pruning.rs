//! The ability to tell the search what is not worth trying. The defaults rule out nothing.

use super::{Nothing, Task};

/// The kinds whose empty resources are worth trying for a task: those that it favours, and any one
/// of each family. Without families, no other kind can take it.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub favoured: &'a [usize],
    pub families: &'a [Vec<usize>],
}

pub trait Pruning {
    /// Returns the kinds to try for a task, or `None` to try every kind.
    #[inline]
    fn choice(&self, _task: Task) -> Option<Choice<'_>> {
        None
    }

    /// Returns how many neighbours to look at, to meet `near` that could share a resource with a task.
    #[inline]
    fn reach(&self, near: usize) -> usize {
        near
    }

    /// Returns false only if a task that fits in no empty resource fits in no other either.
    fn may_fit_in_company(&self, _task: Task) -> bool {
        true
    }

    /// Returns a lower bound on the resources that these tasks take, if none holds a loose visit.
    fn fewest_trips(&self, _tasks: &[Task]) -> usize {
        1
    }
}

impl Pruning for Nothing {}
