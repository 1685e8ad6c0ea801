//! The ability to say that some tasks are optional, or matter more than others.

use super::{Nothing, Task};

pub trait Priorities {
    /// Returns the cost of leaving out an optional task, or `None` if the task is required.
    fn prize(&self, _task: Task) -> Option<f64> {
        None
    }

    /// Returns how much it matters that a required task is left out. This comes before all costs.
    fn importance(&self, _task: Task) -> u128 {
        1
    }
}

impl Priorities for Nothing {}
