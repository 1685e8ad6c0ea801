//! Judges a route that is pieced together from two others, without laying it out. The pieces keep
//! the times of release that they had.

use super::Rich;
use super::tour::Tour;
use crate::search::Splice;

/// Tests the timing by merged windows, then the load.
pub fn may_hold(rich: &Rich, splice: &Splice<Tour>) -> bool {
    let kind = &rich.kinds[splice.head.kind];
    let fits = |(dimension, most): (usize, &f64)| {
        let demand = |visit| rich.nodes.goods(visit)[dimension].delivered;
        splice.visits().map(demand).sum::<f64>() <= *most
    };
    let has_room =
        || !kind.reloads.is_empty() || kind.vehicle.capacity.iter().enumerate().all(fits);
    let in_time =
        || least_duration(rich, splice).is_some_and(|d| d <= kind.vehicle.limits.duration);
    splice.visits().next().is_none() || in_time() && has_room()
}

/// Of as much of the splice as is known: the tail of a vehicle that drives or ends its day
/// otherwise tells nothing.
fn least_duration(rich: &Rich, splice: &Splice<Tour>) -> Option<f64> {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let first = head.gaps.get(head.locked + head_len)?;
    let last = tail.gaps.get(tail.locked + tail_start)?;
    let kind = &rich.kinds[head.kind];
    let ends_alike = kind.ends_like(&rich.kinds[tail.kind]);
    let unknown = tail.nodes.get(tail.locked + tail_start).filter(|_| !ends_alike);
    let (mut from, mut clock) = (first.from, first.before);
    for &visit in middle.iter().chain(unknown) {
        let there = kind.leg(rich, from.replace(visit), Some(visit));
        clock = clock.spend(there.time).then(kind.clock(rich, visit))?;
    }
    if ends_alike {
        clock = clock.spend(kind.leg(rich, from, last.to).time).then(last.after)?;
    }
    Some(clock.duration())
}
