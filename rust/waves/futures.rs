//! Days that might follow: today's open orders, and then those of a forecast.
//!
//! FORESEE plans some with hindsight (Lan et al., 2024), and tells the price what became of each
//! order in them.

use super::atlas::Atlas;
use super::forecast::{Arrival, Forecast, places_of};
use super::hindsight::unscheduled;
use super::part::Draft;
use super::{Day, Effort};
use crate::routing::{Distances, Map, Matrix, Role, Rounding, Route, Window};
use crate::search::Random;

/// The work of one cell of a future's matrix, and of timing one of its orders.
const CELL: u64 = 8;
const ORDER: u64 = 3000;

/// The day in which these `arrivals` follow the `open` orders, which keep their order and come
/// first. It has no rule of the user's, and all vehicles take the same roads.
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
    let numbers: rustc_hash::FxHashMap<usize, usize> = ours.iter().copied().zip(0..).collect();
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
            stop.loading.opens = today.waves[arrival.wave];
            stop.demand.resize(dimensions, 0.0);
            stop.pickup.resize(dimensions, 0.0);
            for Window { opens, closes } in &mut stop.windows {
                (*opens, *closes) = (*opens + arrival.shift, *closes + arrival.shift);
            }
            match &mut stop.role {
                Role::Pickup { dropoff, .. } => *dropoff = first + 1,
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
            let serves = vehicle.serves.get_or_insert_with(|| vec![true; stops.len()]);
            serves.extend(sources.iter().map(|&at| theirs.is_none_or(|may| may[at])));
        }
        vehicle.count = today.counts[of].unwrap_or(instance.stops.len());
        [vehicle.start, vehicle.end] =
            [vehicle.start, vehicle.end].map(|depot| Some(numbers[&depot?]));
        vehicle.profile = None;
    }
    instance.map = joined_map(forecast, &ours, &theirs);
    (instance.profiles, instance.sites, instance.rule) = (vec![], vec![], None);
    instance.own_features = Default::default();
    let size = instance.stops.len() as u64;
    effort.work += size * (ORDER + CELL * size);
    let atlas = Atlas::of_points(&instance.map, vec![]);
    Day::new(instance, atlas, today.waves.clone(), today.counts.clone())
}

/// Of some of today's places, and then some of the source's.
fn joined_map(forecast: &Forecast, ours: &[usize], theirs: &[usize]) -> Map {
    let (today, size) = (forecast.today, ours.len() + theirs.len());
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

/// What became of the open orders, summed over so many futures.
pub struct Foresight {
    pub futures: usize,
    /// For each open order, how often it left now, and what it would add to the later routes.
    pub leaves: Vec<f64>,
    pub costs: Vec<f64>,
}

/// FORESEE's numbers.
#[derive(Clone, Copy)]
pub struct Gaze {
    pub share: f64,
    pub futures: usize,
    pub ahead: usize,
}

pub fn foresee(
    forecasts: &[Forecast],
    wave: usize,
    open: &[usize],
    gaze: Gaze,
    effort: &mut Effort,
) -> Foresight {
    let nothing = vec![0.0; open.len()];
    let mut seen = Foresight { futures: 0, leaves: nothing.clone(), costs: nothing };
    let kept = effort.left() * (1.0 - gaze.share);
    while seen.futures < gaze.futures && effort.left() > kept {
        let forecast = &forecasts[seen.futures % forecasts.len()];
        let mut arrivals = forecast.until(wave + gaze.ahead).to_vec();
        if seen.futures >= forecasts.len() {
            reshuffle(&mut arrivals, &mut effort.rng);
        }
        let day = imagined(forecast, open, &arrivals, effort);
        let mut draft = unscheduled(&day, wave);
        for order in (0..open.len()).filter(|&order| day.orders[order].due <= wave) {
            for stop in draft.stops_of(&day, order) {
                draft.instance.stops[stop].loading.closes = day.waves[wave];
            }
        }
        let part = draft.finish(effort);
        let share = (1.0 - kept / effort.left()).max(0.0) / (gaze.futures - seen.futures) as f64;
        let routes = part.solve(effort, share, &[]);

        let firsts: Vec<usize> =
            day.orders[..open.len()].iter().map(|order| order.stops[0]).collect();
        let mut is_due = vec![false; day.instance.stops.len()];
        day.orders.iter().for_each(|order| is_due[order.stops[0]] = order.due <= wave);
        let (now, later): (Vec<Route>, _) =
            routes.into_iter().partition(|route| route.stops.iter().any(|&stop| is_due[stop]));
        let costs = part.detours(effort, &later, &firsts);
        for (at, stop) in firsts.iter().enumerate() {
            seen.leaves[at] += f64::from(now.iter().any(|route| route.stops.contains(stop)));
            seen.costs[at] += costs[at].clamp(0.0, day.orders[at].alone.cost);
        }
        seen.futures += 1;
    }
    seen
}

/// For more futures than there are past days: the orders take each other's places.
fn reshuffle(arrivals: &mut [Arrival], rng: &mut Random) {
    let mut places: Vec<usize> = arrivals.iter().map(|arrival| arrival.place).collect();
    rng.shuffle(&mut places);
    arrivals.iter_mut().zip(places).for_each(|(arrival, place)| arrival.place = place);
}
