//! The cost of a whole route by all rules, where the segments give only a lower bound.

use smallvec::SmallVec;

use super::Rich;
use super::hurry::hurried;
use super::rules::Has;
use super::schedule::{Call, best_timing};
use super::tally::Tally;
use super::tour::{Additions, Tour};
use super::traffic::{self, Timing};
use crate::routing::segment::Segment;

type Calls = SmallVec<[Call; 32]>;

/// A route that no timing suits is late by at least so much, whatever the hurried one says.
const LEAST_LATE: f64 = 1e-6;

#[derive(Clone, Copy, Default)]
pub struct Price {
    pub cost: f64,
    /// The part of the cost that soft windows ask.
    pub late_cost: f64,
    /// By how much it is late or too long, if it is relaxed.
    pub late: f64,
    /// Known only in traffic.
    pub departure: f64,
    pub duration: f64,
}

/// Of the tour with these additions, which the segments allow. The user's rule is asked last, and
/// only of a route that can stay below `bound`.
#[inline]
pub fn full_price(rich: &Rich, tour: &Tour, additions: Additions, bound: f64) -> Option<Price> {
    let mut calls = Calls::new();
    let (tally, home) = list_calls(rich, tour, additions, &mut calls);
    let price =
        timed(rich, tour, (&calls, home), &tally, merged(rich, tour, additions, (&calls, home)))?;
    let Some(rule) = &rich.rule else { return Some(price) };
    (price.cost < bound).then_some(())?;
    let stops: Vec<_> = calls.iter().map(|call| rich.nodes[call.node].index).collect();
    Some(Price { cost: price.cost + rule.price(tour.sums.kind, &stops)?, ..price })
}

/// One plain timing is tried first, wherever no other could be cheaper.
#[inline(always)]
fn timed(
    rich: &Rich,
    tour: &Tour,
    (calls, home): (&[Call], f64),
    tally: &Tally,
    merged: Segment,
) -> Option<Price> {
    let (kind, is_relaxed) = (tour.kind(rich), tour.sums.rates.time.is_finite());
    let price = |late_cost: f64, duration: f64, warp: f64| {
        let (cost, late) = (kind.cost(tally, duration)? + late_cost, warp + kind.excess(duration));
        (is_relaxed || late == 0.0).then_some(Price { cost, late_cost, late, ..Price::default() })
    };
    let Has { rides, releases, light_breaks, .. } = rich.has;
    let any_timing_does = !(rides || releases || light_breaks) && kind.per_duration(1.0) == 0.0;
    if let Some(clocks) = &rich.clocks {
        // The departure that suited the route before it changed usually still does.
        let departure = tour.sums.price.departure.max(kind.vehicle.shift.opens);
        let is_worth_a_try = any_timing_does && departure <= kind.vehicle.leaves_by;
        let end = || traffic::hurried_end(rich, clocks, kind, (calls, home), departure);
        let duration = is_worth_a_try.then(end).flatten().map(|end| end - departure);
        let is_free = |&duration: &f64| kind.excess(duration) + kind.per_duration(duration) == 0.0;
        let Timing { late_cost, duration, departure } = match duration.filter(is_free) {
            Some(duration) => Timing { late_cost: 0.0, duration, departure },
            None => traffic::best_timing(rich, clocks, kind, (calls, home))?,
        };
        return price(late_cost, duration, 0.0).map(|it| Price { departure, duration, ..it });
    }
    let hurried = || hurried(rich, kind, (calls, home), merged);
    let first = any_timing_does.then(hurried);
    // With no break to place and no duration to shorten, nothing is gained by leaving later.
    let is_soonest = kind.vehicle.breaks.is_empty() && !kind.duration_counts;
    if let Some(first) = first.filter(|first| is_soonest || first.warp + first.late_cost == 0.0)
        && kind.excess(first.duration) + kind.per_duration(first.duration) == 0.0
    {
        return price(first.late_cost, first.duration, first.warp);
    }
    if let Some((late_cost, duration)) = best_timing(rich, kind, calls, home) {
        return price(late_cost, duration, 0.0);
    }
    let late = is_relaxed.then(|| first.unwrap_or_else(hurried))?;
    price(late.late_cost, late.duration, late.warp.max(LEAST_LATE))
}

/// The route's segment. Only the calls from the first addition to the last are looked at.
#[inline(always)]
fn merged(
    rich: &Rich,
    tour: &Tour,
    additions: Additions,
    (calls, home): (&[Call], f64),
) -> Segment {
    let (Some(&(first, _)), Some(&(last, _))) = (additions.first(), additions.last()) else {
        return tour.sums.whole;
    };
    let (changed, rest) = calls[first..].split_at(last - first + additions.len());
    let head = changed.iter().fold(tour.before(first), |so_far, call| {
        let node = &rich.nodes[call.node];
        so_far.spend(call.drive).then(Segment::stop(node.opens, node.closes, call.stay))
    });
    head.spend(rest.first().map_or(home, |call| call.drive)).then(tour.after(last))
}

/// Returns the route's tally, and the time from its last call to its end.
#[inline(always)]
fn list_calls(rich: &Rich, tour: &Tour, additions: Additions, calls: &mut Calls) -> (Tally, f64) {
    let (kind, track, mut tally) = (tour.kind(rich), &tour.track, tour.sums.tally);
    let (mut additions, mut home) = (additions.iter().peekable(), 0.0);
    let call = |from: u32, node: u32, drive: f64| Call {
        node,
        drive,
        stay: kind.handling[node as usize].service + kind.setup(rich, from, node),
    };
    for gap in 0..track.len() + 1 {
        let (mut from, to, mut rest) = (track.before(gap), track.after(gap), tour.leg(kind, gap));
        let listed = calls.len();
        while let Some(&(_, node)) = additions.next_if(|(at, _)| *at == gap) {
            let there = kind.leg(rich, from, node);
            calls.push(call(from, node, there.time));
            tally = kind.counting(rich, Tally { driven: tally.driven + there, ..tally }, node);
            tally.handling += kind.setup(rich, std::mem::replace(&mut from, node), node);
        }
        if calls.len() > listed {
            let direct = std::mem::replace(&mut rest, kind.leg(rich, from, to));
            tally.driven = tally.driven + (rest - direct);
            tally.handling += kind.setup(rich, from, to) - kind.setup(rich, track.before(gap), to);
        }
        if gap < track.len() {
            calls.push(call(from, to, rest.time));
        } else {
            home = rest.time;
        }
    }
    (tally, home)
}
