//! A day with waves, and what is known of each order from the order alone.

use super::Atlas;
use crate::routing::check::{RouteReport, check_route};
use crate::routing::{Instance, Role, Route, Stop, Vehicle, Window};

pub struct Day {
    pub(super) instance: Instance,
    pub(super) atlas: Atlas,
    /// The times at which vehicles leave, in order. A wave is known by its index.
    pub(super) waves: Vec<f64>,
    /// For each type of vehicle, how many there are, unless there are as many as needed.
    pub(super) counts: Vec<Option<usize>>,
    pub(super) orders: Vec<Order>,
    /// The same stops, with a vehicle for each wave and type, to time routes by.
    departures: Instance,
}

/// A route, and the wave that it leaves with.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub wave: usize,
    pub route: Route,
}

impl Trip {
    pub(super) fn stops(trips: &[Trip]) -> impl Iterator<Item = &usize> {
        trips.iter().flat_map(|trip| &trip.route.stops)
    }
}

#[derive(Clone)]
pub(super) struct Order {
    /// Its stop, and then the drop-off of a pair.
    pub stops: Vec<usize>,
    pub place: usize,
    /// The first wave that knows of it. One that comes in after the last has no wave's index.
    pub known: usize,
    /// The last wave that can serve it alone, if any can.
    pub last: Option<usize>,
    /// The last that can do so in time. It waits beyond that only for want of a vehicle.
    pub due: usize,
    pub timing: Timing,
    pub alone: Alone,
}

#[derive(Clone, Copy)]
pub(super) struct Timing {
    pub opens: f64,
    /// The latest start of service, which leaves time to get home.
    pub closes: f64,
    pub service: f64,
    /// The drive from the depot.
    pub out: f64,
}

/// The cheapest route for one order: its cost, and the time and the cost of its driving.
#[derive(Clone, Copy, Default)]
pub(super) struct Alone {
    pub cost: f64,
    pub driving: f64,
    pub mileage: f64,
}

impl Day {
    pub fn new(
        instance: Instance,
        atlas: Atlas,
        waves: Vec<f64>,
        counts: Vec<Option<usize>>,
    ) -> Self {
        let leaving = |&time: &f64| instance.vehicles.iter().map(move |v| leaving_at(v, time));
        let vehicles = waves.iter().flat_map(leaving).collect();
        let rule = super::part::rule_by_type(&instance);
        let departures = Instance { vehicles, rule, ..instance.clone() };
        let mut day = Self { instance, atlas, waves, counts, orders: vec![], departures };
        day.orders = (0..day.instance.stops.len()).filter_map(|stop| day.order(stop)).collect();
        day
    }

    pub fn types(&self) -> usize {
        self.counts.len()
    }

    /// For the first stop of each order, the waves at which it is due and has its last chance.
    pub fn last_chances(&self) -> impl Iterator<Item = (usize, usize, Option<usize>)> {
        self.orders.iter().map(|order| (order.stops[0], order.due, order.last))
    }

    /// How many required orders these trips leave out, and what they cost with the prizes missed.
    pub fn tally(&self, trips: &[Trip]) -> (usize, f64) {
        let is_served = self.marked(Trip::stops(trips));
        let left = self.orders.iter().map(|order| order.stops[0]).filter(|&stop| !is_served[stop]);
        let prizes: Vec<_> = left.map(|stop| self.instance.stops[stop].prize).collect();
        let costs = trips.iter().map(|trip| self.timed(trip).cost);
        let missing = prizes.iter().filter(|prize| prize.is_none()).count();
        (missing, costs.chain(prizes.into_iter().flatten()).sum())
    }

    /// For each stop, whether it is among these.
    pub(super) fn marked<'s>(&self, stops: impl IntoIterator<Item = &'s usize>) -> Vec<bool> {
        let mut marks = vec![false; self.instance.stops.len()];
        stops.into_iter().for_each(|&stop| marks[stop] = true);
        marks
    }

    /// Whether its driver is on duty then, and the route breaks no rule.
    pub(super) fn allows(&self, trip: &Trip) -> bool {
        self.vehicle(trip.wave, trip.route.vehicle).count > 0 && self.timed(trip).faults.is_empty()
    }

    /// The vehicles of a type, as they leave with a wave.
    pub(super) fn vehicle(&self, wave: usize, vehicle: usize) -> &Vehicle {
        &self.departures.vehicles[wave * self.counts.len() + vehicle]
    }

    pub(super) fn timed(&self, Trip { wave, route }: &Trip) -> RouteReport {
        let vehicle = wave * self.counts.len() + route.vehicle;
        check_route(&self.departures, &Route { vehicle, stops: route.stops.clone() })
    }

    /// The first wave that can use a trip's vehicle again. One that ends elsewhere is never back.
    pub(super) fn back_for(&self, trip: &Trip) -> usize {
        let Vehicle { start, end, .. } = self.instance.vehicles[trip.route.vehicle];
        let back = if start == end { self.timed(trip).timetable.end } else { f64::INFINITY };
        self.wave_from(back).max(trip.wave + 1)
    }

    /// The first that leaves no earlier.
    fn wave_from(&self, time: f64) -> usize {
        self.waves.partition_point(|&wave| wave < time - 1e-7)
    }

    fn order(&self, first: usize) -> Option<Order> {
        let all = &self.instance.stops;
        let stops = match all[first].role {
            Role::Single => vec![first],
            Role::Pickup { dropoff } => vec![first, dropoff],
            Role::Dropoff { .. } | Role::Reload => return None,
        };
        let release = stops.iter().map(|&stop| all[stop].loading.opens).fold(f64::MIN, f64::max);
        let (known, Stop { place, windows, handling, .. }) = (self.wave_from(release), &all[first]);
        let mut timing = Timing {
            opens: windows[0].opens,
            closes: windows[windows.len() - 1].closes,
            service: handling.setup + handling.service,
            out: 0.0,
        };
        let (mut last, mut due, mut alone) = (None, known, Alone::default());
        let may_be_late = all[first].late_cost.is_some();
        for wave in (known..self.waves.len()).rev() {
            let is_open = may_be_late || self.waves[wave] <= timing.closes;
            let Some((report, vehicle)) = is_open.then(|| self.cheapest(wave, &stops)).flatten()
            else {
                continue;
            };
            let (driving, rates) = (report.times.iter().sum::<f64>(), vehicle.rates);
            let mileage =
                rates.distance * report.distance + (rates.driving + rates.duration) * driving;
            (last, alone) = (last.or(Some(wave)), Alone { cost: report.cost, driving, mileage });
            timing.out = report.times[0];
            if report.timetable.visits.iter().all(|visit| visit.late == 0.0) {
                let home = driving - timing.out + timing.service;
                (due, timing.closes) = (wave, timing.closes.min(vehicle.shift.closes - home));
                break;
            }
        }
        Some(Order { stops, place: *place, known, last, due, timing, alone })
    }

    fn cheapest(&self, wave: usize, stops: &[usize]) -> Option<(RouteReport, &Vehicle)> {
        let types = (0..self.counts.len()).filter(|&vehicle| self.vehicle(wave, vehicle).count > 0);
        let tried = types.map(|vehicle| {
            let trip = Trip { wave, route: Route { vehicle, stops: stops.to_vec() } };
            (self.timed(&trip), self.vehicle(wave, vehicle))
        });
        let feasible = tried.filter(|(report, _)| report.faults.is_empty());
        feasible.min_by(|a, b| a.0.cost.total_cmp(&b.0.cost))
    }
}

/// There are none of a type whose shift does not hold that time.
fn leaving_at(vehicle: &Vehicle, time: f64) -> Vehicle {
    let is_on_duty = vehicle.shift.opens <= time && time <= vehicle.shift.closes;
    Vehicle {
        count: if is_on_duty { vehicle.count } else { 0 },
        shift: Window { opens: time, closes: vehicle.shift.closes.max(time) },
        leaves_by: time,
        ..vehicle.clone()
    }
}
