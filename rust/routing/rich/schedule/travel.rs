//! What the schedulers need to know of travel times.

use smallvec::SmallVec;

use super::{Outline, Timing};
use crate::routing::Break;

/// How long drives take: always the same (`Steady`), or as the traffic allows.
pub trait Travel {
    type Clock: Clock;
    type Timeline: Timeline<Clock = Self::Clock>;

    /// The clock of the road between two nodes.
    fn clock(&self, from: u32, to: u32) -> &Self::Clock;

    /// The timeline of a vehicle that may set off at any time from `earliest` to `latest`.
    fn leaving(&self, route: &Outline, earliest: f64, latest: f64) -> Self::Timeline;
}

/// The speed on one road. A drive is measured by the time that it takes at the highest speed.
pub trait Clock {
    /// When a drive ends that starts at `time`.
    fn arrival(&self, time: f64, drive: f64) -> f64;

    /// How much of a drive is done from one time to a later one.
    fn progress(&self, from: f64, to: f64) -> f64;
}

/// For each of a range of departures, the earliest time at which the vehicle is at one point of its
/// route. A later departure never gives an earlier time.
pub trait Timeline: Clone {
    type Clock;

    /// Whether a drive can take longer or shorter if it starts later.
    const SPEEDS_CHANGE: bool;

    /// The work of taking it from one point to the next.
    fn work(&self) -> usize;

    /// The time for the first departure.
    fn earliest(&self) -> f64;

    fn spend(&mut self, time: f64);

    fn wait_for(&mut self, opens: f64);

    /// Keeps the departures that are there by `closes`, and says whether there are any.
    #[must_use]
    fn be_there_by(&mut self, closes: f64) -> bool;

    /// Whether some departure is there only after `time`, although the first is there by then.
    fn is_ever_after(&self, time: f64) -> bool;

    /// Keeps those departures.
    fn be_there_after(&mut self, time: f64);

    fn drive(&mut self, clock: &Self::Clock, drive: f64);

    /// Makes the drive with the first of `breaks`, then with the first two, and so on. Each result
    /// goes to `arrive`, with the number of breaks that it has taken.
    fn drive_with_breaks(
        &self,
        clock: &Self::Clock,
        drive: f64,
        breaks: &[Break],
        arrive: impl FnMut(usize, Self),
    );

    /// Whether `other` is of no use beside this one: it neither leaves later nor is there sooner.
    fn beats(&self, other: &Self) -> bool;

    /// Replaces timelines that are alike in all else by the soonest of them at each departure.
    fn keep_soonest(timelines: &mut SmallVec<[Self; 4]>);

    /// Checks that no more than `limit` has passed since `start`, an earlier point's timeline.
    fn check_ride(&mut self, start: &Self, limit: f64) -> RideCheck;

    /// Drops the departures before this one.
    fn leave_from(&mut self, _departure: f64) {}

    /// The first departure from which no more than `limit` has passed.
    fn first_within(&self, limit: f64) -> Option<f64>;

    /// For a timeline at the route's end: gives `offer` each timing that could be the cheapest.
    fn timings(&self, route: &Outline, offer: impl FnMut(Timing));
}

pub enum RideCheck {
    Short,
    /// No later start can make the ride short enough.
    Hopeless,
    /// From `departure` on, the ride is too long unless it starts at `start` or later. If some
    /// earlier departures are fine, the timeline now holds just those.
    TooLong {
        departure: f64,
        start: f64,
        is_partly_fine: bool,
    },
}

impl Outline<'_> {
    /// The clock of the road to a point, and the time of that drive at the highest speed.
    #[inline(always)]
    pub(super) fn drive_to<'t, T: Travel>(
        &self,
        point: usize,
        travel: &'t T,
    ) -> (&'t T::Clock, f64) {
        let from = self.calls.get(point.wrapping_sub(2)).map_or(self.kind.start, |call| call.node);
        match self.calls.get(point - 1) {
            Some(call) => (travel.clock(from, call.node), call.drive),
            None => (travel.clock(from, self.kind.end), self.home),
        }
    }
}
