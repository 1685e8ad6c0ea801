//! What the schedulers are given, and what they find.

use std::cell::Cell;

use crate::routing::Sum;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::segment::positive;

/// A stop of a route, with the time of the drive to it and the time spent there.
#[derive(Clone, Copy)]
pub struct Call {
    pub node: u32,
    pub drive: f64,
    pub stay: f64,
}

/// A route that is still to be timed. Its *points* are the departure (0), the calls (from 1 on),
/// and then its end.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub rich: &'a Rich,
    pub kind: &'a Kind,
    pub calls: &'a [Call],
    /// The time of the drive from the last call to the end.
    pub home: f64,
    /// Whether traffic makes the time on the road depend on the timing, and that time has a price
    /// or could pass its limit.
    pub driving_counts: bool,
    /// The only departure to try, besides those that avoid a break. Without it, all are tried.
    pub departure: Option<f64>,
    /// The schedulers add their work to this.
    pub work: &'a Cell<u64>,
}

/// The figures of one way to time a route.
#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub departure: f64,
    pub duration: f64,
    /// The time on the road. It is to be read only where `driving_counts`.
    pub driving: f64,
    /// What the soft windows ask.
    pub late_cost: f64,
    /// By how much hard windows are missed, in all. Only the greedy scheduler misses any.
    pub warp: f64,
}

impl Outline<'_> {
    /// The point at which the route ends.
    pub fn end(&self) -> usize {
        self.calls.len() + 1
    }

    /// Whether leaving later than necessary could make the route cheaper, or let it keep a limit.
    pub fn departure_counts(&self) -> bool {
        self.kind.duration_counts || self.driving_counts
    }

    /// Ranks timings: less lateness comes first, then keeping the limits, then the cost.
    #[inline(always)]
    pub fn rank(&self, &Timing { duration, driving, late_cost, warp, .. }: &Timing) -> [f64; 5] {
        let (kind, driving) = (self.kind, if self.driving_counts { driving } else { 0.0 });
        let excess = kind.excess(duration) + positive(driving - kind.vehicle.limits[Sum::Driving]);
        let cost = kind.duration_cost(duration) + kind.vehicle.prices[Sum::Driving] * driving;
        [warp, late_cost, excess, cost, duration]
    }

    #[inline(always)]
    pub fn charge(&self, work: usize) {
        self.work.set(self.work.get() + work as u64);
    }

    /// The time that is spent at a point.
    #[inline(always)]
    pub(super) fn stay(&self, point: usize) -> f64 {
        self.calls.get(point.wrapping_sub(1)).map_or(0.0, |call| call.stay)
    }
}
