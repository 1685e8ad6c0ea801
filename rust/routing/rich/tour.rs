//! One route of one vehicle, with the stretches before and after each gap.

use super::Rich;
use super::cargo::Cargo;
use super::clock::Clock;
use super::kind::{Kind, Leg, Tally};
use super::loading::{Stage, common, loading_for};
use super::price::full_price;
use crate::routing::Window;
use crate::search::{Resource, Visit};

#[derive(Default)]
pub struct Tour {
    pub(super) kind: usize,
    /// The locked stops, then the visits.
    pub(super) nodes: Vec<u32>,
    pub(super) locked: usize,
    /// One before each node, and one after the last. An infeasible tour has none.
    pub(super) gaps: Vec<Gap>,
    /// For each gap, if any goods have a time of release.
    pub(super) stages: Vec<Stage>,
    pub(super) cargo: Cargo,
    pub(super) tally: Tally,
    cost: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// `None` at an open end of the route.
    pub from: Option<u32>,
    pub to: Option<u32>,
    pub leg: Leg,
    /// From the start until leaving `from`, and from reaching `to` until the end.
    pub before: Clock,
    pub after: Clock,
}

/// New nodes, each with the gap that it goes into, in order.
pub(super) type Additions<'a> = &'a [(usize, u32)];

impl Resource for Tour {
    #[inline]
    fn visits(&self) -> &[Visit] {
        &self.nodes[self.locked..]
    }

    #[inline]
    fn cost(&self) -> f64 {
        self.cost
    }

    fn in_use(&self) -> bool {
        !self.nodes.is_empty()
    }
}

impl Clone for Tour {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Keeps the arrays' memory, so that the trail does not allocate.
    fn clone_from(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.gaps.clone_from(&other.gaps);
        self.stages.clone_from(&other.stages);
        self.cargo.copy(&other.cargo);
        (self.kind, self.locked) = (other.kind, other.locked);
        (self.tally, self.cost) = (other.tally, other.cost);
    }
}

impl Tour {
    /// The checker allows a hair more than the search. Locked stops that use it take no others.
    pub(super) fn new(rich: &Rich, kind: usize) -> Self {
        let nodes = rich.kinds[kind].locked.clone();
        let mut tour = Self { kind, locked: nodes.len(), nodes, ..Self::default() };
        let _or_it_has_no_gaps = tour.refresh(rich);
        tour
    }

    pub(super) fn add(&mut self, rich: &Rich, additions: Additions) {
        additions.iter().rev().for_each(|&(gap, node)| self.nodes.insert(gap, node));
        let _as_probed = self.refresh(rich);
    }

    #[must_use]
    pub(super) fn fill(&mut self, rich: &Rich, visits: &[Visit]) -> bool {
        self.nodes.truncate(self.locked);
        self.nodes.extend_from_slice(visits);
        if rich.has_reloads {
            self.drop_idle_reloads(rich);
        }
        let kind = &rich.kinds[self.kind];
        let is_allowed = |visit: &Visit| match &rich.nodes[*visit] {
            node if node.is_reload() => kind.reloads.contains(visit),
            node => kind.may_serve(node),
        };
        self.visits().iter().all(is_allowed)
            && (!rich.nodes.has_pairs() || rich.nodes.are_whole(visits))
            && self.refresh(rich)
    }

    /// Those that end a trip with no stop, or start one.
    fn drop_idle_reloads(&mut self, rich: &Rich) {
        let (mut position, mut is_at_depot) = (0, true);
        self.nodes.retain(|&node| {
            let is_reload = rich.nodes[node].is_reload();
            position += 1;
            !(std::mem::replace(&mut is_at_depot, is_reload) && is_reload && position > self.locked)
        });
        if is_at_depot && self.nodes.len() > self.locked {
            self.nodes.pop();
        }
    }

    /// Works everything out from the nodes, and says whether the route is feasible.
    #[must_use]
    fn refresh(&mut self, rich: &Rich) -> bool {
        let cost = self.work_out(rich, &rich.kinds[self.kind]);
        match cost {
            Some(cost) => self.cost = cost,
            None => self.gaps.clear(),
        }
        cost.is_some()
    }

    fn work_out(&mut self, rich: &Rich, kind: &Kind) -> Option<f64> {
        self.cargo.lay(rich, &self.nodes, &kind.vehicle.capacity).then_some(())?;
        let duration = self.lay_gaps(rich, kind)?;
        if rich.has_releases {
            self.lay_stages(rich, kind)?;
        }
        match self.nodes[..] {
            [] => Some(0.0),
            _ if rich.is_simple => kind.cost_within_limits(&self.tally, duration),
            _ => full_price(rich, self, &[], f64::INFINITY),
        }
    }

    /// The route's least duration going by merged windows, unless even those are missed.
    fn lay_gaps(&mut self, rich: &Rich, kind: &Kind) -> Option<f64> {
        let mut before = kind.departure().within(loading_for(rich, self.nodes.iter().copied()))?;
        let mut after = Clock::stop(f64::MIN, kind.vehicle.shift.closes, 0.0);
        let (mut from, mut tally) = (kind.start, Tally::default());
        self.gaps.clear();
        for (position, &node) in self.nodes.iter().enumerate() {
            let leg = kind.leg(rich, from, Some(node));
            self.gaps.push(Gap { from, to: Some(node), leg, before, after });
            tally = kind.counting(rich, Tally { driven: tally.driven + leg, ..tally }, node);
            before = before.spend(leg.time).then(self.clock(rich, kind, position)?)?;
            from = Some(node);
        }
        // An unused vehicle does not drive from its start to its end.
        let leg = kind.leg(rich, from, kind.end.filter(|_| !self.nodes.is_empty()));
        self.gaps.push(Gap { from, to: kind.end, leg, before, after });
        self.tally = Tally { driven: tally.driven + leg, ..tally };
        let whole = before.spend(leg.time).then(after)?;
        for position in (0..self.nodes.len()).rev() {
            let onward = self.gaps[position + 1].leg.time;
            after = self.clock(rich, kind, position)?.spend(onward).then(after)?;
            self.gaps[position].after = after;
        }
        Some(whole.duration())
    }

    fn lay_stages(&mut self, rich: &Rich, kind: &Kind) -> Option<()> {
        let mut stage = Stage::first(Clock::FREE, kind.departure());
        self.stages.clear();
        for (&node, gap) in self.nodes.iter().zip(&self.gaps) {
            self.stages.push(stage);
            if rich.nodes[node].is_reload() {
                stage = Stage::first(gap.before.spend(gap.leg.time), kind.clock(rich, node));
            } else {
                stage.since = stage.since.spend(gap.leg.time).then(kind.clock(rich, node))?;
                stage.before = common(stage.before, rich.nodes[node].loading);
            }
        }
        self.stages.push(stage);
        let mut after = Window::WHENEVER;
        for (&node, stage) in self.nodes.iter().zip(&mut self.stages).rev() {
            let node = &rich.nodes[node];
            after = if node.is_reload() { Window::WHENEVER } else { common(after, node.loading) };
            stage.after = after;
        }
        Some(())
    }

    /// Of the stop at `position`. A reload waits for the goods of its trip.
    #[inline(always)]
    pub(super) fn clock(&self, rich: &Rich, kind: &Kind, position: usize) -> Option<Clock> {
        let (node, ahead) = (self.nodes[position], &self.nodes[position + 1..]);
        if rich.has_releases && rich.nodes[node].is_reload() {
            return kind.clock(rich, node).within(loading_for(rich, ahead.iter().copied()));
        }
        Some(kind.clock(rich, node))
    }
}
