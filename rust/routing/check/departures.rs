//! The departures that are worth trying.

use super::exceeds;
use super::itinerary::Itinerary;
use super::timetable::Timetable;
use crate::routing::Window;

impl Itinerary<'_> {
    /// The best departure is the earliest, the latest, or one at which the vehicle, never waiting,
    /// meets the edge of some window. Where duration has no price or limit, only the first window
    /// is tried.
    pub(super) fn departures(&self, duration_counts: bool) -> Vec<f64> {
        let (breaks, (earliest, latest)) = (&self.vehicle.breaks, self.departure_window());
        let mut rests = vec![0.0];
        for first in 0..breaks.len() {
            let lengths = |last: usize| breaks[first..=last].iter().map(|pause| pause.length);
            rests.extend((first..breaks.len()).map(|last| lengths(last).sum::<f64>()));
        }
        let mut departures = vec![earliest, self.calls[0].stop.windows[0].opens - self.times[0]];
        if !duration_counts && breaks.is_empty() {
            return self.within_shift(departures);
        }
        departures.extend((latest < self.vehicle.shift.closes).then_some(latest));
        let mut meet =
            |edge: f64, busy: f64| departures.extend(rests.iter().map(|r| edge - busy - r));
        let mut busy = 0.0;
        for (position, time) in self.times.iter().enumerate() {
            for edge in breaks.iter().flat_map(|pause| [pause.window.opens, pause.window.closes]) {
                meet(edge, busy);
                meet(edge, busy + time);
            }
            busy += time;
            let Some(call) = self.calls.get(position) else { break };
            let windows = call.stop.windows.iter().chain([&call.loading]);
            windows.flat_map(|w| [w.opens, w.closes]).for_each(|edge| meet(edge, busy));
            busy += call.stay;
        }
        self.within_shift(departures)
    }

    /// How much later a way without breaks could leave, and end no later.
    pub(super) fn slack(&self, way: &Timetable) -> f64 {
        let (mut waited, mut slack) = (0.0, self.departure_window().1 - way.departure);
        for (call, visit) in self.calls.iter().zip(&way.visits) {
            let holds = |window: &&Window| !exceeds(visit.start, window.closes);
            let closes = call.stop.windows.iter().find(holds).map_or(visit.start, |w| w.closes);
            waited += visit.start - visit.arrival;
            slack = slack.min(waited + closes.min(call.loading.closes) - visit.start);
        }
        slack.min(waited)
    }

    /// Those at which the vehicle, never waiting, is as late for some stop as it is in `way`.
    pub(super) fn departures_as_late_as(&self, way: &Timetable) -> Vec<f64> {
        let late = (0..way.visits.len()).filter(|&position| way.visits[position].late > 0.0);
        late.map(|position| way.visits[position].start - self.busy(way, 0, position)).collect()
    }

    /// The time that `way` takes without waiting, from setting off for one call to reaching a later.
    pub(super) fn busy(&self, way: &Timetable, first: usize, last: usize) -> f64 {
        let pauses = way.pauses.iter().filter(|pause| (first..=last).contains(&pause.before));
        pauses.map(|pause| pause.end - pause.start).sum::<f64>()
            + self.times[first..=last].iter().sum::<f64>()
            + self.calls[first..last].iter().map(|call| call.stay).sum::<f64>()
    }

    pub(super) fn departure_window(&self) -> (f64, f64) {
        let (shift, loading) = (self.vehicle.shift, self.loading);
        (
            shift.opens.max(loading.opens),
            shift.closes.min(loading.closes).min(self.vehicle.leaves_by),
        )
    }

    /// In order, and each once.
    pub(super) fn within_shift(&self, mut departures: Vec<f64>) -> Vec<f64> {
        let (earliest, latest) = self.departure_window();
        departures.retain(|&at| at.is_finite() && earliest <= at && !exceeds(at, latest));
        departures.sort_by(f64::total_cmp);
        departures.dedup();
        departures
    }
}
