//! Runs a term's routing on subsets of a day, several times within one budget.

use std::time::Instant;

use crate::routing::subset::Subset;
use crate::routing::{Prepared, Route};
use crate::search::{Budget, Interrupt, Job, Random};

/// The work of making a problem ready: for each stop, and for each pair of stops, as long as there
/// are few enough for a table.
const SET_UP: u64 = 5000;
const PAIR: u64 = 12;
const TABULATED: u64 = 1500;

/// A subset of a day that is ready to be searched.
pub struct Subproblem {
    pub prepared: Prepared,
    pub subset: Subset,
}

impl Subproblem {
    /// Returns routes of the day in the subset's numbers, without the stops that it lacks.
    pub fn own(&self, routes: &[Route]) -> Vec<Route> {
        let route = |Route { vehicle, stops }: &Route| {
            let vehicle = self.subset.vehicles.iter().position(|own| own == vehicle)?;
            Some(Route { vehicle, stops: self.subset.stops.own(stops) })
        };
        routes.iter().filter_map(route).collect()
    }
}

pub struct Searcher<'a> {
    /// Its budget is for all the searches together.
    pub(super) job: &'a Job<'a>,
    pub(super) interrupt: &'a Interrupt,
    pub(super) rng: Random,
    started: Instant,
    pub work: u64,
    pub insertions: u64,
}

impl<'a> Searcher<'a> {
    /// Each wave has random numbers of its own, so that it is decided alike alone and in a replay.
    /// The time limit counts from `started`.
    pub fn new(job: &'a Job<'a>, interrupt: &'a Interrupt, wave: usize, started: Instant) -> Self {
        let rng = Random::new(job.seed.wrapping_add((wave as u64) << 48));
        Self { job, interrupt, rng, started, work: 0, insertions: 0 }
    }

    /// Returns a share of the budget that is left.
    pub fn budget(&self, share: f64) -> Budget {
        let Budget { seconds, work, insertions } = self.job.budget;
        let left = |limit: u64, spent: u64| (share * limit.saturating_sub(spent) as f64) as u64;
        let passed = self.started.elapsed().as_secs_f64();
        Budget {
            seconds: seconds.map(|all| share * (all - passed).max(0.0)),
            work: work.map(|limit| left(limit, self.work)),
            insertions: insertions.map(|limit| left(limit, self.insertions)),
        }
    }

    /// Returns the fraction of the budget that is left. It is 1 without a limit, and 0 after Ctrl-C.
    pub fn left(&self) -> f64 {
        if self.interrupt.is_asked() {
            return 0.0;
        }
        let both = self.budget(1.0).as_work().zip(self.job.budget.as_work());
        both.map_or(1.0, |(left, all)| left / all.max(1.0))
    }

    /// Whether Ctrl-C has come, or this fraction of a time limit has passed. Steps that are no
    /// search are then cut short. A limit of work never does that.
    pub fn has_spent(&self, fraction: f64) -> bool {
        let is_late = |limit: f64| self.started.elapsed().as_secs_f64() >= fraction * limit;
        self.interrupt.is_asked() || self.job.budget.seconds.is_some_and(is_late)
    }

    pub fn is_out_of_time(&self) -> bool {
        self.has_spent(1.0)
    }

    pub fn prepare(&mut self, subset: Subset) -> Subproblem {
        let size = subset.instance.stops.len() as u64;
        self.work += size * (SET_UP + PAIR * size.min(TABULATED));
        Subproblem { prepared: Prepared::for_wave(&subset.instance), subset }
    }

    /// Searches with a share of the budget that is left. `start` is in the subset's numbers, and
    /// the result in the day's.
    pub fn solve(&mut self, problem: &Subproblem, share: f64, start: &[Route]) -> Vec<Route> {
        let (Subproblem { prepared, subset }, Job { term, objective, .. }) = (problem, self.job);
        let job = Job::new(term, *objective, self.rng.bits(), self.budget(share));
        let job = Job { threads: self.job.threads, initial: prepared.assignment(start), ..job };
        let outcome = prepared.solve(&job, self.interrupt);
        self.work += outcome.work;
        self.insertions += outcome.insertions;
        let routes = prepared.routes(&outcome.assignment, start);
        routes.iter().map(|route| subset.in_whole(route)).collect()
    }

    /// Returns the least that each of these stops of the day adds to one of the day's `routes`, or
    /// costs on a route of its own.
    pub fn detours(&mut self, problem: &Subproblem, routes: &[Route], stops: &[usize]) -> Vec<f64> {
        let positions: usize = routes.iter().map(|route| 10 + route.stops.len()).sum();
        self.work += 2 * (stops.len() * (200 + positions)) as u64;
        problem.prepared.detours(&problem.own(routes), &problem.subset.stops.own(stops))
    }
}
