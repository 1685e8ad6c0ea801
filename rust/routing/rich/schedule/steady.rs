//! Travel without traffic. A `Segment` is then all that it takes to describe a timeline.

use smallvec::SmallVec;

use super::{Clock, Outline, RideCheck, Timeline, Timing, Travel};
use crate::routing::Break;
use crate::routing::roads::{hair, lenient};
use crate::routing::segment::{Segment, larger, smaller};

pub struct Steady;

impl Travel for Steady {
    type Clock = Steady;
    type Timeline = Segment;

    #[inline(always)]
    fn clock(&self, _from: u32, _to: u32) -> &Steady {
        self
    }

    #[inline(always)]
    fn leaving(&self, _route: &Outline, earliest: f64, latest: f64) -> Segment {
        Segment::stop(earliest, latest, 0.0)
    }
}

impl Clock for Steady {
    #[inline(always)]
    fn arrival(&self, time: f64, drive: f64) -> f64 {
        time + drive
    }

    #[inline(always)]
    fn progress(&self, from: f64, to: f64) -> f64 {
        to - from
    }
}

impl Timeline for Segment {
    type Clock = Steady;

    const SPEEDS_CHANGE: bool = false;

    #[inline(always)]
    fn work(&self) -> usize {
        4
    }

    #[inline(always)]
    fn earliest(&self) -> f64 {
        self.ready
    }

    #[inline(always)]
    fn spend(&mut self, time: f64) {
        *self = Segment::spend(*self, time);
    }

    #[inline(always)]
    fn wait_for(&mut self, opens: f64) {
        self.ready = larger(self.ready, opens);
    }

    #[inline(always)]
    fn be_there_by(&mut self, closes: f64) -> bool {
        self.latest = smaller(self.latest, closes - self.busy);
        self.ready <= closes
    }

    #[inline(always)]
    fn is_ever_after(&self, time: f64) -> bool {
        self.latest + self.busy > time
    }

    #[inline(always)]
    fn be_there_after(&mut self, time: f64) {
        self.wait_for(time);
    }

    #[inline(always)]
    fn drive(&mut self, _: &Steady, drive: f64) {
        Timeline::spend(self, drive);
    }

    /// Each break starts as soon as it may. The vehicle drives on while it waits for that.
    #[inline(always)]
    fn drive_with_breaks(
        &self,
        _: &Steady,
        drive: f64,
        breaks: &[Break],
        mut arrive: impl FnMut(usize, Self),
    ) {
        let (mut rested, mut driven) = (*self, Segment::spend(*self, drive));
        for (index, pause) in breaks.iter().enumerate() {
            rested.wait_for(pause.window.opens);
            if !rested.be_there_by(lenient(pause.window.closes)) {
                return;
            }
            (rested, driven) = (rested.spend(pause.length), driven.spend(pause.length));
            let ready = larger(driven.ready, rested.ready);
            arrive(index + 1, Segment { ready, latest: rested.latest, ..driven });
        }
    }

    #[inline(always)]
    fn beats(&self, other: &Self) -> bool {
        self.busy <= other.busy && self.ready <= other.ready && self.latest >= other.latest
    }

    /// Joins those that take as long, where one's departures begin before the other's end.
    fn keep_soonest(segments: &mut SmallVec<[Self; 4]>) {
        segments.sort_unstable_by(|a, b| a.ready.total_cmp(&b.ready));
        segments.dedup_by(|later, sooner| {
            let is_alike = (later.busy - sooner.busy).abs() <= hair(sooner.busy);
            let meets = is_alike && later.opens() <= sooner.latest;
            sooner.latest = if meets { larger(sooner.latest, later.latest) } else { sooner.latest };
            meets
        });
    }

    /// If the ride is short enough from the first departure, it is so from every later one.
    fn check_ride(&mut self, start: &Self, limit: f64) -> RideCheck {
        if self.ready <= lenient(start.ready + limit) {
            return RideCheck::Short;
        }
        let ride = Segment { busy: self.busy - start.busy, ..*self };
        ride.first_within(limit).map_or(RideCheck::Hopeless, |start| RideCheck::TooLong {
            departure: f64::MIN,
            start,
            is_partly_fine: false,
        })
    }

    fn first_within(&self, limit: f64) -> Option<f64> {
        (self.busy <= lenient(limit)).then_some(self.ready - limit)
    }

    #[inline(always)]
    fn timings(&self, _route: &Outline, mut offer: impl FnMut(Timing)) {
        let duration = self.duration();
        offer(Timing { departure: self.ready - duration, duration, ..Timing::default() });
    }
}
