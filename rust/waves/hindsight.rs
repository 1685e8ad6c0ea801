//! The plan for a day whose orders are all known in advance, though none can leave before it is in.
//!
//! It is first planned as if a vehicle could leave at any time, and every wave had a fleet of its
//! own. Then each vehicle gets a timetable of departures, and the routes are searched within those.

use super::part::{Draft, Part, gains_by_leaving_late};
use super::wave::{Wave, in_turn};
use super::{Day, Effort, Fleet, Trip};
use crate::routing::{Route, Vehicle, Window};

/// The parts of the budget for sending at once, and for the first plan if timetables are to follow.
const AT_ONCE: f64 = 0.05;
const FIRST: f64 = 0.4;
/// Timetables are drawn up so many times, each from the routes within the last.
const ROUNDS: usize = 5;

/// It is no worse than `start`. Without one, it serves as many as sending at once does.
pub fn hindsight(day: &Day, start: &[Trip], effort: &mut Effort) -> Vec<Trip> {
    let (vehicles, is_limited) = (&day.instance.vehicles, day.counts.iter().any(Option::is_some));
    let is_exact = !is_limited
        && vehicles.iter().all(|v| !gains_by_leaving_late(day, v) && v.reloads.is_empty());
    let given: Vec<Route> = start.iter().map(|trip| trip.route.clone()).collect();
    let loose = of_all_waves(day, unscheduled(day, 0), effort);
    let mut best = scheduled(day, loose.solve(effort, if is_exact { 1.0 } else { FIRST }, &given));
    if is_exact {
        return best;
    }
    let (count, mut fallback) = (day.waves.len(), start.to_vec());
    if start.is_empty() {
        let send_all = |wave: Wave| wave.send_all(effort, AT_ONCE / count as f64, &[]);
        fallback = in_turn(day, 0..count, &[], Fleet::default(), send_all);
    }
    for left in (1..=ROUNDS).rev() {
        best = within_timetables(day, &best, 1.0 / left as f64, effort);
        if day.tally(&fallback) < day.tally(&best) && left < ROUNDS {
            best = std::mem::take(&mut fallback);
        }
    }
    best
}

/// Most of an order's neighbours belong to other waves.
fn of_all_waves(day: &Day, draft: Draft, effort: &mut Effort) -> Part {
    let mut part = draft.finish(effort);
    part.prepared.look_further((day.waves.len() as f64).sqrt());
    part
}

/// The orders from a wave on. A trip is loaded once its orders are known, and by the last wave.
pub(super) fn unscheduled(day: &Day, from: usize) -> Draft {
    let vehicle = |(of, vehicle): (usize, &Vehicle)| {
        let mut waves = (from..day.waves.len()).filter(|&wave| day.vehicle(wave, of).count > 0);
        let Some(first) = waves.next() else {
            return (of, Vehicle { count: 0, ..vehicle.clone() });
        };
        let leaves_by = day.waves[waves.next_back().unwrap_or(first)];
        let count = vehicle.count.saturating_mul(day.waves.len());
        (of, Vehicle { count, leaves_by, ..day.vehicle(first, of).clone() })
    };
    let orders =
        Vec::from_iter((0..day.orders.len()).filter(|&at| day.orders[at].known < day.waves.len()));
    let vehicles = day.instance.vehicles.iter().enumerate().map(vehicle).collect();
    let mut draft = Draft::new(day, &orders, vehicles);
    for &order in &orders {
        let (first, opens) = (draft.stops_of(day, order)[0], day.waves[day.orders[order].known]);
        draft.instance.stops[first].loading = Window { opens, ..Window::WHENEVER };
    }
    draft
}

/// For each stop, the first wave that knows of it.
fn known_by_stop(day: &Day) -> Vec<usize> {
    let mut known = vec![0; day.instance.stops.len()];
    for order in &day.orders {
        order.stops.iter().for_each(|&stop| known[stop] = order.known);
    }
    known
}

/// Each route takes the cheapest wave that has a vehicle for it, or is dropped.
fn scheduled(day: &Day, mut routes: Vec<Route>) -> Vec<Trip> {
    let known = known_by_stop(day);
    let ready = |route: &Route| route.stops.iter().map(|&stop| known[stop]).max().unwrap_or(0);
    routes.sort_by_key(|route| (ready(route), std::cmp::Reverse(route.stops.len())));
    let (mut trips, mut fleet) = (vec![], Fleet::default());
    for route in routes {
        let has_one = |&wave: &usize| {
            day.vehicle(wave, route.vehicle).count > 0 && fleet.free(day, wave)[route.vehicle] > 0
        };
        let options = (ready(&route)..day.waves.len()).filter(has_one);
        let timed = options
            .map(|wave| Trip { wave, route: route.clone() })
            .map(|trip| (day.timed(&trip), trip));
        let feasible = timed.filter(|(report, _)| report.faults.is_empty());
        if let Some((_, trip)) = feasible.min_by(|a, b| a.0.cost.total_cmp(&b.0.cost)) {
            fleet.send(day, std::slice::from_ref(&trip));
            trips.push(trip);
        }
    }
    trips
}

/// Vehicles of a type that leave with one wave, and must be back for another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    vehicle: usize,
    leaves: usize,
    back_for: usize,
}

fn within_timetables(day: &Day, trips: &[Trip], share: f64, effort: &mut Effort) -> Vec<Trip> {
    let (taken, spare) = timetables(day, trips, effort);
    let mut slots = [&taken[..], &spare].concat();
    slots.sort_unstable();
    let known = known_by_stop(day);
    let kinds: Vec<&[Slot]> = slots.chunk_by(Slot::eq).collect();
    let vehicle = |alike: &&[Slot]| {
        let Slot { vehicle: of, leaves, back_for } = alike[0];
        let mut vehicle = day.vehicle(leaves, of).clone();
        vehicle.count = if day.counts[of].is_some() { alike.len() } else { usize::MAX };
        let next = day.waves.get(back_for).copied().unwrap_or(f64::INFINITY);
        vehicle.shift.closes = vehicle.shift.closes.min(next);
        let may = |stop: usize| {
            known[stop] <= leaves && vehicle.serves.as_ref().is_none_or(|may| may[stop])
        };
        (of, Vehicle { serves: Some((0..known.len()).map(may).collect()), ..vehicle })
    };
    if kinds.is_empty() {
        return vec![];
    }
    let orders = Vec::from_iter(0..day.orders.len());
    let part =
        of_all_waves(day, Draft::new(day, &orders, kinds.iter().map(vehicle).collect()), effort);
    let as_kind = |(trip, slot): (&Trip, &Slot)| Route {
        vehicle: kinds.partition_point(|alike| alike[0] < *slot),
        stops: trip.route.stops.clone(),
    };
    let start: Vec<Route> = trips.iter().zip(&taken).map(as_kind).collect();
    let as_trip = |Route { vehicle, stops }| {
        let Slot { vehicle, leaves, .. } = kinds[vehicle][0];
        Trip { wave: leaves, route: Route { vehicle, stops } }
    };
    part.solve(effort, share, &start).into_iter().map(as_trip).collect()
}

/// The slot of each trip, and spare ones in the time that the vehicles stand idle.
fn timetables(day: &Day, trips: &[Trip], effort: &mut Effort) -> (Vec<Slot>, Vec<Slot>) {
    let end = day.waves.len();
    let slot = |trip: &Trip| Slot { vehicle: trip.route.vehicle, leaves: trip.wave, back_for: end };
    let (mut taken, mut spare): (Vec<_>, _) = (trips.iter().map(slot).collect(), vec![]);
    for (vehicle, count) in day.counts.iter().enumerate() {
        let on_duty = Vec::from_iter((0..end).filter(|&wave| day.vehicle(wave, vehicle).count > 0));
        let Some(count) = count else {
            spare.extend(on_duty.iter().map(|&leaves| Slot { vehicle, leaves, back_for: end }));
            continue;
        };
        // For each vehicle, the wave that it is back for, and its last slot so far.
        let mut lanes = vec![(0, None); day.orders.len().min(*count)];
        let mut own =
            Vec::from_iter((0..trips.len()).filter(|&at| trips[at].route.vehicle == vehicle));
        own.sort_by_key(|&at| trips[at].wave);
        let comes_back = day.instance.vehicles[vehicle].start == day.instance.vehicles[vehicle].end;
        let mut idle = |from: usize, until: usize, last: Option<usize>, taken: &mut [Slot]| {
            let free =
                Vec::from_iter(on_duty.iter().copied().filter(|wave| (from..until).contains(wave)));
            // Idle time goes to a further route, or else lets the one before it grow.
            let is_used = !free.is_empty()
                && (comes_back || until == end)
                && (last.is_none() || effort.rng.percent(70));
            let leaves = if is_used { effort.rng.pick(&free) } else { until };
            spare.extend(is_used.then_some(Slot { vehicle, leaves, back_for: until }));
            if let Some(last) = last {
                taken[last].back_for = leaves;
            }
        };
        for at in own {
            let ready = lanes.iter_mut().filter(|(back, _)| *back <= trips[at].wave);
            let lane = ready.min_by_key(|(back, _)| *back).expect("the trips keep to the fleet");
            idle(lane.0, trips[at].wave, lane.1, &mut taken);
            *lane = (day.back_for(&trips[at]), Some(at));
        }
        lanes.into_iter().for_each(|(back, last)| idle(back, end, last, &mut taken));
    }
    (taken, spare)
}
