//! Keeps the timing of a route in traffic quick, however many stops and periods there are.
//!
//! To try every departure takes time with the square of the stops, times the changes of speed.
//! Where that is too long, the greedy scheduler picks one departure for the exact one. The route
//! may then seem a little dearer than it is, but never cheaper.

use super::Clocks;
use crate::routing::rich::rules::releases::loading_for;
use crate::routing::rich::schedule::{Outline, Timing, exact_timing, greedy_timing};
use crate::routing::segment::Segment;

/// Every departure is tried for routes of up to so many stops: if the speed changes often, if the
/// driver has breaks, and otherwise.
const MOST_STOPS: [usize; 3] = [2, 8, 100];
/// So many changes of speed are not yet often.
const FEW_CHANGES: usize = 12;
/// The greedy scheduler tries so many evenly spread departures, and then halves the step around the
/// best so many times.
const SPREAD: u32 = 12;
const HALVINGS: u32 = 6;

impl Clocks {
    /// Returns the best timing that can be had quickly. `whole` gives the route's segment.
    pub fn timing(&self, route: &Outline, whole: impl Fn() -> Segment) -> Option<Timing> {
        let [in_many_periods, with_breaks, otherwise] = MOST_STOPS;
        let most_stops = match route.kind.vehicle.breaks[..] {
            _ if self.most_changes > FEW_CHANGES => in_many_periods,
            [] => otherwise,
            _ => with_breaks,
        };
        if route.calls.len() <= most_stops || !route.departure_counts() {
            return exact_timing(route, self);
        }
        let from =
            |departure| exact_timing(&Outline { departure: Some(departure), ..*route }, self);
        from(self.good_departure(route, whole())).or_else(|| from(f64::MIN))
    }

    fn good_departure(&self, route: &Outline, whole: Segment) -> f64 {
        let loading = loading_for(route.rich, route.calls.iter().map(|call| call.node));
        let first = route.kind.vehicle.shift.opens.max(loading.opens);
        let last = whole.latest.min(self.last_change.max(whole.opens())).max(first);
        let better = |best: Timing, departure: f64| {
            let tried = greedy_timing(route, self, departure.clamp(first, last));
            if route.rank(&tried) < route.rank(&best) { tried } else { best }
        };
        let mut step = (last - first) / f64::from(SPREAD);
        let spread = (1..=SPREAD).map(|at| first + step * f64::from(at));
        let mut best = spread.fold(greedy_timing(route, self, first), better);
        for _ in 0..HALVINGS {
            step /= 2.0;
            best = [best.departure - step, best.departure + step].into_iter().fold(best, better);
        }
        route.charge(3 * (SPREAD + 2 * HALVINGS) as usize * route.end());
        best.departure
    }
}
