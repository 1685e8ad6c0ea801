//! The places for a task of one stop, alone or with a new reload beside it.

use super::{Position, Probe};
use crate::routing::Window;
use crate::routing::rich::cargo::Reload;
use crate::routing::rich::clock::Clock;
use crate::routing::rich::loading::common;
use crate::routing::rich::tour::Gap;
use crate::search::Bid;

impl Probe<'_> {
    #[inline(always)]
    pub(super) fn single(&self, bid: &mut Bid) {
        let (task, visit) = (self.task, self.kind.clock(self.rich, self.task));
        let (detours, loading) = (self.detours(task), self.rich.nodes[task].loading);
        for (index, gap) in self.gaps() {
            // One branch, which is seldom taken, costs less than three that cannot be predicted.
            let is_promising = (self.least_added + detours.cost(gap) < bid.bound())
                & (gap.before.ready <= visit.latest)
                & (visit.ready <= gap.after.latest);
            if !is_promising || self.rich.loads_rise && !self.has_room(index, Reload::Nowhere) {
                continue;
            }
            let (earlier, later) = self.loading_around(index);
            let head = self.head(index, common(common(earlier, later), loading));
            let (there, onward) = (self.leg(gap.from, task), self.leg(task, gap.to));
            let served = head.and_then(|head| head.spend(there.time).then(visit));
            let whole = served.and_then(|clock| clock.spend(onward.time).then(gap.after));
            self.offer(bid, Position::Single { gap: index }, there + onward - gap.leg, whole);
        }
    }

    /// A new reload cuts a trip in two, and at a trip's end it makes a trip of the task alone.
    pub(super) fn with_reload(&self, bid: &mut Bid) {
        if self.tally.reloads >= self.kind.vehicle.limits.reloads {
            return;
        }
        let (visit, detours) = (self.kind.clock(self.rich, self.task), self.detours(self.task));
        let is_customer = |position: usize| {
            self.tour.nodes.get(position).is_some_and(|&node| !self.rich.nodes[node].is_reload())
        };
        for &reload in &self.kind.reloads {
            let by_depot = self.detours(reload);
            for (index, gap) in self.gaps() {
                // Two stops make a longer detour than either, where roads are sensible.
                let least = self.least_added + detours.cost(gap).max(by_depot.cost(gap));
                if !((least < bid.bound()) & (visit.ready <= gap.after.latest)) {
                    continue;
                }
                if is_customer(index.wrapping_sub(1)) && self.has_room(index, Reload::Before) {
                    self.offer_cut(bid, (index, gap), reload, Reload::Before);
                }
                if is_customer(index) && self.has_room(index, Reload::After) {
                    self.offer_cut(bid, (index, gap), reload, Reload::After);
                }
            }
        }
    }

    #[inline(always)]
    fn offer_cut(&self, bid: &mut Bid, (index, gap): (usize, &Gap), reload: u32, side: Reload) {
        let (task, own) = (self.task, self.rich.nodes[self.task].loading);
        let (earlier, later) = self.loading_around(index);
        let (nodes, loadings, position) = if side == Reload::Before {
            let position = Position::AfterReload { gap: index, reload };
            ([reload, task], (earlier, common(later, own)), position)
        } else {
            let position = Position::BeforeReload { gap: index, reload };
            ([task, reload], (common(earlier, own), later), position)
        };
        let legs = [self.leg(gap.from, nodes[0]), self.leg(nodes[0], nodes[1])];
        let onward = self.leg(nodes[1], gap.to);
        let whole = || {
            let mut clock = self.head(index, loadings.0)?;
            for (node, leg) in nodes.into_iter().zip(legs) {
                let stop = self.kind.clock(self.rich, node);
                let stop = if node == reload { stop.within(loadings.1)? } else { stop };
                clock = clock.spend(leg.time).then(stop)?;
            }
            clock.spend(onward.time).then(gap.after)
        };
        self.offer(bid, position, legs[0] + legs[1] + onward - gap.leg, whole());
    }

    #[inline(always)]
    fn has_room(&self, gap: usize, reload: Reload) -> bool {
        self.tour.cargo.takes(self.rich, &self.kind.vehicle.capacity, (gap, self.task), reload)
    }

    /// When the goods for the trip's stops before a gap may be loaded, and those after it.
    #[inline(always)]
    pub(super) fn loading_around(&self, gap: usize) -> (Window, Window) {
        let stage = self.tour.stages.get(gap);
        stage.map_or((Window::WHENEVER, Window::WHENEVER), |stage| (stage.before, stage.after))
    }

    /// The route until a gap, were its trip loaded within `window`.
    #[inline(always)]
    pub(super) fn head(&self, gap: usize, window: Window) -> Option<Clock> {
        self.tour.stages.get(gap).map_or(Some(self.tour.gaps[gap].before), |at| at.head(window))
    }
}
