//! The cost of a whole route by all rules, where the segments give only a lower bound.

use std::cell::Cell;

use smallvec::SmallVec;

use super::Rich;
use super::schedule::{Call, Outline, Steady, Timing, Travel, exact_timing, greedy_timing};
use super::tour::{Additions, Price, Tour};
use crate::routing::rich::rules::Demand;
use crate::routing::segment::{Segment, larger, smaller};
use crate::routing::{Sum, Sums};

type Calls = SmallVec<[Call; 32]>;

/// The work of listing one call, and of timing it greedily.
const WORK_PER_STOP: u64 = 5;
/// A route that no timing suits is late by at least so much, whatever the greedy one says.
const LEAST_LATE: f64 = 1e-6;

/// Prices the tour with these additions, which the segments allow. The user's rule is asked last,
/// and only about a route that can stay below `bound`.
pub fn full_price(
    rich: &Rich,
    tour: &Tour,
    additions: Additions,
    bound: f64,
    work: &Cell<u64>,
) -> Option<Price> {
    let mut calls = Calls::new();
    let (tally, home) = list_calls(rich, tour, additions, &mut calls);
    work.set(work.get() + WORK_PER_STOP * (calls.len() as u64 + 4));
    let kind = tour.kind(rich);
    kind.cost(&tally, 0.0)?;
    let route =
        Outline { rich, kind, calls: &calls, home, driving_counts: false, departure: None, work };
    let whole = || merged(rich, tour, additions, (&calls, home));
    let price = if let Some(clocks) = &rich.clocks {
        let driving_counts = kind.vehicle.prices[Sum::Driving] > 0.0
            || tally[Sum::Driving] * clocks.slowest_pace > kind.vehicle.limits[Sum::Driving];
        let route = Outline { driving_counts, ..route };
        // The departure that suited the route before it changed usually still does.
        let departure = || tour.summary.price.departure;
        timed((&route, clocks), tour, &tally, departure, || clocks.timing(&route, whole))
    } else {
        let departure = || kind.in_good_time(whole());
        timed((&route, &Steady), tour, &tally, departure, || exact_timing(&route, &Steady))
    }?;
    let Some(rule) = &rich.rule else { return Some(price) };
    (price.cost < bound).then_some(())?;
    let stops: Vec<_> = calls.iter().map(|call| rich.nodes[call.node].index).collect();
    Some(Price { cost: price.cost + rule.price(tour.summary.kind, &stops)?, ..price })
}

/// Times the route and prices it. The greedy scheduler goes first, from a `promising` departure,
/// wherever its timing could be as cheap as any.
#[inline(always)]
fn timed(
    (route, travel): (&Outline, &impl Travel),
    tour: &Tour,
    tally: &Sums,
    promising: impl Fn() -> f64,
    exact: impl Fn() -> Option<Timing>,
) -> Option<Price> {
    let (Outline { rich, kind, .. }, vehicle) = (*route, &route.kind.vehicle);
    let is_relaxed = tour.summary.rates.time.is_finite();
    let price = |Timing { departure, duration, driving, late_cost, warp }| {
        let in_jams = if route.driving_counts { driving - tally[Sum::Driving] } else { 0.0 };
        let in_jams = vehicle.prices[Sum::Driving] * in_jams;
        let extra = late_cost + if rich.rules.ask(Demand::Moments) { in_jams } else { 0.0 };
        let (cost, late) =
            (kind.cost(tally, duration)? + late_cost + in_jams, warp + kind.excess(duration));
        let drives_too_long = route.driving_counts && driving > vehicle.limits[Sum::Driving];
        ((is_relaxed || late == 0.0) && !drives_too_long).then_some(Price {
            cost,
            extra,
            late,
            departure,
            duration,
        })
    };
    let greedy = || {
        let departure = if kind.duration_counts { promising() } else { f64::MIN };
        let departure = larger(smaller(departure, vehicle.leaves_by), vehicle.shift.opens);
        greedy_timing(route, travel, departure)
    };
    let any_timing_does = !rich.rules.ask(Demand::ExactTiming)
        && !route.driving_counts
        && kind.per_duration(1.0) == 0.0;
    let first = any_timing_does.then(greedy);
    // With no break to place and no duration to shorten, nothing is gained by leaving later.
    let is_soonest = vehicle.breaks.is_empty() && !kind.duration_counts;
    if let Some(first) = first.filter(|first| is_soonest || first.warp + first.late_cost == 0.0)
        && kind.excess(first.duration) + kind.per_duration(first.duration) == 0.0
    {
        return price(first);
    }
    if let Some(best) = exact() {
        return price(best);
    }
    let late = is_relaxed.then(|| first.unwrap_or_else(greedy))?;
    price(Timing { warp: late.warp.max(LEAST_LATE), ..late })
}

/// Returns the route's segment. Only the calls from the first addition to the last are looked at.
#[inline(always)]
fn merged(
    rich: &Rich,
    tour: &Tour,
    additions: Additions,
    (calls, home): (&[Call], f64),
) -> Segment {
    let (Some(&(first, _)), Some(&(last, _))) = (additions.first(), additions.last()) else {
        return tour.summary.whole;
    };
    let (changed, rest) = calls[first..].split_at(last - first + additions.len());
    let head = changed.iter().fold(tour.before(first), |so_far, call| {
        let node = &rich.nodes[call.node];
        so_far.spend(call.drive).then(Segment::stop(node.opens, node.closes, call.stay))
    });
    head.spend(rest.first().map_or(home, |call| call.drive)).then(tour.after(last))
}

/// Lists the route's calls, and returns its sums and the time from its last call to its end.
#[inline(always)]
fn list_calls(rich: &Rich, tour: &Tour, additions: Additions, calls: &mut Calls) -> (Sums, f64) {
    let (kind, track, mut tally) = (tour.kind(rich), &tour.track, tour.summary.tally);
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
            tally = kind.counting(rich, tally, node);
            tally.drive(there);
            tally[Sum::Service] += kind.setup(rich, std::mem::replace(&mut from, node), node);
        }
        if calls.len() > listed {
            let direct = std::mem::replace(&mut rest, kind.leg(rich, from, to));
            tally.drive(rest - direct);
            tally[Sum::Service] +=
                kind.setup(rich, from, to) - kind.setup(rich, track.before(gap), to);
        }
        if gap < track.len() {
            calls.push(call(from, to, rest.time));
        } else {
            home = rest.time;
        }
    }
    (tally, home)
}
