//! Some of a day's orders as an ordinary routing problem. It holds no trace of the others.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Day, Effort};
use crate::routing::{Instance, Prepared, Role, Route, Rule, Vehicle, Window};

/// The work of making a problem ready: for each stop, and for each pair of the stops in a table.
const SET_UP: u64 = 5000;
const PAIR: u64 = 12;
const TABULATED: u64 = 1500;

/// Its routes go in and out with the day's numbers for their stops.
pub struct Part {
    pub prepared: Prepared,
    /// The day's stop for each of its own, and the other way round.
    stops: Vec<usize>,
    own: FxHashMap<usize, usize>,
}

/// A part that can still be changed. Each stop may be loaded at any time.
pub struct Draft {
    pub instance: Instance,
    pub stops: Vec<usize>,
    own: FxHashMap<usize, usize>,
}

impl Draft {
    /// `vehicles` has each with its type.
    pub fn new(day: &Day, orders: &[usize], vehicles: Vec<(usize, Vehicle)>) -> Self {
        let whole = &day.instance;
        let reloads = (0..whole.stops.len()).filter(|&at| whole.stops[at].role == Role::Reload);
        let wanted = orders.iter().flat_map(|&order| day.orders[order].stops.iter().copied());
        let stops: Vec<usize> = wanted.chain(reloads).collect();
        let own: FxHashMap<usize, usize> = stops.iter().copied().zip(0..).collect();
        let stop = |&at: &usize| {
            let mut stop = whole.stops[at].clone();
            stop.loading = Window::WHENEVER;
            if let Role::Pickup { dropoff: partner } | Role::Dropoff { pickup: partner } =
                &mut stop.role
            {
                *partner = own[partner];
            }
            stop
        };
        let vehicle = |(_, vehicle): &(usize, Vehicle)| {
            let handling =
                vehicle.handling.iter().filter_map(|(at, time)| Some((*own.get(at)?, *time)));
            let mut handling: Vec<_> = handling.collect();
            handling.sort_by_key(|&(at, _)| at);
            let serves = vehicle.serves.as_ref().filter(|may| stops.iter().any(|&at| !may[at]));
            Vehicle {
                count: vehicle.count.min(orders.len()),
                serves: serves.map(|may| stops.iter().map(|&at| may[at]).collect()),
                reloads: vehicle.reloads.iter().map(|at| own[at]).collect(),
                handling,
                ..vehicle.clone()
            }
        };
        let types = vehicles.iter().map(|&(of, _)| of).collect();
        let instance = Instance {
            stops: stops.iter().map(stop).collect(),
            vehicles: vehicles.iter().map(vehicle).collect(),
            own_features: whole.own_features.among(stops.iter().copied()),
            sites: sites_among(whole, &stops),
            rule: renumbered(whole, types, Some(stops.clone())),
            map: whole.map.clone(),
            profiles: whole.profiles.clone(),
            ..*whole
        };
        Self { instance, stops, own }
    }

    /// The orders as one wave would take them, with so many vehicles of each type.
    pub fn of_wave(day: &Day, wave: usize, orders: &[usize], free: &[usize]) -> Self {
        let vehicle = |(of, &free): (usize, &usize)| {
            let vehicle = day.vehicle(wave, of);
            let count = if vehicle.count == 0 { 0 } else { free };
            // Where a later start is of no use, allowing it makes a problem of the quicker kind.
            let leaves_by =
                if gains_by_leaving_late(day, vehicle) { vehicle.leaves_by } else { f64::INFINITY };
            (of, Vehicle { count, leaves_by, ..vehicle.clone() })
        };
        Self::new(day, orders, free.iter().enumerate().map(vehicle).collect())
    }

    /// Its own stops for an order of the day.
    pub fn stops_of(&self, day: &Day, order: usize) -> Vec<usize> {
        day.orders[order].stops.iter().map(|stop| self.own[stop]).collect()
    }

    pub fn finish(self, effort: &mut Effort) -> Part {
        let size = self.stops.len() as u64;
        effort.work += size * (SET_UP + PAIR * size.min(TABULATED));
        Part { prepared: Prepared::for_wave(&self.instance), stops: self.stops, own: self.own }
    }
}

impl Part {
    /// On a share of the budget that is left. Stops of `start` that it lacks are passed over.
    pub fn solve(&self, effort: &mut Effort, share: f64, start: &[Route]) -> Vec<Route> {
        let mut routes = effort.search(&self.prepared, share, &self.as_its_own(start));
        routes.iter_mut().flat_map(|route| &mut route.stops).for_each(|at| *at = self.stops[*at]);
        routes
    }

    /// See `Prepared::detours`.
    pub fn detours(&self, effort: &mut Effort, routes: &[Route], stops: &[usize]) -> Vec<f64> {
        let positions: usize = routes.iter().map(|route| 10 + route.stops.len()).sum();
        effort.work += 2 * (stops.len() * (200 + positions)) as u64;
        let own: Vec<usize> = stops.iter().map(|stop| self.own[stop]).collect();
        self.prepared.detours(&self.as_its_own(routes), &own)
    }

    fn as_its_own(&self, routes: &[Route]) -> Vec<Route> {
        let route = |Route { vehicle, stops }: &Route| Route {
            vehicle: *vehicle,
            stops: stops.iter().filter_map(|stop| self.own.get(stop).copied()).collect(),
        };
        routes.iter().map(route).collect()
    }
}

/// Otherwise, whatever a vehicle can do when it leaves after a wave, it can do leaving with it.
pub fn gains_by_leaving_late(day: &Day, Vehicle { limits, rates, breaks, .. }: &Vehicle) -> bool {
    limits.duration.is_finite()
        || rates.duration + rates.overtime + day.instance.balance.duration > 0.0
        || !breaks.is_empty()
}

/// Only these stops and the depots share sites.
fn sites_among(whole: &Instance, stops: &[usize]) -> Vec<usize> {
    let (mut sites, mut firsts) = (Vec::from_iter(0..whole.sites.len()), FxHashMap::default());
    let depots = whole.vehicles.iter().filter_map(|vehicle| vehicle.start);
    let places = depots.chain(stops.iter().map(|&stop| whole.stops[stop].place));
    for place in places.filter(|_| !whole.sites.is_empty()) {
        sites[place] = *firsts.entry(whole.sites[place]).or_insert(place);
    }
    sites
}

/// The user's rule, for a fleet that lists the day's types again and again.
pub fn rule_by_type(whole: &Instance) -> Option<Arc<dyn Rule>> {
    renumbered(whole, (0..whole.vehicles.len()).collect(), None)
}

fn renumbered(
    whole: &Instance,
    types: Vec<usize>,
    stops: Option<Vec<usize>>,
) -> Option<Arc<dyn Rule>> {
    whole.rule.clone().map(|rule| Arc::new(Renumbered { rule, types, stops }) as _)
}

struct Renumbered {
    rule: Arc<dyn Rule>,
    types: Vec<usize>,
    stops: Option<Vec<usize>>,
}

impl Rule for Renumbered {
    fn price(&self, vehicle: usize, stops: &[usize]) -> Option<f64> {
        let of_the_day = |&at: &usize| self.stops.as_ref().map_or(at, |all| all[at]);
        let stops: Vec<usize> = stops.iter().map(of_the_day).collect();
        self.rule.price(self.types[vehicle % self.types.len()], &stops)
    }
}
