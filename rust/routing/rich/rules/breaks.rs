//! Drivers' breaks: which a route cannot avoid, and which the load allows on each drive. The
//! schedulers find their times.

use smallvec::{SmallVec, smallvec};

use crate::routing::Break;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::schedule::{Call, Outline};
use crate::routing::roads::lenient;
use crate::routing::segment::{Segment, larger, smaller};

impl Kind {
    /// The least time that a route takes without any waiting, and with it. Both include the breaks
    /// that the route cannot avoid.
    #[inline(always)]
    pub fn durations(&self, whole: Segment) -> (f64, f64) {
        let mut occupied = whole.occupied();
        for pause in &self.vehicle.breaks {
            let due = pause.window.closes;
            let is_sure = pause.required | (whole.latest < due) & (whole.ready > lenient(due));
            occupied += if is_sure { pause.length } else { 0.0 };
        }
        (occupied, larger(whole.duration(), occupied))
    }

    /// A departure that is late enough to spare any waiting, but leaves time for the breaks.
    pub fn in_good_time(&self, whole: Segment) -> f64 {
        let rest: f64 = self.vehicle.breaks.iter().map(|pause| pause.length).sum();
        smaller(whole.latest, whole.opens()) - rest
    }
}

/// The breaks of one route.
pub struct Breaks<'a> {
    pub all: &'a [Break],
    /// For each drive, a bit for each break that the load rules out. Empty if none has a `max_load`.
    barred: SmallVec<[u32; 32]>,
}

impl<'a> Breaks<'a> {
    pub fn of(route: &Outline<'a>) -> Self {
        let all = &route.kind.vehicle.breaks;
        let is_light = all.iter().any(|pause| !pause.max_load.is_empty());
        Self { all, barred: if is_light { barred(route) } else { smallvec![] } }
    }

    /// The breaks that could be taken on the way to `point`, by a driver who has had so many.
    #[inline(always)]
    pub fn possible(&self, point: usize, behind: usize) -> &'a [Break] {
        let barred = self.barred.get(point - 1).map_or(0, |bits| bits >> behind);
        &self.all[behind..self.all.len().min(behind + barred.trailing_zeros() as usize)]
    }

    /// The time by which a driver who has had so many breaks must start the next, or be back.
    #[inline(always)]
    pub fn due(&self, behind: usize) -> f64 {
        self.all.get(behind).map_or(f64::MAX, |pause| lenient(pause.window.closes))
    }
}

fn barred(&Outline { rich, kind, calls, .. }: &Outline) -> SmallVec<[u32; 32]> {
    let mut barred: SmallVec<_> = smallvec![0; calls.len() + 1];
    for dimension in 0..rich.nodes.dimensions {
        let goods = |call: &Call| rich.nodes.goods(call.node)[dimension];
        let (mut drives, mut passing) = (barred.iter_mut(), 0.0);
        for trip in calls.split(|call| rich.nodes[call.node].is_reload) {
            let mut load = passing + trip.iter().map(|call| goods(call).delivered).sum::<f64>();
            for (at, bits) in (0..=trip.len()).zip(&mut drives) {
                for (index, pause) in kind.vehicle.breaks.iter().enumerate() {
                    let is_heavy =
                        pause.max_load.get(dimension).is_some_and(|&x| load > lenient(x));
                    *bits |= u32::from(is_heavy) << index;
                }
                let next = trip.get(at).map(goods).unwrap_or_default();
                load += next.collected + next.passed_on - next.delivered;
                passing += next.passed_on;
            }
        }
    }
    barred
}
