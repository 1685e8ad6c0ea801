//! Looks at every position of some routes for one customer: the innermost loop of the search.

use std::ops::Range;

use super::tour::positive;
use super::{Plain, Stop, Tour};
use crate::routing::roads::Arcs;
use crate::search::{Bid, Task};

/// In a tour this long, it pays to find first where the customer's window can be met.
pub const LONG_TOUR: usize = 16;

/// Which code scans. Both find the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scan {
    /// Only ever true if the processor has AVX2.
    avx2: bool,
}

impl Scan {
    pub const SCALAR: Scan = Scan { avx2: false };

    /// The vector scan, if this processor has one.
    pub fn fastest() -> Scan {
        #[cfg(target_arch = "x86_64")]
        return Scan { avx2: is_x86_feature_detected!("avx2") };
        #[cfg(not(target_arch = "x86_64"))]
        Scan::SCALAR
    }
}

/// A customer that looks for a place.
pub struct Guest<'a> {
    pub lengths: Arcs<'a>,
    /// Without these, time is length times the pace.
    pub times: Option<Arcs<'a>>,
    pub task: Task,
}

#[inline]
pub fn scan(plain: &Plain, tours: &[Tour], among: &[usize], task: Task, bid: &mut Bid) {
    let guest = Guest {
        lengths: plain.geography.roads.arcs(task),
        times: plain.geography.roads.timed_arcs(task),
        task,
    };

    #[cfg(target_arch = "x86_64")]
    if plain.scan.avx2 && super::avx2::suits(&guest) {
        // SAFETY: `Scan` vouches for AVX2, and the arcs are whole rows of `plain`'s roads.
        return unsafe { super::avx2::scan(plain, tours, among, &guest, bid) };
    }
    scalar(plain, tours, among, &guest, bid);
}

fn scalar(plain: &Plain, tours: &[Tour], among: &[usize], guest: &Guest, bid: &mut Bid) {
    let (stop, pace) = (&plain.stops[guest.task as usize], plain.geography.roads.pace);
    // As the vector scan, which learns of its offers only at the end, goes by the first bound.
    let bound = bid.bound();
    for &id in among {
        let tour = &tours[id];
        tour.assert_of(plain);
        let overload = tour.fine_for(plain, stop.demand);
        if overload > 0.0 && overload >= bound {
            continue;
        }
        bid.turn_to(id);
        for gap in if plain.is_timed { reachable(tour, stop, bound) } else { 0..tour.len + 1 } {
            let (from, to) = (tour.nodes[gap], tour.nodes[gap + 1]);
            let (there, onward) = guest.lengths.via(from, to);
            let mut cost = there + onward - tour.length[gap] + overload;
            if plain.is_timed {
                let paced = (there * pace, onward * pace);
                let (there, onward) = guest.times.map_or(paced, |times| times.via(from, to));
                let arrival = tour.leave[gap] + there;
                let late = positive(arrival - stop.closes)
                    + positive(stop.leave(arrival) + onward - tour.latest[gap]);
                let added = if tour.is_late() { late - tour.overdue[gap] } else { late };
                cost += if added == 0.0 { 0.0 } else { added * tour.rates.time };
            }
            bid.offer(gap, cost);
        }
    }
}

/// The customer's window, widened by as much lateness as the bid could pay for: the earliest end
/// of its service, and the latest start.
#[inline]
pub fn horizon(tour: &Tour, stop: &Stop, bound: f64) -> (f64, f64) {
    let grace = if tour.rates.time.is_finite() { positive(bound) / tour.rates.time } else { 0.0 };
    (stop.opens + stop.service - grace, stop.closes + grace)
}

/// The gaps that are neither too early nor too late for the customer.
fn reachable(tour: &Tour, stop: &Stop, bound: f64) -> Range<usize> {
    if tour.len < LONG_TOUR || tour.is_late() {
        return 0..tour.len + 1;
    }
    let (earliest_end, latest_start) = horizon(tour, stop, bound);
    let too_early = tour.latest[..tour.len + 1].iter().filter(|&&time| time < earliest_end);
    let in_time = tour.leave[..tour.len + 1].iter().filter(|&&time| time <= latest_start);
    too_early.count()..in_time.count()
}
