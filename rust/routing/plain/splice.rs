//! Judges a route that is pieced together from two others, without laying it out.

use super::{Plain, Tour};
use crate::routing::segment::positive;
use crate::search::{Splice, Violation};

/// Leaves out the lateness that the head and the tail bring along.
#[inline]
pub fn least_penalty(plain: &Plain, splice: &Splice<Tour>, most_penalty: f64) -> Option<f64> {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let time = if plain.is_timed { lateness(plain, splice) } else { 0.0 };
    if time > 0.0 && time * head.rates.time >= most_penalty {
        return None;
    }
    let rest = tail.load - tail.load_before(plain, tail_start);
    let load = head.load_before(plain, head_len) + plain.demand(middle) + rest;
    let penalty = Violation { load: positive(load - plain.capacity), time }.penalty(head.rates);
    (penalty == 0.0 || penalty < most_penalty).then_some(penalty)
}

#[inline]
fn lateness(plain: &Plain, splice: &Splice<Tour>) -> f64 {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let roads = &plain.geography.roads;
    let drive = |from, to| roads.time(from, to, roads.length(from, to));
    let (head, tail) = (&head.track, &tail.track);
    let (mut node, mut leave, mut lateness) = (head.before(head_len), head.leave[head_len], 0.0);
    for &task in middle {
        let (stop, arrival) = (plain.segment(task), leave + drive(node, task));
        lateness += stop.lateness(arrival);
        (node, leave) = (task, stop.departure(arrival));
    }
    lateness + positive(leave + drive(node, tail.after(tail_start)) - tail.latest[tail_start])
}
