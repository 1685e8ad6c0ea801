//! An instance made ready for searching, in whichever domain suits it.

use std::sync::atomic::AtomicBool;

use super::{Instance, Plain, Rich, Route, Scan};
use crate::search::{Assignment, Domain, Job, Outcome, Task, solve};

pub struct Prepared {
    domain: Kind,
    /// The customer of each task. Locked customers are no tasks.
    customers: Vec<usize>,
    locked: Vec<Vec<usize>>,
}

enum Kind {
    Plain(Plain),
    Rich(Rich),
}

impl Prepared {
    pub fn new(instance: &Instance) -> Self {
        let locked: Vec<_> = instance.vehicles.iter().map(|kind| kind.locked.clone()).collect();
        let mut is_free = vec![true; instance.customers.len()];
        locked.iter().flatten().for_each(|&customer| is_free[customer] = false);
        let customers: Vec<usize> = (0..is_free.len()).filter(|&at| is_free[at]).collect();
        let domain = match Plain::new(instance, Scan::fastest()) {
            Some(plain) => Kind::Plain(plain),
            None => Kind::Rich(Rich::new(instance, &customers)),
        };
        Self { domain, customers, locked }
    }

    pub fn solve(&self, job: &Job, interrupt: &AtomicBool) -> Outcome {
        match &self.domain {
            Kind::Plain(plain) => solve(plain, job, interrupt),
            Kind::Rich(rich) => solve(rich, job, interrupt),
        }
    }

    /// Whether a customer that no vehicle can serve alone might be served along with others.
    pub fn may_fit_in_company(&self, customer: usize) -> bool {
        self.customers.binary_search(&customer).is_ok_and(|task| match &self.domain {
            Kind::Plain(plain) => plain.may_fit_in_company(task as Task),
            Kind::Rich(rich) => rich.may_fit_in_company(task as Task),
        })
    }

    /// The routes of a solution, locked stops included.
    pub fn routes(&self, assignment: &Assignment) -> Vec<Route> {
        let route = |vehicle: usize, tasks: &[Task]| {
            let free = tasks.iter().map(|&task| self.customers[task as usize]);
            Route { vehicle, customers: self.locked[vehicle].iter().copied().chain(free).collect() }
        };
        let only_locked = (0..self.locked.len()).filter(|&vehicle| {
            !self.locked[vehicle].is_empty() && assignment.iter().all(|(kind, _)| *kind != vehicle)
        });
        let searched = assignment.iter().map(|(vehicle, tasks)| route(*vehicle, tasks));
        searched.chain(only_locked.map(|vehicle| route(vehicle, &[]))).collect()
    }

    /// The inverse of `routes`.
    pub fn assignment(&self, routes: &[Route]) -> Assignment {
        let task = |customer| self.customers.binary_search(customer).ok().map(|at| at as Task);
        routes.iter().map(|r| (r.vehicle, r.customers.iter().filter_map(task).collect())).collect()
    }
}
