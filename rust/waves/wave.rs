//! One wave with all that may be known at it, and a day as one wave after another.

use std::ops::Range;

use super::{Searcher, VehiclesOut, WaveDay};
use crate::routing::subset::Subset;
use crate::routing::{Instance, Route, Vehicle, Window};

#[derive(Clone, Copy)]
pub struct Wave<'a> {
    pub day: &'a WaveDay,
    pub index: usize,
    /// The orders that are known, have not left, and still can.
    pub open: &'a [usize],
    pub fleet: &'a VehiclesOut<'a>,
}

impl Wave<'_> {
    /// Returns the open orders that would be late, or lost, if they waited for another wave.
    pub fn due(&self) -> Vec<usize> {
        self.open.iter().copied().filter(|&at| self.day.orders[at].due <= self.index).collect()
    }

    /// Whether some type that is on duty has fewer than `count` vehicles at the depot.
    pub fn has_fewer_vehicles_than(&self, count: usize) -> bool {
        let waves = &self.day.waves;
        waves.departures(self.index).any(|at| waves.is_on_duty(at) && self.fleet.free(at) < count)
    }

    /// Plans routes for as many of the open orders as the vehicles can take.
    pub fn send_all(&self, searcher: &mut Searcher, share: f64) -> Vec<Route> {
        let problem = searcher.prepare(self.subset(self.open));
        searcher.solve(&problem, share, &[])
    }

    /// Returns the instance of serving these orders now. Its first stops are `stops_of(orders)`.
    pub fn subset(&self, orders: &[usize]) -> Subset {
        let (day, waves) = (self.day, &self.day.waves);
        let departures = Vec::from_iter(waves.departures(self.index));
        let mut subset = waves.instance.subset(day.stops_of(orders), &departures);
        let instance = &mut subset.instance;
        // Where leaving later is of no use, allowing it gives a problem of a quicker kind.
        let leaves_at_will = !gains_by_leaving_late(instance);
        for (vehicle, departure) in instance.vehicles.iter_mut().zip(departures) {
            vehicle.count = self.fleet.free(departure).min(orders.len());
            if leaves_at_will {
                vehicle.leaves_by = f64::INFINITY;
            }
        }
        for stop in &mut instance.stops {
            stop.loading = Window::WHENEVER;
        }
        // If vehicles are short, an order at its last chance comes first among those of its priority.
        let is_last = |order: &usize| day.orders[*order].last <= Some(self.index);
        if self.has_fewer_vehicles_than(orders.len()) && !orders.iter().all(is_last) {
            for order in orders {
                for at in subset.stops.own(&day.orders[*order].stops) {
                    let priority = &mut instance.stops[at].priority;
                    *priority = 2 * *priority + u8::from(is_last(order));
                }
            }
        }
        subset
    }

    /// Keeps the routes that have an order that is due, or that could not leave with the next wave.
    pub fn those_that_must_go(&self, mut routes: Vec<Route>) -> Vec<Route> {
        let is_due = self.day.marked(&self.day.first_stops(&self.due()));
        routes.retain(|route| {
            route.stops.iter().any(|&stop| is_due[stop])
                || self.day.waves.leaving_with(self.index + 1, route).is_none()
        });
        routes
    }
}

/// Whether some route may be feasible or cheaper only because it leaves later. Otherwise, a route
/// that leaves after a wave can just as well leave with it, and wait on the way.
pub fn gains_by_leaving_late(instance: &Instance) -> bool {
    let gains = |vehicle: &Vehicle| {
        vehicle.duration_counts(instance)
            || !vehicle.breaks.is_empty()
            || instance.traffic.is_some() && vehicle.driving_counts()
    };
    instance.vehicles.iter().any(gains)
        || instance.stops.iter().any(|stop| stop.rides.inward.is_finite())
}

/// Has `decide` give the routes of each of these waves in turn, as long as it has open orders and a
/// vehicle, and until it gives `None`. The stops that are `gone` have left before, with the
/// vehicles that `fleet` has out.
pub fn in_turn(
    day: &WaveDay,
    waves: Range<usize>,
    gone: &[usize],
    mut fleet: VehiclesOut,
    mut decide: impl FnMut(Wave) -> Option<Vec<Route>>,
) -> Vec<Route> {
    let (mut all, mut is_gone) = (vec![], day.marked(gone));
    for index in waves {
        let is_open = |&at: &usize| {
            let order = &day.orders[at];
            // An order that can no longer go alone may still fit in with others.
            let has_a_chance = order.last.is_none_or(|last| last >= index)
                || day.waves.times[index] + order.timing.out <= order.timing.closes;
            order.known <= index && has_a_chance && !is_gone[order.stops[0]]
        };
        let open: Vec<usize> = (0..day.orders.len()).filter(is_open).collect();
        if open.is_empty() || day.waves.departures(index).all(|at| fleet.free(at) == 0) {
            continue;
        }
        let Some(routes) = decide(Wave { day, index, open: &open, fleet: &fleet }) else { break };
        for &stop in routes.iter().flat_map(|route| &route.stops) {
            is_gone[stop] = true;
        }
        fleet.send(&routes);
        all.extend(routes);
    }
    all
}
