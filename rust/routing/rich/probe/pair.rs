//! The places for a pickup and its drop-off.
//!
//! The two detours add up, unless they are in one gap. So the cheapest drop-off that is still to
//! come bounds each pickup, and the walk from a pickup towards its drop-off ends as soon as that
//! bound, the load, a window or the ride rules out the rest.

use smallvec::SmallVec;

use super::{Position, Probe};
use crate::routing::Window;
use crate::routing::rich::clock::Clock;
use crate::routing::rich::kind::Leg;
use crate::routing::rich::loading::common;
use crate::search::{Bid, Visit};

/// For each gap from the last backwards: what the drop-off's detour costs there, and at least from
/// there on.
type Dropoffs = SmallVec<[(f64, f64); 64]>;

/// The pickup in a gap of its own.
struct Picked {
    gap: usize,
    detour: Leg,
    /// What it adds at least, and the route until it reaches the next stop.
    least_added: f64,
    clock: Clock,
    /// How long the route had taken without waiting when the pickup was done.
    busy: f64,
}

impl Probe<'_> {
    pub(super) fn pair(&self, dropoff: Visit, bid: &mut Bid) {
        let (rich, pickup) = (self.rich, self.task);
        let [loading, unloading] = [pickup, dropoff].map(|node| self.kind.clock(rich, node));
        let (detours, direct) = (self.detours(pickup), self.leg(pickup, dropoff));
        // On a day with waves, a route cannot leave before it knows of the pair.
        let (known, mut dropoffs) = (rich.nodes[pickup].loading, Dropoffs::new());
        for (index, gap) in self.gaps().take_while(|(_, gap)| gap.before.ready <= loading.latest) {
            if loading.ready > gap.after.latest || !self.carries(index) {
                continue;
            }
            let there = self.leg(gap.from, pickup);
            let head = if known == Window::WHENEVER {
                Some(gap.before)
            } else {
                let (earlier, later) = self.loading_around(index);
                self.head(index, common(common(earlier, later), known))
            };
            let Some(clock) = head.and_then(|head| head.spend(there.time).then(loading)) else {
                continue;
            };

            let onward = self.leg(dropoff, gap.to);
            let detour = there + direct + onward - gap.leg;
            if self.least_added + self.least_for(detour) < bid.bound() {
                let served = clock.spend(direct.time).then(unloading);
                let whole = served.and_then(|clock| clock.spend(onward.time).then(gap.after));
                self.offer(bid, Position::Pair { gap: index, dropoff_gap: index }, detour, whole);
            }

            let least_added = self.least_added + detours.cost(gap);
            let onward = self.leg(pickup, gap.to);
            let (busy, clock) = (clock.busy, clock.spend(onward.time));
            if least_added < bid.bound() && clock.ready <= gap.after.latest {
                if dropoffs.is_empty() {
                    self.list_dropoffs(dropoff, index + 1, &mut dropoffs);
                }
                let detour = there + onward - gap.leg;
                let picked = Picked { gap: index, detour, least_added, clock, busy };
                self.walk(picked, dropoff, &dropoffs, bid);
            }
        }
    }

    fn list_dropoffs(&self, dropoff: Visit, first_gap: usize, dropoffs: &mut Dropoffs) {
        let (detours, stop) = (self.detours(dropoff), self.kind.clock(self.rich, dropoff));
        let mut least = f64::INFINITY;
        dropoffs.extend(self.tour.gaps[first_gap..].iter().rev().map(|gap| {
            let is_in_time = (gap.before.ready <= stop.latest) & (stop.ready <= gap.after.latest);
            let cost = if is_in_time { detours.cost(gap) } else { f64::INFINITY };
            least = if cost < least { cost } else { least };
            (cost, least)
        }));
    }

    /// Tries the drop-off in each later gap.
    #[inline(always)]
    fn walk(&self, picked: Picked, dropoff: Visit, dropoffs: &Dropoffs, bid: &mut Bid) {
        let (rich, gaps, mut clock) = (self.rich, &self.tour.gaps, picked.clock);
        let unloading = self.kind.clock(rich, dropoff);
        let max_ride = rich.nodes[dropoff].ride.map_or(f64::INFINITY, |(_, limit)| limit);
        for (index, gap) in gaps.iter().enumerate().skip(picked.gap + 1) {
            let (cost, least) = dropoffs[gaps.len() - 1 - index];
            if picked.least_added + least >= bid.bound() || !self.carries(index) {
                return;
            }
            let passed = self.tour.clock(rich, self.kind, index - 1).and_then(|at| clock.then(at));
            let is_in_time =
                |c: &Clock| c.ready <= unloading.latest && c.busy - picked.busy <= max_ride;
            let Some(passed) = passed.filter(is_in_time) else { return };
            if picked.least_added + cost < bid.bound() {
                let (there, onward) = (self.leg(gap.from, dropoff), self.leg(dropoff, gap.to));
                let served = passed.spend(there.time).then(unloading);
                let whole = served.and_then(|clock| clock.spend(onward.time).then(gap.after));
                let position = Position::Pair { gap: picked.gap, dropoff_gap: index };
                self.offer(bid, position, picked.detour + (there + onward - gap.leg), whole);
            }
            clock = passed.spend(gap.leg.time);
        }
    }

    #[inline(always)]
    fn carries(&self, gap: usize) -> bool {
        self.tour.cargo.carries(gap, self.rich.nodes.goods(self.task), &self.kind.vehicle.capacity)
    }

    #[inline(always)]
    fn least_for(&self, detour: Leg) -> f64 {
        let rates = &self.kind.vehicle.rates;
        rates.distance * detour.length + (rates.driving + rates.duration) * detour.time
    }
}
