//! With a limited fleet, an order that waits may find no vehicle, or take one that another needs.
//! So before any is held back, the rest of some forecast days is played both ways.

use super::decide::Wave;
use super::forecast::Forecast;
use super::futures::imagined;
use super::replay::in_turn;
use super::{Day, Effort, Trip};
use crate::term::Term;

/// So many days at most, and no further one once less than this part of the budget is left.
const DAYS: usize = 4;
const KEPT: f64 = 0.5;
/// A forecast day is cut off after so many orders.
const MOST_ARRIVALS: usize = 1500;

/// Whether there could be more orders than vehicles.
pub fn may_run_short(wave: Wave, forecasts: &[Forecast]) -> bool {
    let arrivals = forecasts.iter().map(|forecast| forecast.arrivals.len()).max().unwrap_or(0);
    let free = wave.fleet.free(wave.day, wave.index);
    free.iter().any(|&free| 2 * free.min(usize::MAX / 2) < wave.open.len() + arrivals)
}

/// Whether `holding` leaves no order out, or else fewer than `sending` does on every day.
pub fn is_safe(
    wave: Wave,
    forecasts: &[Forecast],
    [holding, sending]: [&[Trip]; 2],
    effort: &mut Effort,
) -> bool {
    let mut lead = 0;
    for (number, forecast) in forecasts.iter().take(DAYS).enumerate() {
        if number > 0 && effort.left() < KEPT {
            break;
        }
        let arrivals = &forecast.arrivals[..forecast.arrivals.len().min(MOST_ARRIVALS)];
        let day = imagined(forecast, wave.open, arrivals, effort);
        let lost = losses(wave, &day, holding, effort);
        if lost > 0 {
            let otherwise = losses(wave, &day, sending, effort);
            lead += otherwise as isize - lost as isize;
            if std::env::var("EACH").is_ok() && lost >= otherwise {
                return false;
            }
        }
    }
    lead >= 0
}

/// The orders that `day` leaves out after these trips, if all later waves send what they can. Plain
/// insertion needs more vehicles than a search would, which leaves a margin.
fn losses(wave: Wave, day: &Day, trips: &[Trip], effort: &mut Effort) -> usize {
    let plain: Term = "INSERT(1)".parse().expect("it is a term");
    let mut fleet = wave.fleet.clone();
    fleet.send(wave.day, trips);
    let mut is_gone = vec![false; wave.day.instance.stops.len()];
    trips.iter().flat_map(|trip| &trip.route.stops).for_each(|&stop| is_gone[stop] = true);
    let gone =
        wave.open.iter().zip(&day.orders).filter(|&(&at, _)| is_gone[wave.day.orders[at].stops[0]]);
    let gone: Vec<usize> = gone.map(|(_, order)| order.stops[0]).collect();
    let later = effort.on_the_side(&plain, |effort| {
        in_turn(day, wave.index + 1..day.waves.len(), &gone, fleet, |wave| {
            wave.send_all(effort, 1.0, &[])
        })
    });
    let mut is_served = vec![false; day.instance.stops.len()];
    let served = later.iter().flat_map(|trip| &trip.route.stops).chain(&gone);
    served.for_each(|&stop| is_served[stop] = true);
    let is_required = |stop: usize| day.instance.stops[stop].prize.is_none();
    let possible = day.orders.iter().filter(|order| order.last >= Some(wave.index));
    possible.filter(|order| is_required(order.stops[0]) && !is_served[order.stops[0]]).count()
}
