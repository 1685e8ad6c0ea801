//! Longest ride times. The start of a ride is put off by as much as it is too long, and no more.

use super::itinerary::{Call, Itinerary};
use super::timetable::Timetable;
use super::{Fault, exceeds};
use crate::routing::{Role, Stop};

/// From leaving one point of a route until the service at another. Point 0 is the departure, the
/// calls count from 1, and the end comes after them.
#[derive(Clone, Copy)]
pub struct Ride {
    /// The customer that a fault names.
    stop: usize,
    from: usize,
    to: usize,
    limit: f64,
}

/// But for those that end within the first so many drives.
pub fn rides(calls: &[Call], driven: usize) -> Vec<Ride> {
    let (mut rides, mut loaded) = (vec![], 0);
    for (point, &Call { index, stop, .. }) in (1..).zip(calls) {
        let next = |is_it: &dyn Fn(&Call) -> bool| {
            calls[point..].iter().position(is_it).map(|later| point + 1 + later)
        };
        if stop.rides.inward.is_finite() {
            rides.push(Ride { stop: index, from: loaded, to: point, limit: stop.rides.inward });
        }
        let onward = match stop.role {
            _ if stop.rides.onward.is_infinite() => None,
            Role::Pickup { dropoff } => {
                next(&|call| call.index == dropoff).map(|to| (dropoff, first_unloading(calls, to)))
            }
            _ => Some((index, next(&|c| c.stop.role == Role::Reload).unwrap_or(calls.len() + 1))),
        };
        let limit = stop.rides.onward;
        rides.extend(onward.map(|(stop, to)| Ride { stop, from: point, to, limit }));
        loaded = if stop.role == Role::Reload { point } else { loaded };
    }
    rides.retain(|ride| ride.to > driven);
    rides.sort_by_key(|ride| ride.to);
    rides
}

/// Goods have arrived once the unloading at their depot starts, whichever get off first.
fn first_unloading(calls: &[Call], mut point: usize) -> usize {
    let Stop { is_unloading, place, .. } = *calls[point - 1].stop;
    while is_unloading && calls[point - 2].stop.is_unloading && calls[point - 2].stop.place == place
    {
        point -= 1;
    }
    point
}

impl Itinerary<'_> {
    /// For a way that has just reached `point`: says whether all the rides that it has ended can be
    /// short enough, and makes them so.
    pub(super) fn shorten_rides(&self, way: &mut Timetable, point: usize) -> bool {
        if self.rides.iter().all(|ride| ride.to != point) {
            return true;
        }
        // Each round settles a ride or reaches a later window, so this many are never needed.
        for _ in 0..100 * self.calls.len() {
            let mut ended = self.rides.iter().take_while(|ride| ride.to <= point);
            let Some((ride, excess)) = ended.find_map(|&ride| too_long(ride, way)) else {
                return true;
            };
            if self.is_beyond_help(way, ride) {
                return false;
            }
            match self.put_off(way, point, ride.from, excess) {
                Some(later) => *way = later,
                None => return false,
            }
        }
        false
    }

    /// The rides that end at `point`, and cannot be short enough. A way that has broken a rule
    /// before cannot be driven again, so then only those count that no later start could help.
    pub(super) fn ride_faults(
        &self,
        way: &mut Timetable,
        point: usize,
        is_sound: bool,
    ) -> Vec<Fault> {
        let ending = self.rides.iter().filter(|ride| ride.to == point);
        let mut long: Vec<_> = ending.filter_map(|&ride| too_long(ride, way)).collect();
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

    /// Whether the ride has begun already, or is too long even without waiting.
    fn is_beyond_help(&self, way: &Timetable, ride: Ride) -> bool {
        self.vehicle.past.is_some() && ride.from <= self.vehicle.done()
            || exceeds(self.busy(way, ride.from, ride.to - 1), ride.limit)
    }

    pub(super) fn is_riding_after(&self, point: usize) -> bool {
        self.rides.iter().any(|ride| (ride.from..ride.to).contains(&point))
    }

    /// Drives `way` again until `point`, with its breaks on the same arcs, no stop earlier, and the
    /// point `from` later.
    fn put_off(&self, way: &Timetable, point: usize, from: usize, by: f64) -> Option<Timetable> {
        let delay = |point: usize| if point == from { by } else { 0.0 };
        let mut again = self.leaving_at(way.departure);
        again.departure += delay(0);
        again.end += delay(0);
        (from > 0 || !exceeds(again.departure, self.departure_window().1)).then_some(())?;
        for position in self.vehicle.done()..point {
            let breaks = way.pauses.iter().filter(|pause| pause.before == position).count();
            again = self.travel(again, position).into_iter().nth(breaks)?;
            if let Some(visit) = way.visits.get(position) {
                let not_before = visit.start + delay(position + 1);
                again.serve(&self.calls[position], not_before).then_some(())?;
            }
        }
        Some(again)
    }
}

/// By how much, for a ride that `way` has ended.
fn too_long(ride: Ride, way: &Timetable) -> Option<(Ride, f64)> {
    let left = ride.from.checked_sub(1).map_or(way.departure, |at| way.visits[at].end);
    let reached = way.visits.get(ride.to - 1).map_or(way.end, |visit| visit.start);
    exceeds(reached, left + ride.limit).then_some((ride, reached - (left + ride.limit)))
}
