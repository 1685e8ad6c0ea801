//! Time along a stretch of a route (after Vidal et al., 2013). Both domains time routes by it.
//!
//! A late vehicle gets its time back, so that one delay counts once (the time warp of Nagata,
//! Bräysy and Dullaert, 2010). Rules that a segment cannot hold, such as breaks or drives that
//! depend on the clock, can only add time. For those it is a lower bound.

use super::Window;

/// A stretch of a route. A vehicle that enters it at time `t` leaves at `max(min(t, latest) + busy,
/// ready)`. It is then late by `warp` in all, and by as much again as `t` is after `latest`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub busy: f64,
    pub ready: f64,
    pub latest: f64,
    pub warp: f64,
}

impl Segment {
    /// The stretch that holds nothing.
    pub const FREE: Segment = Segment { busy: 0.0, ready: f64::MIN, latest: f64::MAX, warp: 0.0 };

    /// A stop that takes `service`, which starts within a window.
    #[inline]
    pub fn stop(opens: f64, closes: f64, service: f64) -> Self {
        Self { busy: service, ready: opens + service, latest: closes, warp: 0.0 }
    }

    /// Narrows a single stop's segment, so that its service also starts within a window.
    #[inline]
    pub fn within(self, Window { opens, closes }: Window) -> Option<Self> {
        let (ready, latest) = (larger(self.ready, opens + self.busy), smaller(self.latest, closes));
        (ready <= latest + self.busy).then_some(Self { ready, latest, ..self })
    }

    #[inline]
    pub fn spend(self, time: f64) -> Self {
        Self { busy: self.busy + time, ready: self.ready + time, ..self }
    }

    /// The first time at which a vehicle can enter it and not have to wait.
    #[inline]
    pub fn opens(self) -> f64 {
        self.ready - self.busy
    }

    /// When a vehicle that enters at `arrival` can leave.
    #[inline]
    pub fn departure(self, arrival: f64) -> f64 {
        larger(smaller(arrival, self.latest) + self.busy, self.ready)
    }

    /// By when a vehicle that should leave by `departure` must enter, if it is to add no lateness.
    #[inline]
    pub fn deadline(self, departure: f64) -> f64 {
        smaller(larger(departure, self.ready) - self.busy, self.latest)
    }

    /// By how much a vehicle that enters at `arrival` is too late for it.
    #[inline]
    pub fn lateness(self, arrival: f64) -> f64 {
        positive(arrival - self.latest)
    }

    #[inline]
    pub fn then(self, next: Segment) -> Self {
        let late = next.lateness(self.ready);
        Self {
            busy: self.busy + next.busy - late,
            ready: next.departure(self.ready),
            latest: self.deadline(next.latest),
            warp: self.warp + next.warp + late,
        }
    }

    /// The time that it takes without any waiting.
    #[inline]
    pub fn occupied(self) -> f64 {
        self.busy + self.warp
    }

    /// The least time that it can take.
    #[inline]
    pub fn duration(self) -> f64 {
        larger(self.ready - self.latest, self.busy) + self.warp
    }
}

// These are one instruction each, since they have no case for NaN.

#[inline(always)]
pub fn larger(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

#[inline(always)]
pub fn smaller(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

#[inline(always)]
pub fn positive(value: f64) -> f64 {
    larger(value, 0.0)
}
