//! When a route does what. Each departure worth trying is driven through, stop by stop. The best
//! timetable has the least cost of lateness, then the shortest duration.

use smallvec::{SmallVec, smallvec};

use super::itinerary::{Call, Itinerary};
use super::{Fault, exceeds};
use crate::routing::Vehicle;

/// While a ride with a limit is under way no timetable beats another, until there are so many.
const MOST_WAYS: usize = 2000;

#[derive(Clone, Debug, Default)]
pub struct Timetable {
    pub departure: f64,
    pub visits: Vec<Visit>,
    pub pauses: Vec<Pause>,
    pub end: f64,
    pub late_cost: f64,
    /// When the vehicle reached the next stop, if it took a break there.
    pub(super) reached: Option<f64>,
    /// How many breaks are behind: taken, or over before the departure.
    pub(super) breaks_behind: usize,
    /// Whether it leaves out the visits and the pauses, which makes it quick to copy.
    pub(super) is_sketch: bool,
}

type Ways = SmallVec<[Timetable; 2]>;

#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub arrival: f64,
    pub start: f64,
    pub end: f64,
    /// How long after its last window the service starts.
    pub late: f64,
}

/// A break, taken on the way to the visit at `before`, or to the end.
#[derive(Clone, Copy, Debug)]
pub struct Pause {
    pub before: usize,
    pub start: f64,
    pub end: f64,
}

impl Itinerary<'_> {
    /// The best timetable; or, if there is none, one without breaks and what is wrong with it.
    pub fn timetable(&self, is_priced: bool) -> (Timetable, Vec<Fault>) {
        if !self.speeds.is_empty() {
            let way =
                self.best_in_traffic(is_priced).and_then(|at| best(self.from(self.leaving_at(at))));
            return way.map_or_else(|| self.regardless(), |way| (way, vec![]));
        }
        let duration_counts = is_priced || self.vehicle.limits.duration.is_finite();
        let (departures, has_rides) = (self.departures(duration_counts), !self.rides.is_empty());
        let from_each = |departures: Vec<f64>| {
            departures.into_iter().flat_map(|at| self.from(self.leaving_at(at)))
        };
        let mut ways: Vec<_> =
            from_each(if has_rides { departures } else { self.best_of(departures) }).collect();
        if duration_counts && has_rides {
            // A pickup that is put off can make a stop late at a time that is no window's edge.
            let later = ways.iter().flat_map(|way| self.departures_as_late_as(way)).collect();
            ways.extend(from_each(self.within_shift(later)));
        }
        let Some(mut found) = best(ways) else { return self.regardless() };
        if !duration_counts && found.pauses.is_empty() {
            let later = self.within_shift(vec![found.departure + self.slack(&found)]);
            let later = from_each(later.into_iter().filter(|&at| at > found.departure).collect());
            found = later.fold(found, |best, next| if next.beats(&best) { next } else { best });
        }
        (found, vec![])
    }

    /// Just the best of these departures, if any works. A long route has hundreds.
    fn best_of(&self, departures: Vec<f64>) -> Vec<f64> {
        if departures.len() == 1 {
            return departures;
        }
        let breaks_over = |&at: &f64| self.leaving_at(at).breaks_behind;
        let groups = departures.chunk_by(|a, b| breaks_over(a) == breaks_over(b));
        let ways = groups.flat_map(|group| self.promising(group)).filter_map(|&at| self.sketch(at));
        Vec::from_iter(best(ways).map(|way| way.departure))
    }

    /// Of departures that leave the same breaks to take. Leaving later then never makes a route
    /// less late, nor has it end sooner.
    fn promising<'d>(&self, departures: &'d [f64]) -> &'d [f64] {
        let Some(first) = self.sketch(departures[0]) else { return &[] };
        let is_as_punctual =
            |&at: &f64| self.sketch(at).is_some_and(|way| !way.is_later_than(&first));
        let punctual = &departures[..1 + departures[1..].partition_point(is_as_punctual)];
        let Some(last) = self.sketch(punctual[punctual.len() - 1]) else { return punctual };
        let takes_longer = |&at: &f64| exceeds(first.end - at, last.end - last.departure);
        &punctual[punctual.partition_point(takes_longer).min(punctual.len() - 1)..]
    }

    pub(super) fn sketch(&self, departure: f64) -> Option<Timetable> {
        best(self.from(Timetable { is_sketch: true, ..self.leaving_at(departure) }))
    }

    /// The feasible timetables from one departure that no other from it beats.
    pub(super) fn from(&self, start: Timetable) -> Vec<Timetable> {
        let Vehicle { breaks, shift, .. } = self.vehicle;
        let (mut ways, mut arrived) = (vec![start], vec![]);
        for position in self.vehicle.done()..self.times.len() {
            ways.drain(..).for_each(|way| arrived.extend(self.travel(way, position)));
            std::mem::swap(&mut ways, &mut arrived);
            ways.retain_mut(|way| {
                self.calls.get(position).is_none_or(|call| way.serve(call, f64::MIN))
                    && self.shorten_rides(way, position + 1)
            });
            let may_compare = || ways[0].is_sketch || !self.is_riding_after(position + 1);
            if ways.len() > MOST_WAYS || ways.len() > 1 && may_compare() {
                keep_unbeaten(&mut ways, breaks.len());
            }
        }
        ways.retain(|way| {
            let mut left = breaks[way.breaks_behind..].iter();
            let missed = left.any(|pause| pause.required || exceeds(way.end, pause.window.closes));
            !missed && !exceeds(way.end, shift.closes)
        });
        ways
    }

    pub(super) fn leaving_at(&self, departure: f64) -> Timetable {
        if let Some(past) = &self.vehicle.past {
            return self.so_far(past);
        }
        let breaks = self.vehicle.breaks.iter();
        let over = breaks.take_while(|b| !b.required && !exceeds(b.window.closes, departure));
        Timetable { departure, end: departure, breaks_behind: over.count(), ..Timetable::default() }
    }

    /// Drives to the call at `position` with no break, and with each number of the next breaks.
    pub(super) fn travel(&self, mut way: Timetable, position: usize) -> Ways {
        let (mut ways, mut to_drive): (Ways, _) = (smallvec![], self.drive(position));
        for pause in &self.vehicle.breaks[way.breaks_behind..] {
            let start = way.end.max(pause.window.opens);
            if exceeds(start, pause.window.closes) || !self.allows(pause, position) {
                break;
            }
            let arrival = self.arrival(position, way.end, to_drive);
            let speeds = self.speeds.get(position);
            let driven = speeds.map_or(start - way.end, |speeds| speeds.progress(way.end, start));
            ways.push(Timetable { end: arrival, ..way.clone() });
            if to_drive <= driven {
                way.reached.get_or_insert(arrival);
            }
            to_drive = (to_drive - driven).max(0.0);
            way.end = start + pause.length;
            way.breaks_behind += 1;
            if !way.is_sketch {
                way.pauses.push(Pause { before: way.visits.len(), start, end: way.end });
            }
        }
        way.end = self.arrival(position, way.end, to_drive);
        ways.push(way);
        ways
    }

    /// Drives on however late it gets, and names everything that goes wrong.
    pub(super) fn regardless(&self) -> (Timetable, Vec<Fault>) {
        let (shift, (earliest, latest)) = (self.vehicle.shift, self.departure_window());
        let mut way = self.leaving_at(earliest);
        let is_held_up =
            self.vehicle.past.is_none() && exceeds(earliest, latest) && latest < shift.closes;
        let mut faults = Vec::from_iter(is_held_up.then_some(Fault::NotLoaded));
        for (position, call) in self.calls.iter().enumerate().skip(self.vehicle.done()) {
            way.end = self.arrival(position, way.end, self.drive(position));
            let (stop, arrival) = (call.index, way.end.max(call.loading.opens));
            let closes = call.stop.windows[call.stop.windows.len() - 1].closes;
            if !way.serve(call, f64::MIN) {
                if call.stop.late_cost.is_none() && exceeds(arrival, closes) {
                    faults.push(Fault::Late { stop, arrival, closes });
                } else if !faults.contains(&Fault::NotLoaded) {
                    faults.push(Fault::NotLoaded);
                }
            }
            let point = way.visits.len();
            faults.extend(self.ride_faults(&mut way, point, faults.is_empty()));
        }
        way.end = self.arrival(self.calls.len(), way.end, self.times[self.calls.len()]);
        faults.extend(self.ride_faults(&mut way, self.times.len(), faults.is_empty()));
        if exceeds(way.end, shift.closes) {
            faults.push(Fault::BackLate { arrival: way.end, closes: shift.closes });
        }
        if faults.is_empty() {
            faults.push(Fault::NoTimeForBreaks);
        }
        (way, faults)
    }
}

pub(super) fn best(ways: impl IntoIterator<Item = Timetable>) -> Option<Timetable> {
    ways.into_iter().reduce(|best, next| if next.beats(&best) { next } else { best })
}

fn keep_unbeaten(ways: &mut Vec<Timetable>, breaks: usize) {
    ways.sort_by(|a, b| b.breaks_behind.cmp(&a.breaks_behind).then(a.end.total_cmp(&b.end)));
    let mut cheapest: SmallVec<[f64; 4]> = smallvec![f64::INFINITY; breaks + 1];
    ways.retain(|way| {
        let cheapest = &mut cheapest[way.breaks_behind];
        way.late_cost < std::mem::replace(cheapest, cheapest.min(way.late_cost))
    });
}

impl Timetable {
    /// The time on the road to each visit, and then to the end.
    pub(super) fn drives(&self) -> Vec<f64> {
        let leaves = [self.departure].into_iter().chain(self.visits.iter().map(|visit| visit.end));
        let arrivals =
            self.visits.iter().map(|it| it.arrival).chain([self.reached.unwrap_or(self.end)]);
        let drive = |(from, to): (f64, f64)| {
            let rests = self.pauses.iter().filter(|pause| (from..to).contains(&pause.start));
            rests.fold(to - from, |time, pause| time - (pause.end - pause.start)).max(0.0)
        };
        leaves.zip(arrivals).map(drive).collect()
    }

    pub(super) fn is_later_than(&self, other: &Timetable) -> bool {
        self.late_cost - other.late_cost > 1e-7 * (1.0 + other.late_cost)
    }

    pub(super) fn beats(&self, other: &Timetable) -> bool {
        if self.is_later_than(other) || other.is_later_than(self) {
            return self.late_cost < other.late_cost;
        }
        self.end - self.departure < other.end - other.departure - 1e-9
    }

    /// Serves a stop as soon as a window allows, and says whether that keeps the rules.
    pub(super) fn serve(&mut self, call: &Call, not_before: f64) -> bool {
        let (stop, ready) = (call.stop, self.end.max(call.loading.opens).max(not_before));
        let window = stop.windows.iter().find(|window| !exceeds(ready, window.closes));
        let start = window.map_or(ready, |window| ready.max(window.opens));
        let closes = stop.windows[stop.windows.len() - 1].closes;
        let late = if window.is_some() { 0.0 } else { ready - closes };
        let arrival = self.reached.take().unwrap_or(self.end);
        self.end = start + call.stay;
        if !self.is_sketch {
            self.visits.push(Visit { arrival, start, end: self.end, late });
        }
        self.late_cost += late * stop.late_cost.unwrap_or(0.0);
        (window.is_some() || stop.late_cost.is_some()) && !exceeds(start, call.loading.closes)
    }
}
