//! Longest ride times. The start of a ride that is too long is put off, as little as will do.

use super::itinerary::{Itinerary, Ride};
use super::moving::Moving;
use super::timetable::{Visit, Way};
use super::{Fault, exceeds};
use crate::routing::Speeds;

impl Itinerary<'_> {
    /// Makes the rides short enough that `way` has ended by `point`, and says whether that worked.
    pub(super) fn shorten_rides(&self, way: &mut Way, point: usize) -> bool {
        if self.rides.binary_search_by_key(&point, |ride| ride.to).is_err() {
            return true;
        }
        // Each round settles a ride or reaches a later window, so this many are never needed.
        for _ in 0..100 * self.calls.len() {
            let mut ended = self.rides.iter().take_while(|ride| ride.to <= point);
            let Some(&ride) = ended.find(|&&ride| self.excess(way, ride).is_some()) else {
                return true;
            };
            let start = self.first_good_start(way, ride);
            match start.and_then(|start| self.driven_again(way, point, ride.from, start.into())) {
                Some(later) => *way = later,
                None => return false,
            }
        }
        false
    }

    /// The rides that end at `point`, and cannot be short enough. A way that has broken a rule
    /// before cannot be driven again, so then only those count that no later start could help.
    pub(super) fn ride_faults(&self, way: &mut Way, point: usize, is_sound: bool) -> Vec<Fault> {
        let ending = self.rides.iter().filter(|ride| ride.to == point);
        let mut long: Vec<_> = ending.filter_map(|&it| Some((it, self.excess(way, it)?))).collect();
        if !is_sound {
            long.retain(|&(ride, _)| self.is_beyond_help(way, ride));
        } else if long.is_empty() || self.shorten_rides(way, point) {
            return vec![];
        }
        let fault = |(Ride { stop, limit, .. }, excess): (Ride, f64)| Fault::LongRide {
            stop,
            ride: limit + excess,
            limit,
        };
        long.into_iter().map(fault).collect()
    }

    pub(super) fn is_riding_after(&self, point: usize) -> bool {
        self.rides.iter().any(|ride| (ride.from..ride.to).contains(&point))
    }

    /// By how much a ride that `way` has ended is too long, if it is.
    fn excess(&self, way: &Way, ride: Ride) -> Option<f64> {
        let stay =
            ride.from.checked_sub(1).map_or(0.0, |at| visits(way)[at].end - visits(way)[at].start);
        let (due, reached) = (start_at(way, ride.from) + stay + ride.limit, start_at(way, ride.to));
        self.comparer.is_after(reached, due).then_some(reached.value - due.value)
    }

    /// Whether the ride has begun already, or is too long even at the highest speed and without waiting.
    fn is_beyond_help(&self, way: &Way, Ride { from, to, limit, .. }: Ride) -> bool {
        let highest = |at| {
            self.speeds
                .get(at)
                .map_or(1.0, |it: &&Speeds| it.factors.iter().copied().fold(0.0, f64::max))
        };
        let pauses = way.log.iter().flat_map(|log| &log.pauses);
        let pauses = pauses.filter(|pause| (from..to).contains(&pause.before));
        let busy = pauses.map(|pause| pause.end - pause.start).sum::<f64>()
            + (from..to).map(|at| self.times[at] / highest(at)).sum::<f64>()
            + self.calls[from..to - 1].iter().map(|call| call.stay).sum::<f64>();
        self.vehicle.past.is_some() && from <= self.vehicle.done()
            || exceeds(way.now.value + busy, way.now.value + limit)
    }

    /// The first time at which the ride's first point can start, so that the ride is short enough.
    fn first_good_start(&self, way: &Way, ride: Ride) -> Option<f64> {
        if self.is_beyond_help(way, ride) {
            return None;
        }
        // From here on it is the ride's start that moves, and not the departure.
        let mut still = way.clone();
        still.departure.slope = 0.0;
        still.log.iter_mut().flat_map(|log| &mut log.visits).for_each(|visit| visit.slope = 0.0);
        let mut start = start_at(way, ride.from).value + self.excess(&still, ride)?;
        while start.is_finite() {
            let (tried, step) = self.comparer.watching(|| {
                let start = Moving { value: start, slope: 1.0 };
                let later = self.driven_again(&still, ride.to, ride.from, start)?;
                Some((start_at(&later, ride.from).value, self.excess(&later, ride)))
            });
            let (started, Some(excess)) = tried? else { return Some(start) };
            start = (start + step.rounded(start)).max(started + excess);
        }
        None
    }

    /// Drives `way` again until `point`, with its breaks on the same drives. The point `from` starts
    /// no earlier than `start`, and no other earlier than it did.
    fn driven_again(&self, way: &Way, point: usize, from: usize, start: Moving) -> Option<Way> {
        let not_before = |at: usize| if at == from { start } else { start_at(way, at) };
        let mut again = self.leaving_at(way.departure, true);
        if self.vehicle.past.is_none() {
            (again.departure, again.now) = (not_before(0), not_before(0));
            again.breaks_behind = way.breaks_behind - way.log.as_ref()?.pauses.len();
            (!self.comparer.is_after(again.now, self.departure_window().1)).then_some(())?;
        }
        for position in self.vehicle.done()..point {
            let pauses = way.log.as_ref()?.pauses.iter().filter(|it| it.before == position);
            again = self.travel(again, position).into_iter().nth(pauses.count())?;
            if let Some(call) = self.calls.get(position) {
                self.serve(&mut again, call, not_before(position + 1)).then_some(())?;
            }
        }
        Some(again)
    }
}

fn visits(way: &Way) -> &[Visit] {
    way.log.as_ref().map_or(&[], |log| &log.visits)
}

/// When the service starts at a point. For the departure and the end, it is when they happen.
fn start_at(way: &Way, point: usize) -> Moving {
    match point.checked_sub(1).map(|at| visits(way).get(at)) {
        None => way.departure,
        Some(Some(visit)) => Moving { value: visit.start, slope: visit.slope },
        Some(None) => way.now,
    }
}
