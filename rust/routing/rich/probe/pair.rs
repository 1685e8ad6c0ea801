//! The places for a pickup and its drop-off.
//!
//! The two detours add up, unless they are in one gap. So the cheapest drop-off that is still to
//! come bounds each pickup, and the walk from a pickup towards its drop-off ends as soon as that
//! bound, the load, a window or the ride rules out the rest.

use smallvec::SmallVec;

use super::offers::Offers;
use super::trial::Trial;
use super::views::{AFFORDABLE, NewStops};
use super::{Position, Probe, work};
use crate::routing::Sums;
use crate::routing::rich::goods::Room;
use crate::routing::rich::rules::releases::common;
use crate::routing::rich::tour::Tour;
use crate::routing::roads::lenient;
use crate::routing::scan::Sheet;
use crate::routing::segment::{larger, smaller};
use crate::search::{Guide, Visit};

/// What the scan has found in one tour, from its first gap that is not locked.
#[derive(Clone, Copy)]
struct ScannedTour<'s> {
    id: usize,
    first_gap: usize,
    /// The least that each stop costs in each gap. Both hold the cost of entering the tour.
    pickups: &'s [f64],
    dropoffs: &'s [f64],
}

/// A gap for the pickup, and the least that the pair then costs.
#[derive(Clone, Copy)]
struct PickupGap<'s> {
    row: ScannedTour<'s>,
    at: usize,
    least: f64,
}

impl Probe<'_> {
    pub(super) fn pair(&self, among: &[usize], dropoff: Visit, offers: &mut impl Offers) {
        let (rich, pickup, like) = (self.rich, self.task, (self.tours, among[0]));
        if let Some(new_stops) = NewStops::of(rich, like, pickup, (pickup, Some(dropoff))) {
            self.in_one_gap(&new_stops.needing(Room::Pair), among, offers, |tour, gap| {
                let position = Position::Pair { gap, dropoff_gap: gap };
                let trial = self.picked_up(tour, gap)?.visit(dropoff);
                Some((position, trial.finish(gap, position.overload(rich, tour, pickup))?))
            });
        }
        let [Some(first), Some(mut second)] =
            [pickup, dropoff].map(|node| NewStops::of(rich, like, pickup, (node, None)))
        else {
            return;
        };
        (second.tally, second.pays_fee) = (Sums::default(), false);
        let (mut pickups, mut dropoffs) = (Sheet::default(), Sheet::default());
        let (first, bound) = (first.needing(Room::Pair), smaller(offers.bound(), AFFORDABLE));
        rich.scan.list(&first.insertion, &first, among, bound, &mut pickups);
        let is_open = |(_, _, costs): &(usize, usize, &[f64])| {
            costs[..costs.len() - 1].iter().any(|&cost| cost < bound)
        };
        let open: SmallVec<[usize; 16]> = pickups.rows().filter(is_open).map(|row| row.0).collect();
        rich.scan.list(&second.insertion, &second, &open, f64::MAX, &mut dropoffs);
        self.charge(2 * work::SCAN + work::LISTED * (pickups.size() + 2 * dropoffs.size()) as u64);

        let mut starts = SmallVec::<[PickupGap; 32]>::new();
        let mut listed = pickups.rows();
        for (id, first_gap, dropoffs) in dropoffs.rows() {
            let Some((_, _, pickups)) = listed.find(|row| row.0 == id) else { break };
            self.list_starts(ScannedTour { id, first_gap, pickups, dropoffs }, bound, &mut starts);
        }
        // With the best first, most of the others need no walk.
        let best = (0..starts.len()).min_by(|&a, &b| starts[a].least.total_cmp(&starts[b].least));
        let Some(best) = best else { return };
        starts[..=best].rotate_right(1);
        for start in starts {
            if start.least + self.noise(start.row.id) < offers.bound() {
                self.walk(start, dropoff, offers);
            }
        }
    }

    /// Lists the gaps where the pickup could win. It goes backwards, since of equal places, the
    /// shortest ride leaves the most room.
    #[inline(always)]
    fn list_starts<'s>(
        &self,
        row: ScannedTour<'s>,
        bound: f64,
        starts: &mut SmallVec<[PickupGap<'s>; 32]>,
    ) {
        let (tour, need) = (&self.tours[row.id], self.rich.nodes.goods(self.task)[0].passed_on);
        let (entry, rooms) =
            (tour.summary.margins.entry, &tour.cargo.rooms(Room::Pair)[row.first_gap..]);
        let (may_overload, mut later) = (tour.summary.rates.load.is_finite(), f64::INFINITY);
        let (guide, stops) = (&self.rich.geography, &tour.track.stops()[row.first_gap..]);
        let hub = guide.crowd(self.task);
        // Of many pickups at one hub, it may as well be the last.
        let can_wait = |at: usize| {
            hub.is_some()
                && stops.get(at).is_some_and(|&next| guide.crowd(next) == hub)
                && row.pickups.get(at + 1).is_some_and(|&cost| cost <= row.pickups[at])
        };
        for at in (0..row.pickups.len()).rev() {
            let least = row.pickups[at] + (later - entry);
            if least < bound && !can_wait(at) {
                starts.push(PickupGap { row, at, least });
            }
            let is_passable = may_overload | (need <= rooms[at]);
            later = if is_passable { smaller(row.dropoffs[at], later) } else { f64::INFINITY };
        }
    }

    /// Tries the drop-off in each later gap that could win.
    fn walk(
        &self,
        PickupGap { row, at, .. }: PickupGap,
        dropoff: Visit,
        offers: &mut impl Offers,
    ) -> Option<()> {
        let (rich, tour, gap) = (self.rich, &self.tours[row.id], row.first_gap + at);
        let (kind, rates) = (tour.kind(rich), tour.summary.rates);
        let (so_far, noise) = (row.pickups[at] - tour.summary.margins.entry, self.noise(row.id));
        let could_win =
            |least: f64, bound: f64| so_far + least + noise < smaller(bound, AFFORDABLE);
        let mut last = row.dropoffs.iter().rposition(|&least| could_win(least, offers.bound()))?;
        let picked = self.picked_up(tour, gap)?;
        let max_ride = lenient(rich.nodes[self.task].stop.rides.onward);
        let mut overload = tour.cargo.overload_carrying(rich, kind, gap, self.task);
        let (mut trial, mut at) = (picked.rejoin(gap)?, at + 1);
        self.charge(work::TRIAL);
        while at <= last {
            let later = row.first_gap + at;
            overload = larger(overload, tour.cargo.overload_carrying(rich, kind, later, self.task));
            let is_forbidden = (overload > 0.0) & rates.load.is_infinite()
                | (trial.timing.warp > 0.0) & rates.time.is_infinite()
                | (trial.timing.busy - picked.timing.busy > max_ride);
            (!is_forbidden).then_some(())?;
            if could_win(row.dropoffs[at], offers.bound()) {
                self.charge(work::TRIAL);
                if let Some(cost) = trial.turn_off(later).visit(dropoff).finish(later, overload) {
                    let position = Position::Pair { gap, dropoff_gap: later };
                    offers.take(self.place(row.id, position, cost, so_far + row.dropoffs[at]));
                }
                let rest = &row.dropoffs[..=last];
                last = rest.iter().rposition(|&least| could_win(least, offers.bound()))?;
            }
            (at < last).then_some(())?;
            self.charge(work::TRIAL / 4);
            (trial, at) = (trial.follow(later)?, at + 1);
        }
        Some(())
    }

    /// Follows the tour until `gap`, and makes the pickup. With waves, the route cannot leave
    /// before it knows of the pair.
    #[inline(always)]
    fn picked_up<'t>(&'t self, tour: &'t Tour, gap: usize) -> Option<Trial<'t>> {
        let (earlier, later) = tour.loading_around(gap);
        let loading = common(common(earlier, later), self.rich.nodes[self.task].loading);
        Some(Trial::until(self.rich, tour, gap, loading)?.visit(self.task))
    }
}
