//! One drive of a route, at speeds that may change with the clock, and with breaks on the way.

use smallvec::{SmallVec, smallvec};

use super::itinerary::Itinerary;
use super::moving::Moving;
use super::timetable::{Pause, Way};
use crate::routing::Break;

/// A way in the middle of a drive.
#[derive(Clone)]
struct Paused {
    way: Way,
    /// How much of the drive is left, in the time that it takes without traffic.
    left: Moving,
    /// When the drive would be over, if no further break were taken.
    arrival: Moving,
}

impl Itinerary<'_> {
    /// Drives to the call at `position` with no break, and with each number of the next breaks.
    /// Those are placed so that the vehicle is ready as soon as it can be.
    pub(super) fn travel(&self, way: Way, position: usize) -> SmallVec<[Way; 2]> {
        let (left, breaks) =
            (self.drive(position).into(), &self.vehicle.breaks[way.breaks_behind..]);
        let arrival = self.drive_until(position, way.now, left, f64::INFINITY).0;
        let (mut paused, mut ways) = (vec![Paused { way, left, arrival }], smallvec![]);
        for taken in 0.. {
            let mut next = vec![];
            if breaks.get(taken).is_some_and(|pause| self.allows(pause, position)) {
                for from in &paused {
                    self.take_break(from, position, &breaks[taken..], &mut next);
                }
            }
            let soonest =
                paused.into_iter().reduce(|a, b| if self.is_ahead(&b, &a) { b } else { a });
            let Some(Paused { mut way, arrival, .. }) = soonest else { break };
            way.drive_until(arrival);
            ways.push(way);
            paused = next;
        }
        ways
    }

    /// Drives to the call at `position` without a break.
    pub(super) fn travel_straight(&self, way: &mut Way, position: usize) {
        let left = self.drive(position).into();
        way.drive_until(self.drive_until(position, way.now, left, f64::INFINITY).0);
    }

    /// Adds the ways to take the first of `breaks` next, unless one in `all` is as good.
    fn take_break(&self, from: &Paused, position: usize, breaks: &[Break], all: &mut Vec<Paused>) {
        let (pause, time) = (&breaks[0], &self.comparer);
        let earliest = time.later(from.way.now, pause.window.opens);
        let later = self.later_starts(from, position, breaks);
        let later = later.into_iter().filter(|&start| time.is_after(start, earliest));
        for start in [earliest].into_iter().chain(later) {
            if time.is_after(start, pause.window.closes) {
                continue;
            }
            let mut way = from.way.clone();
            let (stopped, left) = self.drive_until(position, way.now, from.left, start);
            way.drive_until(stopped);
            if left.value == 0.0 {
                way.reached.get_or_insert(stopped.value);
            }
            (way.now, way.breaks_behind) = (start + pause.length, way.breaks_behind + 1);
            if let Some(log) = &mut way.log {
                log.pauses.push(Pause { before: position, start: start.value, end: way.now.value });
            }
            let arrival = self.drive_until(position, way.now, left, f64::INFINITY).0;
            let new = Paused { way, left, arrival };
            // For the next break, one that is free sooner has more choice.
            let beats = |a: &Paused, b: &Paused| {
                !self.is_ahead(b, a) && (breaks.len() == 1 || !time.is_after(a.way.now, b.way.now))
            };
            if !all.iter().any(|old| beats(old, &new)) {
                all.retain(|old| !beats(&new, old));
                all.push(new);
            }
        }
    }

    /// In traffic, a break may lose less time if it starts later than it could: on arrival, or when
    /// it or the breaks straight after it line up with a change of speed or the edge of a window.
    fn later_starts(&self, from: &Paused, position: usize, breaks: &[Break]) -> Vec<Moving> {
        let Some(speeds) = self.speeds.get(position) else { return vec![] };
        let first = self.comparer.later(from.way.now, breaks[0].window.opens);
        if !self.comparer.is_after(from.arrival, first) {
            return vec![];
        }
        let (mut starts, mut before) = (vec![from.arrival], 0.0);
        let mut line_up = |edges: &[f64], before: f64| {
            let next = edges.partition_point(|&edge| edge - before <= first.value);
            let ahead = edges[next..].iter().map(|edge| Moving::from(edge - before));
            starts.extend(ahead.take_while(|&start| !self.comparer.is_after(start, from.arrival)));
        };
        line_up(&speeds.changes, 0.0);
        for pause in breaks {
            line_up(&[pause.window.opens, pause.window.closes], before);
            before += pause.length;
            line_up(&speeds.changes, before);
        }
        starts
    }

    /// Whether `a` arrives sooner than `b`, or at the same time after less driving.
    fn is_ahead(&self, a: &Paused, b: &Paused) -> bool {
        let driving = |it: &Paused| it.way.driving + (it.arrival - it.way.now);
        let by_driving = || self.compare_driving(driving(a), driving(b), a.arrival);
        self.comparer.compare(a.arrival, b.arrival).then_with(by_driving).is_lt()
    }

    /// Drives from `now` until nothing is `left`, or until the time `until`. Returns when the
    /// vehicle stops, and what is left then.
    fn drive_until(
        &self,
        position: usize,
        mut now: Moving,
        mut left: Moving,
        until: impl Into<Moving>,
    ) -> (Moving, Moving) {
        let (until, time) = (until.into(), &self.comparer);
        let (changes, factors) = match self.speeds.get(position) {
            Some(speeds) => (&speeds.changes[..], &speeds.factors[..]),
            None => (&[][..], &[1.0][..]),
        };
        let mut period = changes.partition_point(|&change| change <= now.value);
        loop {
            let arrival = now + left / factors[period];
            let change = changes.get(period).map(|&change| Moving::from(change));
            let change = change.filter(|&change| time.is_after(until, change));
            let stop = change.unwrap_or(until);
            if stop.value == f64::INFINITY || !time.is_after(arrival, stop) {
                return (arrival, 0.0.into());
            }
            time.compare(now, stop);
            (left, now) = (left - (stop - now) * factors[period], stop);
            if change.is_none() {
                return (now, left);
            }
            period += 1;
        }
    }
}
