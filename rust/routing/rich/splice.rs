//! Judges a route that is pieced together from two others, without laying it out. The pieces keep
//! the times of release that they had.

use super::Rich;
use super::kind::Kind;
use super::rules::lateness::added_late_cost;
use super::rules::{Demand, Rule};
use super::tour::Tour;
use crate::routing::Sums;
use crate::routing::segment::{Segment, positive};
use crate::search::{Guide, Resource, Splice, Violation, Visit, Visits};

/// Returns a low guess at a splice's penalty, by its merged windows and its deliveries. `None`
/// means that it is not worth laying out.
pub fn least_penalty(rich: &Rich, splice: &Splice<Tour>, most: f64) -> Option<f64> {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let pieces = [&head.visits()[..head_len], middle, &tail.visits()[tail_start..]];
    if pieces.iter().all(|piece| piece.is_empty()) {
        return Some(0.0);
    }
    let (kind, rates) = (head.kind(rich), head.summary.rates);
    let affordable =
        |violation: Violation| Some(violation.penalty(rates)).filter(|&p| p == 0.0 || p < most);
    let lateness = |whole: Segment| whole.warp + kind.excess(whole.duration());
    (!head.summary.is_shut && !tail.summary.is_shut).then_some(())?;
    let mut violation = Violation::NONE;
    if rich.rules.ask(Demand::Times) {
        violation.time = lateness(timing(rich, kind, splice));
        affordable(violation)?;
    }
    violation.load = match kind.reloads.is_empty() && !rich.geography.has_hubs() {
        true => overload(rich, kind, pieces, |piece, at| rich.nodes.delivered(piece, at)),
        false => overload_of_trips(rich, kind, pieces),
    };
    if !rich.rules.ask(Demand::Times) && kind.duration_counts {
        affordable(violation)?;
        violation.time = lateness(untimed(rich, kind, splice));
    }
    let penalty = affordable(violation)?;
    if !rich.rules.has(Rule::Lateness) {
        return Some(penalty);
    }
    Some(penalty + added_late_cost(rich, kind, splice)).filter(|&p| p == 0.0 || p < most)
}

#[inline(always)]
fn overload(
    rich: &Rich,
    kind: &Kind,
    pieces: [&[Visit]; 3],
    load: impl Fn(&[Visit], usize) -> f64,
) -> f64 {
    let excess = |(dimension, (most, weight)): (usize, (&f64, &f64))| {
        weight * positive(pieces.map(|piece| load(piece, dimension)).iter().sum::<f64>() - most)
    };
    kind.vehicle.capacity.iter().zip(&rich.load_weights).enumerate().map(excess).sum()
}

/// Returns the overload of the two trips that hold the joints, which may be one. A hub ends a trip
/// as a reload does.
fn overload_of_trips(rich: &Rich, kind: &Kind, [head, middle, tail]: [&[Visit]; 3]) -> f64 {
    let guide = &rich.geography;
    let is_end = |&visit: &Visit| rich.nodes[visit].is_reload || guide.is_hub(visit);
    let has_hub = |visit: Visit| {
        rich.task_of(visit).is_some_and(|task| rich.visits_of(task).any(|end| guide.is_hub(end)))
    };
    let load = |piece: &[Visit], dimension: usize| {
        let spokes = piece.iter().filter(|&&visit| guide.has_hubs() && has_hub(visit));
        let passed_on: f64 = spokes.map(|&at| rich.nodes.goods(at)[dimension].passed_on).sum();
        rich.nodes.delivered(piece, dimension).max(passed_on.abs())
    };
    let of_trip = |pieces| overload(rich, kind, pieces, load);
    let (head, tail) = (head.rsplit(is_end).next(), tail.split(is_end).next());
    let (head, tail, mut trips) = (head.unwrap_or(&[]), tail.unwrap_or(&[]), middle.split(is_end));
    match (trips.next().unwrap_or(&[]), trips.next_back()) {
        (only, None) => of_trip([head, only, tail]),
        (first, Some(last)) => of_trip([head, first, &[]]) + of_trip([&[], last, tail]),
    }
}

/// Returns the segment of as much of the splice as is known. The tail of a vehicle that drives or
/// ends its day otherwise tells nothing. No set-up counts at the joints.
#[inline(always)]
fn timing(rich: &Rich, kind: &Kind, splice: &Splice<Tour>) -> Segment {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let (first, mut last) = (head.summary.locked + head_len, tail.summary.locked + tail_start);
    let ends_alike = head.summary.kind == tail.summary.kind || kind.ends_like(tail.kind(rich));
    let joint =
        tail.track.stops().get(last).filter(|_| !ends_alike || rich.rules.has(Rule::Setups));
    let (mut from, mut timing) = (head.track.before(first), head.before(first));
    for &visit in middle.iter().chain(joint) {
        let there = kind.leg(rich, std::mem::replace(&mut from, visit), visit);
        timing = timing.spend(there.time).then(kind.stop(rich, visit));
    }
    last += usize::from(joint.is_some());
    if ends_alike {
        timing =
            timing.spend(kind.leg(rich, from, tail.track.after(last)).time).then(tail.after(last));
    }
    timing
}

fn untimed(rich: &Rich, kind: &Kind, splice: &Splice<Tour>) -> Segment {
    let (mut from, mut tally) = (kind.start, Sums::default());
    for node in kind.locked.iter().copied().chain(splice.visits()) {
        tally = kind.counting(rich, tally, node);
        tally.drive(kind.leg(rich, std::mem::replace(&mut from, node), node));
    }
    tally.untimed().spend(kind.leg(rich, from, kind.end).time)
}
