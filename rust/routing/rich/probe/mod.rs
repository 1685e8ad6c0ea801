//! Finds the places for a task, in up to three stages. The scan bounds what each gap costs. Those
//! that could win are judged in constant time, by the segments on either side. Where that is not
//! the whole truth, those that still could are priced in full.

mod offers;
mod pair;
mod position;
mod single;
mod trial;
mod views;

pub use position::Position;

use std::cell::Cell;

use super::Rich;
use super::price::full_price;
use super::rules::{Demand, Rule};
use super::tour::Tour;
use crate::search::{BestInsertion, Guide, Place, Resource, Task, Violation};
use offers::{Offers, Shortlist};

/// Once some place is found, no more than so many others are priced in full.
const MOST_FULL_PRICES: usize = 12;

/// The work of the parts that some probes have, and others do not.
mod work {
    /// A scan beyond the first, and each gap that it lists.
    pub const SCAN: u64 = 40;
    pub const LISTED: u64 = 1;
    pub const TRIAL: u64 = 15;
}

struct Probe<'a> {
    rich: &'a Rich,
    tours: &'a [Tour],
    task: Task,
    work: Cell<u64>,
}

pub fn probe(rich: &Rich, tours: &[Tour], among: &[usize], task: Task, best: &mut BestInsertion) {
    let probe = Probe { rich, tours, task, work: Cell::new(0) };
    if rich.rules.ask(Demand::FullPrices) {
        probe.in_full(among, best);
    } else {
        probe.places(among, best);
    }
    best.charge(probe.work.get());
}

impl Probe<'_> {
    /// Offers the places that the segments allow, at the costs that they give.
    fn places(&self, among: &[usize], offers: &mut impl Offers) {
        let kind = |&id: &usize| self.tours[id].kind(self.rich);
        let drive_alike =
            |a: &_, b: &_| self.rich.rules.all_drive_alike || kind(a).drives_like(kind(b));
        let second = self.rich.nodes[self.task].second;
        for alike in among.chunk_by(drive_alike) {
            match second {
                Some(dropoff) => self.pair(alike, dropoff, offers),
                None => self.single(alike, offers),
            }
        }
        if self.rich.rules.has(Rule::Reloads) && second.is_none() {
            let reload_alike = |a: &_, b: &_| drive_alike(a, b) && kind(a).reloads_like(kind(b));
            let needy = self.needing_a_reload(among);
            needy.chunk_by(reload_alike).for_each(|alike| self.with_reload(alike, offers));
        }
    }

    /// Prices places as whole routes. The one that is best by the segments usually costs just that,
    /// and no other is then priced.
    fn in_full(&self, among: &[usize], best: &mut BestInsertion) {
        let mut quick = BestInsertion::below(best.bound());
        self.places(among, &mut quick);
        let Some(first) = quick.found() else { return };
        self.price(first, best);
        if best.bound() - self.noise(first.resource) <= first.cost {
            return;
        }
        let mut others = Shortlist::below(best.bound());
        self.places(among, &mut others);
        let mut left = MOST_FULL_PRICES;
        for place in others.cheapest_first(|id| self.tours[id].track.len() + MOST_FULL_PRICES) {
            if left == 0 || place.cost >= best.bound() - self.noise(place.resource) {
                break;
            }
            if (place.resource, place.position) != (first.resource, first.position) {
                left -= usize::from(best.found().is_some());
                self.price(place, best);
            }
        }
    }

    #[inline(never)]
    fn price(&self, Place { resource, position, .. }: Place, best: &mut BestInsertion) {
        let (rich, tour, at) = (self.rich, &self.tours[resource], Position::from(position));
        let load = tour.violation().load + at.overload(rich, tour, self.task);
        let additions = at.additions(rich, self.task);
        if let Some(price) =
            full_price(rich, tour, &additions, tour.cost() + best.bound(), &self.work)
        {
            let penalty = Violation { load, time: price.late }.penalty(tour.summary.rates);
            best.turn_to(resource);
            best.offer(position, price.cost + penalty - tour.cost());
        }
    }

    /// By how much two ways of working out one cost may differ. Among many orders at one address,
    /// hundreds of places tie but for this.
    fn noise(&self, id: usize) -> f64 {
        1e-12 * (self.tours[id].cost() + self.rich.geography.mean_link())
    }

    fn charge(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }
}
