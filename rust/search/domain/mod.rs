//! What a problem must offer to be searched, and the abilities that it may add.

mod best;
mod guide;
mod holder;
mod limits;
mod priorities;
mod pruning;
mod relaxation;
mod sequence;
mod shared;
mod visits;

pub use best::{BestInsertion, Place};
pub use guide::{Guide, Traits};
pub use holder::Holder;
pub use limits::{Limit, Limits, Scale, Steering};
pub use priorities::Priorities;
pub use pruning::{Choice, Pruning};
pub use relaxation::{Relaxation, Violation};
pub use sequence::{Sequence, Splice};
pub use shared::{Favourite, Interference, Shared, Trades};
pub use visits::{FurtherVisits, Visit, Visits};

use crate::term::{Features, Need};

/// Tasks are numbered from 0.
pub type Task = u32;

/// A resource holds visits in order, at a cost. A route is one, and so is a bin.
pub trait Resource: Clone + Send + Sync {
    fn visits(&self) -> &[Visit];
    fn cost(&self) -> f64;

    /// Returns whether it counts as one of the resources used.
    fn in_use(&self) -> bool {
        !self.visits().is_empty()
    }

    /// Returns how far it is over its limits. Only a relaxed resource can be over them.
    fn violation(&self) -> Violation {
        Violation::NONE
    }

    /// Returns the part of its cost that pays for being over its limits.
    fn penalty(&self) -> f64 {
        0.0
    }

    /// Returns the work that its last change took, beyond what that takes in plain routing.
    fn upkeep(&self) -> u64 {
        0
    }
}

/// The resources of one kind are interchangeable.
#[derive(Clone, Copy)]
pub struct ResourceKind {
    pub count: usize,
    /// How much one of them holds. Only the order of the values matters.
    pub size: f64,
    /// The part of a resource's cost that is paid just for using it.
    pub fixed_cost: f64,
}

impl ResourceKind {
    pub fn new(count: usize) -> Self {
        Self { count, size: 0.0, fixed_cost: 0.0 }
    }
}

/// A domain lacks every ability for which it names this type. The compiler drops the calls.
pub struct Nothing;

/// A domain is a problem as the search sees it. The first six methods are all that it must have,
/// and with `Shared` they hold every constraint and cost.
pub trait Domain: Sync + Sized {
    type Resource: Resource;
    /// This is `Nothing`, unless a push depends on what other resources hold.
    type Shared: Shared<Self>;

    fn task_count(&self) -> usize;

    fn kinds(&self) -> Vec<ResourceKind>;

    fn empty(&self, kind: usize) -> Self::Resource;

    /// Offers `best` each position where `task` fits, with the cost it would add. A position is
    /// the domain's own code for where the task's visits go, and any loose one that they need.
    fn probe(&self, resource: &Self::Resource, task: Task, best: &mut BestInsertion);

    /// Puts `task` at a position that `probe` offered.
    fn push(&self, resource: &mut Self::Resource, task: Task, position: usize);

    /// Makes `resource` hold just `visits`, and says whether that is feasible; if not, the search
    /// fills it anew. This is how tasks are pulled: what stays behind must be checked too. It must
    /// refuse half of a task, and drop loose visits that are left with no task to serve.
    #[must_use]
    fn fill(&self, resource: &mut Self::Resource, visits: &[Visit]) -> bool;

    /// Probes several resources. Override it to share work between them.
    fn probe_among(
        &self,
        all: &[Self::Resource],
        among: &[usize],
        task: Task,
        best: &mut BestInsertion,
    ) {
        for &id in among {
            best.turn_to(id);
            self.probe(&all[id], task, best);
        }
    }

    /// Returns the same problem with just these tasks, if that would be quicker to search. Its
    /// visits are those of `Visits::visits_of_part`, numbered anew in that order.
    fn part(&self, _tasks: &[Task]) -> Option<Self> {
        None
    }

    /// Describes the problem to formulas. The search adds `tasks` and `effort` itself.
    fn features(&self) -> Features {
        Features::default()
    }

    /// Returns the work that its calls take, in per cent of plain routing's.
    fn effort(&self) -> u64 {
        100
    }

    // The optional abilities. A domain implements the trait of one, and returns itself here.

    #[inline]
    fn guide(&self) -> &impl Guide {
        &Nothing
    }

    #[inline]
    fn sequence(&self) -> &impl Sequence<Self::Resource> {
        &Nothing
    }

    #[inline]
    fn further_visits(&self) -> &impl FurtherVisits {
        &Nothing
    }

    #[inline]
    fn priorities(&self) -> &impl Priorities {
        &Nothing
    }

    fn relaxation(&self) -> &impl Relaxation<Self::Resource> {
        &Nothing
    }

    #[inline]
    fn pruning(&self) -> &impl Pruning {
        &Nothing
    }
}

/// Lists what the problem has, of all that operators may need.
pub fn abilities<D: Domain>(domain: &D) -> Vec<Need> {
    let (kinds, is_apart) = (domain.kinds(), !D::Shared::EXISTS);
    let all = [
        (Need::Order, domain.sequence().exists()),
        (Need::Kinds, is_apart && kinds.len() > 1),
        (Need::Scarcity, kinds.iter().any(|kind| kind.fixed_cost != 0.0)),
        (Need::Apart, is_apart),
        (Need::Limits, D::Shared::new(domain).limits().is_some()),
        (Need::Favourites, D::Shared::trades(domain).is_some()),
        (Need::Interference, D::Shared::interference(domain).is_some()),
    ];
    all.into_iter().filter(|&(_, has)| has).map(|(need, _)| need).collect()
}
