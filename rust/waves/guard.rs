//! With a limited fleet, an order that waits may find no vehicle, or take one that another needs.
//! So before any is held back, the rest of some forecast days is played.

use super::forecast::{Arrival, Forecast, reshuffle};
use super::imagine::imagined;
use super::wave::{Wave, in_turn};
use super::{Day, Effort, Trip};
use crate::search::Random;
use crate::term::Term;

/// So many days at most, and as many as this part of the budget pays for.
const DAYS: usize = 12;
const SHARE: f64 = 0.4;
/// About the work of playing one order of a forecast day both ways.
const PLAYING: f64 = 60_000.0;
/// A forecast day is cut off after so many orders.
const MOST_ARRIVALS: usize = 1500;

/// Whether the open orders, and half of those to come, are more than the vehicles of some type.
pub fn may_run_short(wave: Wave, forecasts: &[Forecast]) -> bool {
    let arrivals = forecasts.iter().map(|forecast| forecast.arrivals.len()).max().unwrap_or(0);
    wave.free().iter().any(|&free| free < wave.open.len() + arrivals.div_ceil(2))
}

pub struct Guard<'a> {
    wave: Wave<'a>,
    days: Vec<Day>,
    /// It needs more vehicles than a search would, which leaves a margin.
    plain: Term,
}

impl<'a> Guard<'a> {
    pub fn new(wave: Wave<'a>, forecasts: &[Forecast], effort: &mut Effort) -> Self {
        let each = PLAYING * (wave.open.len() + forecasts[0].arrivals.len()) as f64;
        let work = effort.part(SHARE).as_work().unwrap_or(f64::INFINITY);
        let day = |(number, forecast): (usize, &Forecast)| {
            let mut arrivals = forecast.arrivals.clone();
            if number % 2 == 1 || number >= forecasts.len() {
                make_busier(&mut arrivals, &mut effort.rng);
            }
            arrivals.truncate(MOST_ARRIVALS);
            imagined(forecast, wave.open, &arrivals, effort)
        };
        let count = ((work / each) as usize).clamp(1, DAYS);
        let days = forecasts.iter().cycle().take(count).enumerate().map(day).collect();
        Self { wave, days, plain: "INSERT(1)".parse().expect("it is a term") }
    }

    /// The required orders that its days leave out after these trips, if all later waves send what
    /// they can.
    pub fn losses(&self, trips: &[Trip], effort: &mut Effort) -> usize {
        let Wave { day: today, index, open, fleet } = self.wave;
        let (mut fleet, is_gone) = (fleet.clone(), today.marked(Trip::stops(trips)));
        fleet.send(today, trips);
        let lost = |day: &Day| {
            let gone =
                open.iter().zip(&day.orders).filter(|&(&at, _)| is_gone[today.orders[at].stops[0]]);
            let gone: Vec<usize> = gone.map(|(_, order)| order.stops[0]).collect();
            let later = effort.on_the_side(&self.plain, |effort| {
                let send_all = |wave: Wave| wave.send_all(effort, 1.0, &[]);
                in_turn(day, index + 1..day.waves.len(), &gone, fleet.clone(), send_all)
            });
            let is_served = day.marked(Trip::stops(&later).chain(&gone));
            let is_lost =
                |stop: usize| day.instance.stops[stop].prize.is_none() && !is_served[stop];
            day.orders
                .iter()
                .filter(|order| order.last >= Some(index) && is_lost(order.stops[0]))
                .count()
        };
        self.days.iter().map(lost).sum()
    }
}

/// By half, since today may be busier than any day so far.
fn make_busier(arrivals: &mut Vec<Arrival>, rng: &mut Random) {
    let mut more = arrivals.clone();
    reshuffle(&mut more, rng);
    rng.shuffle(&mut more);
    arrivals.extend(&more[..more.len().div_ceil(2)]);
    arrivals.sort_by_key(|arrival| arrival.wave);
}
