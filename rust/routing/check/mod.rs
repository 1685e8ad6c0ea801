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

use super::{Instance, Preference, Role, Route, Stop, Sum, Tie, Vehicle};
use itinerary::{Call, Itinerary};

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
    TooLong { duration: f64, limit: f64 },
    OverLimit { sum: Sum, total: f64, limit: f64 },
    Forbidden,
}

pub struct RouteReport {
    pub distance: f64,
    pub cost: f64,
    pub timetable: Timetable,
    /// The load at departure and on leaving each stop, in each dimension.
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
    /// Whether no route breaks a rule. Customers may be left out.
    pub fn is_feasible(&self) -> bool {
        self.routes.iter().all(|route| route.faults.is_empty())
    }
}

/// Checks a whole plan. The routes must not be empty, and must name vehicles and stops of the
/// instance.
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

/// Checks one route, as if it were the only one.
pub fn check_route(instance: &Instance, route: &Route) -> RouteReport {
    let itinerary = Itinerary::new(instance, route);
    let vehicle = itinerary.vehicle;
    let future = route.stops.iter().enumerate().skip(vehicle.done());
    let barred = future.filter(|&(at, &stop)| !is_allowed_at(instance, vehicle, stop, at));
    let mut faults: Vec<_> = barred.map(|(_, &stop)| Fault::NotAllowed { stop }).collect();
    faults.extend(cargo::faults(instance, route, &itinerary.loads));

    let (timetable, timing_faults) = match &vehicle.past {
        Some(past) => itinerary.resumed(past),
        None => itinerary.timetable(),
    };
    let has_roads = itinerary.lengths.iter().chain(&itinerary.times).sum::<f64>().is_finite();
    let in_traffic = instance.traffic.is_some() && has_roads;
    let times = if in_traffic { &timetable.drives } else { &itinerary.times }.clone();
    let total = |sum| total_of(sum, &itinerary, &times);
    let (distance, duration) = (total(Sum::Distance), timetable.end - timetable.departure);
    if has_roads {
        faults.extend(timing_faults);
        for (sum, _) in Sum::ALL.into_iter().filter(|&(sum, _)| vehicle.limits[sum].is_finite()) {
            // In traffic, driving is a sum of differences of times, and as noisy as those are.
            let origin = if sum == Sum::Driving { timetable.end } else { 0.0 };
            let (total, limit) = (total(sum), vehicle.limits[sum]);
            faults.extend(exceeds(origin + total, origin + limit).then_some(Fault::OverLimit {
                sum,
                total,
                limit,
            }));
        }
        let limit = vehicle.duration.limit;
        let is_long = exceeds(timetable.end, timetable.departure + limit);
        faults.extend(is_long.then_some(Fault::TooLong { duration, limit }));
    } else {
        faults.push(Fault::NoRoad);
    }

    let sums = Sum::ALL.map(|(sum, _)| (vehicle.prices[sum], total(sum)));
    let mut cost = vehicle.fixed_cost
        + paid(sums.into_iter().chain([(instance.balance.load, total(Sum::Load).powi(2))]))
        + itinerary.duration_cost(duration)
        + timetable.late_cost;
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

/// Adds up one sum along a route, whose drives take these `times`.
fn total_of(sum: Sum, itinerary: &Itinerary, times: &[f64]) -> f64 {
    let over = |is_reload: bool, amount: &dyn Fn(&Call) -> f64| {
        let calls = itinerary.calls.iter().filter(|it| (it.stop.role == Role::Reload) == is_reload);
        calls.fold(0.0, |total, call| total + amount(call))
    };
    let is_unmet =
        |it: &&Preference| itinerary.vehicle.label.is_none_or(|own| !it.labels.contains(&own));
    match sum {
        Sum::Distance => itinerary.lengths.iter().sum(),
        Sum::Driving => times.iter().sum(),
        Sum::Service => over(false, &|call| call.stay),
        Sum::Reloading => over(true, &|call| call.stay),
        Sum::Stops => over(false, &|call| f64::from(!call.stop.is_unloading)),
        Sum::Reloads => over(true, &|_| 1.0),
        Sum::Load => over(false, &|call| call.stop.demand[0] + call.stop.pickup[0]),
        Sum::Fees => {
            over(false, &|it| it.stop.preferences.iter().filter(is_unmet).map(|it| it.cost).sum())
        }
    }
}

/// Whether a vehicle may make a stop at this position. One that is heading home must call there
/// first.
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
