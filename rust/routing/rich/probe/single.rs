//! The places for a task of one stop, alone or with a new reload beside it.

use smallvec::SmallVec;

use super::offers::Offers;
use super::trial::Trial;
use super::views::{AFFORDABLE, NewStops};
use super::{Position, Probe, work};
use crate::routing::rich::goods::Room;
use crate::routing::rich::rules::releases::common;
use crate::routing::rich::rules::{Demand, Rule};
use crate::routing::rich::tour::Tour;
use crate::routing::scan::Sheet;
use crate::routing::segment::{larger, smaller};
use crate::search::{BestInsertion, Place, Resource, Violation};

/// Of more depots than this, a new reload is tried only at those nearest to the task.
const DEPOTS: usize = 3;

impl Probe<'_> {
    #[inline(always)]
    pub(super) fn single(&self, among: &[usize], offers: &mut impl Offers) {
        let (rich, task) = (self.rich, self.task);
        let Some(mut new_stops) = NewStops::of(rich, (self.tours, among[0]), task, (task, None))
        else {
            return;
        };
        if !rich.rules.ask(Demand::Segments) {
            let (floor, bound) = offers.limits();
            let mut best = BestInsertion::between(floor, smaller(bound, AFFORDABLE));
            rich.scan.cheapest(&new_stops.insertion, &new_stops, among, &mut best);
            return best.found().into_iter().for_each(|place| offers.take(place));
        }
        if rich.rules.ask(Demand::RisingLoads) {
            new_stops = new_stops.needing(Room::for_single(rich.nodes.goods(task)[0]));
        }
        if rich.rules.ask(Demand::Moments) {
            return self.in_traffic(&new_stops, among, offers);
        }
        self.in_one_gap(&new_stops, among, offers, |tour, gap| {
            let (position, (earlier, later)) = (Position::Single { gap }, tour.loading_around(gap));
            let loading = common(common(earlier, later), rich.nodes[task].loading);
            let trial = Trial::until(rich, tour, gap, loading)?.visit(task);
            Some((position, trial.finish(gap, position.overload(rich, tour, task))?))
        });
    }

    #[inline(never)]
    fn in_traffic(&self, new_stops: &NewStops, among: &[usize], offers: &mut impl Offers) {
        self.in_one_gap(new_stops, among, offers, |tour, gap| {
            let position = Position::Single { gap };
            let cost = tour.in_traffic(self.rich, gap, self.task)?;
            let overload =
                Violation { load: position.overload(self.rich, tour, self.task), time: 0.0 };
            Some((position, cost + overload.penalty(tour.summary.rates)))
        });
    }

    /// Picks the tours in which a new reload is worth trying: those that lack the room, and that no
    /// empty vehicle can relieve.
    pub(super) fn needing_a_reload(&self, among: &[usize]) -> SmallVec<[usize; 16]> {
        let (rich, tours) = (self.rich, self.tours);
        let empty = among.iter().map(|&id| &tours[id]).filter(|tour| !tour.in_use());
        let reliefs = empty.filter(|tour| tour.kind(rich).can_be_relieved);
        let reliefs = SmallVec::<[usize; 8]>::from_iter(reliefs.map(|tour| tour.summary.kind));
        // Under these rules, a reload can help a route that has the room by its totals.
        let helped =
            [Rule::Collections, Rule::Pairs, Rule::Releases, Rule::Rides, Rule::LightBreaks];
        let is_for_room_alone = !rich.rules.has_any(helped);
        let is_needy = |&id: &usize| {
            let (tour, kind) = (&tours[id], tours[id].kind(rich));
            (tour.in_use() && !kind.reloads.is_empty() && !reliefs.contains(&tour.summary.kind))
                && (!is_for_room_alone || tour.cargo.overload_in_all(rich, kind, self.task) > 0.0)
        };
        among.iter().copied().filter(is_needy).collect()
    }

    /// Offers the places with a new reload beside the task. That cuts a trip in two, or at a trip's
    /// end makes a trip of the task alone.
    pub(super) fn with_reload(&self, among: &[usize], offers: &mut impl Offers) {
        let (rich, task, like) = (self.rich, self.task, (self.tours, among[0]));
        let own = rich.nodes[task].loading;
        let gaps: usize = among.iter().map(|&id| 8 + self.tours[id].track.len()).sum();
        for reload in self.nearest_depots(&self.tours[among[0]]) {
            self.charge(2 * work::SCAN + gaps as u64);
            if let Some(new_stops) = NewStops::of(rich, like, task, (reload, Some(task))) {
                let new_stops = new_stops.needing(Room::AfterReload);
                self.in_one_gap(&new_stops, among, offers, |tour, gap| {
                    let (earlier, later) = tour.loading_around(gap);
                    let trial = Trial::until(rich, tour, gap, earlier)?;
                    let trial = trial.reload(reload, common(later, own))?.visit(task);
                    let position = Position::AfterReload { gap, reload };
                    Some((position, trial.finish(gap, position.overload(rich, tour, task))?))
                });
            }
            if let Some(new_stops) = NewStops::of(rich, like, task, (task, Some(reload))) {
                let new_stops = new_stops.needing(Room::BeforeReload);
                self.in_one_gap(&new_stops, among, offers, |tour, gap| {
                    let (earlier, later) = tour.loading_around(gap);
                    let trial = Trial::until(rich, tour, gap, common(earlier, own))?;
                    let trial = trial.visit(task).reload(reload, later)?;
                    let position = Position::BeforeReload { gap, reload };
                    Some((position, trial.finish(gap, position.overload(rich, tour, task))?))
                });
            }
        }
    }

    fn nearest_depots(&self, tour: &Tour) -> SmallVec<[u32; DEPOTS]> {
        let kind = tour.kind(self.rich);
        if kind.reloads.len() <= DEPOTS {
            return SmallVec::from_slice(&kind.reloads);
        }
        self.charge(2 * kind.reloads.len() as u64);
        let mut nearest = [(f64::INFINITY, kind.reloads[0]); DEPOTS - 1];
        for &depot in &kind.reloads {
            let mut next = (kind.roads(self.rich).length(depot, self.task), depot);
            for known in &mut nearest {
                if next.0 < known.0 {
                    std::mem::swap(known, &mut next);
                }
            }
        }
        nearest.iter().map(|&(_, depot)| depot).collect()
    }

    /// Offers the places that keep the new stops in one gap, at the cost that `judge` gives. The
    /// gap that the scan finds cheapest usually costs just that, and no other is then judged.
    #[inline(always)]
    pub(super) fn in_one_gap<O: Offers>(
        &self,
        new_stops: &NewStops,
        among: &[usize],
        offers: &mut O,
        judge: impl Fn(&Tour, usize) -> Option<(Position, f64)>,
    ) {
        let offer = |offers: &mut O, id: usize, gap: usize, least: f64| {
            self.charge(work::TRIAL);
            if let Some((position, cost)) = judge(&self.tours[id], gap) {
                offers.take(self.place(id, position, cost, least));
            }
        };
        let mut first = BestInsertion::below(smaller(offers.bound(), AFFORDABLE));
        if !O::TAKES_ALL {
            self.rich.scan.cheapest(&new_stops.insertion, new_stops, among, &mut first);
            let Some(Place { resource, position: gap, cost }) = first.found() else { return };
            offer(offers, resource, gap, cost);
            if offers.bound() - self.noise(resource) <= cost {
                return;
            }
        }
        let (mut sheet, judged) =
            (Sheet::default(), first.found().map(|at| (at.resource, at.position)));
        self.rich.scan.list(
            &new_stops.insertion,
            new_stops,
            among,
            smaller(offers.bound(), AFFORDABLE),
            &mut sheet,
        );
        self.charge(work::SCAN + work::LISTED * sheet.size() as u64);
        for (id, first_gap, costs) in sheet.rows() {
            let noise = self.noise(id);
            for (gap, &least) in (first_gap..).zip(costs) {
                if least + noise < smaller(offers.bound(), AFFORDABLE) && judged != Some((id, gap))
                {
                    offer(offers, id, gap, least);
                }
            }
        }
    }

    /// Makes an offer. With soft windows, the scan's bound may know more than the segments do, so
    /// the higher counts.
    #[inline(always)]
    pub(super) fn place(
        &self,
        resource: usize,
        position: Position,
        cost: f64,
        least: f64,
    ) -> Place {
        let cost = if self.rich.rules.has(Rule::Lateness) { larger(least, cost) } else { cost };
        Place { resource, position: position.into(), cost }
    }
}
