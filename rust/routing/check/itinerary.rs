//! A route as the drives and calls that its vehicle makes, before any of them has a time.

use super::arcs::length_and_time;
use crate::routing::{Instance, Role, Route, Stop, Vehicle, Window};

pub struct Itinerary<'a> {
    pub vehicle: &'a Vehicle,
    /// When the first trip may be loaded.
    pub loading: Window,
    pub calls: Vec<Call<'a>>,
    /// To each call, and then to the end.
    pub lengths: Vec<f64>,
    pub times: Vec<f64>,
}

pub struct Call<'a> {
    pub index: usize,
    pub stop: &'a Stop,
    /// For a reload, when its trip may be loaded.
    pub loading: Window,
    pub setup: f64,
    /// With the set-up.
    pub stay: f64,
    /// For a drop-off whose ride has a limit: the position of its pickup, and the limit.
    pub ride: Option<(usize, f64)>,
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
        let (lengths, times) = places.windows(2).map(leg).unzip();

        let call = |(position, &index): (usize, &usize)| {
            let (stop, handling) = (&instance.stops[index], instance.handling(vehicle, index));
            let last_site = places[position].map(|place| instance.site(place));
            let setup =
                if last_site == Some(instance.site(stop.place)) { 0.0 } else { handling.setup };
            let trip = if stop.role == Role::Reload { &route.stops[position + 1..] } else { &[] };
            let (loading, ride) =
                (loading(instance, trip), ride(instance, &route.stops[..=position]));
            Call { index, stop, loading, setup, stay: setup + handling.service, ride }
        };
        let calls = route.stops.iter().enumerate().map(call).collect();
        Self { vehicle, loading: loading(instance, &route.stops), calls, lengths, times }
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

/// The one that the last of these stops ends.
fn ride(instance: &Instance, stops: &[usize]) -> Option<(usize, f64)> {
    let Role::Dropoff { pickup } = instance.stops[*stops.last()?].role else { return None };
    let limit = instance.stops[pickup].role.max_ride()?;
    Some((stops.iter().position(|&stop| stop == pickup)?, limit))
}
