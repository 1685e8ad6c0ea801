//! FORESEE: plans a few days that might follow, each with hindsight (Lan et al., 2024), and tells
//! the price what became of the open orders in them.

use super::Effort;
use super::forecast::{Forecast, reshuffle};
use super::hindsight::unscheduled;
use super::imagine::imagined;
use super::wave::Wave;
use crate::routing::Route;

/// A future of more orders would take too long to set up.
const MOST_ORDERS: usize = 2000;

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
    Wave { index: wave, open, .. }: Wave,
    forecasts: &[Forecast],
    gaze: Gaze,
    effort: &mut Effort,
) -> Foresight {
    let nothing = vec![0.0; open.len()];
    let mut seen = Foresight { futures: 0, leaves: nothing.clone(), costs: nothing };
    let kept = effort.left() * (1.0 - gaze.share);
    while seen.futures < gaze.futures && effort.left() > kept {
        let forecast = &forecasts[seen.futures % forecasts.len()];
        let mut arrivals = forecast.until(wave + gaze.ahead).to_vec();
        if open.len() + arrivals.len() > MOST_ORDERS {
            break;
        }
        if seen.futures >= forecasts.len() {
            reshuffle(&mut arrivals, &mut effort.rng);
        }
        let day = imagined(forecast, open, &arrivals, effort);
        let mut draft = unscheduled(&day, wave);
        for order in (0..open.len()).filter(|&order| day.orders[order].due <= wave) {
            let first = draft.stops_of(&day, order)[0];
            draft.instance.stops[first].loading.closes = day.waves[wave];
        }
        let part = draft.finish(effort);
        let share = (1.0 - kept / effort.left()).max(0.0) / (gaze.futures - seen.futures) as f64;
        let routes = part.solve(effort, share, &[]);

        let firsts: Vec<usize> =
            day.orders[..open.len()].iter().map(|order| order.stops[0]).collect();
        let due = day.orders.iter().filter(|order| order.due <= wave);
        let is_due = day.marked(due.map(|order| &order.stops[0]));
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
