//! An instance made ready for searching, in whichever domain suits it.

use super::fleet::Fleet;
use super::simplify::simplified;
use super::underway::{remaining, turning_point};
use super::{Instance, Plain, Rich, Route, Scan, Vehicle};
use crate::search::{
    Assignment, Budget, Domain, Interrupt, Job, Outcome, Pruning, Task, Visit, Visits,
};
use crate::search::{abilities, detours, features, insertion, solve};
use crate::term::{Features, Need};

pub struct Prepared {
    domain: AnyDomain,
    fleet: Fleet,
    /// The stop of each visit, and the visit of each stop that is not locked.
    stops: Vec<usize>,
    visits: Vec<Option<Visit>>,
    /// For each kind, its locked stops, and the reload that must come between them and any others.
    locked: Vec<(Vec<usize>, Option<usize>)>,
}

enum AnyDomain {
    Plain(Box<Plain>),
    Rich(Box<Rich>),
}

/// Runs the same code on the domain, whichever it is.
macro_rules! in_domain {
    ($kind:expr, $domain:ident => $body:expr) => {
        match $kind {
            AnyDomain::Plain($domain) => $body,
            AnyDomain::Rich($domain) => $body,
        }
    };
}

impl Prepared {
    pub fn new(instance: &Instance) -> Self {
        Self::of(instance, |whole, rest| match Plain::new(rest, Scan::fastest()) {
            Some(plain) => AnyDomain::Plain(plain.into()),
            None => AnyDomain::Rich(Rich::described_by(rest, whole, Scan::fastest()).into()),
        })
    }

    /// Prepares the problem of one wave. Its prizes are the prices of waiting and no rule of the
    /// day, so they do not set the feature `rich`.
    pub fn for_wave(instance: &Instance) -> Self {
        let mut prepared = Self::new(instance);
        if let AnyDomain::Plain(plain) = &mut prepared.domain {
            plain.hide_prizes();
        }
        prepared
    }

    /// Prepares the instance quickly, without what guides a search. The result can still answer
    /// `inserting` and `abilities`.
    pub fn bare(instance: &Instance) -> Self {
        Self::of(instance, |_, rest| AnyDomain::Rich(Rich::bare(rest, Scan::fastest()).into()))
    }

    /// Prepares the instance in the domain that `domain` makes. That gets the instance, and what is
    /// left of it if the day is under way.
    fn of(instance: &Instance, domain: impl FnOnce(&Instance, &Instance) -> AnyDomain) -> Self {
        let (fleet, merged) = Fleet::of(instance);
        let instance = merged.as_ref().unwrap_or(instance);
        let rest = remaining(instance);
        let simple = simplified(rest.as_ref().unwrap_or(instance));
        let domain = domain(if rest.is_some() { instance } else { &simple }, &simple);
        let stops: Vec<usize> = match &domain {
            AnyDomain::Rich(rich) => rich.stops().collect(),
            _ => (0..instance.stops.len()).collect(),
        };
        let mut visits = vec![None; instance.stops.len()];
        stops.iter().zip(0..).for_each(|(&stop, visit)| visits[stop] = Some(visit));
        let locked = |kind: &Vehicle| (kind.locked.clone(), turning_point(instance, kind));
        let locked = instance.vehicles.iter().map(locked).collect();
        Self { domain, fleet, stops, visits, locked }
    }

    /// Has rebuilds try the routes of so many times the neighbours. Only where goods have times of
    /// release do most neighbours travel apart, and such a problem is rich.
    pub fn look_further(&mut self, factor: f64) {
        if let AnyDomain::Rich(rich) = &mut self.domain {
            rich.look_further(factor);
        }
    }

    pub fn solve(&self, job: &Job, interrupt: &Interrupt) -> Outcome {
        in_domain!(&self.domain, domain => solve(&**domain, job, interrupt))
    }

    pub fn features(&self, budget: Budget) -> Features {
        in_domain!(&self.domain, domain => features(&**domain, budget, 1))
    }

    pub fn abilities(&self) -> Vec<Need> {
        in_domain!(&self.domain, domain => abilities(&**domain))
    }

    /// Returns the least that each of these stops would add to one of `routes`, or on a route of
    /// its own. One that is on a route is first taken off it. A pair goes by its pickup.
    pub fn detours(&self, routes: &[Route], stops: &[usize]) -> Vec<f64> {
        let tasks: Vec<Task> = stops.iter().filter_map(|&stop| self.visits[stop]).collect();
        in_domain!(&self.domain, domain => detours(&**domain, &self.assignment(routes), &tasks))
    }

    /// Returns whether a customer that no vehicle can serve alone might be served along with
    /// others.
    pub fn may_fit_in_company(&self, stop: usize) -> bool {
        let Some(visit) = self.visits[stop] else { return false };
        in_domain!(&self.domain, domain => {
            domain.task_of(visit).is_some_and(|task| domain.pruning().may_fit_in_company(task))
        })
    }

    /// Returns the route with the order that starts at `stop` in its cheapest place, and what that
    /// adds. Without a route, any vehicle may start one.
    pub fn inserting(&self, stop: usize, route: Option<&Route>) -> Option<(Route, f64)> {
        let held = match route {
            Some(route) => self.assignment(std::slice::from_ref(route)),
            None => (0..self.fleet.kinds()).map(|kind| (kind, vec![])).collect(),
        };
        let task = self.visits[stop]?;
        let (kind, visits, cost) = in_domain!(&self.domain, it => insertion(&**it, &held, task))?;
        Some((Route { vehicle: self.fleet.vehicle(kind), ..self.route(kind, &visits) }, cost))
    }

    /// Returns the routes of a solution, locked stops included. `earlier` are those that it started
    /// from.
    pub fn routes(&self, assignment: &Assignment, earlier: &[Route]) -> Vec<Route> {
        let mut is_missing: Vec<bool> = self.locked.iter().map(|it| !it.0.is_empty()).collect();
        assignment.iter().for_each(|&(kind, _)| is_missing[kind] = false);
        let only_locked = (0..is_missing.len()).filter(|&kind| is_missing[kind]);
        let searched = assignment.iter().map(|(kind, visits)| self.route(*kind, visits));
        let mut routes: Vec<_> =
            searched.chain(only_locked.map(|kind| self.route(kind, &[]))).collect();
        self.fleet.name_vehicles(&mut routes, earlier, self.visits.len());
        routes
    }

    /// Turns routes into a solution of the search. It is the inverse of `routes`.
    pub fn assignment(&self, routes: &[Route]) -> Assignment {
        let content = |Route { vehicle, stops }: &Route| {
            let kind = self.fleet.kind(*vehicle);
            let (locked, turn) = &self.locked[kind];
            let free = stops.iter().skip(locked.len() + usize::from(turn.is_some()));
            (kind, free.filter_map(|&stop| self.visits[stop]).collect())
        };
        routes.iter().map(content).collect()
    }

    fn route(&self, kind: usize, visits: &[Visit]) -> Route {
        let (locked, turn) = &self.locked[kind];
        let free = visits.iter().map(|&visit| &self.stops[visit as usize]);
        let stops = locked.iter().chain(turn.iter().filter(|_| !visits.is_empty())).chain(free);
        Route { vehicle: kind, stops: stops.copied().collect() }
    }
}
