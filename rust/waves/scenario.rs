//! A day that might follow: today's open orders, and then those of a forecast.

use super::forecast::{Arrival, Forecast};
use super::{ArcLookup, Searcher, WaveDay, Waves};
use crate::routing::subset::Subset;
use crate::routing::{Distances, Map, Matrix, Rounding, Window};

/// The work of one cell of a scenario's matrix, and of timing one of its orders.
const CELL: u64 = 8;
const ORDER: u64 = 3000;

/// Makes the day in which these `arrivals` follow the `open` orders, which come first and keep
/// their order. It has no rule of the user's, and all vehicles take the same roads, since neither
/// is known for another day's orders. It is `None` if time runs out.
pub fn scenario(
    forecast: &Forecast,
    open: &[usize],
    arrivals: &[Arrival],
    searcher: &mut Searcher,
) -> Option<WaveDay> {
    let (today, source) = (&forecast.today.waves, &forecast.source.waves);
    let departures = Vec::from_iter(0..today.instance.vehicles.len());
    let Subset { mut instance, places, .. } =
        today.instance.subset(forecast.today.stops_of(open), &departures);

    // Each new stop gets a place of its own. `theirs` has that place on the source's map.
    let (mut stops, mut origins, mut theirs) = (vec![], vec![], vec![]);
    let dimensions = instance.vehicles[0].capacity.len();
    for arrival in arrivals {
        for (position, &at) in forecast.source.orders[arrival.order].stops.iter().enumerate() {
            let mut stop = source.instance.stops[at].clone();
            theirs.push(if position == 0 { arrival.place } else { stop.place });
            stop.place = places.whole.len() + stops.len();
            stop.preferences.clear();
            stop.loading.opens = today.times[arrival.wave];
            stop.demand.resize(dimensions, 0.0);
            stop.pickup.resize(dimensions, 0.0);
            for Window { opens, closes } in &mut stop.windows {
                (*opens, *closes) = (*opens + arrival.shift, *closes + arrival.shift);
            }
            stops.push(stop);
            origins.push(at);
        }
    }
    let is_same_fleet = source.counts.len() == today.counts.len();
    instance.append(stops, |departure, at| {
        let serves = || source.instance.vehicles[departure].serves.as_ref();
        !is_same_fleet || serves().is_none_or(|may| may[origins[at]])
    });
    for (departure, vehicle) in instance.vehicles.iter_mut().enumerate() {
        if today.is_on_duty(departure) {
            let count = today.counts[today.wave_and_type(departure).1];
            vehicle.count = count.unwrap_or(instance.stops.len());
        }
        vehicle.profile = None;
    }
    instance.map = joined_map(forecast, &places.whole, &theirs);
    (instance.profiles, instance.rule) = (vec![], None);
    let size = instance.stops.len() as u64;
    searcher.work += size * (ORDER + if forecast.today.arcs.has_roads() { CELL * size } else { 0 });
    let arcs = ArcLookup::new(&instance.map, &[], false);
    let waves = Waves { instance, times: today.times.clone(), counts: today.counts.clone() };
    WaveDay::new(waves.into(), arcs, &|| searcher.is_out_of_time())
}

/// Makes the map of some of today's places, and then some of the source's.
fn joined_map(forecast: &Forecast, ours: &[usize], theirs: &[usize]) -> Map {
    let (today, map) = (&forecast.today.arcs, &forecast.today.waves.instance.map);
    let (here, there) = (&today.coordinates, &forecast.source.arcs.coordinates);
    if !today.has_roads() && !there.is_empty() {
        let points = ours.iter().map(|&at| here[at]).chain(theirs.iter().map(|&at| there[at]));
        let distances = match map.distances {
            Distances::Globe(_) => Distances::Globe(points.collect()),
            _ => Distances::Plane(points.collect()),
        };
        return Map { distances, times: None, ..*map };
    }
    let anchors: Vec<_> = ours.iter().map(|&place| forecast.anchor(place)).collect();
    let size = ours.len() + theirs.len();
    let mut drives = Vec::with_capacity(size * size);
    for (&from, &anchor) in ours.iter().zip(&anchors) {
        drives.extend(ours.iter().map(|&to| today.drive(from, to)));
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
        times: map.times.is_some().then(|| matrix(1)),
        speed: map.speed,
        rounding: Rounding::Exact,
    }
}
