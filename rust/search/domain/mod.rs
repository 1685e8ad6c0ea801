//! What a problem must offer to be searched.

mod bid;
mod breach;
mod guide;
mod limits;
mod sequence;
mod shared;
mod visits;

pub use bid::{Bid, Place};
pub use breach::Breach;
pub use guide::{Guide, Traits};
pub use limits::{Limit, Limits, Scale, Steering};
pub use sequence::{Sequence, Splice};
pub use shared::{Favourite, Nothing, Shared, report_change};
pub use visits::Visits;

use crate::term::Features;

/// Tasks are numbered from 0.
pub type Task = u32;

/// One call that a resource makes. A task has one visit or two, and its first has the task's own
/// number. Higher numbers are second visits, and then loose ones: those belong to no task, and any
/// resource may hold them any number of times.
pub type Visit = u32;

/// Something that holds visits in order, at a cost.
pub trait Resource: Clone + Send + Sync {
    fn visits(&self) -> &[Visit];
    fn cost(&self) -> f64;

    /// Whether it counts as one of the resources used.
    fn in_use(&self) -> bool {
        !self.visits().is_empty()
    }

    /// How far it is over its limits, which only a relaxed resource can be.
    fn breach(&self) -> Breach {
        Breach::NONE
    }

    /// The part of its cost that pays for the breach.
    fn penalty(&self) -> f64 {
        0.0
    }
}

/// The kinds whose empty resources are worth trying for a task: those that it favours, and any one
/// of each family. Without families, no other kind can take it.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub favoured: &'a [usize],
    pub families: &'a [Vec<usize>],
}

/// A problem. Every constraint and cost lives in `probe`, `push` and `fill`, or in what is
/// `Shared`; the methods that have defaults refine the objective or speed up the search.
pub trait Domain: Sync + Sized {
    type Resource: Resource;
    /// `Nothing`, unless a push depends on what other resources hold.
    type Shared: Shared<Self>;

    fn task_count(&self) -> usize;

    /// How many resources there are of each kind.
    fn supply(&self) -> Vec<usize>;

    fn empty(&self, kind: usize) -> Self::Resource;

    /// Offers `bid` each position where `task` fits, with the cost it would add. A position is
    /// the domain's own code for where the task's visits go, and any loose one that they need.
    fn probe(&self, resource: &Self::Resource, task: Task, bid: &mut Bid);

    /// Puts `task` at a position that `probe` offered.
    fn push(&self, resource: &mut Self::Resource, task: Task, position: usize);

    /// Makes `resource` hold just `visits`, and says whether that is feasible; if not, the search
    /// fills it anew. This is how tasks are pulled: what stays behind must be checked too. It must
    /// refuse half of a task, and drop loose visits that are left with no task to serve.
    #[must_use]
    fn fill(&self, resource: &mut Self::Resource, visits: &[Visit]) -> bool;

    /// One more than the last visit, which stands for either end of a resource.
    #[inline]
    fn end(&self) -> Visit {
        self.task_count() as Visit
    }

    /// `None` for a loose visit.
    #[inline]
    fn task_of(&self, visit: Visit) -> Option<Task> {
        Some(visit)
    }

    #[inline]
    fn second_visit(&self, _task: Task) -> Option<Visit> {
        None
    }

    /// How many neighbours to look at, to meet so many that a task could share a resource with.
    #[inline]
    fn reach(&self, near: usize) -> usize {
        near
    }

    /// `None` to try every kind.
    #[inline]
    fn choice(&self, _task: Task) -> Option<Choice<'_>> {
        None
    }

    /// Probes several resources. Override it to share work between them.
    fn probe_among(&self, all: &[Self::Resource], among: &[usize], task: Task, bid: &mut Bid) {
        for &id in among {
            bid.turn_to(id);
            self.probe(&all[id], task, bid);
        }
    }

    /// Lets `resource` break its limits from now on, for penalties at these rates. All resources of
    /// a solution get the same rates.
    fn relax(&self, _resource: &mut Self::Resource, _rates: Breach) {}

    /// The scale of penalties: an overload of one usual task costs a near link, and lateness as
    /// much as travelling for that long. A limit that cannot be relaxed has an infinite rate.
    fn usual_rates(&self) -> Breach {
        Breach::FORBIDDEN
    }

    /// Asked of a task that fits in no empty resource. False only if it fits in no other either.
    fn may_fit_in_company(&self, _task: Task) -> bool {
        true
    }

    /// The same problem with just these tasks, if that would be quicker to search. Its visits are
    /// those of `Visits::visits_of_part`, numbered anew in that order.
    fn part(&self, _tasks: &[Task]) -> Option<Self> {
        None
    }

    /// No solution that places these tasks uses fewer resources.
    fn fewest_resources(&self, _tasks: &[Task]) -> usize {
        1
    }

    /// False only if no resource can hold these tasks without a loose visit between them.
    fn may_go_together(&self, tasks: &[Task]) -> bool {
        self.fewest_resources(tasks) <= 1
    }

    /// How much a kind of resource holds. Only the order of the values matters.
    fn size(&self, _kind: usize) -> f64 {
        0.0
    }

    /// The part of a resource's cost that is paid just for using it.
    fn fixed_cost(&self, _kind: usize) -> f64 {
        0.0
    }

    /// Those of the problem that formulas may read, but for `tasks` and `effort`.
    fn features(&self) -> Features {
        Features::default()
    }

    /// What is known of the tasks. Without it, the search picks and orders them blindly.
    fn guide(&self) -> &impl Guide {
        &guide::Blind
    }

    /// What follows from the order of the tasks in a resource, where that matters.
    fn sequence(&self) -> &impl Sequence<Self::Resource> {
        &sequence::Unordered
    }

    /// The cost of leaving out an optional task; `None` if the task is required.
    fn prize(&self, _task: Task) -> Option<f64> {
        None
    }

    /// How much it matters that a required task is left out. This comes before all costs.
    fn importance(&self, _task: Task) -> u128 {
        1
    }

    /// How much work its calls take, in per cent of plain routing's.
    fn effort(&self) -> u64 {
        100
    }

    /// The work that a push takes on top, for each visit that the resource holds.
    fn upkeep(&self) -> u64 {
        0
    }
}
