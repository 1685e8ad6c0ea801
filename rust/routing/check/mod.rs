//! Recomputes a plan from the raw instance. It shares no code with the search, so that a fault
//! in one shows up in the other.

mod arcs;
mod timetable;

pub use timetable::{Pause, Timetable, Visit};

use super::{Instance, Route};

/// Whether a value is over its limit by more than the noise of adding floats.
fn exceeds(value: f64, limit: f64) -> bool {
    value == f64::INFINITY || value > limit + 1e-7 + 1e-13 * limit.abs()
}

/// A broken rule. `customer` indexes the instance's customers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Repeated { customer: usize },
    TooManyRoutes { used: usize, count: usize },
    NotAllowed { customer: usize },
    Overloaded { dimension: usize, load: f64, capacity: f64 },
    NoRoad,
    Late { customer: usize, arrival: f64, closes: f64 },
    BackLate { arrival: f64, closes: f64 },
    NoTimeForBreaks,
    TooFar { distance: f64, limit: f64 },
    TooLong { duration: f64, limit: f64 },
    Forbidden,
}

pub struct RouteReport {
    pub distance: f64,
    pub cost: f64,
    pub timetable: Timetable,
    pub faults: Vec<Fault>,
}

pub struct Report {
    pub routes: Vec<RouteReport>,
    pub unserved: Vec<usize>,
    pub distance: f64,
    /// The routes' costs and the prizes missed.
    pub cost: f64,
}

impl Report {
    /// Customers that are left out do not make a plan infeasible.
    pub fn is_feasible(&self) -> bool {
        self.routes.iter().all(|route| route.faults.is_empty())
    }
}

/// The routes must not be empty, and must name vehicles and customers of the instance.
pub fn check(instance: &Instance, routes: &[Route]) -> Report {
    let mut served = vec![false; instance.customers.len()];
    let mut used = vec![0; instance.vehicles.len()];
    let mut reports = vec![];
    for route in routes {
        let mut report = check_route(instance, route);
        for &customer in &route.customers {
            if std::mem::replace(&mut served[customer], true) {
                report.faults.push(Fault::Repeated { customer });
            }
        }
        used[route.vehicle] += 1;
        let (used, count) = (used[route.vehicle], instance.vehicles[route.vehicle].count);
        report.faults.extend((used > count).then_some(Fault::TooManyRoutes { used, count }));
        reports.push(report);
    }
    let unserved: Vec<usize> = (0..served.len()).filter(|&at| !served[at]).collect();
    let missed = unserved.iter().filter_map(|&customer| instance.customers[customer].prize);
    Report {
        distance: reports.iter().fold(0.0, |sum, route| sum + route.distance),
        cost: reports.iter().map(|route| route.cost).chain(missed).fold(0.0, |sum, x| sum + x),
        routes: reports,
        unserved,
    }
}

pub fn check_route(instance: &Instance, route: &Route) -> RouteReport {
    let vehicle = &instance.vehicles[route.vehicle];
    let customers = || route.customers.iter().map(|&customer| &instance.customers[customer]);
    let mut faults = vec![];

    if let Some(serves) = &vehicle.serves {
        let barred = route.customers.iter().filter(|&&customer| !serves[customer]);
        faults.extend(barred.map(|&customer| Fault::NotAllowed { customer }));
    }
    for (dimension, &capacity) in vehicle.capacity.iter().enumerate() {
        let load = customers().map(|customer| customer.demand[dimension]).sum();
        let fault = Fault::Overloaded { dimension, load, capacity };
        faults.extend(exceeds(load, capacity).then_some(fault));
    }

    let places: Vec<usize> = [vehicle.start]
        .into_iter()
        .chain(customers().map(|c| c.place))
        .chain(vehicle.end)
        .collect();
    let legs = places.windows(2).map(|pair| arcs::length_and_time(&instance.map, pair[0], pair[1]));
    let (lengths, mut times): (Vec<f64>, Vec<f64>) = legs.unzip();
    times.resize(route.customers.len() + 1, 0.0);
    let distance: f64 = lengths.iter().sum();
    let (timetable, timing_fault) = timetable::best(instance, route, &times);
    let duration = timetable.end - timetable.departure;

    if !(distance + times.iter().sum::<f64>()).is_finite() {
        faults.push(Fault::NoRoad);
    } else {
        let (farthest, longest) = (vehicle.max_distance, vehicle.max_duration);
        faults.extend(timing_fault);
        faults.extend(
            exceeds(distance, farthest).then_some(Fault::TooFar { distance, limit: farthest }),
        );
        let too_long = exceeds(timetable.end, timetable.departure + longest);
        faults.extend(too_long.then_some(Fault::TooLong { duration, limit: longest }));
    }

    let mut cost = vehicle.fixed_cost + vehicle.distance_cost * distance;
    cost += vehicle.time_cost * duration + timetable.late_cost;
    if let Some(rule) = instance.rule.as_ref().filter(|_| faults.is_empty()) {
        match rule.price(route.vehicle, &route.customers) {
            Some(price) => cost += price,
            None => faults.push(Fault::Forbidden),
        }
    }
    RouteReport { distance, cost, timetable, faults }
}
