//! Local moves take the pairs of a hub by their other ends alone. A run of visits at the hub then
//! only marks where a trip starts or ends, and is written anew for whatever that trip now holds.

use crate::search::{Domain, Guide, Visit, Visits};

/// Does so for the visits from `start` on.
pub fn regroup(domain: &impl Domain, visits: &mut Vec<Visit>, start: usize) {
    let (guide, moved) = (domain.guide(), visits.split_off(start));
    let second_of = |&visit: &Visit| domain.second_visit(domain.task_of(visit)?);
    for trip in moved.split(|&visit| guide.is_hub(visit)) {
        let firsts = trip.iter().filter_map(|&visit| domain.task_of(visit));
        visits.extend(firsts.filter(|&first| guide.is_hub(first)));
        visits.extend_from_slice(trip);
        visits.extend(trip.iter().filter_map(second_of).filter(|&second| guide.is_hub(second)));
    }
}
