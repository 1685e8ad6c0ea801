//! Finds the places for a task in one tour. Each is screened by its detour, and then judged in
//! constant time by the stretches on either side.

mod pair;
mod position;
mod single;

pub use position::Position;

use super::Rich;
use super::clock::Clock;
use super::kind::{Kind, Leg, Tally};
use super::price::full_price;
use super::tour::{Gap, Tour};
use crate::routing::roads::Arcs;
use crate::search::{Bid, Resource, Task};

struct Probe<'a> {
    rich: &'a Rich,
    kind: &'a Kind,
    tour: &'a Tour,
    task: Task,
    /// The tour's with the task, but no detour for it, and the least that this adds to the cost.
    tally: Tally,
    least_added: f64,
    in_full: bool,
}

/// What the detours by way of one node cost at least.
#[derive(Clone, Copy)]
struct Detours<'a> {
    node: u32,
    lengths: Arcs<'a>,
    per_length: f64,
    /// `None` if time is free, or goes with the length.
    times: Option<Arcs<'a>>,
    per_time: f64,
    slowness: f64,
}

/// Unless `in_full`, the offers go by merged windows, and leave out breaks, rides and the rule.
#[inline]
pub fn probe(rich: &Rich, tour: &Tour, task: Task, bid: &mut Bid, in_full: bool) {
    let (kind, node) = (&rich.kinds[tour.kind], &rich.nodes[task]);
    let has_room = || tour.cargo.may_take(rich.nodes.goods(task), &kind.vehicle.capacity);
    if tour.gaps.is_empty() || kind.reloads.is_empty() && !has_room() || !kind.may_serve(node) {
        return;
    }
    let mut tally = kind.counting(rich, tour.tally, task);
    if let Some(second) = node.second.filter(|&second| kind.may_serve(&rich.nodes[second])) {
        tally = kind.counting(rich, tally, second);
    } else if node.second.is_some() {
        return;
    }
    let least_added = kind.cost(&tally, tally.driven.time + tally.handling) - tour.cost();
    let probe = Probe { rich, kind, tour, task, tally, least_added, in_full };
    match node.second {
        Some(second) => probe.pair(second, bid),
        None if kind.reloads.is_empty() => probe.single(bid),
        None => {
            probe.single(bid);
            probe.with_reload(bid);
        }
    }
}

/// What `task` would add at `position` by all rules, if that can be less than `bound`.
#[inline(never)]
pub fn added_by(rich: &Rich, tour: &Tour, task: Task, at: Position, bound: f64) -> Option<f64> {
    let additions = at.additions(rich, task);
    Some(full_price(rich, tour, &additions, tour.cost() + bound)? - tour.cost())
}

impl<'a> Probe<'a> {
    /// The gaps that are not locked, with their numbers.
    #[inline(always)]
    fn gaps(&self) -> impl Iterator<Item = (usize, &'a Gap)> {
        (self.tour.locked..).zip(&self.tour.gaps[self.tour.locked..])
    }

    #[inline(always)]
    fn detours(&self, node: u32) -> Detours<'a> {
        let (roads, vehicle) = (self.kind.roads(self.rich), &self.kind.vehicle);
        let (per_time, slowness) =
            (vehicle.rates.driving + vehicle.rates.duration, vehicle.slowness);
        let times = roads.timed_arcs(node);
        let folded = if times.is_none() { per_time * roads.pace * slowness } else { 0.0 };
        let (lengths, times) = (roads.arcs(node), times.filter(|_| per_time > 0.0));
        Detours {
            node,
            lengths,
            per_length: vehicle.rates.distance + folded,
            times,
            per_time,
            slowness,
        }
    }

    #[inline(always)]
    fn leg(&self, from: impl Into<Option<u32>>, to: impl Into<Option<u32>>) -> Leg {
        self.kind.leg(self.rich, from.into(), to.into())
    }

    /// Offers a position that adds `detour` to the drives, and gives the route the clock `whole`.
    #[inline(always)]
    fn offer(&self, bid: &mut Bid, position: Position, detour: Leg, whole: Option<Clock>) {
        let tally = Tally { driven: self.tally.driven + detour, ..self.tally };
        let cost = whole.and_then(|whole| self.kind.cost_within_limits(&tally, whole.duration()));
        let Some(mut added) = cost.map(|cost| cost - self.tour.cost()) else { return };
        if self.in_full && added < bid.bound() {
            let in_full = added_by(self.rich, self.tour, self.task, position, bid.bound());
            added = in_full.unwrap_or(f64::INFINITY);
        }
        bid.offer(position.into(), added);
    }
}

impl Detours<'_> {
    #[inline(always)]
    fn cost(&self, gap: &Gap) -> f64 {
        let (from, to) = (gap.from.unwrap_or(self.node), gap.to.unwrap_or(self.node));
        let (there, onward) = self.lengths.via(from, to);
        let by_length = self.per_length * (there + onward - gap.leg.length);
        let Some((there, onward)) = self.times.map(|times| times.via(from, to)) else {
            return by_length;
        };
        by_length + self.per_time * (self.slowness * (there + onward) - gap.leg.time)
    }
}
