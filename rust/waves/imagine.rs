//! A day that might follow: today's open orders, and then those of a forecast.

use rustc_hash::FxHashMap;

use super::forecast::{Arrival, Forecast, places_of};
use super::part::Draft;
use super::{Atlas, Day, Effort};
use crate::routing::{Distances, Map, Matrix, Role, Rounding, Window};

/// The work of one cell of a future's matrix, and of timing one of its orders.
const CELL: u64 = 8;
const ORDER: u64 = 3000;

/// The day in which these `arrivals` follow the `open` orders, which keep their order and come
/// first. It has no rule of the user's and no classes of road, and all vehicles take the same roads.
pub fn imagined(
    forecast: &Forecast,
    open: &[usize],
    arrivals: &[Arrival],
    effort: &mut Effort,
) -> Day {
    let (today, source) = (forecast.today, forecast.source);
    let vehicles = today.instance.vehicles.iter().cloned().enumerate().collect();
    let Draft { mut instance, stops, .. } = Draft::new(today, open, vehicles);
    let ours = places_of(today, open);
    let numbers: FxHashMap<usize, usize> = ours.iter().copied().zip(0..).collect();
    for (stop, &at) in instance.stops.iter_mut().zip(&stops) {
        (stop.place, stop.loading) = (numbers[&stop.place], today.instance.stops[at].loading);
    }

    let (mut theirs, mut sources) = (vec![], vec![]);
    let dimensions = instance.vehicles[0].capacity.len();
    for arrival in arrivals {
        let first = instance.stops.len();
        for &at in &source.orders[arrival.order].stops {
            let mut stop = source.instance.stops[at].clone();
            theirs.push(if instance.stops.len() == first { arrival.place } else { stop.place });
            stop.place = ours.len() + sources.len();
            sources.push(at);
            stop.preferences.clear();
            stop.loading.opens = today.waves[arrival.wave];
            stop.demand.resize(dimensions, 0.0);
            stop.pickup.resize(dimensions, 0.0);
            for Window { opens, closes } in &mut stop.windows {
                (*opens, *closes) = (*opens + arrival.shift, *closes + arrival.shift);
            }
            match &mut stop.role {
                Role::Pickup { dropoff } => *dropoff = first + 1,
                Role::Dropoff { pickup } => *pickup = first,
                Role::Single | Role::Reload => {}
            }
            instance.stops.push(stop);
        }
    }

    let is_same_fleet = source.counts.len() == today.counts.len();
    for (of, vehicle) in instance.vehicles.iter_mut().enumerate() {
        let theirs = is_same_fleet.then(|| source.instance.vehicles[of].serves.as_ref()).flatten();
        if vehicle.serves.is_some() || theirs.is_some() {
            let known =
                (0..stops.len()).map(|at| vehicle.serves.as_ref().is_none_or(|may| may[at]));
            let imagined = sources.iter().map(|&at| theirs.is_none_or(|may| may[at]));
            vehicle.serves = Some(known.chain(imagined).collect());
        }
        vehicle.count = today.counts[of].unwrap_or(instance.stops.len());
        [vehicle.start, vehicle.end] =
            [vehicle.start, vehicle.end].map(|depot| Some(numbers[&depot?]));
        vehicle.profile = None;
    }
    instance.map = joined_map(forecast, &ours, &theirs);
    (instance.profiles, instance.sites, instance.rule) = (vec![], vec![], None);
    instance.own_features = Default::default();
    instance.traffic.take_if(|traffic| traffic.classes.is_some());
    let size = instance.stops.len() as u64;
    effort.work += size * (ORDER + if today.atlas.has_roads() { CELL * size } else { 0 });
    let atlas = Atlas::new(&instance.map, &[], false);
    Day::new(instance, atlas, today.waves.clone(), today.counts.clone())
}

/// Of some of today's places, and then some of the source's.
fn joined_map(forecast: &Forecast, ours: &[usize], theirs: &[usize]) -> Map {
    let (today, size) = (forecast.today, ours.len() + theirs.len());
    let (here, there) = (&today.atlas.coordinates, &forecast.source.atlas.coordinates);
    if !today.atlas.has_roads() && !there.is_empty() {
        let points = ours.iter().map(|&at| here[at]).chain(theirs.iter().map(|&at| there[at]));
        let distances = match today.instance.map.distances {
            Distances::Globe(_) => Distances::Globe(points.collect()),
            _ => Distances::Plane(points.collect()),
        };
        return Map { distances, ..today.instance.map.clone() };
    }
    let anchors: Vec<_> = ours.iter().map(|&place| forecast.anchor(place)).collect();
    let mut drives = Vec::with_capacity(size * size);
    for (&from, &anchor) in ours.iter().zip(&anchors) {
        drives.extend(ours.iter().map(|&to| today.atlas.drive(from, to)));
        drives.extend(theirs.iter().map(|&to| forecast.drive(anchor, to, false)));
    }
    for &from in theirs {
        drives.extend(anchors.iter().map(|&anchor| forecast.drive(anchor, from, true)));
        drives.extend(theirs.iter().map(|&to| forecast.drive_among(from, to)));
    }
    let matrix =
        |part: usize| Matrix { size, values: drives.iter().map(|drive| drive[part]).collect() };
    Map {
        distances: Distances::Matrix(matrix(0)),
        times: today.atlas.has_times().then(|| matrix(1)),
        speed: today.instance.map.speed,
        rounding: Rounding::Exact,
    }
}
