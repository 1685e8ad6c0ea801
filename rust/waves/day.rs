//! A day with waves, and what is known of each order from the order alone.

use std::sync::Arc;

use super::rules::stops_of_order;
use super::{ArcLookup, Waves};
use crate::routing::check::{Fault, RouteReport};
use crate::routing::{Route, Stop, Sum, Vehicle};
use crate::search::{Objective, Score};

pub struct WaveDay {
    pub waves: Arc<Waves>,
    pub(super) arcs: ArcLookup,
    pub(super) orders: Vec<Order>,
}

pub(super) struct Order {
    /// Its stop, and then the drop-off of a pair.
    pub stops: Vec<usize>,
    pub place: usize,
    /// The first wave that knows of it, which is past the last if it comes in too late.
    pub known: usize,
    /// The last wave that can serve it alone, if any can.
    pub last: Option<usize>,
    /// The last wave that can do so in time. It waits beyond that only for want of a vehicle.
    pub due: usize,
    pub timing: OrderTimes,
    pub alone: Alone,
}

/// The times of an order's first stop.
#[derive(Clone, Copy)]
pub(super) struct OrderTimes {
    pub opens: f64,
    /// The latest start of service that leaves time to get home.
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

impl WaveDay {
    /// Times a route for each order. That is slow for a large fleet, so it gives up and returns
    /// `None` as soon as `must_stop` says so.
    pub fn new(waves: Arc<Waves>, arcs: ArcLookup, must_stop: &dyn Fn() -> bool) -> Option<Self> {
        let instance = &waves.instance;
        // Of the types that differ only in their count, one stands for all.
        let alike = |kind: usize| {
            let departures = (0..waves.times.len()).map(|wave| waves.departure(wave, kind));
            let vehicles = departures.map(|at| instance.vehicles[at].clone());
            Vec::from_iter(vehicles.map(|it| Vehicle { count: it.count.min(1), ..it }))
        };
        let (mut types, mut seen) = (vec![], vec![]);
        for (kind, vehicles) in (0..waves.counts.len()).map(alike).enumerate() {
            if instance.rule.is_some() || !seen.contains(&vehicles) {
                types.push(kind);
                seen.push(vehicles);
            }
        }
        let mut orders = vec![];
        for stops in (0..instance.stops.len()).filter_map(|at| stops_of_order(instance, at)) {
            if orders.len() % 64 == 63 && must_stop() {
                return None;
            }
            orders.push(Order::new(&waves, stops, types.clone()));
        }
        (!must_stop()).then_some(Self { waves, arcs, orders })
    }

    /// For each order that a wave after `now` can serve, returns its stops and the last wave that
    /// can do so in time, or else the last that can at all.
    pub fn last_chances(&self, now: usize) -> Vec<(Vec<usize>, usize)> {
        let chance = |order: &Order| {
            let last = order.last.filter(|&last| last > now)?;
            Some((order.stops.clone(), if order.due > now { order.due } else { last }))
        };
        self.orders.iter().filter_map(chance).collect()
    }

    /// Scores a plan for the whole day, as a search would.
    pub fn score(&self, routes: &[Route], objective: Objective) -> Score {
        let (mut missing, mut cost) = (0, routes.iter().map(|it| self.waves.timed(it).cost).sum());
        for order in self.left_out(routes) {
            missing += self.importance(order);
            cost += self.first_stop(order).prize.unwrap_or(0.0);
        }
        Score { is_violated: false, missing, excess: objective.excess(routes.len()), cost }
    }

    /// Returns the orders that are on none of these routes.
    pub(super) fn left_out(&self, routes: &[Route]) -> Vec<usize> {
        let is_served = self.marked(routes.iter().flat_map(|route| &route.stops));
        (0..self.orders.len()).filter(|&at| !is_served[self.orders[at].stops[0]]).collect()
    }

    /// Returns what it counts to leave an order out: 0 for an optional one, and for any other more
    /// than for all the stops of lower priority together.
    pub(super) fn importance(&self, order: usize) -> u128 {
        let (stops, first) = (&self.waves.instance.stops, self.first_stop(order));
        let weight: u64 = self.orders[order].stops.iter().map(|&at| stops[at].weight).sum();
        let unit = (stops.len() as u128).saturating_pow(first.priority.into()).min(1 << 110);
        if first.prize.is_some() { 0 } else { unit * u128::from(weight) }
    }

    pub(super) fn first_stop(&self, order: usize) -> &Stop {
        &self.waves.instance.stops[self.orders[order].stops[0]]
    }

    /// Returns the stops of these orders, each pair's together.
    pub(super) fn stops_of(&self, orders: &[usize]) -> Vec<usize> {
        orders.iter().flat_map(|&order| &self.orders[order].stops).copied().collect()
    }

    pub(super) fn first_stops(&self, orders: &[usize]) -> Vec<usize> {
        orders.iter().map(|&order| self.orders[order].stops[0]).collect()
    }

    /// Says for each stop whether it is among these.
    pub(super) fn marked<'s>(&self, stops: impl IntoIterator<Item = &'s usize>) -> Vec<bool> {
        let mut marks = vec![false; self.waves.instance.stops.len()];
        for &stop in stops {
            marks[stop] = true;
        }
        marks
    }
}

impl Order {
    /// Tries the waves from the last, with these types of vehicle, until one is in time.
    fn new(waves: &Waves, stops: Vec<usize>, mut types: Vec<usize>) -> Self {
        let Stop { place, windows, handling, late_cost, .. } = &waves.instance.stops[stops[0]];
        let mut timing = OrderTimes {
            opens: windows[0].opens,
            closes: windows[windows.len() - 1].closes,
            service: handling.setup + handling.service,
            out: 0.0,
        };
        let known = waves.known(&stops);
        let (mut last, mut due, mut alone) = (None, known, Alone::default());
        for wave in (known..waves.times.len()).rev() {
            if late_cost.is_none() && waves.times[wave] > timing.closes {
                continue;
            }
            let Some((departure, report)) = cheapest(waves, wave, &stops, &mut types) else {
                continue;
            };
            let vehicle = &waves.instance.vehicles[departure];
            let driving = report.times.iter().sum::<f64>();
            let mileage =
                vehicle.prices[Sum::Distance] * report.distance + vehicle.price_of_time() * driving;
            (last, alone) = (last.or(Some(wave)), Alone { cost: report.cost, driving, mileage });
            timing.out = report.times[0];
            if report.timetable.visits.iter().all(|visit| visit.late == 0.0) {
                let home = driving - timing.out + timing.service;
                (due, timing.closes) = (wave, timing.closes.min(vehicle.shift.closes - home));
                break;
            }
        }
        Self { stops, place: *place, known, last, due, timing, alone }
    }
}

/// Finds the departure of a wave that serves these stops most cheaply. It strikes those `types`
/// that cannot serve them with any other wave either.
fn cheapest(
    waves: &Waves,
    wave: usize,
    stops: &[usize],
    types: &mut Vec<usize>,
) -> Option<(usize, RouteReport)> {
    let mut best: Option<(usize, RouteReport)> = None;
    types.retain(|&kind| {
        let vehicle = waves.departure(wave, kind);
        if !waves.is_on_duty(vehicle) {
            return true;
        }
        let report = waves.timed(&Route { vehicle, stops: stops.to_vec() });
        let is_lasting = |fault: &Fault| {
            matches!(fault, Fault::NotAllowed { .. } | Fault::Overloaded { .. } | Fault::NoRoad)
        };
        let is_hopeless = report.faults.iter().any(is_lasting);
        if report.faults.is_empty() && best.as_ref().is_none_or(|it| report.cost < it.1.cost) {
            best = Some((vehicle, report));
        }
        !is_hopeless
    });
    best
}
