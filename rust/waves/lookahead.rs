//! FORESEE: plans a few days that might follow, each with hindsight (Lan et al., 2024), and tells
//! the price what became of the open orders in them.

use super::Searcher;
use super::forecast::{Forecast, reshuffle};
use super::hindsight::without_timetables;
use super::scenario::scenario;
use super::wave::Wave;
use crate::routing::Route;
use crate::term::{Features, Formula, Op};

/// A future of more orders would take too long to set up.
const MOST_ORDERS: usize = 2000;

/// What became of the open orders, summed over so many futures.
pub struct Foresight {
    pub futures: usize,
    /// For each open order, how often it left now, and what it would add to the later routes.
    pub leaves: Vec<f64>,
    pub costs: Vec<f64>,
}

/// Plans the futures of a FORESEE, whose `numbers` are its share of the budget, how many futures it
/// plans, and how many waves each looks ahead. Features of a run are 0 in them, as none has begun.
pub fn foresee(
    numbers: &[Formula],
    features: &Features,
    wave: Wave,
    forecasts: &[Forecast],
    searcher: &mut Searcher,
) -> Foresight {
    let [percent, futures, ahead] = std::array::from_fn(|at| {
        let value = numbers[at].value_by(|feature| features.get(feature).unwrap_or(0.0));
        Op::Foresee.row().number(at).settle(value) as usize
    });
    let (Wave { index: now, open, .. }, zeros) = (wave, vec![0.0; wave.open.len()]);
    let mut seen = Foresight { futures: 0, leaves: zeros.clone(), costs: zeros };
    let kept = searcher.left() * (1.0 - percent as f64 / 100.0);
    while seen.futures < futures && searcher.left() > kept {
        let forecast = &forecasts[seen.futures % forecasts.len()];
        let mut arrivals = forecast.until(now + ahead).to_vec();
        if open.len() + arrivals.len() > MOST_ORDERS {
            break;
        }
        if seen.futures >= forecasts.len() {
            reshuffle(&mut arrivals, &mut searcher.rng);
        }
        let Some(day) = scenario(forecast, open, &arrivals, searcher) else { break };
        let firsts = day.first_stops(&Vec::from_iter(0..open.len()));
        let due = day.orders.iter().filter(|order| order.due <= now);
        let due = Vec::from_iter(due.map(|order| order.stops[0]));
        let mut subset = without_timetables(&day, now);
        for at in subset.stops.own(&due) {
            subset.instance.stops[at].loading.closes = day.waves.times[now];
        }
        let problem = searcher.prepare(subset);
        let spare = (1.0 - kept / searcher.left()).max(0.0);
        let routes = searcher.solve(&problem, spare / (futures - seen.futures) as f64, &[]);

        let is_due = day.marked(&due);
        let (sent, later): (Vec<Route>, _) =
            routes.into_iter().partition(|route| route.stops.iter().any(|&stop| is_due[stop]));
        let costs = searcher.detours(&problem, &later, &firsts);
        for (at, stop) in firsts.iter().enumerate() {
            seen.leaves[at] += f64::from(sent.iter().any(|route| route.stops.contains(stop)));
            seen.costs[at] += costs[at].clamp(0.0, day.orders[at].alone.cost);
        }
        seen.futures += 1;
    }
    seen
}
