//! The rides of a route: from leaving one point until the service starts at a later one. The
//! exact scheduler keeps them short enough.

use smallvec::SmallVec;

use super::Rule;
use crate::routing::rich::Rich;
use crate::routing::rich::schedule::{Call, Outline};

#[derive(Clone, Copy)]
pub struct Ride {
    pub from: usize,
    pub to: usize,
    pub limit: f64,
}

/// The rides that have a limit, in the order of their ends.
#[derive(Default)]
pub struct RouteRides {
    all: SmallVec<[Ride; 16]>,
    /// For each point, whether a ride is under way when the vehicle leaves it.
    is_under_way: SmallVec<[bool; 64]>,
}

impl RouteRides {
    pub fn of(route: &Outline) -> Self {
        if route.rich.rules.has(Rule::Rides) { Self::listed(route) } else { Self::default() }
    }

    fn listed(&Outline { rich, calls, .. }: &Outline) -> Self {
        let mut all = SmallVec::<[Ride; 16]>::new();
        // The pickups whose goods are on board: the point, the limit, and the drop-off if any.
        let (mut on_board, mut loaded) = (SmallVec::<[(usize, f64, Option<u32>); 16]>::new(), 0);
        for to in 1..calls.len() + 2 {
            let node = calls.get(to - 1).map(|call| &rich.nodes[call.node]);
            let is_depot = node.is_none_or(|node| node.is_reload);
            let together = calls_together(rich, &calls[to - 1..]);
            on_board.retain(|&mut (from, limit, dropoff)| {
                let ends = dropoff.map_or(is_depot, |at| together.iter().any(|it| it.node == at));
                all.extend(ends.then_some(Ride { from, to, limit }));
                !ends
            });
            if let Some(node) = node {
                let (limit, onward) = (node.stop.rides.inward, node.stop.rides.onward);
                all.extend(limit.is_finite().then_some(Ride { from: loaded, to, limit }));
                on_board.extend(onward.is_finite().then_some((to, onward, node.second)));
            }
            loaded = if is_depot { to } else { loaded };
        }
        let mut is_under_way = SmallVec::from_elem(false, calls.len() + 2);
        all.iter().for_each(|ride| is_under_way[ride.from..ride.to].fill(true));
        Self { all, is_under_way }
    }

    #[inline(always)]
    pub fn are_under_way_after(&self, point: usize) -> bool {
        self.is_under_way.get(point) == Some(&true)
    }

    pub fn ending_at(&self, point: usize) -> &[Ride] {
        let later = &self.all[self.all.partition_point(|ride| ride.to < point)..];
        &later[..later.partition_point(|ride| ride.to == point)]
    }
}

/// The first call, and if it is an unloading, those that follow it at the same depot.
fn calls_together<'c>(rich: &Rich, calls: &'c [Call]) -> &'c [Call] {
    let unloads = |call: &Call| {
        Some(&rich.nodes[call.node].stop).filter(|it| it.is_unloading).map(|it| it.place)
    };
    calls.chunk_by(|a, b| unloads(a).is_some() && unloads(a) == unloads(b)).next().unwrap_or(&[])
}
