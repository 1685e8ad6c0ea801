//! Longest ride times. A pickup is put off by as much as its ride is too long, and no more.

use super::itinerary::Itinerary;
use super::timetable::Timetable;
use super::{Fault, exceeds};

impl Itinerary<'_> {
    /// Says whether all the rides that `way` has ended can be short enough, and makes them so.
    pub(super) fn shorten_rides(&self, way: &mut Timetable) -> bool {
        // Each round settles a ride or reaches a later window, so this many are never needed.
        for _ in 0..100 * self.calls.len() {
            let long = (0..way.visits.len()).find_map(|dropoff| self.long_ride(way, dropoff));
            let Some((pickup, dropoff, excess)) = long else { return true };
            let limit = self.calls[dropoff].ride.map_or(0.0, |(_, limit)| limit);
            // A locked pickup may have been made already.
            if pickup < self.vehicle.locked.len()
                || exceeds(self.busy(way, pickup + 1, dropoff), limit)
            {
                return false;
            }
            match self.put_off(way, pickup, excess) {
                Some(later) => *way = later,
                None => return false,
            }
        }
        false
    }

    /// If the stop just served ends a ride that cannot be short enough.
    pub(super) fn ride_fault(&self, way: &mut Timetable) -> Option<Fault> {
        let dropoff = way.visits.len() - 1;
        let ((_, limit), (.., excess)) = (self.calls[dropoff].ride?, self.long_ride(way, dropoff)?);
        let fault =
            Fault::LongRide { stop: self.calls[dropoff].index, ride: limit + excess, limit };
        (!self.shorten_rides(way)).then_some(fault)
    }

    pub(super) fn is_riding_after(&self, position: usize) -> bool {
        let mut later = self.calls.iter().skip(position + 1);
        later.any(|call| call.ride.is_some_and(|(pickup, _)| pickup <= position))
    }

    /// Its pickup, its drop-off, and by how much it is too long.
    fn long_ride(&self, way: &Timetable, dropoff: usize) -> Option<(usize, usize, f64)> {
        let (pickup, limit) = self.calls[dropoff].ride?;
        let (start, latest) = (way.visits[dropoff].start, way.visits[pickup].end + limit);
        exceeds(start, latest).then_some((pickup, dropoff, start - latest))
    }

    /// Drives `way` again with its breaks on the same arcs, no stop earlier, and one pickup later.
    fn put_off(&self, way: &Timetable, pickup: usize, delay: f64) -> Option<Timetable> {
        let mut again = self.leaving_at(way.departure);
        for (position, visit) in way.visits.iter().enumerate() {
            let breaks = way.pauses.iter().filter(|pause| pause.before == position).count();
            again = self.travel(again, self.times[position]).into_iter().nth(breaks)?;
            let not_before = visit.start + if position == pickup { delay } else { 0.0 };
            again.serve(&self.calls[position], not_before).then_some(())?;
        }
        Some(again)
    }
}
