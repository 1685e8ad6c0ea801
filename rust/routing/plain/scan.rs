//! Looks at every position of some routes for one customer: the innermost loop of the search.

use super::{Plain, Tour};
use crate::routing::roads::Arcs;
use crate::search::{Bid, Task};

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
    for &id in among {
        let tour = &tours[id];
        tour.assert_of(plain);
        if tour.load + stop.demand > plain.capacity {
            continue;
        }
        bid.turn_to(id);
        for gap in (0..tour.len + 1).take_while(|&gap| tour.leave[gap] <= stop.closes) {
            if tour.latest[gap] < stop.opens + stop.service {
                continue;
            }
            let (from, to) = (tour.nodes[gap], tour.nodes[gap + 1]);
            let (there, onward) = guest.lengths.via(from, to);
            let cost = there + onward - tour.length[gap];
            if cost < bid.bound() {
                let paced = (there * pace, onward * pace);
                let (there, onward) = guest.times.map_or(paced, |times| times.via(from, to));
                let arrival = tour.leave[gap] + there;
                if arrival <= stop.closes && stop.leave(arrival) + onward <= tour.latest[gap] {
                    bid.offer(gap, cost);
                }
            }
        }
    }
}
