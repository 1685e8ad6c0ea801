//! What a vehicle has on board in each gap of its route, so that a new stop is judged at a glance.
//!
//! A trip runs from the start or a reload to the next reload or the end. Its deliveries are on
//! board from its start, and what it collects until its end. The goods of a pair ignore trips.

use super::Rich;
use super::goods::{Goods, Reload, Room};
use super::kind::Kind;
use super::rules::backhauls::Mixes;
use super::rules::{Demand, Rule};
use crate::routing::scan::{LANES, copy};
use crate::routing::segment::{larger, positive};

/// The load in one gap, in one dimension. All figures but `on_board` look no farther than the trip.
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
    /// The goods of the whole route, in each dimension.
    totals: Vec<Goods>,
    /// The load in each gap and dimension. It is empty if loads only fall.
    loads: Vec<Load>,
    pub mixes: Mixes,
    /// The room that each gap has, for each kind of `Room` that the day needs. The lists are padded
    /// as a track's are.
    rooms: [Vec<f64>; 5],
    /// The load over the capacity, summed over all trips and dimensions.
    excess: f64,
}

impl Cargo {
    /// Copies another, and keeps the memory of its own arrays.
    pub fn copy(&mut self, other: &Self) {
        copy(&mut self.totals, &other.totals);
        self.excess = other.excess;
        if !other.loads.is_empty() {
            copy(&mut self.loads, &other.loads);
            self.mixes.copy(&other.mixes);
            self.rooms.iter_mut().zip(&other.rooms).for_each(|(rooms, others)| copy(rooms, others));
        }
    }

    pub fn excess(&self) -> f64 {
        self.excess
    }

    /// Works out the loads of a route, and says whether it keeps the rule of backhauls.
    #[must_use]
    pub fn lay(&mut self, rich: &Rich, route: &[u32], kind: &Kind) -> bool {
        let singles = if rich.nodes.has_singles() { route } else { &[] };
        let collected = |dimension: usize| {
            let stops = if rich.rules.has(Rule::Collections) { route } else { &[] };
            stops.iter().map(|&node| rich.nodes.goods(node)[dimension].collected).sum()
        };
        self.totals.clear();
        self.totals.extend((0..rich.nodes.dimensions).map(|dimension| Goods {
            delivered: rich.nodes.delivered(singles, dimension),
            collected: collected(dimension),
            passed_on: 0.0,
        }));
        if rich.rules.ask(Demand::RisingLoads) {
            return self.lay_gaps(rich, route, kind);
        }
        self.weigh_totals(rich, kind);
        true
    }

    /// Updates the loads of a route that has just been given `node`, and perhaps one more stop if
    /// loads rise.
    #[must_use]
    pub fn add(&mut self, rich: &Rich, route: &[u32], kind: &Kind, node: u32) -> bool {
        if rich.rules.ask(Demand::RisingLoads) {
            return self.lay(rich, route, kind);
        }
        self.totals
            .iter_mut()
            .zip(rich.nodes.goods(node))
            .for_each(|(all, new)| all.delivered += new.delivered);
        self.weigh_totals(rich, kind);
        true
    }

    fn weigh_totals(&mut self, rich: &Rich, kind: &Kind) {
        self.excess = weighed(rich, kind, |at, most| self.totals[at].delivered - most);
    }

    fn lay_gaps(&mut self, rich: &Rich, route: &[u32], kind: &Kind) -> bool {
        self.loads.resize((route.len() + 1) * rich.nodes.dimensions, Load::default());
        self.excess = weighed(rich, kind, |at, most| self.lay_loads(rich, route, at, most));
        self.lay_rooms(rich, route, kind);
        self.mixes.lay(rich, route, !kind.reloads.is_empty())
    }

    fn lay_rooms(&mut self, rich: &Rich, route: &[u32], kind: &Kind) {
        let (most, has_singles) = (kind.vehicle.capacity[0], rich.nodes.has_singles());
        let loads =
            || (0..route.len() + 1).map(|gap| (gap, &self.loads[gap * rich.nodes.dimensions]));
        // A new reload must leave a customer on its other side.
        let cut = |position: usize, load: f64| match route.get(position) {
            Some(&node) if !rich.nodes[node].is_reload => most - load,
            _ => f64::NEG_INFINITY,
        };
        let [delivery, collection, pair, after_reload, before_reload] = &mut self.rooms;
        let may_reload = has_singles && !kind.reloads.is_empty();
        pad(delivery, has_singles, loads().map(|(_, load)| load.ceiling(most) - load.peak_before));
        pad(
            collection,
            rich.rules.has(Rule::Collections),
            loads().map(|(_, load)| load.ceiling(most) - load.peak_after),
        );
        pad(
            pair,
            rich.nodes.has_pairs(),
            loads().map(|(_, load)| load.ceiling(most) - load.on_board),
        );
        let tails =
            loads().map(|(gap, load)| cut(gap.wrapping_sub(1), load.on_board - load.collected));
        pad(after_reload, may_reload, tails);
        pad(
            before_reload,
            may_reload,
            loads().map(|(gap, load)| cut(gap, load.peak_before - load.to_deliver)),
        );
    }

    /// Works out the loads in one dimension, and returns by how much the trips are over `most`.
    fn lay_loads(&mut self, rich: &Rich, route: &[u32], dimension: usize, most: f64) -> f64 {
        let goods = |stop: usize| rich.nodes.goods(route[stop])[dimension];
        let at = |gap: usize| gap * rich.nodes.dimensions + dimension;
        let (mut passing, mut excess) = (0.0, 0.0);
        for trip in rich.nodes.trips(route) {
            let stops = *trip.start()..*trip.end();
            let singles = if rich.nodes.has_singles() { &route[stops.clone()] } else { &[] };
            let to_deliver = rich.nodes.delivered(singles, dimension);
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
            excess += positive(peak - most);
        }
        excess
    }

    pub fn rooms(&self, room: Room) -> &[f64] {
        &self.rooms[room as usize]
    }

    /// What `task` adds to the excess of a vehicle that does not reload, going by the totals.
    #[inline(always)]
    pub fn overload_in_all(&self, rich: &Rich, kind: &Kind, task: u32) -> f64 {
        let goods = rich.nodes.goods(task);
        weighed(rich, kind, |at, most| {
            let (all, new) = (self.totals[at], goods[at]);
            let load = larger(all.delivered + new.delivered, all.collected + new.collected);
            load - larger(all.delivered, most)
        })
    }

    /// What the stop `node` adds to the excess in `gap`. That is infinite if the order of backhauls
    /// forbids it, and if a new reload leaves the stop's trip overloaded or another empty.
    pub fn overload_in(
        &self,
        rich: &Rich,
        kind: &Kind,
        (gap, node): (usize, u32),
        reload: Reload,
    ) -> f64 {
        let (loads, goods) = (&self.loads[gap * rich.nodes.dimensions..], rich.nodes.goods(node));
        let overload = weighed(rich, kind, |at, most| {
            let (load, new) = (loads[at], goods[at]);
            let (before, after, most) = match reload {
                Reload::Nowhere => (load.peak_before, load.peak_after, load.ceiling(most)),
                Reload::Before => {
                    (load.on_board - load.collected, load.peak_after - load.collected, most)
                }
                Reload::After => {
                    (load.peak_before - load.to_deliver, load.on_board - load.to_deliver, most)
                }
            };
            larger(before + new.delivered, after + new.collected) - most
        });
        let is_in_order = self.mixes.allow(rich, gap, node, reload);
        let is_allowed = is_in_order && (reload == Reload::Nowhere || overload == 0.0);
        if is_allowed { overload } else { f64::INFINITY }
    }

    /// What the goods of a pair add to the excess, by being on board in `gap`.
    #[inline(always)]
    pub fn overload_carrying(&self, rich: &Rich, kind: &Kind, gap: usize, pickup: u32) -> f64 {
        let (loads, goods) = (&self.loads[gap * rich.nodes.dimensions..], rich.nodes.goods(pickup));
        weighed(rich, kind, |at, most| {
            loads[at].on_board + goods[at].passed_on - loads[at].ceiling(most)
        })
    }
}

impl Load {
    /// The load up to which the trip's excess does not grow.
    #[inline(always)]
    fn ceiling(&self, capacity: f64) -> f64 {
        larger(larger(self.peak_before, self.peak_after), capacity)
    }
}

/// Summary what is `over` the capacity in each dimension.
#[inline(always)]
fn weighed(rich: &Rich, kind: &Kind, mut over: impl FnMut(usize, f64) -> f64) -> f64 {
    match kind.vehicle.capacity[..] {
        [most] => positive(over(0, most)),
        ref all => (all.iter().zip(&rich.load_weights).enumerate())
            .map(|(at, (&most, weight))| weight * positive(over(at, most)))
            .sum(),
    }
}

#[inline(always)]
fn pad(rooms: &mut Vec<f64>, is_needed: bool, values: impl Iterator<Item = f64>) {
    rooms.clear();
    if is_needed {
        rooms.extend(values);
        rooms.extend_from_slice(&[0.0; LANES - 1]);
    }
}
