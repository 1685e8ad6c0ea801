//! An instance made ready for searching, in whichever domain suits it.

use std::sync::atomic::AtomicBool;

use super::fleet::Fleet;
use super::{Instance, Plain, Rich, Route, Scan};
use crate::search::{Assignment, Budget, Domain, Job, Outcome, Visit, features, solve};
use crate::term::Features;

pub struct Prepared {
    domain: Kind,
    fleet: Fleet,
    /// The stop of each visit, and the visit of each stop that is not locked.
    stops: Vec<usize>,
    visits: Vec<Option<Visit>>,
    locked: Vec<Vec<usize>>,
}

enum Kind {
    Plain(Box<Plain>),
    Rich(Box<Rich>),
}

impl Prepared {
    pub fn new(instance: &Instance) -> Self {
        let (fleet, merged) = Fleet::of(instance);
        let instance = merged.as_ref().unwrap_or(instance);
        let domain = match Plain::new(instance, Scan::fastest()) {
            Some(plain) => Kind::Plain(plain.into()),
            None => Kind::Rich(Rich::new(instance).into()),
        };
        let stops: Vec<usize> = match &domain {
            Kind::Plain(plain) => (0..plain.task_count()).collect(),
            Kind::Rich(rich) => rich.stops().collect(),
        };
        let mut visits = vec![None; instance.stops.len()];
        stops.iter().zip(0..).for_each(|(&stop, visit)| visits[stop] = Some(visit));
        let locked = instance.vehicles.iter().map(|kind| kind.locked.clone()).collect();
        Self { domain, fleet, stops, visits, locked }
    }

    pub fn solve(&self, job: &Job, interrupt: &AtomicBool) -> Outcome {
        match &self.domain {
            Kind::Plain(plain) => solve(&**plain, job, interrupt),
            Kind::Rich(rich) => solve(&**rich, job, interrupt),
        }
    }

    pub fn features(&self, budget: Budget) -> Features {
        match &self.domain {
            Kind::Plain(plain) => features(&**plain, budget, 1),
            Kind::Rich(rich) => features(&**rich, budget, 1),
        }
    }

    /// Whether a customer that no vehicle can serve alone might be served along with others.
    pub fn may_fit_in_company(&self, stop: usize) -> bool {
        self.visits[stop].is_some_and(|visit| match &self.domain {
            Kind::Plain(plain) => plain.may_fit_in_company(visit),
            Kind::Rich(rich) => rich.task_of(visit).is_some_and(|t| rich.may_fit_in_company(t)),
        })
    }

    /// The routes of a solution, locked stops included. `earlier` are those that it started from.
    pub fn routes(&self, assignment: &Assignment, earlier: &[Route]) -> Vec<Route> {
        let route = |vehicle: usize, visits: &[Visit]| {
            let free = visits.iter().map(|&visit| self.stops[visit as usize]);
            Route { vehicle, stops: self.locked[vehicle].iter().copied().chain(free).collect() }
        };
        let only_locked = (0..self.locked.len()).filter(|&vehicle| {
            !self.locked[vehicle].is_empty() && assignment.iter().all(|(kind, _)| *kind != vehicle)
        });
        let searched = assignment.iter().map(|(vehicle, visits)| route(*vehicle, visits));
        let mut routes: Vec<_> = searched.chain(only_locked.map(|kind| route(kind, &[]))).collect();
        self.fleet.name_vehicles(&mut routes, earlier, self.visits.len());
        routes
    }

    /// The inverse of `routes`.
    pub fn assignment(&self, routes: &[Route]) -> Assignment {
        let content = |Route { vehicle, stops }: &Route| {
            let kind = self.fleet.kind(*vehicle);
            let free = stops.iter().skip(self.locked[kind].len());
            (kind, free.filter_map(|&stop| self.visits[stop]).collect())
        };
        routes.iter().map(content).collect()
    }
}
