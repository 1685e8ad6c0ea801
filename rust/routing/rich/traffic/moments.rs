//! What judges a single stop in constant time, though speeds change.
//!
//! Whether it fits is exact, by the earliest and the latest time at each gap. What it adds to the
//! duration is an estimate: the other drives are taken to last as long as they now do.

use super::Clocks;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::rules::Rule;
use crate::routing::rich::schedule::{Clock, Travel};
use crate::routing::scan::{LANES, Track, copy};
use crate::routing::segment::{Segment, larger, smaller};

#[derive(Default)]
pub struct Moments {
    gaps: Vec<Gap>,
    /// The true time through each gap, padded as a track; empty unless the kind's timing counts.
    pub drives: Vec<f64>,
    /// The least duration with those drives, and without breaks.
    pub shortest: f64,
}

#[derive(Clone, Copy)]
struct Gap {
    /// The earliest departure from the node before it, and the latest arrival at the next.
    early: f64,
    late: f64,
    /// When the vehicle leaves in the best timing, and the route on either side with its drives.
    leaves: f64,
    before: Segment,
    after: Segment,
}

impl Moments {
    pub fn copy(&mut self, other: &Self) {
        copy(&mut self.gaps, &other.gaps);
        copy(&mut self.drives, &other.drives);
        self.shortest = other.shortest;
    }

    /// Works out the true earliest and latest times, and tells them to the scan. It says whether
    /// the route keeps its merged windows.
    #[must_use]
    pub fn lay(
        &mut self,
        rich: &Rich,
        clocks: &Clocks,
        kind: &Kind,
        track: &mut Track,
        drive: impl Fn(&Track, usize) -> f64,
    ) -> bool {
        let (len, free) = (track.len(), Segment::FREE);
        let (mut early, mut late) = (kind.vehicle.shift.opens, kind.vehicle.shift.closes);
        self.gaps.resize(len + 1, Gap { early, late, leaves: early, before: free, after: free });
        for gap in 0..len {
            (self.gaps[gap].early, track.leave[gap]) = (early, early);
            let (node, clock) =
                (track.after(gap), clocks.clock(track.before(gap), track.after(gap)));
            let (stop, arrival) = (kind.stop(rich, node), clock.arrival(early, drive(track, gap)));
            if arrival > stop.latest {
                return false;
            }
            early = stop.departure(arrival);
        }
        (self.gaps[len].early, track.leave[len]) = (early, early);
        let home = clocks.clock(track.before(len), track.after(len));
        if home.arrival(early, drive(track, len)) > late {
            return false;
        }
        for gap in (0..=len).rev() {
            self.gaps[gap].late = late;
            if !rich.rules.has(Rule::Lateness) {
                track.latest[gap] = late;
            }
            if gap > 0 {
                let (node, clock) =
                    (track.before(gap), clocks.clock(track.before(gap), track.after(gap)));
                late = kind.stop(rich, node).deadline(clock.departure(late, drive(track, gap)));
            }
        }
        true
    }

    /// Holds each drive to what it takes from this departure, and returns the route's segment then.
    pub fn freeze(
        &mut self,
        rich: &Rich,
        clocks: &Clocks,
        kind: &Kind,
        (track, departure): (&Track, f64),
        drive: impl Fn(&Track, usize) -> f64,
    ) -> Segment {
        let (len, mut now, mut before) = (track.len(), departure, kind.departure());
        self.drives.clear();
        for gap in 0..=len {
            (self.gaps[gap].leaves, self.gaps[gap].before) = (now, before);
            let clock = clocks.clock(track.before(gap), track.after(gap));
            let arrival = clock.arrival(now, drive(track, gap));
            let stop = if gap < len { kind.stop(rich, track.after(gap)) } else { kind.arrival() };
            self.drives.push(arrival - now);
            (before, now) = (before.spend(arrival - now).then(stop), stop.departure(arrival));
        }
        let mut after = kind.arrival();
        for gap in (0..=len).rev() {
            self.gaps[gap].after = after;
            if gap > 0 {
                after = kind.stop(rich, track.before(gap)).spend(self.drives[gap]).then(after);
            }
        }
        self.drives.extend_from_slice(&[0.0; LANES - 1]);
        self.shortest = before.duration();
        before
    }

    /// About how much longer the route takes with `node` between the two in `gap`, and how much
    /// longer it drives. `None` if it would be late.
    #[inline(always)]
    pub fn delay(
        &self,
        rich: &Rich,
        clocks: &Clocks,
        kind: &Kind,
        (gap, nodes): (usize, [u32; 3]),
        [there, onward]: [f64; 2],
    ) -> Option<(f64, f64)> {
        let (Gap { early, late, leaves, before, after }, [from, node, to]) =
            (self.gaps[gap], nodes);
        let (stop, first, second) =
            (kind.stop(rich, node), clocks.clock(from, node), clocks.clock(node, to));
        let arrival = first.arrival(early, there);
        (arrival <= stop.latest && second.arrival(stop.departure(arrival), onward) <= late)
            .then_some(())?;
        if !kind.timing_counts {
            return Some((0.0, 0.0));
        }
        // The route may leave later to spare a wait, and must leave early enough.
        let unhurried = smaller(first.departure(stop.opens(), there), before.latest + before.busy);
        let last = first.departure(stop.deadline(second.departure(late, onward)), there);
        let leaves = smaller(larger(leaves, unhurried), last);
        let arrival = first.arrival(leaves, there);
        let done = stop.departure(arrival);
        let (there, onward) = (arrival - leaves, second.arrival(done, onward) - done);
        let with = before.spend(there).then(stop).spend(onward).then(after);
        let without = before.spend(self.drives[gap]).then(after);
        Some((with.duration() - without.duration(), there + onward - self.drives[gap]))
    }
}
