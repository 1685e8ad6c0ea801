//! A kind of vehicle: how it drives, how long its stops take, and what its routes cost.

use std::ops::{Add, Sub};
use std::sync::Arc;

use super::Rich;
use super::clock::Clock;
use super::nodes::{Node, Nodes};
use crate::routing::roads::{Roads, lenient};
use crate::routing::{Balance, Handling, Instance, Vehicle};

/// Its places and stops are nodes, and its limits are lenient.
pub struct Kind {
    pub vehicle: Vehicle,
    pub start: Option<u32>,
    pub end: Option<u32>,
    pub locked: Vec<u32>,
    pub reloads: Vec<u32>,
    /// For each node. A set-up that is paid for certain is part of the service here.
    pub handling: Arc<[Handling]>,
    /// Whether a route's duration has a limit or a price.
    pub duration_counts: bool,
    balance: Balance,
}

/// A drive, or by how much a detour adds to the drives.
#[derive(Clone, Copy, Default)]
pub struct Leg {
    pub length: f64,
    pub time: f64,
}

/// What adds up along a route.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub driven: Leg,
    /// The time at customers.
    pub handling: f64,
    /// What is delivered or picked up, in the first dimension.
    pub load: f64,
    pub stops: usize,
    pub reloads: usize,
}

impl Kind {
    /// `places` has the place of each node, and gains the depots that it lacks.
    pub fn all(instance: &Instance, nodes: &Nodes, places: &mut Vec<usize>) -> Vec<Kind> {
        let mut depot_node = |place: usize| {
            let known = places[nodes.all.len()..].iter().position(|&other| other == place);
            let node = known.map_or(places.len(), |at| nodes.all.len() + at);
            places.extend(known.is_none().then_some(place));
            node as u32
        };
        let is_shared = shared_sites(instance);
        let handling_by = |time_of: &dyn Fn(usize) -> Handling| {
            let own = |node: &Node| match time_of(node.index) {
                both if is_shared(node.stop.place) => both,
                Handling { setup, service } => Handling { setup: 0.0, service: setup + service },
            };
            nodes.all.iter().map(own).collect::<Arc<[_]>>()
        };
        let usual = handling_by(&|stop| instance.stops[stop].handling);
        let mut next_locked = nodes.visits as u32..;
        let kind = |vehicle: &Vehicle| {
            let (Vehicle { limits, rates, .. }, balance) = (vehicle, instance.balance);
            let reloads = nodes.owners.len() as u32..nodes.visits as u32;
            Kind {
                start: vehicle.start.map(&mut depot_node),
                end: vehicle.end.map(&mut depot_node),
                locked: next_locked.by_ref().take(vehicle.locked.len()).collect(),
                reloads: reloads.filter(|&at| vehicle.reloads.contains(&nodes[at].index)).collect(),
                handling: match vehicle.handling[..] {
                    [] => usual.clone(),
                    _ => handling_by(&|stop| instance.handling(vehicle, stop)),
                },
                duration_counts: limits.duration.is_finite()
                    || rates.duration + rates.overtime + balance.duration > 0.0,
                vehicle: with_lenient_limits(vehicle.clone()),
                balance,
            }
        };
        instance.vehicles.iter().map(kind).collect()
    }

    #[inline]
    pub fn may_serve(&self, node: &Node) -> bool {
        self.vehicle.serves.as_ref().is_none_or(|serves| serves[node.index])
    }

    #[inline(always)]
    pub fn roads<'r>(&self, rich: &'r Rich) -> &'r Roads {
        self.vehicle.profile.map_or(&rich.geography.roads, |profile| &rich.profiles[profile])
    }

    /// An open end of a route is no node, and the way there is free.
    #[inline(always)]
    pub fn leg(&self, rich: &Rich, from: Option<u32>, to: Option<u32>) -> Leg {
        let (Some(from), Some(to), roads) = (from, to, self.roads(rich)) else {
            return Leg::default();
        };
        let length = roads.length(from, to);
        Leg { length, time: roads.time(from, to, length) * self.vehicle.slowness }
    }

    #[inline]
    pub fn departure(&self) -> Clock {
        Clock::stop(self.vehicle.shift.opens, self.vehicle.leaves_by, 0.0)
    }

    /// With its windows merged into one, and no set-up that might be skipped.
    #[inline(always)]
    pub fn clock(&self, rich: &Rich, node: u32) -> Clock {
        let Node { opens, closes, .. } = rich.nodes[node];
        Clock::stop(opens, closes, self.handling[node as usize].service)
    }

    /// The tally with one more stop, but no drive to it.
    #[inline(always)]
    pub fn counting(&self, rich: &Rich, tally: Tally, node: u32) -> Tally {
        if rich.nodes[node].is_reload() {
            return Tally { reloads: tally.reloads + 1, ..tally };
        }
        Tally {
            handling: tally.handling + self.handling[node as usize].service,
            load: tally.load + rich.nodes.goods(node)[0].handled(),
            stops: tally.stops + 1,
            ..tally
        }
    }

    #[inline]
    pub fn cost(&self, tally: &Tally, duration: f64) -> f64 {
        let (rates, Leg { length, time }) = (&self.vehicle.rates, tally.driven);
        let mut cost = rates.fixed + rates.distance * length + rates.driving * time;
        cost += rates.handling * tally.handling + self.balance.load * tally.load * tally.load;
        if self.duration_counts {
            cost += (rates.duration + self.balance.duration * duration) * duration;
            cost += rates.overtime * (duration - rates.overtime_after).max(0.0);
        }
        cost
    }

    #[inline]
    pub fn cost_within_limits(&self, tally: &Tally, duration: f64) -> Option<f64> {
        let limits = &self.vehicle.limits;
        let allowed = (tally.driven.length <= limits.distance)
            & (tally.driven.time <= limits.driving)
            & (duration <= limits.duration)
            & (tally.stops <= limits.stops)
            & (tally.reloads <= limits.reloads);
        allowed.then(|| self.cost(tally, duration))
    }

    /// Whether the rest of a route takes both kinds the same time.
    pub fn ends_like(&self, other: &Kind) -> bool {
        let ending = |Kind { end, vehicle, .. }: &Kind| {
            (*end, vehicle.shift.closes, vehicle.profile, vehicle.slowness)
        };
        ending(self) == ending(other) && Arc::ptr_eq(&self.handling, &other.handling)
    }
}

fn with_lenient_limits(mut vehicle: Vehicle) -> Vehicle {
    let Vehicle { limits, shift, leaves_by, capacity, .. } = &mut vehicle;
    *leaves_by = leaves_by.min(shift.closes);
    [&mut limits.distance, &mut limits.duration, &mut limits.driving, &mut shift.closes, leaves_by]
        .into_iter()
        .chain(capacity)
        .for_each(|limit| *limit = lenient(*limit));
    vehicle
}

/// Whether a place has its site in common with another.
fn shared_sites(instance: &Instance) -> impl Fn(usize) -> bool {
    let mut counts = vec![0; instance.sites.len()];
    instance.sites.iter().for_each(|&site| counts[site] += 1);
    move |place| instance.sites.get(place).is_some_and(|&site| counts[site] > 1)
}

impl Add for Leg {
    type Output = Leg;

    #[inline(always)]
    fn add(self, other: Leg) -> Leg {
        Leg { length: self.length + other.length, time: self.time + other.time }
    }
}

impl Sub for Leg {
    type Output = Leg;

    #[inline(always)]
    fn sub(self, other: Leg) -> Leg {
        Leg { length: self.length - other.length, time: self.time - other.time }
    }
}
