//! Plays a day wave by wave.

use std::ops::Range;

use super::decide::Wave;
use super::{Day, Dispatcher, Effort, Fleet, Means, Outlook, Trip};

#[derive(Default)]
pub struct Played {
    pub trips: Vec<Trip>,
    /// Of each order at each wave at which it was given a price.
    pub outlooks: Vec<Outlook>,
    pub work: u64,
    pub insertions: u64,
}

impl Dispatcher<'_> {
    /// Decides these waves in turn. The stops that are `gone` have left before, as has `fleet`.
    pub fn play(&self, waves: Range<usize>, gone: &[usize], fleet: Fleet, means: Means) -> Played {
        let mut played = Played::default();
        played.trips = in_turn(self.day, waves, gone, fleet, |wave| {
            let mut effort = Effort::new(means, wave.index);
            let decision = self.decide(wave, &mut effort);
            played.outlooks.extend(decision.outlooks);
            played.work += effort.work;
            played.insertions += effort.insertions;
            decision.trips
        });
        played
    }
}

pub(super) fn in_turn(
    day: &Day,
    waves: Range<usize>,
    gone: &[usize],
    mut fleet: Fleet,
    mut decide: impl FnMut(Wave) -> Vec<Trip>,
) -> Vec<Trip> {
    let (mut all, mut is_gone) = (vec![], vec![false; day.instance.stops.len()]);
    gone.iter().for_each(|&stop| is_gone[stop] = true);
    for index in waves {
        let is_open = |&at: &usize| {
            let order = &day.orders[at];
            !is_gone[order.stops[0]]
                && order.known <= index
                && order.last.is_none_or(|last| last >= index)
        };
        let open: Vec<usize> = (0..day.orders.len()).filter(is_open).collect();
        let trips = decide(Wave { day, index, open: &open, fleet: &fleet });
        trips.iter().flat_map(|trip| &trip.route.stops).for_each(|&stop| is_gone[stop] = true);
        fleet.send(day, &trips);
        all.extend(trips);
    }
    all
}

impl Day {
    /// How many required orders these trips leave out, and what they cost with the prizes missed.
    pub fn tally(&self, trips: &[Trip]) -> (usize, f64) {
        let mut is_served = vec![false; self.instance.stops.len()];
        trips.iter().flat_map(|trip| &trip.route.stops).for_each(|&stop| is_served[stop] = true);
        let left = self.orders.iter().map(|order| order.stops[0]).filter(|&stop| !is_served[stop]);
        let prizes: Vec<_> = left.map(|stop| self.instance.stops[stop].prize).collect();
        let costs = trips.iter().map(|trip| self.timed(trip).cost);
        let missing = prizes.iter().filter(|prize| prize.is_none()).count();
        (missing, costs.chain(prizes.into_iter().flatten()).sum())
    }
}
