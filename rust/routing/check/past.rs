//! A route that is under way. What has happened is taken as it is, and only the rest is judged.

use super::itinerary::Itinerary;
use super::timetable::{Pause, Timetable, Visit, Way};
use super::{Fault, exceeds};
use crate::routing::{Past, Window};

impl Itinerary<'_> {
    /// The best timetable for the rest of the route, or one that shows what is wrong.
    pub fn resumed(&self, past: &Past) -> (Timetable, Vec<Fault>) {
        let so_far = self.so_far(past);
        if let Some(end) = past.end.filter(|_| self.calls.len() == past.calls.len()) {
            return (Timetable { end, ..so_far.into_timetable() }, vec![]);
        }
        let holds = |loading: Window, time: f64| {
            !exceeds(loading.opens, time) && !exceeds(time, loading.closes)
        };
        let is_loaded = holds(self.loading, past.departure)
            && self.calls.iter().zip(&past.calls).all(|(call, was)| holds(call.loading, was.start));
        let (timetable, mut faults) = match self.best_from(so_far) {
            Some(way) => (way.into_timetable(), vec![]),
            None => self.regardless(),
        };
        if !is_loaded && !faults.contains(&Fault::NotLoaded) {
            faults.insert(0, Fault::NotLoaded);
        }
        (timetable, faults)
    }

    /// The way that the vehicle has really gone.
    pub(super) fn so_far(&self, past: &Past) -> Way {
        let pause = |&(start, end): &(f64, f64)| Pause { before: usize::MAX, start, end };
        let mut log =
            Timetable { pauses: past.breaks.iter().map(pause).collect(), ..Timetable::default() };
        let drive = |from: f64, to: f64| {
            let rests = past.breaks.iter().filter(|(start, _)| (from..to).contains(start));
            rests.fold(to - from, |time, (start, end)| time - (end - start)).max(0.0)
        };
        let mut left = past.departure;
        for (call, was) in self.calls.iter().zip(&past.calls) {
            let closes = call.stop.windows[call.stop.windows.len() - 1].closes;
            let late = if exceeds(was.start, closes) { was.start - closes } else { 0.0 };
            let (arrival, start, end) = (was.arrival, was.start, was.end);
            log.visits.push(Visit { arrival, start, end, late, slope: 0.0 });
            log.late_cost += late * call.stop.late_cost.unwrap_or(0.0);
            log.drives.push(drive(std::mem::replace(&mut left, end), arrival));
        }
        let reached = self.vehicle.homeward().and(past.end);
        log.drives.push(reached.map_or(0.0, |home| drive(left, home)));
        Way {
            departure: past.departure.into(),
            now: past.resumes.into(),
            driving: log.drives.iter().sum::<f64>().into(),
            late_cost: log.late_cost.into(),
            breaks_behind: 0,
            reached,
            log: Some(log.into()),
        }
    }

    /// The time that the drive to the call at `position` is still to take, without traffic.
    pub(super) fn drive(&self, position: usize) -> f64 {
        let is_behind = position == self.vehicle.done() && self.vehicle.homeward().is_some();
        if is_behind { 0.0 } else { self.times[position] }
    }
}
