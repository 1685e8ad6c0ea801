//! Turns the instance's vehicles into kinds.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::kind::Kind;
use super::nodes::{Node, Nodes};
use super::rules::setups;
use super::traffic::common_haste;
use crate::routing::roads::{ANYWHERE, hair, lenient};
use crate::routing::{Handling, Instance, Sum, Vehicle};

/// Makes a kind for each vehicle. `places` has the place of each node, and gains the depots
/// that it lacks.
pub fn kinds_of(instance: &Instance, nodes: &Nodes, places: &mut Vec<usize>) -> Vec<Kind> {
    let mut depot_node = |place: usize| {
        let known = places[nodes.all.len()..].iter().position(|&other| other == place);
        let node = known.map_or(places.len(), |at| nodes.all.len() + at);
        places.extend(known.is_none().then_some(place));
        node as u32
    };
    let merged = setups::merging(instance);
    let handling_by = |time_of: &dyn Fn(usize) -> Handling| {
        nodes.all.iter().map(|node| merged(&node.stop, time_of(node.index))).collect::<Arc<[_]>>()
    };
    let usual = handling_by(&|stop| instance.stops[stop].handling);
    // A day under way has a kind for each route, so those of one type share their lists.
    let (mut handlings, mut lists) = (FxHashMap::default(), FxHashMap::default());
    let mut next_locked = nodes.visits as u32..;
    let kind = |vehicle: &Vehicle| {
        let may_visit = |node: &Node| match &vehicle.serves {
            _ if node.is_reload => vehicle.reloads.contains(&node.index),
            serves => serves.as_ref().and_then(|may| may.get(node.index)).is_none_or(|&may| may),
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
                _ => Arc::clone(
                    handlings
                        .entry(vehicle.handling.as_ptr())
                        .or_insert_with(|| handling_by(&|stop| instance.handling(vehicle, stop))),
                ),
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
