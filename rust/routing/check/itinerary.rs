//! A route as the drives and calls that its vehicle makes, before any of them has a time.

use super::arcs::length_and_time;
use super::rides::{Ride, rides};
use super::{cargo, exceeds};
use crate::routing::{Break, Instance, Role, Route, Speeds, Stop, Traffic, Vehicle, Window};

pub struct Itinerary<'a> {
    pub vehicle: &'a Vehicle,
    /// When the first trip may be loaded.
    pub loading: Window,
    pub calls: Vec<Call<'a>>,
    /// To each call, and then to the end.
    pub lengths: Vec<f64>,
    pub times: Vec<f64>,
    /// For each of those drives; empty without traffic.
    pub speeds: Vec<&'a Speeds>,
    /// On each of those drives, in each dimension.
    pub loads: Vec<Vec<f64>>,
    /// Those that have a limit, by their ends.
    pub rides: Vec<Ride>,
}

pub struct Call<'a> {
    pub index: usize,
    pub stop: &'a Stop,
    /// For a reload, when its trip may be loaded.
    pub loading: Window,
    pub setup: f64,
    /// With the set-up.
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
            calls,
            lengths,
            times,
            speeds,
            loads,
        }
    }

    /// When so much of the drive to the call at `position` is over.
    pub fn arrival(&self, position: usize, leaves: f64, drive: f64) -> f64 {
        self.speeds.get(position).map_or(leaves + drive, |speeds| speeds.arrival(leaves, drive))
    }

    /// Whether the load allows a break on the way to the call at `position`.
    pub fn allows(&self, pause: &Break, position: usize) -> bool {
        pause.max_load.iter().zip(&self.loads[position]).all(|(&most, &load)| !exceeds(load, most))
    }
}

/// For the trip that these stops start with.
fn loading(instance: &Instance, stops: &[usize]) -> Window {
    let mut window = Window::WHENEVER;
    for stop in stops.iter().map(|&at| &instance.stops[at]).take_while(|s| s.role != Role::Reload) {
        window.opens = window.opens.max(stop.loading.opens);
        window.closes = window.closes.min(stop.loading.closes);
    }
    window
}
