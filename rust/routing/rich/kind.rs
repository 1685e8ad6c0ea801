//! A kind of vehicle: how it drives, how long its stops take, and what its routes cost.

use std::sync::Arc;

use super::Rich;
use super::leg::Leg;
use super::nodes::Node;
use crate::routing::roads::Roads;
use crate::routing::segment::Segment;
use crate::routing::{Balance, Handling, Vehicle};

/// A kind of vehicle as the search sees it: its places and stops are nodes, and its limits are
/// lenient.
pub struct Kind {
    /// The vehicle, without its lists of stops.
    pub vehicle: Vehicle,
    pub start: u32,
    pub end: u32,
    pub locked: Vec<u32>,
    pub reloads: Vec<u32>,
    /// Whether it may visit each node. It is empty if it may visit all.
    pub visits: Arc<[bool]>,
    /// How long each node takes it. A set-up that cannot be skipped is a part of the service here.
    pub handling: Arc<[Handling]>,
    /// The time for a unit of length, where no matrix has the times.
    pub pace: f64,
    /// Whether a route's duration has a limit or a price.
    pub duration_counts: bool,
    /// Whether that holds for its duration, or for its driving time in traffic.
    pub timing_counts: bool,
    /// Whether another such vehicle does all that a reload would, at no greater cost.
    pub can_be_relieved: bool,
    pub balance: Balance,
}

impl Kind {
    pub fn may_visit(&self, node: u32) -> bool {
        self.visits.get(node as usize).is_none_or(|&may| may)
    }

    pub fn may_visit_all(&self, nodes: &[u32]) -> bool {
        self.visits.is_empty() || nodes.iter().all(|&node| self.visits[node as usize])
    }

    #[inline(always)]
    pub fn roads<'r>(&self, rich: &'r Rich) -> &'r Roads {
        self.vehicle.profile.map_or(&rich.geography.roads, |profile| &rich.profiles[profile])
    }

    #[inline(always)]
    pub fn leg(&self, rich: &Rich, from: u32, to: u32) -> Leg {
        let roads = self.roads(rich);
        let length = roads.length(from, to);
        let by_matrix =
            roads.times.as_ref().map(|times| times.between(from, to) * self.vehicle.slowness);
        Leg { length, time: by_matrix.unwrap_or(length * self.pace) }
    }

    pub fn departure(&self) -> Segment {
        Segment::stop(self.vehicle.shift.opens, self.vehicle.leaves_by, 0.0)
    }

    pub fn arrival(&self) -> Segment {
        Segment::stop(f64::MIN, self.vehicle.shift.closes, 0.0)
    }

    /// Returns a stop's segment, with its windows merged into one and without a set-up that might
    /// be skipped.
    #[inline(always)]
    pub fn stop(&self, rich: &Rich, node: u32) -> Segment {
        let Node { opens, closes, .. } = rich.nodes[node];
        Segment::stop(opens, closes, self.handling[node as usize].service)
    }

    /// The same with its set-up, for a vehicle that comes from `from`.
    #[inline(always)]
    pub fn stop_from(&self, rich: &Rich, from: u32, node: u32) -> Segment {
        self.stop(rich, node).spend(self.setup(rich, from, node))
    }

    /// Whether drives and stops take both kinds the same time.
    pub fn drives_like(&self, other: &Kind) -> bool {
        let driving = |Kind { vehicle, .. }: &Kind| (vehicle.profile, vehicle.slowness);
        driving(self) == driving(other) && Arc::ptr_eq(&self.handling, &other.handling)
    }

    /// Whether both kinds also end their routes at the same place and by the same time.
    pub fn ends_like(&self, other: &Kind) -> bool {
        let ending = |kind: &Kind| (kind.end, kind.vehicle.shift.closes);
        ending(self) == ending(other) && self.drives_like(other)
    }

    /// Whether both may serve the same stops, in the same time.
    pub fn serves_like(&self, other: &Kind) -> bool {
        self.visits == other.visits
            && (Arc::ptr_eq(&self.handling, &other.handling) || self.handling == other.handling)
    }

    pub fn reloads_like(&self, other: &Kind) -> bool {
        std::ptr::eq(self, other) || self.reloads == other.reloads
    }
}

/// The lists that some kinds have of how long stops take, each once.
pub fn handlings(kinds: &[Kind]) -> Vec<&[Handling]> {
    let mut lists: Vec<&[Handling]> = kinds.iter().map(|kind| &*kind.handling).collect();
    lists.sort_unstable_by_key(|list| list.as_ptr());
    lists.dedup_by_key(|list| list.as_ptr());
    lists
}
