//! What the bindings ask of a problem, whatever its kind.

use std::any::Any;
use std::sync::OnceLock;

use crate::routing::{Instance, Prepared, Route};
use crate::search::{Budget, Domain, Interrupt, Job, Outcome, abilities, features, solve};
use crate::term::{Features, Need};

/// A solution as Python has it: the kind of each resource, and its stops or tasks.
pub type Contents = Vec<(usize, Vec<usize>)>;

pub trait Solvable: Any + Send + Sync {
    /// Searches from the `initial` solution, until the budget is spent or `stop` is set.
    fn solve(&self, job: Job, initial: Contents, stop: &Interrupt) -> (Outcome, Contents);

    fn features(&self, _budget: Budget) -> Features {
        Features::default().completed()
    }

    fn abilities(&self) -> Vec<Need> {
        self.instance().map_or(vec![], |instance| Prepared::bare(instance).abilities())
    }

    /// Returns the routing instance that the problem is posed on, if there is one.
    fn instance(&self) -> Option<&Instance> {
        None
    }
}

impl<D: Domain + Send + 'static> Solvable for D {
    fn solve(&self, job: Job, _initial: Contents, stop: &Interrupt) -> (Outcome, Contents) {
        let outcome = solve(self, &job, stop);
        let widen = |tasks: &[u32]| tasks.iter().map(|&task| task as usize).collect();
        let held = outcome.assignment.iter().map(|(kind, tasks)| (*kind, widen(tasks))).collect();
        (outcome, held)
    }

    fn features(&self, budget: Budget) -> Features {
        features(self, budget, 1)
    }

    fn abilities(&self) -> Vec<Need> {
        abilities(self)
    }
}

pub struct Routing {
    pub instance: Instance,
    /// The first run prepares the instance, so that this counts towards its time limit.
    pub prepared: OnceLock<Prepared>,
}

impl Routing {
    pub fn prepared(&self) -> &Prepared {
        self.prepared.get_or_init(|| Prepared::new(&self.instance))
    }
}

impl Solvable for Routing {
    fn solve(&self, job: Job, initial: Contents, stop: &Interrupt) -> (Outcome, Contents) {
        let (prepared, initial) = (self.prepared(), as_routes(initial));
        let outcome = prepared.solve(&Job { initial: prepared.assignment(&initial), ..job }, stop);
        let routes = prepared.routes(&outcome.assignment, &initial);
        (outcome, as_contents(routes))
    }

    fn features(&self, budget: Budget) -> Features {
        self.prepared().features(budget)
    }

    fn instance(&self) -> Option<&Instance> {
        Some(&self.instance)
    }
}

pub fn as_contents(routes: Vec<Route>) -> Contents {
    routes.into_iter().map(|route| (route.vehicle, route.stops)).collect()
}

pub fn as_routes(contents: Contents) -> Vec<Route> {
    contents.into_iter().map(|(vehicle, stops)| Route { vehicle, stops }).collect()
}
