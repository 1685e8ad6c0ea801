//! Time along a route when the vehicle may choose its departure (after Vidal et al., 2013).

use crate::routing::Window;

/// A stretch of a route. Entered at time `t`, no later than `latest`, it is left at
/// `max(t + busy, ready)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock {
    pub busy: f64,
    pub ready: f64,
    pub latest: f64,
}

impl Clock {
    /// The stretch that holds nothing.
    pub const FREE: Clock = Clock { busy: 0.0, ready: f64::MIN, latest: f64::MAX };

    /// A stop that takes `service`, which starts within a window.
    #[inline]
    pub fn stop(opens: f64, closes: f64, service: f64) -> Self {
        Self { busy: service, ready: opens + service, latest: closes }
    }

    /// Of a single stop: the same, if its service can also start within `window`.
    #[inline]
    pub fn within(self, Window { opens, closes }: Window) -> Option<Self> {
        let (ready, latest) = (self.ready.max(opens + self.busy), self.latest.min(closes));
        (ready <= latest + self.busy).then_some(Self { ready, latest, ..self })
    }

    #[inline]
    pub fn spend(self, time: f64) -> Self {
        Self { busy: self.busy + time, ready: self.ready + time, ..self }
    }

    /// This stretch and then `next`, unless that would be late.
    #[inline]
    pub fn then(self, next: Clock) -> Option<Self> {
        let (ready, latest) = (self.ready + next.busy, next.latest - self.busy);
        (self.ready <= next.latest).then_some(Self {
            busy: self.busy + next.busy,
            ready: if ready > next.ready { ready } else { next.ready },
            latest: if latest < self.latest { latest } else { self.latest },
        })
    }

    /// The least time that the stretch can take.
    #[inline]
    pub fn duration(self) -> f64 {
        let with_waits = self.ready - self.latest;
        if with_waits > self.busy { with_waits } else { self.busy }
    }

    pub fn is_no_worse_than(self, other: Clock) -> bool {
        self.busy <= other.busy && self.ready <= other.ready && self.latest >= other.latest
    }
}
