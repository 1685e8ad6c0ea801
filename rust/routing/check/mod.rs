//! Recomputes a plan from the raw instance. It shares no code with the search, so that a fault
//! in one shows up in the other.

mod arcs;
mod cargo;
mod departures;
mod driving;
mod itinerary;
mod moving;
mod obstacles;
mod past;
mod rides;
mod timetable;

pub use obstacles::obstacles;
pub use timetable::{Pause, Timetable, Visit};

use super::{Instance, Role, Route, Stop, Tie, Vehicle};
use itinerary::Itinerary;

/// The noise that sums of floats may have near this value.
fn tolerance(value: f64) -> f64 {
    1e-7 + 1e-13 * value.abs()
}

/// Whether a value is over its limit by more than noise.
fn exceeds(value: f64, limit: f64) -> bool {
    value == f64::INFINITY || value > limit + tolerance(limit)
}

/// The sum of each rate times its amount. What is free costs nothing, even if it is infinite.
fn paid(parts: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    parts
        .into_iter()
        .filter(|&(rate, _)| rate > 0.0)
        .fold(0.0, |sum, (rate, amount)| sum + rate * amount)
}

/// A broken rule. `stop` indexes the instance's stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Repeated { stop: usize },
    TooManyRoutes { used: usize, count: usize },
    NotAllowed { stop: usize },
    Overloaded { dimension: usize, load: f64, capacity: f64 },
    NotDroppedOff { stop: usize },
    NotPickedUp { stop: usize },
    EarlyPickup { stop: usize },
    OnlyPickups { stop: usize },
    NoRoad,
    NotLoaded,
    Late { stop: usize, arrival: f64, closes: f64 },
    LongRide { stop: usize, ride: f64, limit: f64 },
    BackLate { arrival: f64, closes: f64 },
    NoTimeForBreaks,
    OverLimit { measure: Measure, value: f64, limit: f64 },
    Forbidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Stops,
    Reloads,
    Distance,
    Driving,
    Duration,
}

pub struct RouteReport {
    pub distance: f64,
    pub cost: f64,
    pub timetable: Timetable,
    /// At departure and on leaving each stop, in each dimension.
    pub loads: Vec<Vec<f64>>,
    /// The length and the time of the drive to each stop, and then to the end.
    pub lengths: Vec<f64>,
    pub times: Vec<f64>,
    /// The set-up that is paid at each stop.
    pub setups: Vec<f64>,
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

/// The routes must not be empty, and must name vehicles and stops of the instance.
pub fn check(instance: &Instance, routes: &[Route]) -> Report {
    let is_customer = |stop: &usize| instance.stops[*stop].role != Role::Reload;
    let mut served = vec![false; instance.stops.len()];
    let mut used = vec![0; instance.vehicles.len()];
    let mut reports = vec![];
    for route in routes {
        let mut report = check_route(instance, route);
        for stop in route.stops.iter().copied().filter(is_customer) {
            if std::mem::replace(&mut served[stop], true) {
                report.faults.push(Fault::Repeated { stop });
            }
        }
        used[route.vehicle] += 1;
        let (used, count) = (used[route.vehicle], instance.vehicles[route.vehicle].count);
        report.faults.extend((used > count).then_some(Fault::TooManyRoutes { used, count }));
        reports.push(report);
    }
    let unserved: Vec<usize> =
        (0..served.len()).filter(is_customer).filter(|&at| !served[at]).collect();
    let missed = unserved.iter().filter_map(|&stop| instance.stops[stop].prize);
    Report {
        distance: reports.iter().fold(0.0, |sum, route| sum + route.distance),
        cost: reports.iter().map(|route| route.cost).chain(missed).fold(0.0, |sum, x| sum + x),
        routes: reports,
        unserved,
    }
}

pub fn check_route(instance: &Instance, route: &Route) -> RouteReport {
    let (itinerary, balance) = (Itinerary::new(instance, route), instance.balance);
    let vehicle @ Vehicle { limits, rates, .. } = itinerary.vehicle;
    let future = route.stops.iter().enumerate().skip(vehicle.done());
    let barred = future.filter(|&(at, &stop)| !is_allowed_at(instance, vehicle, stop, at));
    let mut faults: Vec<_> = barred.map(|(_, &stop)| Fault::NotAllowed { stop }).collect();
    faults.extend(cargo::faults(instance, route, &itinerary.loads));

    let (timetable, timing_faults) = match &vehicle.past {
        Some(past) => itinerary.resumed(past),
        None => itinerary.timetable(),
    };
    let customers = || itinerary.calls.iter().filter(|call| call.stop.role != Role::Reload);
    let has_roads = itinerary.lengths.iter().chain(&itinerary.times).all(|arc| arc.is_finite());
    let in_traffic = instance.traffic.is_some() && has_roads;
    let times = if in_traffic { &timetable.drives } else { &itinerary.times }.clone();
    let [distance, driving] = [&itinerary.lengths, &times].map(|all| all.iter().sum::<f64>());
    let stops = customers().filter(|call| !call.stop.is_unloading).count();
    let (reloads, duration) =
        (route.stops.len() - customers().count(), timetable.end - timetable.departure);
    if (distance + driving).is_finite() {
        faults.extend(timing_faults);
        // Each counts from an origin, whose size tells how much noise to allow for.
        let measures = [
            (Measure::Stops, 0.0, stops as f64, limits.stops as f64),
            (Measure::Reloads, 0.0, reloads as f64, limits.reloads as f64),
            (Measure::Distance, 0.0, distance, limits.distance),
            (Measure::Driving, timetable.end, driving, limits.driving),
            (Measure::Duration, timetable.departure, duration, limits.duration),
        ];
        for (measure, origin, value, limit) in measures {
            let is_over = exceeds(origin + value, origin + limit);
            faults.extend(is_over.then_some(Fault::OverLimit { measure, value, limit }));
        }
    } else {
        faults.push(Fault::NoRoad);
    }

    let priced = [
        (rates.distance, distance),
        (rates.driving, driving),
        (rates.handling, customers().map(|call| call.stay).sum()),
        (balance.load, cargo::handled(instance, route).powi(2)),
    ];
    let mut cost =
        rates.fixed + paid(priced) + itinerary.duration_cost(duration) + timetable.late_cost;
    let preferences = customers().flat_map(|call| &call.stop.preferences);
    let is_met = |labels: &[usize]| vehicle.label.is_some_and(|label| labels.contains(&label));
    cost = preferences.filter(|it| !is_met(&it.labels)).fold(cost, |sum, it| sum + it.cost);
    if let Some(rule) = instance.rule.as_ref().filter(|_| faults.is_empty()) {
        match rule.price(route.vehicle, &route.stops) {
            Some(price) => cost += price,
            None => faults.push(Fault::Forbidden),
        }
    }
    if route.stops.len() == vehicle.done() {
        faults.retain(|fault| matches!(fault, Fault::NotDroppedOff { .. } | Fault::NoRoad));
    }
    let setups = itinerary.calls.iter().map(|call| call.setup).collect();
    let Itinerary { lengths, loads, .. } = itinerary;
    RouteReport { distance, cost, timetable, loads, lengths, times, setups, faults }
}

/// A vehicle that is heading home calls there first.
fn is_allowed_at(instance: &Instance, vehicle: &Vehicle, stop: usize, position: usize) -> bool {
    let Stop { role, place, .. } = instance.stops[stop];
    match vehicle.homeward() {
        _ if vehicle.past.as_ref().is_some_and(|past| past.is_broken) => false,
        Some(home) if position == vehicle.done() => (role, place) == (Role::Reload, home),
        _ => is_allowed(instance, vehicle, stop),
    }
}

fn is_allowed(instance: &Instance, vehicle: &Vehicle, stop: usize) -> bool {
    let is_bound_elsewhere =
        |tie: Tie| tie.cost.is_infinite() && vehicle.number != Some(tie.number);
    match instance.stops[stop] {
        Stop { role: Role::Reload, .. } => vehicle.reloads.contains(&stop),
        Stop { tie, .. } if tie.is_some_and(is_bound_elsewhere) => false,
        _ => vehicle.serves.as_ref().is_none_or(|serves| serves[stop]),
    }
}
