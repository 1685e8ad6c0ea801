//! The cost of a whole route by all rules, where the quick test gives only a lower bound.

use smallvec::SmallVec;

use super::Rich;
use super::hurry::is_on_time;
use super::kind::{Kind, Tally};
use super::schedule::{Call, best_timing};
use super::tour::{Additions, Tour};

type Calls = SmallVec<[Call; 32]>;

/// Of the tour with these additions, which have passed the quick test. The user's rule is asked
/// last, and only of a route that can stay below `bound`.
#[inline]
pub fn full_price(rich: &Rich, tour: &Tour, additions: Additions, bound: f64) -> Option<f64> {
    let (kind, mut calls) = (&rich.kinds[tour.kind], Calls::new());
    let (mut tally, home) = list_calls(rich, tour, additions, &mut calls);
    if rich.has_setups {
        tally.handling += add_setups(rich, kind, &mut calls);
    }
    let any_timing_does = !(kind.duration_counts || rich.has_rides || rich.has_releases);
    let (late_cost, duration) = if any_timing_does && is_on_time(rich, kind, &calls, home) {
        (0.0, 0.0)
    } else {
        best_timing(rich, kind, &calls, home)?
    };
    let cost = kind.cost_within_limits(&tally, duration)? + late_cost;
    let Some(rule) = &rich.rule else { return Some(cost) };
    if cost >= bound {
        return None;
    }
    let stops: Vec<_> = calls.iter().map(|call| rich.nodes[call.node].index).collect();
    Some(cost + rule.price(tour.kind, &stops)?)
}

/// Returns the route's tally, and the time from its last call to its end.
#[inline(always)]
fn list_calls(rich: &Rich, tour: &Tour, additions: Additions, calls: &mut Calls) -> (Tally, f64) {
    let (kind, mut tally) = (&rich.kinds[tour.kind], tour.tally);
    let call = |node: u32, drive| Call { node, drive, stay: kind.handling[node as usize].service };
    let (mut additions, mut home) = (additions.iter().peekable(), 0.0);
    for (index, gap) in tour.gaps.iter().enumerate() {
        let (mut from, mut rest, listed) = (gap.from, gap.leg, calls.len());
        while let Some(&(_, node)) = additions.next_if(|(gap, _)| *gap == index) {
            let there = kind.leg(rich, from.replace(node), Some(node));
            calls.push(call(node, there.time));
            tally = kind.counting(rich, Tally { driven: tally.driven + there, ..tally }, node);
        }
        if calls.len() > listed {
            rest = kind.leg(rich, from, gap.to);
            tally.driven = tally.driven + (rest - gap.leg);
        }
        match tour.nodes.get(index) {
            Some(&node) => calls.push(call(node, rest.time)),
            None => home = rest.time,
        }
    }
    (tally, home)
}

/// Lengthens the calls that come from another site, and returns by how much in all.
fn add_setups(rich: &Rich, kind: &Kind, calls: &mut [Call]) -> f64 {
    let (mut site, mut total) = (kind.start.map(|node| rich.sites[node as usize]), 0.0);
    for Call { node, stay, .. } in calls {
        let here = rich.sites[*node as usize];
        if site.replace(here) != Some(here) {
            *stay += kind.handling[*node as usize].setup;
            total += kind.handling[*node as usize].setup;
        }
    }
    total
}
