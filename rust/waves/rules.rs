//! The rules of waves: when vehicles leave, when an order becomes known, and when a vehicle can
//! leave again.

use std::ops::Range;

use crate::routing::check::{RouteReport, check_route};
use crate::routing::subset::renumbered;
use crate::routing::{Instance, Role, Route, Vehicle, Window};

pub struct Waves {
    /// Its vehicles are *departures*: one for each wave and type of vehicle, wave by wave, which
    /// leaves exactly with that wave. So a route's `vehicle` also says when it leaves. The first
    /// stop of each order is loaded no sooner than the first wave that knows of the order.
    pub instance: Instance,
    /// When the waves leave, in order. A wave is known by its index here.
    pub times: Vec<f64>,
    /// How many vehicles of each type there are, or `None` for as many as needed.
    pub counts: Vec<Option<usize>>,
}

impl Waves {
    /// The vehicles of `day` are the types.
    pub fn new(day: &Instance, times: Vec<f64>, counts: Vec<Option<usize>>) -> Self {
        let leaving = |&time: &f64| day.vehicles.iter().map(move |kind| departure(kind, time));
        let (vehicles, types) = (times.iter().flat_map(leaving).collect(), counts.len());
        let rule = renumbered(&day.rule, move |departure| departure % types, Some);
        let mut waves =
            Self { instance: Instance { vehicles, rule, ..day.clone() }, times, counts };
        for stops in (0..day.stops.len()).filter_map(|first| stops_of_order(day, first)) {
            let releases = stops.iter().map(|&stop| day.stops[stop].loading.opens);
            let release = releases.fold(f64::MIN, f64::max);
            let opens = *waves.times.get(waves.wave_from(release)).unwrap_or(&release);
            waves.instance.stops[stops[stops.len() - 1]].loading = Window::WHENEVER;
            waves.instance.stops[stops[0]].loading = Window { opens, ..Window::WHENEVER };
        }
        waves
    }

    /// Returns the departures of a wave, one for each type.
    pub(super) fn departures(&self, wave: usize) -> Range<usize> {
        wave * self.counts.len()..(wave + 1) * self.counts.len()
    }

    pub(super) fn departure(&self, wave: usize, kind: usize) -> usize {
        self.departures(wave).start + kind
    }

    pub(super) fn wave_and_type(&self, departure: usize) -> (usize, usize) {
        (departure / self.counts.len(), departure % self.counts.len())
    }

    /// Whether the fleet has vehicles of that type, and their shift holds the wave.
    pub fn is_on_duty(&self, departure: usize) -> bool {
        self.instance.vehicles[departure].count > 0
    }

    /// Returns the first wave that knows of all these stops. It is past the last if none does.
    pub(super) fn known(&self, stops: &[usize]) -> usize {
        let releases = stops.iter().map(|&stop| self.instance.stops[stop].loading.opens);
        self.wave_from(releases.fold(f64::MIN, f64::max))
    }

    /// Returns the waves that cannot use a vehicle whose route ends at `end`, starting with its
    /// own. A vehicle that ends at another place than its start is never back.
    pub fn away(&self, departure: usize, end: f64) -> Range<usize> {
        let wave = self.wave_and_type(departure).0;
        let back = self.wave_from(if self.comes_back(departure) { end } else { f64::INFINITY });
        wave..back.max(wave + 1)
    }

    pub(super) fn comes_back(&self, departure: usize) -> bool {
        let Vehicle { start, end, .. } = self.instance.vehicles[departure];
        start == end
    }

    /// Has the checker time the route.
    pub(super) fn timed(&self, route: &Route) -> RouteReport {
        check_route(&self.instance, route)
    }

    /// Returns the route as it would leave with `wave`, if that is on duty and breaks no rule.
    pub(super) fn leaving_with(&self, wave: usize, route: &Route) -> Option<(Route, RouteReport)> {
        let vehicle = self.departure(wave, self.wave_and_type(route.vehicle).1);
        if !self.is_on_duty(vehicle) {
            return None;
        }
        let route = Route { vehicle, stops: route.stops.clone() };
        let report = self.timed(&route);
        report.faults.is_empty().then_some((route, report))
    }

    /// Returns those routes that break no rule, and find a vehicle that the ones before do not need.
    pub(super) fn sound(&self, routes: &[Route]) -> Vec<Route> {
        let (mut fleet, mut sound) = (VehiclesOut::new(self), vec![]);
        for route in routes {
            let RouteReport { faults, timetable, .. } = self.timed(route);
            if faults.is_empty() && fleet.can_spare(route.vehicle, timetable.end) {
                fleet.take(route.vehicle, timetable.end);
                sound.push(route.clone());
            }
        }
        sound
    }

    /// Gives each route that has no wave yet the first one that it can take. If there is none, it
    /// gets one in which the checker finds as little as possible. The routes name types of vehicle.
    pub fn with_first_waves(&self, mut routes: Vec<Route>, given: &[Option<usize>]) -> Vec<Route> {
        let (last, mut fleet) = (self.times.len() - 1, VehiclesOut::new(self));
        let mut order = Vec::from_iter(0..routes.len());
        order.sort_by_cached_key(|&at| (given[at].is_none(), self.known(&routes[at].stops)));
        for at in order {
            let Route { vehicle: kind, stops } = &routes[at];
            let try_with = |wave: usize| {
                let vehicle = self.departure(wave, *kind);
                let report = self.timed(&Route { vehicle, stops: stops.clone() });
                let end = report.timetable.end;
                let drawbacks = (!report.faults.is_empty(), !fleet.can_spare(vehicle, end));
                (drawbacks, vehicle, end)
            };
            let options = given[at].map_or(self.known(stops).min(last)..=last, |wave| wave..=wave);
            if let Some((_, vehicle, end)) = options.map(try_with).min_by_key(|option| option.0) {
                fleet.take(vehicle, end);
                routes[at].vehicle = vehicle;
            }
        }
        routes
    }

    /// Returns the first wave that leaves at `time` or later. Sums of floats are not exact, so a
    /// wave waits for a tiny part of the day's length, and for a few steps of a large clock.
    fn wave_from(&self, time: f64) -> usize {
        let span = self.times[self.times.len() - 1] - self.times[0];
        self.times.partition_point(|&wave| wave + 1e-9 * span + 1e-13 * wave.abs() < time)
    }
}

/// Returns the vehicles of a type as they leave at `time`. There are none outside their shift.
fn departure(kind: &Vehicle, time: f64) -> Vehicle {
    let is_on_duty = kind.shift.opens <= time && time <= kind.shift.closes;
    Vehicle {
        count: if is_on_duty { kind.count } else { 0 },
        shift: Window { opens: time, closes: kind.shift.closes.max(time) },
        leaves_by: time,
        ..kind.clone()
    }
}

/// Returns the one or two stops of the order that starts with `first`, if one does.
pub(super) fn stops_of_order(instance: &Instance, first: usize) -> Option<Vec<usize>> {
    match instance.stops[first].role {
        Role::Single => Some(vec![first]),
        Role::Pickup { dropoff } => Some(vec![first, dropoff]),
        Role::Dropoff { .. } | Role::Reload => None,
    }
}

/// Keeps count of the vehicles that are out.
pub struct VehiclesOut<'a> {
    waves: &'a Waves,
    /// For each departure, how many vehicles of its type are out at its wave.
    out: Vec<usize>,
}

impl<'a> VehiclesOut<'a> {
    pub fn new(waves: &'a Waves) -> Self {
        Self { waves, out: vec![0; waves.instance.vehicles.len()] }
    }

    /// Returns the same vehicles on another day with the same waves and types.
    pub(super) fn on<'b>(&self, waves: &'b Waves) -> VehiclesOut<'b> {
        VehiclesOut { waves, out: self.out.clone() }
    }

    /// Returns how many vehicles can take a departure. `usize::MAX` stands for as many as needed.
    pub(super) fn free(&self, departure: usize) -> usize {
        match self.waves.counts[self.waves.wave_and_type(departure).1] {
            _ if !self.waves.is_on_duty(departure) => 0,
            Some(count) => count.saturating_sub(self.out[departure]),
            None => usize::MAX,
        }
    }

    /// Whether a vehicle can take a departure, and is not needed by another until it is back.
    pub(super) fn can_spare(&self, departure: usize, end: f64) -> bool {
        let count = self.waves.counts[self.waves.wave_and_type(departure).1];
        let has_one = |missed: usize| count.is_none_or(|count| self.out[missed] < count);
        self.waves.is_on_duty(departure) && self.missed(departure, end).all(has_one)
    }

    /// Counts a vehicle as out from a departure until it is back from a route that ends at `end`.
    pub fn take(&mut self, departure: usize, end: f64) {
        for missed in self.missed(departure, end) {
            self.out[missed] += 1;
        }
    }

    pub(super) fn send(&mut self, routes: &[Route]) {
        let waves = self.waves;
        for route in routes {
            if waves.counts[waves.wave_and_type(route.vehicle).1].is_some() {
                self.take(route.vehicle, waves.timed(route).timetable.end);
            }
        }
    }

    /// Returns the departures that a vehicle is away for.
    fn missed(&self, departure: usize, end: f64) -> impl Iterator<Item = usize> + use<'a> {
        let (waves, kind) = (self.waves, self.waves.wave_and_type(departure).1);
        waves.away(departure, end).map(move |wave| waves.departure(wave, kind))
    }
}
