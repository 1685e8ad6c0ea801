//! Some of a day's orders as an ordinary routing problem. It holds no trace of the others.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Day, Effort};
use crate::routing::excerpt::{Excerpt, renumbered};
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
        let excerpt = Excerpt::new(wanted.chain(reloads).collect());
        let vehicle = |(_, vehicle): &(usize, Vehicle)| Vehicle {
            count: vehicle.count.min(orders.len()),
            ..excerpt.vehicle(vehicle)
        };
        let types: Vec<usize> = vehicles.iter().map(|&(of, _)| of).collect();
        let in_the_day = excerpt.stops.clone();
        let mut instance = Instance {
            stops: excerpt.stops_of(whole),
            vehicles: vehicles.iter().map(vehicle).collect(),
            own_features: whole.own_features.among(excerpt.stops.iter().copied()),
            sites: sites_among(whole, &excerpt.stops),
            rule: renumbered(
                &whole.rule,
                move |at| types[at % types.len()],
                move |at| Some(in_the_day[at]),
            ),
            map: whole.map.clone(),
            profiles: whole.profiles.clone(),
            traffic: whole.traffic.clone(),
            ..*whole
        };
        instance.stops.iter_mut().for_each(|stop| stop.loading = Window::WHENEVER);
        Self { instance, stops: excerpt.stops, own: excerpt.own }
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
    let types = whole.vehicles.len();
    renumbered(&whole.rule, move |vehicle| vehicle % types, Some)
}
