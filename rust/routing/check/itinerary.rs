//! A route as the drives and calls that its vehicle makes, before any of them has a time.

use super::arcs::length_and_time;
use super::moving::Comparer;
use super::{cargo, exceeds, paid};
use crate::routing::{Break, Instance, Role, Route, Speeds, Stop, Traffic, Vehicle, Window};

pub struct Itinerary<'a> {
    pub vehicle: &'a Vehicle,
    /// When the first trip may be loaded.
    pub loading: Window,
    pub calls: Vec<Call<'a>>,
    /// The length and the time, without traffic, of the drive to each call and then to the end.
    pub lengths: Vec<f64>,
    pub times: Vec<f64>,
    /// The speeds on each of those drives. It is empty without traffic.
    pub speeds: Vec<&'a Speeds>,
    /// The load on each of those drives, in each dimension.
    pub loads: Vec<Vec<f64>>,
    /// The rides that have a limit, in the order of their ends.
    pub rides: Vec<Ride>,
    /// What the square of the duration costs.
    pub balance: f64,
    /// What a unit of lateness costs at all the soft windows together.
    pub late_rate: f64,
    pub comparer: Comparer,
}

/// From leaving one point of a route until the service at another. Point 0 is the departure, the
/// calls count from 1, and the end comes after them.
#[derive(Clone, Copy)]
pub struct Ride {
    /// The customer that a fault names.
    pub stop: usize,
    pub from: usize,
    pub to: usize,
    pub limit: f64,
}

pub struct Call<'a> {
    pub index: usize,
    pub stop: &'a Stop,
    /// For a reload, when its trip may be loaded.
    pub loading: Window,
    pub setup: f64,
    /// The time at the stop, with the set-up.
    pub stay: f64,
}

impl<'a> Itinerary<'a> {
    pub fn new(instance: &'a Instance, route: &Route) -> Self {
        let vehicle = &instance.vehicles[route.vehicle];
        let map = vehicle.profile.map_or(&instance.map, |profile| &instance.profiles[profile]);
        let stops = route.stops.iter().map(|&at| Some(instance.stops[at].place));
        let places: Vec<_> =
            [vehicle.start].into_iter().chain(stops).chain([vehicle.end]).collect();
        let leg = |ends: &[Option<usize>]| {
            let arc = ends[0].zip(ends[1]).map(|(from, to)| length_and_time(map, from, to));
            arc.map_or((0.0, 0.0), |(length, time)| (length, time * vehicle.slowness))
        };
        // What has been driven had a road, if only through a stop that was since cancelled.
        let driven = vehicle.done() + usize::from(vehicle.homeward().is_some());
        let known = |(at, leg): (usize, (f64, f64))| {
            if at < driven && (leg.0 + leg.1).is_infinite() { (0.0, 0.0) } else { leg }
        };
        let (lengths, times) = places.windows(2).map(leg).enumerate().map(known).unzip();

        let speeds_on = |Traffic { speeds, classes }: &'a Traffic, ends: &[Option<usize>]| {
            let arc = classes.as_ref().zip(ends[0].zip(ends[1]));
            &speeds[usize::from(arc.map_or(0, |(classes, (from, to))| classes.between(from, to)))]
        };
        let each_arc = |traffic| places.windows(2).map(move |ends| speeds_on(traffic, ends));
        let speeds = instance.traffic.iter().flat_map(each_arc).collect();

        let call = |(position, &index): (usize, &usize)| {
            let (stop, handling) = (&instance.stops[index], instance.handling(vehicle, index));
            let last_site = match position {
                0 => vehicle.start.map(|place| instance.site(place)),
                _ => Some(instance.site_of(&instance.stops[route.stops[position - 1]])),
            };
            let setup =
                if last_site == Some(instance.site_of(stop)) { 0.0 } else { handling.setup };
            let trip = if stop.role == Role::Reload { &route.stops[position + 1..] } else { &[] };
            let loading = loading(instance, trip);
            Call { index, stop, loading, setup, stay: setup + handling.service }
        };
        let calls: Vec<_> = route.stops.iter().enumerate().map(call).collect();
        let (loading, loads) = (loading(instance, &route.stops), cargo::loads(instance, route));
        Self {
            vehicle,
            loading,
            rides: rides(&calls, driven),
            balance: instance.balance.duration,
            late_rate: calls.iter().filter_map(|call| call.stop.late_cost).sum(),
            comparer: Comparer::new(),
            calls,
            lengths,
            times,
            speeds,
            loads,
        }
    }

    /// Whether traffic makes the time on the road depend on the timetable, and that time has a
    /// price or a limit.
    pub fn driving_counts(&self) -> bool {
        !self.speeds.is_empty() && self.vehicle.driving_counts()
    }

    /// What it costs that the route takes so long.
    pub fn duration_cost(&self, duration: f64) -> f64 {
        let terms = self.vehicle.duration;
        let overtime = (duration - terms.overtime_after).max(0.0);
        paid([
            (terms.price, duration),
            (terms.overtime_price, overtime),
            (self.balance, duration.powi(2)),
        ])
    }

    /// Whether the load allows a break on the way to the call at `position`.
    pub fn allows(&self, pause: &Break, position: usize) -> bool {
        pause.max_load.iter().zip(&self.loads[position]).all(|(&most, &load)| !exceeds(load, most))
    }
}

/// Returns when the trip may be loaded that starts with these stops.
fn loading(instance: &Instance, stops: &[usize]) -> Window {
    let mut window = Window::WHENEVER;
    for stop in stops.iter().map(|&at| &instance.stops[at]).take_while(|s| s.role != Role::Reload) {
        window.opens = window.opens.max(stop.loading.opens);
        window.closes = window.closes.min(stop.loading.closes);
    }
    window
}

/// The rides that have a limit, and do not end within the first so many drives.
fn rides(calls: &[Call], driven: usize) -> Vec<Ride> {
    let (mut rides, mut loaded) = (vec![], 0);
    for (point, &Call { index, stop, .. }) in (1..).zip(calls) {
        let next = |is_it: &dyn Fn(&Call) -> bool| {
            calls[point..].iter().position(is_it).map(|later| point + 1 + later)
        };
        if stop.rides.inward.is_finite() {
            rides.push(Ride { stop: index, from: loaded, to: point, limit: stop.rides.inward });
        }
        let onward = match stop.role {
            _ if stop.rides.onward.is_infinite() => None,
            Role::Pickup { dropoff } => {
                next(&|call| call.index == dropoff).map(|to| (dropoff, first_unloading(calls, to)))
            }
            _ => Some((index, next(&|c| c.stop.role == Role::Reload).unwrap_or(calls.len() + 1))),
        };
        let limit = stop.rides.onward;
        rides.extend(onward.map(|(stop, to)| Ride { stop, from: point, to, limit }));
        loaded = if stop.role == Role::Reload { point } else { loaded };
    }
    rides.retain(|ride| ride.to > driven);
    rides.sort_by_key(|ride| ride.to);
    rides
}

/// Returns the first of the unloadings in a row that `point` is one of. All their goods have
/// arrived once that starts.
fn first_unloading(calls: &[Call], mut point: usize) -> usize {
    let Stop { is_unloading, place, .. } = *calls[point - 1].stop;
    while is_unloading && calls[point - 2].stop.is_unloading && calls[point - 2].stop.place == place
    {
        point -= 1;
    }
    point
}
