//! The ability to tell the search about the tasks. Without it, the search picks and orders them
//! blindly. Nothing here decides what is feasible.

use super::{Nothing, Task, Visit};

/// Builds sort tasks by these. Only the order of the values matters.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    pub size: f64,
    pub remoteness: f64,
    /// How easy the task is to place, size aside.
    pub freedom: f64,
    /// How many resources may not take it.
    pub refusals: usize,
}

pub trait Guide {
    /// Returns other tasks, the most related first.
    fn neighbours(&self, _task: Task) -> &[Task] {
        &[]
    }

    /// Returns the neighbours, ranked also by how well their windows suit. `time` says how much
    /// that counts, from 0 to 4.
    fn related(&self, task: Task, _time: u32) -> &[Task] {
        self.neighbours(task)
    }

    /// Returns whether a task's best place is usually in a resource that holds one of its
    /// neighbours.
    fn is_local(&self) -> bool {
        false
    }

    /// Returns a number that many visits share if their links cost next to nothing, as at one
    /// address. Moving only some of them gains nothing, so steps take them together.
    fn crowd(&self, _visit: Visit) -> Option<u32> {
        None
    }

    /// Returns whether this visit of a pair is in a crowd, and so tells less of where the task is
    /// than its other visit does.
    fn is_hub(&self, _visit: Visit) -> bool {
        false
    }

    fn has_hubs(&self) -> bool {
        false
    }

    fn traits(&self, _task: Task) -> Traits {
        Traits::default()
    }

    /// Returns the value of a feature that the user has given to tasks.
    fn own_feature(&self, _task: Task, _name: &str) -> f64 {
        0.0
    }

    /// Returns the typical cost between two tasks, which frees thresholds from units.
    fn mean_link(&self) -> f64 {
        1.0
    }

    /// Returns the typical cost between a task and its few nearest neighbours, which is about what
    /// a small change to a solution costs, whatever the problem's size and fixed costs.
    fn near_link(&self) -> Option<f64> {
        None
    }
}

impl Guide for Nothing {}
