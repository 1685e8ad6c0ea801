//! The ability to pass through solutions that break a limit, at a price.

use super::Nothing;

pub trait Relaxation<R> {
    /// Lets `resource` break its limits from now on, for penalties at these rates. All resources of
    /// a solution get the same rates.
    fn relax(&self, _resource: &mut R, _rates: Violation) {}

    /// Returns the scale of penalties: an overload of one usual task costs a near link, and lateness
    /// as much as travelling for that long. A limit that cannot be relaxed has an infinite rate.
    fn usual_rates(&self) -> Violation {
        Violation::FORBIDDEN
    }
}

impl<R> Relaxation<R> for Nothing {}

/// By how much a resource is over its limits of load and of time. Rates of penalties, which are
/// costs for each unit, have the same form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Violation {
    pub load: f64,
    pub time: f64,
}

impl Violation {
    pub const NONE: Violation = Violation { load: 0.0, time: 0.0 };
    /// The rates of a resource that keeps its limits.
    pub const FORBIDDEN: Violation = Violation { load: f64::INFINITY, time: f64::INFINITY };

    #[inline]
    pub fn penalty(self, rates: Violation) -> f64 {
        let part = |amount: f64, rate: f64| if amount > 0.0 { amount * rate } else { 0.0 };
        part(self.load, rates.load) + part(self.time, rates.time)
    }
}
