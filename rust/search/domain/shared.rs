//! What all resources of a solution share, where a push depends on what the others hold.

use super::{BestInsertion, Domain, Limits, Nothing, Task, Visit};

/// A kind of resource for a task, and by about how much it is dearer than the task's best.
#[derive(Clone, Copy)]
pub struct Favourite {
    pub kind: usize,
    pub regret: f64,
}

/// Shared state hears of every visit that enters or leaves a resource, also when a change is
/// undone, and must depend only on where the visits then are. A domain that has any has one
/// resource of each kind.
pub trait Shared<D: Domain>: Send + Sized + 'static {
    /// This is false for `Nothing`, so that the compiler drops every call.
    const EXISTS: bool = true;

    fn new(domain: &D) -> Self;

    fn enter(&mut self, domain: &D, kind: usize, visit: Visit);

    fn leave(&mut self, domain: &D, kind: usize, visit: Visit);

    /// Hears of the visits by which a resource has changed. They mostly keep their order.
    #[inline]
    fn report_change(&mut self, domain: &D, kind: usize, before: &[Visit], mut after: &[Visit]) {
        for &visit in before {
            match after {
                [next, rest @ ..] if *next == visit => after = rest,
                _ => self.leave(domain, kind, visit),
            }
        }
        after.iter().for_each(|&visit| self.enter(domain, kind, visit));
    }

    /// Returns the cost on top of that of the resources.
    fn cost(&self) -> f64 {
        self.limits().map_or(0.0, Limits::cost)
    }

    /// Probes as `Domain::probe_among` does. Shared state adds what the task would cost here at the
    /// limits' present prices.
    #[inline(always)]
    fn probe(
        &mut self,
        domain: &D,
        all: &[D::Resource],
        among: &[usize],
        task: Task,
        best: &mut BestInsertion,
    ) {
        domain.probe_among(all, among, task, best);
    }

    #[inline(always)]
    fn push(&self, domain: &D, resource: &mut D::Resource, task: Task, position: usize) {
        domain.push(resource, task, position);
    }

    /// Returns the work that entering and leaving have taken since the last call.
    #[inline(always)]
    fn take_work(&mut self) -> u64 {
        0
    }

    /// Returns the limits that PRICE may steer.
    #[inline(always)]
    fn limits(&self) -> Option<&Limits> {
        None
    }

    fn limits_mut(&mut self) -> Option<&mut Limits> {
        None
    }

    fn trades(_domain: &D) -> Option<&(impl Trades<Self> + ?Sized)> {
        None::<&dyn Trades<Self>>
    }

    fn interference(_domain: &D) -> Option<&(impl Interference<Self> + ?Sized)> {
        None::<&dyn Interference<Self>>
    }
}

/// EJECT needs this ability, to judge a trade of tasks in constant time.
pub trait Trades<S> {
    /// Lists the kinds that may take a task, the best first.
    fn favourites(&self, task: Task) -> &[Favourite];

    /// Returns what the solution's cost rises by if a resource gives one task for another, at the
    /// limits' present prices. It must not depend on what other resources do.
    fn trade(&self, shared: &S, kind: usize, out: Option<Task>, into: Option<Task>) -> f64;
}

/// REHEAT and GRAFT need this ability. The assignment costs must be all the costs and rules that
/// the problem has.
pub trait Interference<S> {
    /// Returns what a task would cost in each kind that may take it, in multiples of `unit`.
    fn assignment_costs<'s>(&self, shared: &'s S, task: Task) -> &'s [i32];

    fn unit(&self) -> f64;

    /// Tells `shared` alone that a task has gone from one kind to another.
    fn shift(&self, shared: &mut S, task: Task, from: usize, to: usize);
}

impl<D: Domain> Shared<D> for Nothing {
    const EXISTS: bool = false;

    fn new(_: &D) -> Self {
        Self
    }

    fn enter(&mut self, _: &D, _: usize, _: Visit) {}

    fn leave(&mut self, _: &D, _: usize, _: Visit) {}
}
