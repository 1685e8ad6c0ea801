//! Who takes the places that the segments allow.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::search::{BestInsertion, Place};

pub trait Offers {
    /// Whether it wants more than the cheapest.
    const TAKES_ALL: bool;

    /// Returns the costs between which a place is taken.
    fn limits(&self) -> (f64, f64);

    fn take(&mut self, place: Place);

    fn bound(&self) -> f64 {
        self.limits().1
    }
}

impl Offers for BestInsertion {
    const TAKES_ALL: bool = false;

    fn limits(&self) -> (f64, f64) {
        (self.floor(), BestInsertion::bound(self))
    }

    fn take(&mut self, Place { resource, position, cost }: Place) {
        self.turn_to(resource);
        self.offer(position, cost);
    }
}

pub struct Shortlist {
    bound: f64,
    places: SmallVec<[Place; 32]>,
}

impl Shortlist {
    pub fn below(bound: f64) -> Self {
        Self { bound, places: SmallVec::new() }
    }

    /// Returns the places, but no more than `most` for each route. A pair has thousands in a long
    /// one.
    pub fn cheapest_first(mut self, most: impl Fn(usize) -> usize) -> impl Iterator<Item = Place> {
        self.places.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        if self.places.spilled() {
            let mut counts = FxHashMap::default();
            self.places.retain(|place| {
                let count = counts.entry(place.resource).or_insert(0);
                *count += 1;
                *count <= most(place.resource)
            });
        }
        self.places.into_iter()
    }
}

impl Offers for Shortlist {
    const TAKES_ALL: bool = true;

    fn limits(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, self.bound)
    }

    fn take(&mut self, place: Place) {
        if place.cost < self.bound {
            self.places.push(place);
        }
    }
}
