//! A kind of vehicle: how it drives, how long its stops take, and what its routes cost.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Rich;
use super::nodes::{Node, Nodes};
use super::rules::setups;
use super::tally::Leg;
use super::traffic::common_haste;
use crate::routing::roads::{ANYWHERE, Roads, hair, lenient};
use crate::routing::segment::Segment;
use crate::routing::{Balance, Handling, Instance, Sum, Vehicle};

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
    /// Makes a kind for each vehicle. `places` has the place of each node, and gains the depots
    /// that it lacks.
    pub fn all(instance: &Instance, nodes: &Nodes, places: &mut Vec<usize>) -> Vec<Kind> {
        let mut depot_node = |place: usize| {
            let known = places[nodes.all.len()..].iter().position(|&other| other == place);
            let node = known.map_or(places.len(), |at| nodes.all.len() + at);
            places.extend(known.is_none().then_some(place));
            node as u32
        };
        let merged = setups::merging(instance);
        let handling_by = |time_of: &dyn Fn(usize) -> Handling| {
            nodes
                .all
                .iter()
                .map(|node| merged(&node.stop, time_of(node.index)))
                .collect::<Arc<[_]>>()
        };
        let usual = handling_by(&|stop| instance.stops[stop].handling);
        // A day under way has a kind for each route, so those of one type share their lists.
        let (mut handlings, mut lists) = (FxHashMap::default(), FxHashMap::default());
        let mut next_locked = nodes.visits as u32..;
        let kind =
            |vehicle: &Vehicle| {
                let may_visit = |node: &Node| match &vehicle.serves {
                    _ if node.is_reload => vehicle.reloads.contains(&node.index),
                    serves => {
                        serves.as_ref().and_then(|may| may.get(node.index)).is_none_or(|&may| may)
                    }
                };
                let reloads = nodes.owners.len() as u32..nodes.visits as u32;
                let reloads: Vec<u32> = reloads.filter(|&at| may_visit(&nodes[at])).collect();
                let visits_all =
                    vehicle.serves.is_none() && nodes.owners.len() + reloads.len() == nodes.visits;
                let lists_key = (vehicle.serves.as_ref().map(|may| may.as_ptr()), reloads.clone());
                let map = vehicle.profile.map_or(&instance.map, |at| &instance.profiles[at]);
                let slowness = vehicle.slowness / common_haste(instance.traffic.as_ref());
                let is_home = |&stop: &usize| Some(instance.stops[stop].place) == vehicle.start;
                let duration_counts = vehicle.duration_counts(instance);
                Kind {
                    can_be_relieved: vehicle.reloads.iter().all(is_home)
                        && vehicle.start == vehicle.end
                        && vehicle.leaves_by >= vehicle.shift.closes
                        && (vehicle.fixed_cost == 0.0 && vehicle.locked.is_empty()),
                    start: depot_node(vehicle.start.unwrap_or(ANYWHERE)),
                    end: depot_node(vehicle.end.unwrap_or(ANYWHERE)),
                    locked: next_locked.by_ref().take(vehicle.locked.len()).collect(),
                    visits: Arc::clone(lists.entry(lists_key).or_insert_with(|| {
                        nodes.all.iter().take_while(|_| !visits_all).map(may_visit).collect()
                    })),
                    reloads,
                    handling: match vehicle.handling[..] {
                        [] => usual.clone(),
                        _ => Arc::clone(handlings.entry(vehicle.handling.as_ptr()).or_insert_with(
                            || handling_by(&|stop| instance.handling(vehicle, stop)),
                        )),
                    },
                    pace: slowness / map.speed,
                    duration_counts,
                    timing_counts: duration_counts
                        || vehicle.driving_counts() && instance.traffic.is_some(),
                    vehicle: with_lenient_limits(Vehicle {
                        slowness,
                        serves: None,
                        handling: Arc::default(),
                        ..vehicle.clone()
                    }),
                    balance: instance.balance,
                }
            };
        instance.vehicles.iter().map(kind).collect()
    }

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

fn with_lenient_limits(mut vehicle: Vehicle) -> Vehicle {
    let Vehicle { limits, duration, shift, leaves_by, capacity, .. } = &mut vehicle;
    *leaves_by = leaves_by.min(shift.closes);
    // These two are differences of times, and so are as noisy as the times are.
    let noise = hair(shift.opens.max(0.0)) - hair(0.0);
    (duration.limit, limits[Sum::Driving]) = (duration.limit + noise, limits[Sum::Driving] + noise);
    let times = [&mut duration.limit, &mut shift.closes, leaves_by];
    times
        .into_iter()
        .chain(&mut limits.0)
        .chain(capacity)
        .for_each(|limit| *limit = lenient(*limit));
    vehicle
}
