//! When a route does what, from one departure. It is driven through stop by stop, with a *way* for
//! each choice of the drives on which the breaks are taken.

use std::cmp::Ordering;

use super::itinerary::{Call, Itinerary};
use super::moving::Moving;
use super::{Fault, exceeds, tolerance};

/// While a ride with a limit is under way no way beats another, until there are so many.
const MOST_WAYS: usize = 2000;

#[derive(Clone, Debug, Default)]
pub struct Timetable {
    pub departure: f64,
    pub visits: Vec<Visit>,
    pub pauses: Vec<Pause>,
    pub end: f64,
    pub late_cost: f64,
    /// The time on the road to each visit, and then to the end.
    pub drives: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub arrival: f64,
    pub start: f64,
    pub end: f64,
    /// How long after its last window the service starts.
    pub late: f64,
    /// How fast the start moves with the departure.
    pub(super) slope: f64,
}

/// A break, taken on the way to the visit at `before`, or to the end.
#[derive(Clone, Copy, Debug)]
pub struct Pause {
    pub before: usize,
    pub start: f64,
    pub end: f64,
}

/// A route that has been driven up to some point.
#[derive(Clone, Debug, Default)]
pub struct Way {
    pub departure: Moving,
    pub now: Moving,
    pub driving: Moving,
    pub late_cost: Moving,
    /// When the vehicle reached the next stop, if it took a break there.
    pub reached: Option<f64>,
    /// How many breaks are behind: taken, or over before the departure.
    pub breaks_behind: usize,
    /// What it has done so far. A way without a log is quick to copy.
    pub log: Option<Box<Timetable>>,
}

impl Way {
    pub fn duration(&self) -> Moving {
        self.now - self.departure
    }

    pub fn drive_until(&mut self, time: Moving) {
        let drive = time - self.now;
        (self.now, self.driving) = (time, self.driving + drive);
        if let Some(log) = &mut self.log {
            log.drives.resize(log.visits.len() + 1, 0.0);
            log.drives[log.visits.len()] += drive.value;
        }
    }

    /// The timetable of a way that has kept a log.
    pub fn into_timetable(self) -> Timetable {
        let (departure, end, late_cost) =
            (self.departure.value, self.now.value, self.late_cost.value);
        Timetable { departure, end, late_cost, ..*self.log.unwrap_or_default() }
    }
}

impl Itinerary<'_> {
    /// The way that is about to leave. A route that is under way has left already.
    pub(super) fn leaving_at(&self, departure: Moving, keeps_log: bool) -> Way {
        if let Some(past) = &self.vehicle.past {
            return self.so_far(past);
        }
        let avoidable = self.vehicle.breaks.iter().take_while(|pause| !pause.required);
        let over = avoidable.take_while(|pause| !exceeds(pause.window.closes, departure.value));
        let log = (keeps_log || !self.rides.is_empty()).then(Box::default);
        Way { departure, now: departure, breaks_behind: over.count(), log, ..Way::default() }
    }

    /// Drives from `start` to the end. Returns the ways that keep every window, break and ride.
    pub(super) fn ways_from(&self, start: Way) -> Vec<Way> {
        let (breaks, time) = (&self.vehicle.breaks, &self.comparer);
        let (mut ways, mut arrived) = (vec![start], vec![]);
        for position in self.vehicle.done()..self.times.len() {
            for mut way in ways.drain(..) {
                if way.breaks_behind < breaks.len() {
                    arrived.extend(self.travel(way, position));
                } else {
                    self.travel_straight(&mut way, position);
                    arrived.push(way);
                }
            }
            std::mem::swap(&mut ways, &mut arrived);
            ways.retain_mut(|way| {
                let due =
                    breaks.get(way.breaks_behind).map_or(f64::INFINITY, |it| it.window.closes);
                self.calls.get(position).is_none_or(|call| self.serve(way, call, f64::MIN.into()))
                    && self.shorten_rides(way, position + 1)
                    && !time.is_after(way.now, due)
            });
            if ways.len() > MOST_WAYS || ways.len() > 1 && !self.is_riding_after(position + 1) {
                self.keep_unbeaten(&mut ways);
            }
        }
        ways.retain(|way| {
            !breaks[way.breaks_behind..].iter().any(|pause| pause.required)
                && !time.is_after(way.now, self.vehicle.shift.closes)
        });
        if self.driving_counts() {
            // A driver does not hold up the route with a needless break, just to let a jam pass.
            ways.iter_mut().for_each(|way| way.breaks_behind = breaks.len());
            self.keep_unbeaten(&mut ways);
        }
        ways
    }

    /// Serves a stop as soon as a window allows, and says whether that keeps the rules.
    pub(super) fn serve(&self, way: &mut Way, call: &Call, not_before: Moving) -> bool {
        let (stop, time) = (call.stop, &self.comparer);
        let ready = time.later(way.now, time.later(not_before, call.loading.opens));
        let window = stop.windows.iter().find(|window| !time.is_after(ready, window.closes));
        let start = window.map_or(ready, |window| time.later(ready, window.opens));
        let closes = stop.windows[stop.windows.len() - 1].closes;
        let late = if window.is_some() { Moving::default() } else { ready - closes };
        let arrival = way.reached.take().unwrap_or(way.now.value);
        way.now = start + call.stay;
        way.late_cost =
            way.late_cost + stop.late_cost.map_or(Moving::default(), |rate| late * rate);
        if let Some(log) = &mut way.log {
            let (Moving { value: start, slope }, end) = (start, way.now.value);
            log.visits.push(Visit { arrival, start, end, late: late.value, slope });
        }
        (window.is_some() || stop.late_cost.is_some()) && !time.is_after(start, call.loading.closes)
    }

    /// Of two ways with the same breaks behind them, one beats the other if it is no more late and
    /// is ready sooner, or at the same time after no more driving.
    fn keep_unbeaten(&self, ways: &mut Vec<Way>) {
        let beats = |a: &Way, b: &Way| {
            let lateness = || self.compare_lateness(a, b);
            let by_driving = || lateness().then(self.compare_driving(a.driving, b.driving, a.now));
            a.breaks_behind == b.breaks_behind
                && self.comparer.compare(a.now, b.now).then_with(by_driving).is_le()
                && lateness().is_le()
        };
        // Of two that are as good, the first stays. This makes it the one that rested sooner.
        ways.sort_by_key(|way| std::cmp::Reverse(way.breaks_behind));
        let mut kept: Vec<Way> = vec![];
        for way in ways.drain(..) {
            if !kept.iter().any(|old| beats(old, &way)) {
                kept.retain(|old| !beats(&way, old));
                kept.push(way);
            }
        }
        *ways = kept;
    }

    /// Compares the costs of lateness, which are as noisy as the times that they come from.
    pub(super) fn compare_lateness(&self, a: &Way, b: &Way) -> Ordering {
        let (gap, noise) = (a.late_cost.value - b.late_cost.value, tolerance(a.now.value));
        let is_tie = gap.abs() <= 1e-7 * b.late_cost.value + self.late_rate * noise;
        if is_tie { Ordering::Equal } else { gap.total_cmp(&0.0) }
    }

    /// Compares two times on the road, of ways that have come until `now`, if driving counts.
    pub(super) fn compare_driving(&self, a: Moving, b: Moving, now: Moving) -> Ordering {
        if self.driving_counts() {
            self.comparer.compare(now + a, now + b)
        } else {
            Ordering::Equal
        }
    }

    /// Drives on however late it gets, takes no break, and names everything that goes wrong.
    pub(super) fn regardless(&self) -> (Timetable, Vec<Fault>) {
        let (shift, (earliest, latest)) = (self.vehicle.shift, self.departure_window());
        let mut way = self.leaving_at(earliest.into(), true);
        let is_held_up =
            self.vehicle.past.is_none() && exceeds(earliest, latest) && latest < shift.closes;
        let mut faults = Vec::from_iter(is_held_up.then_some(Fault::NotLoaded));
        for (position, call) in self.calls.iter().enumerate().skip(self.vehicle.done()) {
            self.travel_straight(&mut way, position);
            let (stop, arrival) = (call.index, way.now.value.max(call.loading.opens));
            let closes = call.stop.windows[call.stop.windows.len() - 1].closes;
            if !self.serve(&mut way, call, f64::MIN.into()) {
                if call.stop.late_cost.is_none() && exceeds(arrival, closes) {
                    faults.push(Fault::Late { stop, arrival, closes });
                } else if !faults.contains(&Fault::NotLoaded) {
                    faults.push(Fault::NotLoaded);
                }
            }
            faults.extend(self.ride_faults(&mut way, position + 1, faults.is_empty()));
        }
        self.travel_straight(&mut way, self.calls.len());
        faults.extend(self.ride_faults(&mut way, self.times.len(), faults.is_empty()));
        if exceeds(way.now.value, shift.closes) {
            faults.push(Fault::BackLate { arrival: way.now.value, closes: shift.closes });
        }
        if faults.is_empty() {
            faults.push(Fault::NoTimeForBreaks);
        }
        (way.into_timetable(), faults)
    }
}
