//! What a problem must offer to be searched.

use super::Bid;

/// Tasks are numbered from 0.
pub type Task = u32;

/// Something that holds tasks in order, at a cost.
pub trait Resource: Clone + Send + Sync {
    fn tasks(&self) -> &[Task];
    fn cost(&self) -> f64;

    /// Whether it counts as one of the resources used.
    fn in_use(&self) -> bool {
        !self.tasks().is_empty()
    }
}

/// What builds sort tasks by. Only the order of the values matters.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub size: f64,
    pub remoteness: f64,
    pub opens: f64,
    pub closes: f64,
}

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

/// A problem. Every constraint and cost lives in `probe`, `push` and `fill`; the methods that
/// have defaults refine the objective or guide the search.
pub trait Domain: Sync {
    type Resource: Resource;

    fn task_count(&self) -> usize;

    /// How many resources there are of each kind.
    fn supply(&self) -> Vec<usize>;

    fn empty(&self, kind: usize) -> Self::Resource;

    /// Offers `bid` each position where `task` fits, with the cost it would add.
    fn probe(&self, resource: &Self::Resource, task: Task, bid: &mut Bid);

    /// Puts `task` at a position that `probe` offered.
    fn push(&self, resource: &mut Self::Resource, task: Task, position: usize);

    /// Makes `resource` hold just `tasks`, and says whether that is feasible; if not, the search
    /// fills it anew. This is how tasks are pulled: what stays behind must be checked too.
    fn fill(&self, resource: &mut Self::Resource, tasks: &[Task]) -> bool;

    /// Other tasks, the most related first.
    fn neighbours(&self, task: Task) -> &[Task];

    fn features(&self, task: Task) -> Features;

    /// The typical cost between two tasks, which frees thresholds from units.
    fn mean_link(&self) -> f64;

    /// Probes several resources. Override it to share work between them.
    fn probe_among(&self, all: &[Self::Resource], among: &[usize], task: Task, bid: &mut Bid) {
        for &id in among {
            bid.turn_to(id);
            self.probe(&all[id], task, bid);
        }
    }

    /// What it costs, roughly, to have `to` follow `from`; `task_count()` stands for either end of
    /// a resource. Local moves are tried only where they shorten the links.
    fn link(&self, _from: Task, _to: Task) -> f64 {
        0.0
    }

    /// False only if `second` can never come after `first` in one resource.
    fn may_follow(&self, _first: Task, _second: Task) -> bool {
        true
    }

    /// A quick test that may only refuse what `fill` would refuse.
    fn may_hold(&self, _splice: &Splice<Self::Resource>) -> bool {
        true
    }

    /// Whether a task's best place is usually in a resource that holds one of its neighbours.
    fn is_local(&self) -> bool {
        true
    }

    /// No solution that places every task uses fewer resources.
    fn fewest_resources(&self) -> usize {
        1
    }

    /// The cost of leaving out an optional task; `None` if the task is required.
    fn prize(&self, _task: Task) -> Option<f64> {
        None
    }

    /// How much it matters that a required task is left out. This comes before all costs.
    fn importance(&self, _task: Task) -> u128 {
        1
    }

    /// How much work its calls take, in multiples of plain routing's.
    fn effort(&self) -> u64 {
        1
    }
}
