//! A route that is under way. What has happened is taken as it is, and only the rest is judged.

use super::itinerary::Itinerary;
use super::timetable::{Pause, Timetable, Visit, best};
use super::{Fault, exceeds};
use crate::routing::{Past, Window};

impl Itinerary<'_> {
    /// As `timetable`.
    pub fn resumed(&self, past: &Past) -> (Timetable, Vec<Fault>) {
        let so_far = self.so_far(past);
        if let Some(end) = past.end.filter(|_| self.calls.len() == past.calls.len()) {
            return (Timetable { end, ..so_far }, vec![]);
        }
        let holds = |loading: Window, time: f64| {
            !exceeds(loading.opens, time) && !exceeds(time, loading.closes)
        };
        let is_loaded = holds(self.loading, past.departure)
            && self.calls.iter().zip(&past.calls).all(|(call, was)| holds(call.loading, was.start));
        let (way, mut faults) =
            best(self.from(so_far)).map_or_else(|| self.regardless(), |way| (way, vec![]));
        if !is_loaded && !faults.contains(&Fault::NotLoaded) {
            faults.insert(0, Fault::NotLoaded);
        }
        (way, faults)
    }

    pub(super) fn so_far(&self, past: &Past) -> Timetable {
        let mut way =
            Timetable { departure: past.departure, end: past.resumes, ..Timetable::default() };
        for (call, was) in self.calls.iter().zip(&past.calls) {
            let closes = call.stop.windows[call.stop.windows.len() - 1].closes;
            let late = if exceeds(was.start, closes) { was.start - closes } else { 0.0 };
            way.visits.push(Visit { arrival: was.arrival, start: was.start, end: was.end, late });
            way.late_cost += late * call.stop.late_cost.unwrap_or(0.0);
        }
        let pause = |&(start, end): &(f64, f64)| Pause { before: usize::MAX, start, end };
        way.pauses = past.breaks.iter().map(pause).collect();
        way.reached = self.vehicle.homeward().and(past.end);
        way
    }

    /// The time that the drive to the call at `position` is still to take.
    pub(super) fn drive(&self, position: usize) -> f64 {
        let is_behind = position == self.vehicle.done() && self.vehicle.homeward().is_some();
        if is_behind { 0.0 } else { self.times[position] }
    }
}
