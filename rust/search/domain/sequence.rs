//! What only problems have whose resources take their tasks in order. Local moves rely on it.

use super::{Resource, Task};

/// The first `head_len` tasks of `head`, then `middle`, then `tail` from `tail_start` on.
pub struct Splice<'a, R> {
    pub head: &'a R,
    pub head_len: usize,
    pub middle: &'a [Task],
    pub tail: &'a R,
    pub tail_start: usize,
}

impl<R: Resource> Splice<'_, R> {
    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        let head = &self.head.tasks()[..self.head_len];
        head.iter().chain(self.middle).chain(&self.tail.tasks()[self.tail_start..]).copied()
    }
}

pub trait Sequence<R> {
    /// What it costs, roughly, to have `to` follow `from`; the number of tasks stands for either
    /// end of a resource. Local moves are tried only where they shorten the links.
    fn link(&self, from: Task, to: Task) -> f64;

    /// The first and the last time at which a task may start.
    fn window(&self, _task: Task) -> Option<(f64, f64)> {
        None
    }

    /// False only if `second` can never come after `first` in one resource.
    fn may_follow(&self, _first: Task, _second: Task) -> bool {
        true
    }

    /// A quick lower bound on the fine that the head's resource would pay for holding the splice.
    /// `None` only if `Domain::fill` would refuse it, or if there is a fine and it reaches `most`.
    fn least_fine(&self, _splice: &Splice<R>, _most: f64) -> Option<f64> {
        Some(0.0)
    }
}

pub(super) struct Unordered;

impl<R> Sequence<R> for Unordered {
    fn link(&self, _from: Task, _to: Task) -> f64 {
        0.0
    }
}
