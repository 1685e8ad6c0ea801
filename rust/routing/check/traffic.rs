//! Timetables where speeds change with the clock.
//!
//! All times of a route change linearly with its departure, until one of them meets the edge of a
//! window or of a period. So the departure is moved from one such point to the next, and each is tried.

use super::exceeds;
use super::itinerary::Itinerary;
use super::timetable::Timetable;
use crate::routing::Speeds;

/// No route has nearly so many points that matter.
const MOST_DEPARTURES: usize = 5000;
/// A time is at an edge if it is this near.
const NEAR: f64 = 1e-8;

impl Speeds {
    fn factor_at(&self, time: f64) -> f64 {
        self.factors[self.changes.partition_point(|&change| change <= time + NEAR)]
    }

    /// How much of a drive is done between two times, in the time that it takes without traffic.
    pub(super) fn progress(&self, from: f64, to: f64) -> f64 {
        let starts = [f64::NEG_INFINITY].into_iter().chain(self.changes.iter().copied());
        let ends = self.changes.iter().copied().chain([f64::INFINITY]);
        let periods = starts.zip(ends).zip(&self.factors);
        periods
            .map(|((start, end), factor)| (end.min(to) - start.max(from)).max(0.0) * factor)
            .sum()
    }

    pub(super) fn arrival(&self, leaves: f64, drive: f64) -> f64 {
        let passed = |&&change: &&f64| change <= leaves || self.progress(leaves, change) < drive;
        let period = self.changes.iter().take_while(passed).count();
        let since = self.changes[..period].last().map_or(leaves, |change| change.max(leaves));
        since + (drive - self.progress(leaves, since)) / self.factors[period]
    }
}

/// A value, and how fast it grows as the departure is put off.
#[derive(Clone, Copy)]
struct Moving {
    value: f64,
    slope: f64,
}

impl Moving {
    fn fixed(value: f64) -> Self {
        Self { value, slope: 0.0 }
    }

    fn plus(self, time: f64) -> Self {
        Self { value: self.value + time, ..self }
    }

    /// By how much the departure can be put off until it meets the next of these edges.
    fn room(self, edges: impl IntoIterator<Item = f64>) -> f64 {
        let ahead = edges.into_iter().filter(|&edge| self.slope > 0.0 && edge > self.value + NEAR);
        ahead.map(|edge| (edge - self.value) / self.slope).fold(f64::INFINITY, f64::min)
    }
}

impl Itinerary<'_> {
    /// The least late; then the shortest if the duration `is_priced`, and else the one that keeps
    /// its limit, ends first, and leaves last.
    pub(super) fn best_in_traffic(&self, is_priced: bool) -> Option<f64> {
        let (mut departure, latest) = self.departure_window();
        let mut ways = vec![];
        while !exceeds(departure, latest) && ways.len() < MOST_DEPARTURES {
            ways.extend(self.sketch(departure));
            let leaves = Moving { value: departure, slope: 1.0 };
            let edges = self.vehicle.breaks.iter().map(|pause| pause.window.closes).chain([latest]);
            let behind = self.leaving_at(departure).breaks_behind;
            departure += leaves.room(edges).min(self.room_from(0, leaves, behind));
        }
        let duration = |way: &Timetable| way.end - way.departure;
        let is_long =
            |way: &Timetable| exceeds(way.end, way.departure + self.vehicle.limits.duration);
        let beats = |way: &Timetable, best: &Timetable| {
            let is_alike = !way.is_later_than(best) && !best.is_later_than(way);
            if is_priced || !is_alike || is_long(best) {
                return way.beats(best);
            }
            !is_long(way) && !exceeds(way.end, best.end) && duration(way) < duration(best)
        };
        let best = ways.into_iter().reduce(|best, way| if beats(&way, &best) { way } else { best });
        best.map(|way| way.departure)
    }

    /// The least room of any time from leaving for the call at `position` on, wherever the breaks
    /// are taken.
    fn room_from(&self, position: usize, leaves: Moving, breaks_behind: usize) -> f64 {
        let speeds = self.speeds[position];
        let changes = || speeds.changes.iter().copied();
        let (mut now, mut left) = (leaves, Moving::fixed(self.times[position]));
        let mut room = f64::INFINITY;
        for behind in breaks_behind.. {
            let value = speeds.arrival(now.value, left.value);
            let pace = speeds.factor_at(now.value) * now.slope + left.slope;
            let arrival = Moving { value, slope: pace / speeds.factor_at(value) };
            room = room.min(now.room(changes())).min(arrival.room(changes()));
            room = room.min(self.room_at(position, arrival, behind));
            let next = self.vehicle.breaks.get(behind).filter(|pause| self.allows(pause, position));
            let Some(pause) = next.filter(|pause| !exceeds(now.value, pause.window.closes)) else {
                break;
            };
            room = room.min(now.room([pause.window.opens, pause.window.closes]));
            if now.value + NEAR < pause.window.opens {
                let value = left.value - speeds.progress(now.value, pause.window.opens);
                room = room.min(Moving { value, slope: pace }.room([0.0]));
                left =
                    Moving { value: value.max(0.0), slope: if value < -NEAR { 0.0 } else { pace } };
                now = Moving::fixed(pause.window.opens);
            }
            now = now.plus(pause.length);
        }
        room
    }

    /// Once the vehicle has had to wait, nothing later depends on its departure.
    fn room_at(&self, position: usize, arrival: Moving, behind: usize) -> f64 {
        let Some(call) = self.calls.get(position) else {
            let breaks = self.vehicle.breaks[behind..].iter().map(|pause| pause.window.closes);
            return arrival.room(breaks.chain([self.vehicle.shift.closes]));
        };
        let windows = || call.stop.windows.iter().chain([&call.loading]);
        let room = arrival.room(windows().flat_map(|window| [window.opens, window.closes]));
        let open = call.stop.windows.iter().find(|window| !exceeds(arrival.value, window.closes));
        let opens = open.map(|window| window.opens).or(call.stop.late_cost.map(|_| f64::MIN));
        match opens {
            Some(opens)
                if arrival.slope > 0.0 && opens.max(call.loading.opens) <= arrival.value + NEAR =>
            {
                room.min(self.room_from(position + 1, arrival.plus(call.stay), behind))
            }
            _ => room,
        }
    }
}
