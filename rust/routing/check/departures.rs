//! Chooses when a route leaves. The departure moves from one time at which something changes to
//! the next, and the best timetable is at one of those.

use std::cmp::Ordering;

use super::itinerary::Itinerary;
use super::moving::{Advance, Moving};
use super::timetable::{Timetable, Way};
use super::{Fault, exceeds, tolerance};
use crate::routing::Sum;

/// After so many departures, the best so far is taken if it keeps the limits.
const MOST_DEPARTURES: usize = 20_000;

impl Itinerary<'_> {
    /// The best timetable. If there is none, it is one without breaks, and what is wrong with it.
    pub fn timetable(&self) -> (Timetable, Vec<Fault>) {
        let (earliest, latest) = self.departure_window();
        // Leaving after a break's window has closed is one way to have that break behind.
        let avoidable = self.vehicle.breaks.iter().take_while(|pause| !pause.required);
        let closings = avoidable.map(|pause| pause.window.closes);
        let later = closings.filter(|&at| at.is_finite() && at > earliest && !exceeds(at, latest));
        let mut firsts = [earliest].into_iter().chain(later).peekable();
        let (mut best, is_fixed) = (None, earliest == latest);
        while let Some(first) = firsts.next().filter(|_| !is_fixed) {
            let last = firsts.peek().unwrap_or(&latest).min(self.last_opening().max(first));
            self.try_departures(first, last, &mut best);
        }
        let departure = best.map(|(departure, _)| departure).or(is_fixed.then_some(earliest));
        let way = departure.and_then(|at| self.best_from(self.leaving_at(moving(at), true)));
        way.map_or_else(|| self.regardless(), |way| (way.into_timetable(), vec![]))
    }

    /// The best way to the end of the route.
    pub(super) fn best_from(&self, start: Way) -> Option<Way> {
        self.ways_from(start).into_iter().reduce(|a, b| if self.is_better(&b, &a) { b } else { a })
    }

    pub(super) fn departure_window(&self) -> (f64, f64) {
        let (shift, loading) = (self.vehicle.shift, self.loading);
        let latest = shift.closes.min(loading.closes).min(self.vehicle.leaves_by);
        (shift.opens.max(loading.opens), latest)
    }

    /// When the last window opens or the speed last changes. To leave after that gains nothing.
    fn last_opening(&self) -> f64 {
        let calls =
            self.calls.iter().flat_map(|call| call.stop.windows.iter().chain([&call.loading]));
        let windows = calls.chain(self.vehicle.breaks.iter().map(|pause| &pause.window));
        let changes = self.speeds.iter().filter_map(|speeds| speeds.changes.last().copied());
        windows.map(|window| window.opens).chain(changes).fold(f64::MIN, f64::max)
    }

    /// Updates `best` with the departures from `first` to `last`, which have the same breaks to
    /// take. Among those, leaving later never makes a route less late, nor has it end sooner.
    fn try_departures(&self, first: f64, last: f64, best: &mut Option<(f64, Way)>) {
        let (mut departure, mut is_nudged) = (first, false);
        for tried in 0.. {
            if exceeds(departure, last) {
                return;
            }
            let (ways, step) = self.punctual_ways(departure);
            let Some(soonest) = ways.iter().min_by(|a, b| a.now.value.total_cmp(&b.now.value))
            else {
                return;
            };
            // After a nudge, lateness that grows is still too small to tell from noise.
            for way in ways.iter().filter(|way| !is_nudged || way.late_cost.slope == 0.0) {
                if best.as_ref().is_none_or(|(_, best)| self.is_better(way, best)) {
                    *best = Some((departure, way.clone()));
                }
            }
            let Some((_, best)) = best else { return };
            let is_enough = tried >= MOST_DEPARTURES && self.keeps_limits(best);
            if departure >= last || is_enough || self.is_past_the_best(&ways, soonest, best) {
                return;
            }
            let stepped = (departure + step.rounded(departure)).min(last);
            let skipped = self.skip(departure, soonest, best, last).min(last);
            (departure, is_nudged) = (stepped.max(skipped), step.is_nudge && stepped >= skipped);
        }
    }

    /// The least late ways from a departure, and the step to the next departure that matters.
    fn punctual_ways(&self, departure: f64) -> (Vec<Way>, Advance) {
        self.comparer.watching(|| {
            let mut ways = self.ways_from(self.leaving_at(moving(departure), false));
            let least = ways.iter().min_by(|a, b| a.late_cost.value.total_cmp(&b.late_cost.value));
            if let Some(least) = least.filter(|_| ways.len() > 1).cloned() {
                ways.retain(|way| self.compare_lateness(way, &least).is_eq());
            }
            ways.iter().for_each(|way| self.watch_costs(way));
            ways
        })
    }

    /// Notes where the way meets a limit, and where its cost turns from falling to rising.
    fn watch_costs(&self, way: &Way) {
        let (terms, duration) = (self.vehicle.duration, way.duration());
        self.keeps_limits(way);
        if self.driving_counts() && duration.slope != 0.0 {
            let saving = -self.vehicle.prices[Sum::Driving] * way.driving.slope / duration.slope
                - terms.price;
            let even =
                [saving, saving - terms.overtime_price].map(|rate| rate / (2.0 * self.balance));
            for turn in even.into_iter().chain([terms.overtime_after]).filter(|it| it.is_finite()) {
                self.comparer.compare(way.now, way.departure + turn);
            }
        }
    }

    /// Whether no departure after that of these ways can beat `best`.
    fn is_past_the_best(&self, ways: &[Way], soonest: &Way, best: &Way) -> bool {
        let fewest_breaks = ways.iter().min_by_key(|way| way.breaks_behind);
        let never_waits = fewest_breaks.is_some_and(|way| way.now.slope == 1.0);
        let ends_later = exceeds(soonest.now.value, best.now.value);
        self.compare_lateness(soonest, best).is_gt()
            || self.speeds.is_empty() && never_waits
            || !self.shortest_wins() && ends_later && self.keeps_limits(best)
    }

    /// A departure up to which none need be tried. With many stops, that spares most of them.
    fn skip(&self, mut departure: f64, soonest: &Way, best: &Way, last: f64) -> f64 {
        if self.driving_counts() {
            return departure;
        }
        // While the route ends at the same time, the later departure is the better.
        let mut stride = power_of_two(soonest.now.value - departure);
        let halvings =
            if soonest.now.slope == 0.0 { (self.calls.len() / 8).max(1).ilog2() } else { 0 };
        for _ in 0..2 * halvings {
            stride /= 2.0;
            let is_as_good = |way: &Way| {
                !exceeds(way.now.value, soonest.now.value)
                    && way.late_cost.value <= soonest.late_cost.value
            };
            if departure + stride < last
                && self.punctual_ways(departure + stride).0.iter().any(is_as_good)
            {
                departure += stride;
            }
        }
        // Before this, a route takes longer than the best does, or than it may.
        let longest = match self.keeps_limits(best) {
            _ if self.compare_lateness(soonest, best).is_lt() => f64::INFINITY,
            true if !self.shortest_wins() => self.vehicle.duration.limit,
            _ => best.duration().value,
        };
        departure.max(soonest.now.value - longest)
    }

    /// Less lateness comes first, then keeping the limits, then the cost. If the duration is free,
    /// a route ends as early as it can, and leaves as late as allows that.
    fn is_better(&self, way: &Way, best: &Way) -> bool {
        let order = |a: f64, b: f64, noise: f64| {
            if (a - b).abs() <= noise { Ordering::Equal } else { a.total_cmp(&b) }
        };
        let (noise, price) = (tolerance(way.now.value), self.vehicle.prices[Sum::Driving]);
        let [keeps, best_keeps] = [way, best].map(|way| self.keeps_limits(way));
        let [duration, best_duration] = [way, best].map(|way| way.duration().value);
        let cost = |way: &Way| self.duration_cost(way.duration().value) + price * way.driving.value;
        let cost_noise =
            self.duration_cost(duration + noise) - self.duration_cost(duration) + price * noise;
        let by_driving = match (self.driving_counts(), keeps) {
            (false, _) => Ordering::Equal,
            (true, true) => order(cost(way), cost(best), cost_noise),
            (true, false) => order(way.driving.value, best.driving.value, noise),
        };
        let mut rank =
            self.compare_lateness(way, best).then(best_keeps.cmp(&keeps)).then(by_driving);
        if keeps && !self.shortest_wins() {
            rank = rank.then(order(way.now.value, best.now.value, noise));
        }
        rank.then(order(duration, best_duration, noise)).is_lt()
    }

    fn keeps_limits(&self, way: &Way) -> bool {
        let (duration, driving) = (self.vehicle.duration.limit, self.vehicle.limits[Sum::Driving]);
        let is_long = self.comparer.is_after(way.now, way.departure + duration);
        !is_long & self.compare_driving(way.driving, driving.into(), way.now).is_le()
    }

    /// Whether the shortest timetable is the best, and not the one that ends first.
    fn shortest_wins(&self) -> bool {
        let vehicle = self.vehicle;
        let is_paid = vehicle.duration.price + vehicle.duration.overtime_price + self.balance > 0.0;
        is_paid
            || match self.speeds.is_empty() {
                true => vehicle.duration.limit.is_finite() || !vehicle.breaks.is_empty(),
                false => vehicle.prices[Sum::Driving] > 0.0,
            }
    }
}

impl Advance {
    /// The length, for a step from `time`. A nudge is a power of two, which keeps whole times exact.
    pub(super) fn rounded(self, time: f64) -> f64 {
        let least = power_of_two(4.0 * f64::EPSILON * time.abs());
        if self.is_nudge { power_of_two(self.length) } else { self.length }.max(least)
    }
}

fn moving(departure: f64) -> Moving {
    Moving { value: departure, slope: 1.0 }
}

/// The least power of two that is no less than `value`, which must not be negative.
fn power_of_two(value: f64) -> f64 {
    let fraction = (1 << 52) - 1;
    f64::from_bits((value.to_bits() + fraction) & !fraction)
}
