//! Keeps the timing of a route in traffic quick, however many stops and periods there are.
//!
//! To try every departure takes time with the square of the stops, times the changes of speed.
//! Where that is too long, the greedy scheduler picks one departure. The route
//! may then seem a little dearer than it is, but never cheaper.

use super::Clocks;
use crate::routing::rich::rules::Demand;
use crate::routing::rich::rules::releases::loading_for;
use crate::routing::rich::schedule::{Outline, Timing, exact_timing, greedy_timing};
use crate::routing::segment::Segment;

/// Every departure is tried on a day of up to so many tasks.
const SMALL_DAY: usize = 16;
/// So it is for a route without breaks, of up to so many stops and changes of speed.
const MOST_STOPS: usize = 100;
const MOST_CHANGES: usize = 12;
/// The greedy scheduler tries so many evenly spread departures, and then halves the step around the
/// best so many times.
const SPREAD: u32 = 12;
const HALVINGS: u32 = 6;

impl Clocks {
    /// Returns the best timing that can be had quickly. `whole` gives the route's segment.
    pub fn timing(&self, route: &Outline, whole: impl Fn() -> Segment) -> Option<Timing> {
        let Outline { rich, kind, calls, .. } = *route;
        let is_simple = kind.vehicle.breaks.is_empty() && self.most_changes <= MOST_CHANGES;
        let is_quick = is_simple && calls.len() <= MOST_STOPS || rich.nodes.tasks <= SMALL_DAY;
        if is_quick || !route.departure_counts() {
            return exact_timing(route, self);
        }
        let greedy = self.best_greedy_timing(route, whole());
        let [warp, late_cost, excess, ..] = route.rank(&greedy);
        let is_sound = warp + late_cost + excess == 0.0;
        if is_sound && !route.driving_counts && !rich.rules.ask(Demand::ExactTiming) {
            return Some(greedy);
        }
        let from =
            |departure| exact_timing(&Outline { departure: Some(departure), ..*route }, self);
        let found = from(greedy.departure).or_else(|| from(f64::MIN));
        // An order that seemed not to fit even on its own would be given up.
        let is_refused = found.is_none_or(|timing| route.rank(&timing)[2] > 0.0);
        if is_refused && calls.len() <= 2 { exact_timing(route, self) } else { found }
    }

    fn best_greedy_timing(&self, route: &Outline, whole: Segment) -> Timing {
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
        route.charge(4 * (SPREAD + 2 * HALVINGS) as usize * route.end());
        best
    }
}
