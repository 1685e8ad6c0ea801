//! Passing through solutions that break a limit, at a price.

/// By how much a resource is over its limits of load and of time. Rates of penalties, which are
/// costs for each unit, have the same form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Breach {
    pub load: f64,
    pub time: f64,
}

impl Breach {
    pub const NONE: Breach = Breach { load: 0.0, time: 0.0 };
    /// The rates of a resource that keeps its limits.
    pub const FORBIDDEN: Breach = Breach { load: f64::INFINITY, time: f64::INFINITY };

    #[inline]
    pub fn penalty(self, rates: Breach) -> f64 {
        let part = |amount: f64, rate: f64| if amount > 0.0 { amount * rate } else { 0.0 };
        part(self.load, rates.load) + part(self.time, rates.time)
    }
}
