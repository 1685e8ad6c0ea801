//! The plan for a day whose orders are all known in advance, though none can leave before it is in.
//!
//! The day is first planned as if a vehicle could leave at any time, and every wave had a fleet of
//! its own. Then each vehicle gets a timetable of departures, and the routes are searched within
//! those. A limited fleet also tries other timetables, for a few vehicles at a time.

use std::cmp::Reverse;

use super::timetables::{Commitments, Timetables, prepare_all_waves};
use super::wave::{Wave, gains_by_leaving_late, in_turn};
use super::{Searcher, VehiclesOut, WaveDay};
use crate::routing::Route;
use crate::routing::subset::Subset;

/// The share of the budget for sending at once, which is a plan to fall back on.
const AT_ONCE: f64 = 0.05;
/// The whole day is searched within new timetables so many times.
const ROUNDS: usize = 5;
/// The work of trying other timetables: for each order that is planned again, and for each of the day.
const TRYING: f64 = 6000.0;
const SCORING: u64 = 500;
/// That ends after so many tries in a row without a gain, for each route of the plan and each wave.
const PATIENCE: usize = 20;
/// On a small day tries are cheap, and it takes at least so many to hit on the best timetables.
const LEAST_PATIENCE: usize = 800;

/// How the budget that is left is spent: on the first plan, on a round as compared with the later
/// ones, and after a round on other timetables.
struct Shares {
    first: f64,
    round: f64,
    others: f64,
}

impl Shares {
    /// While a limited fleet leaves orders out, other timetables gain far more than better routes.
    fn after(day: &WaveDay, routes: &[Route]) -> Self {
        let (waves, mut fleet) = (&day.waves, VehiclesOut::new(&day.waves));
        fleet.send(routes);
        let is_used_up =
            |departure: usize| waves.is_on_duty(departure) && fleet.free(departure) == 0;
        let is_lost =
            |&order: &usize| day.importance(order) > 0 && day.orders[order].last.is_some();
        if day.left_out(routes).iter().any(is_lost) {
            return Self { first: 0.25, round: 0.3, others: 0.6 };
        }
        let is_tight = (0..waves.instance.vehicles.len()).any(is_used_up);
        Self { first: 0.4, round: 1.0, others: if is_tight { 0.1 } else { 0.0 } }
    }
}

/// Plans the day. The plan is no worse than `start`, or if that is empty than sending at once.
pub fn hindsight(
    day: &WaveDay,
    start: &[Route],
    commitments: &Commitments,
    searcher: &mut Searcher,
) -> Vec<Route> {
    let (waves, objective) = (&day.waves, searcher.job.objective);
    if commitments.bind() {
        let timetables = Timetables::around(day, start, &mut searcher.rng);
        return timetables.search(commitments, 1.0, searcher).unwrap_or_else(|| start.to_vec());
    }
    let needs_timetables = waves.counts.iter().any(Option::is_some)
        || gains_by_leaving_late(&waves.instance)
        || waves.instance.vehicles.iter().any(|vehicle| !vehicle.reloads.is_empty());
    if !needs_timetables {
        return first_plan(day, start, 1.0, searcher);
    }
    let (count, mut fallback) = (waves.times.len(), waves.sound(start));
    if fallback.is_empty() {
        let share = AT_ONCE / count as f64;
        let send = |wave: Wave| (!searcher.has_spent(0.5)).then(|| wave.send_all(searcher, share));
        fallback = in_turn(day, 0..count, &[], VehiclesOut::new(waves), send);
    }
    let mut best = first_plan(day, start, Shares::after(day, &fallback).first, searcher);
    for left in (1..=ROUNDS).rev() {
        // The first round takes in the orders of the routes that the first plan had to drop.
        if left == ROUNDS || !searcher.is_out_of_time() {
            let share = if left == 1 { 1.0 } else { Shares::after(day, &best).round / left as f64 };
            let timetables = Timetables::around(day, &best, &mut searcher.rng);
            best = timetables.search(commitments, share, searcher).unwrap_or(best);
        }
        if left < ROUNDS && day.score(&fallback, objective) < day.score(&best, objective) {
            best = std::mem::take(&mut fallback);
        }
        if (2..ROUNDS).contains(&left) {
            best = with_other_timetables(day, best, searcher);
        }
    }
    best
}

/// Changes one vehicle's departures at a time. The orders of that vehicle and a few others are then
/// planned again, with some that were left out, and the change stays if the plan is no worse.
fn with_other_timetables(
    day: &WaveDay,
    mut best: Vec<Route>,
    searcher: &mut Searcher,
) -> Vec<Route> {
    let kept = searcher.left() * (1.0 - Shares::after(day, &best).others);
    let objective = searcher.job.objective;
    let (mut score, mut in_vain) = (day.score(&best, objective), 0);
    let patience = LEAST_PATIENCE.max(PATIENCE * (best.len() + day.waves.times.len()));
    while searcher.left() > kept && in_vain < patience {
        let timetables =
            Timetables::around(day, &best, &mut searcher.rng).changed(&mut searcher.rng);
        let work = TRYING * timetables.orders.len() as f64;
        let share = searcher.budget(1.0).as_work().map_or(1.0, |left| (work / left).min(1.0));
        searcher.work += SCORING * day.orders.len() as u64;
        in_vain += 1;
        if let Some(routes) = timetables.search(&Commitments::default(), share, searcher) {
            let tried = day.score(&routes, objective);
            if tried.beats(&score) {
                in_vain = 0;
            }
            if tried <= score {
                (best, score) = (routes, tried);
            }
        }
    }
    best
}

/// Returns the instance of all orders, in which a vehicle may leave at any time between the first
/// and the last wave that it is on duty for, starting with the wave `from`. It has one vehicle for
/// each type.
pub(super) fn without_timetables(day: &WaveDay, from: usize) -> Subset {
    let (waves, count) = (&day.waves, day.waves.times.len());
    let on_duty = |kind: usize| {
        let departures = (from..count).map(move |wave| waves.departure(wave, kind));
        departures.filter(|&departure| waves.is_on_duty(departure))
    };
    let first = |kind: usize| on_duty(kind).next().unwrap_or(waves.departure(from, kind));
    let firsts = Vec::from_iter((0..waves.counts.len()).map(first));
    let orders = Vec::from_iter((0..day.orders.len()).filter(|&at| day.orders[at].known < count));
    let mut subset = waves.instance.subset(day.stops_of(&orders), &firsts);
    for (kind, vehicle) in subset.instance.vehicles.iter_mut().enumerate() {
        vehicle.count = vehicle.count.saturating_mul(count).min(orders.len());
        if let Some(last) = on_duty(kind).next_back() {
            vehicle.leaves_by = waves.instance.vehicles[last].leaves_by;
        }
    }
    subset
}

/// Plans the day without timetables. Each route then takes the cheapest wave that has a vehicle for
/// it, and is dropped if there is none.
fn first_plan(day: &WaveDay, start: &[Route], share: f64, searcher: &mut Searcher) -> Vec<Route> {
    let (waves, mut fleet, mut sent) = (&day.waves, VehiclesOut::new(&day.waves), vec![]);
    let problem = prepare_all_waves(day, without_timetables(day, 0), searcher);
    let own = |route: &Route| Route {
        vehicle: waves.wave_and_type(route.vehicle).1,
        stops: problem.subset.stops.own(&route.stops),
    };
    let mut routes = searcher.solve(&problem, share, &Vec::from_iter(start.iter().map(own)));
    routes.sort_by_cached_key(|route| (waves.known(&route.stops), Reverse(route.stops.len())));
    for route in routes {
        let kind = waves.wave_and_type(route.vehicle).1;
        let options = (waves.known(&route.stops)..waves.times.len())
            .filter(|&wave| fleet.free(waves.departure(wave, kind)) > 0)
            .filter_map(|wave| waves.leaving_with(wave, &route))
            .filter(|(route, report)| fleet.can_spare(route.vehicle, report.timetable.end));
        if let Some((route, report)) = options.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost)) {
            fleet.take(route.vehicle, report.timetable.end);
            sent.push(route);
        }
    }
    sent
}
