//! Decides a wave for a limited fleet. An order that waits may find no vehicle, or take one that
//! another needs, and a long route keeps its vehicle from later waves. So a few plans for the wave
//! are compared by playing the rest of the day on some scenarios.

use super::forecast::{Arrival, Forecast, reshuffle};
use super::scenario::scenario;
use super::searcher::Subproblem;
use super::wave::{Wave, in_turn};
use super::{Searcher, WaveDay};
use crate::routing::Route;
use crate::search::{Budget, Job, Random};
use crate::term::Term;

/// The share of the budget for each plan that is tried on the scenarios.
const TRIAL: f64 = 0.12;
/// So many plans are tried whose vehicles must be back for an earlier wave.
const SHORTER: usize = 2;
/// The most scenarios, and the share of the budget that they may take.
const SCENARIOS: usize = 12;
const SHARE: f64 = 0.4;
/// About the work of playing one order of a scenario for all plans.
const PLAYING: f64 = 60_000.0;
/// A scenario is cut off after so many orders.
const MOST_ARRIVALS: usize = 1500;

/// Whether the open orders, and half of those to come, are more than the vehicles of some type.
pub fn may_run_short(wave: Wave, forecasts: &[Forecast]) -> bool {
    let arrivals = forecasts.iter().map(|forecast| forecast.arrivals.len()).max().unwrap_or(0);
    wave.has_fewer_vehicles_than(wave.open.len() + arrivals.div_ceil(2))
}

/// Plans the wave. It holds orders back, by solving the problem `holding`, if that leaves none out
/// later or fewer than sending them all. Shorter routes cost more, so they must be clearly better.
pub fn decide(
    wave: Wave,
    holding: &Subproblem,
    forecasts: &[Forecast],
    must_go: &[Route],
    searcher: &mut Searcher,
) -> Vec<Route> {
    let rollout = FleetRollout::new(wave, forecasts, searcher);
    let mut routes = wave.those_that_must_go(searcher.solve(holding, TRIAL, &holding.own(must_go)));
    let (mut least, mut chosen) = (rollout.losses(&routes, searcher), None);
    if least > 0.0 {
        let sending = searcher.prepare(wave.subset(wave.open));
        let sent = searcher.solve(&sending, TRIAL, &sending.own(must_go));
        let losses = rollout.losses(&sent, searcher);
        if losses <= least {
            (least, routes, chosen) = (losses, sent, Some(sending));
        }
        // The losses are a count by chance, whose noise is about its square root.
        let noise = losses.sqrt();
        for time in earlier_returns(wave, &routes) {
            if least <= noise || searcher.is_out_of_time() {
                break;
            }
            let mut subset = wave.subset(wave.open);
            for vehicle in &mut subset.instance.vehicles {
                vehicle.shift.closes = vehicle.shift.closes.min(time);
            }
            let shorter = searcher.prepare(subset);
            let sent = searcher.solve(&shorter, TRIAL / 2.0, &[]);
            let losses = rollout.losses(&sent, searcher) + noise;
            if losses < least {
                (least, routes, chosen) = (losses, sent, Some(shorter));
            }
        }
    }
    match chosen {
        Some(problem) => searcher.solve(&problem, 1.0, &problem.own(&routes)),
        None => wave.those_that_must_go(searcher.solve(holding, 1.0, &holding.own(&routes))),
    }
}

/// Returns the times of the last few waves that some of these routes are not back for. If there
/// are many such waves, it picks every so many.
fn earlier_returns(wave: Wave, routes: &[Route]) -> Vec<f64> {
    let waves = &wave.day.waves;
    let back = |route: &Route| waves.away(route.vehicle, waves.timed(route).timetable.end).end;
    let missed = wave.index + 1..routes.iter().map(back).max().unwrap_or(0).min(waves.times.len());
    let step = missed.len().div_ceil(5).max(1);
    missed.rev().step_by(step).take(SHORTER).map(|wave| waves.times[wave]).collect()
}

struct FleetRollout<'a> {
    wave: Wave<'a>,
    scenarios: Vec<WaveDay>,
    /// The later waves are planned by this quick term. It needs more vehicles than a search would,
    /// which leaves a margin.
    term: Term,
}

impl<'a> FleetRollout<'a> {
    fn new(wave: Wave<'a>, forecasts: &[Forecast], searcher: &mut Searcher) -> Self {
        let each = PLAYING * (wave.open.len() + forecasts[0].arrivals.len()) as f64;
        let work = searcher.budget(SHARE).as_work().unwrap_or(f64::INFINITY);
        let count = ((work / each) as usize).clamp(1, SCENARIOS);
        let sample = |(number, forecast): (usize, &Forecast)| {
            let mut arrivals = forecast.arrivals.clone();
            if number % 2 == 1 || number >= forecasts.len() {
                make_busier(&mut arrivals, &mut searcher.rng);
            }
            arrivals.truncate(MOST_ARRIVALS);
            scenario(forecast, wave.open, &arrivals, searcher)
        };
        let scenarios = forecasts.iter().cycle().take(count).enumerate().map_while(sample);
        Self { wave, scenarios: scenarios.collect(), term: "INSERT(1)".parse().expect("a term") }
    }

    /// Returns the importance of the orders that the scenarios leave out in all, if these routes
    /// leave now and each later wave sends what it can. It is infinite if time runs out.
    fn losses(&self, routes: &[Route], searcher: &mut Searcher) -> f64 {
        let Wave { day: today, index, open, fleet } = self.wave;
        let is_gone = today.marked(routes.iter().flat_map(|route| &route.stops));
        let is_sent =
            |at: usize| open.get(at).is_some_and(|&it| is_gone[today.orders[it].stops[0]]);
        let sent = Vec::from_iter((0..open.len()).filter(|&at| is_sent(at)));
        let (mut fleet, mut losses) = (fleet.on(&today.waves), 0.0);
        fleet.send(routes);
        for day in &self.scenarios {
            let seed = searcher.rng.bits();
            let job = Job::new(&self.term, searcher.job.objective, seed, Budget::default());
            let (mut quick, later) =
                (Searcher::new(&job, searcher.interrupt, 0, job.started), index + 1);
            let send_all =
                |wave: Wave| (!searcher.is_out_of_time()).then(|| wave.send_all(&mut quick, 1.0));
            let (waves, gone) = (later..day.waves.times.len(), day.first_stops(&sent));
            for order in day.left_out(&in_turn(day, waves, &gone, fleet.on(&day.waves), send_all)) {
                if !is_sent(order) && day.orders[order].last >= Some(index) {
                    losses += day.importance(order) as f64;
                }
            }
            searcher.work += quick.work;
            searcher.insertions += quick.insertions;
        }
        if searcher.is_out_of_time() { f64::INFINITY } else { losses }
    }
}

/// Adds half as many orders again, since today may be busier than any day so far.
fn make_busier(arrivals: &mut Vec<Arrival>, rng: &mut Random) {
    let mut more = arrivals.clone();
    reshuffle(&mut more, rng);
    rng.shuffle(&mut more);
    arrivals.extend(&more[..more.len().div_ceil(2)]);
    arrivals.sort_by_key(|arrival| arrival.wave);
}
