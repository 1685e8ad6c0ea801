//! What a vehicle has on board in each gap of its route, so that a new stop is judged at a glance.
//!
//! A trip runs from the start or a reload to the next reload or the end. Its deliveries are on
//! board from its start, and what it collects until its end. The goods of a pair ignore trips.

use std::ops::{BitOr, RangeInclusive};

use super::Rich;
use crate::routing::{Backhauls, Instance, Role, Stop};

/// What one stop does to the load, in one dimension.
#[derive(Clone, Copy, Default)]
pub struct Goods {
    pub delivered: f64,
    pub collected: f64,
    /// Taken on for another stop, or if negative, brought from one.
    pub passed_on: f64,
}

/// Whether some stops deliver goods from the depot, and whether they collect goods for it.
#[derive(Clone, Copy, Default)]
pub struct Mix {
    pub delivers: bool,
    pub collects: bool,
}

/// Where a new stop would have a new reload.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reload {
    Nowhere,
    Before,
    After,
}

/// One dimension in one gap. All but `on_board` look no farther than the trip.
#[derive(Clone, Copy, Default)]
struct Load {
    on_board: f64,
    peak_before: f64,
    peak_after: f64,
    to_deliver: f64,
    collected: f64,
}

#[derive(Default)]
pub struct Cargo {
    /// Of the whole route, in each dimension.
    totals: Vec<Goods>,
    /// For each gap and dimension; empty if loads only fall.
    loads: Vec<Load>,
    /// For each gap, the trip before it and after it; empty unless their order matters.
    mixes: Vec<(Mix, Mix)>,
}

impl Cargo {
    /// Keeps the arrays' memory.
    pub fn copy(&mut self, other: &Self) {
        self.totals.clone_from(&other.totals);
        self.loads.clone_from(&other.loads);
        self.mixes.clone_from(&other.mixes);
    }

    /// Says whether the route keeps to the capacity and to the order of backhauls.
    #[must_use]
    pub fn lay(&mut self, rich: &Rich, route: &[u32], capacity: &[f64]) -> bool {
        self.totals.clear();
        self.totals.extend((0..capacity.len()).map(|dimension| {
            let goods = route.iter().map(|&node| rich.nodes.goods(node)[dimension]);
            goods.fold(Goods::default(), |sum, goods| Goods {
                delivered: sum.delivered + goods.delivered,
                collected: sum.collected + goods.collected,
                ..sum
            })
        }));
        if !rich.loads_rise {
            return self.totals.iter().zip(capacity).all(|(all, most)| all.delivered <= *most);
        }
        self.loads.resize((route.len() + 1) * capacity.len(), Load::default());
        let fits = |(dimension, &most)| self.lay_loads(rich, route, dimension) <= most;
        capacity.iter().enumerate().all(fits)
            && (rich.backhauls == Backhauls::Mixed || self.lay_mixes(rich, route))
    }

    /// Returns the highest load.
    fn lay_loads(&mut self, rich: &Rich, route: &[u32], dimension: usize) -> f64 {
        let goods = |stop: usize| rich.nodes.goods(route[stop])[dimension];
        let at = |gap: usize| gap * rich.nodes.dimensions + dimension;
        let (mut passing, mut highest) = (0.0, 0.0);
        for trip in trips(rich, route) {
            let stops = *trip.start()..*trip.end();
            let to_deliver: f64 = stops.clone().map(|stop| goods(stop).delivered).sum();
            let mut load = Load { to_deliver, ..Load::default() };
            for gap in trip.clone() {
                load.on_board = load.to_deliver + load.collected + passing;
                load.peak_before = larger(load.peak_before, load.on_board);
                self.loads[at(gap)] = load;
                if stops.contains(&gap) {
                    load.to_deliver -= goods(gap).delivered;
                    load.collected += goods(gap).collected;
                    passing += goods(gap).passed_on;
                }
            }
            let mut peak = 0.0;
            for gap in trip.rev() {
                peak = larger(peak, self.loads[at(gap)].on_board);
                self.loads[at(gap)].peak_after = peak;
            }
            highest = larger(highest, peak);
        }
        highest
    }

    fn lay_mixes(&mut self, rich: &Rich, route: &[u32]) -> bool {
        self.mixes.clear();
        self.mixes.resize(route.len() + 1, Default::default());
        trips(rich, route).all(|trip| {
            let stops = *trip.start()..*trip.end();
            for stop in stops.clone() {
                self.mixes[stop + 1].0 = self.mixes[stop].0 | rich.nodes[route[stop]].mix;
            }
            stops.rev().all(|stop| {
                let (own, after) = (rich.nodes[route[stop]].mix, self.mixes[stop + 1].1);
                self.mixes[stop].1 = own | after;
                in_order(rich.backhauls, self.mixes[stop].0, own, after)
            })
        })
    }

    /// False if a vehicle that does not reload has room for the goods nowhere.
    #[inline]
    pub fn may_take(&self, goods: &[Goods], capacity: &[f64]) -> bool {
        self.totals.iter().zip(goods).zip(capacity).all(|((all, new), &most)| {
            (all.delivered + new.delivered <= most) & (all.collected + new.collected <= most)
        })
    }

    /// Whether there is room for the stop `node` in `gap`, and the order of backhauls allows it.
    #[inline]
    pub fn takes(
        &self,
        rich: &Rich,
        capacity: &[f64],
        (gap, node): (usize, u32),
        reload: Reload,
    ) -> bool {
        let loads = &self.loads[gap * capacity.len()..];
        let fits =
            loads.iter().zip(rich.nodes.goods(node)).zip(capacity).all(|((load, new), &most)| {
                let (before, after) = match reload {
                    Reload::Nowhere => (load.peak_before, load.peak_after),
                    Reload::Before => {
                        (load.on_board - load.collected, load.peak_after - load.collected)
                    }
                    Reload::After => {
                        (load.peak_before - load.to_deliver, load.on_board - load.to_deliver)
                    }
                };
                (before + new.delivered <= most) & (after + new.collected <= most)
            });
        let (own, none) = (rich.nodes[node].mix, Mix::default());
        let allows = |before, own, after| in_order(rich.backhauls, before, own, after);
        fits && self.mixes.get(gap).is_none_or(|&(before, after)| match reload {
            Reload::Nowhere => allows(before, own, after),
            Reload::Before => allows(none, own, after),
            Reload::After => allows(before, own, none) && allows(none, none, after),
        })
    }

    /// Whether the goods of a pair have room in `gap`.
    #[inline]
    pub fn carries(&self, gap: usize, goods: &[Goods], capacity: &[f64]) -> bool {
        let loads = self.loads[gap * capacity.len()..].iter().zip(goods).zip(capacity);
        loads.into_iter().all(|((load, new), &most)| load.on_board + new.passed_on <= most)
    }
}

/// The gaps of each trip.
fn trips(rich: &Rich, route: &[u32]) -> impl Iterator<Item = RangeInclusive<usize>> {
    let reloads = (0..route.len()).filter(|&stop| rich.nodes[route[stop]].is_reload());
    let ends = reloads.take(if rich.has_reloads { usize::MAX } else { 0 }).chain([route.len()]);
    ends.scan(0, |first, last| Some(std::mem::replace(first, last + 1)..=last))
}

/// Of a trip whose stops before and after one stop are each in order.
#[inline]
fn in_order(backhauls: Backhauls, before: Mix, own: Mix, after: Mix) -> bool {
    let all = before | own | after;
    let is_early = before.collects & (own | after).delivers | own.collects & after.delivers;
    !is_early && (backhauls != Backhauls::Strict || all.delivers || !all.collects)
}

#[inline(always)]
fn larger(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

impl Goods {
    pub fn at(instance: &Instance, index: usize, dimension: usize) -> Self {
        let (stop, none) = (&instance.stops[index], Goods::default());
        let (delivered, taken) = (stop.demand[dimension], stop.pickup[dimension]);
        match stop.role {
            Role::Single => Goods { delivered, collected: taken, ..none },
            Role::Pickup { .. } => Goods { passed_on: taken, ..none },
            Role::Dropoff { pickup } => {
                Goods { passed_on: -instance.stops[pickup].pickup[dimension], ..none }
            }
            Role::Reload => none,
        }
    }

    /// The most that is on board for this stop at one time.
    pub fn largest(self) -> f64 {
        self.delivered.max(self.collected).max(self.passed_on)
    }

    #[inline]
    pub fn handled(self) -> f64 {
        self.delivered + self.collected + larger(self.passed_on, 0.0)
    }
}

impl Mix {
    pub fn of(stop: &Stop) -> Self {
        let any = |amounts: &[f64]| stop.role == Role::Single && amounts.iter().any(|&x| x > 0.0);
        Self { delivers: any(&stop.demand), collects: any(&stop.pickup) }
    }
}

impl BitOr for Mix {
    type Output = Mix;

    #[inline]
    fn bitor(self, other: Mix) -> Mix {
        Mix { delivers: self.delivers | other.delivers, collects: self.collects | other.collects }
    }
}
