//! Decides waves: each order that could wait gets a price, and goes if that pays for its detour
//! (Baty et al., 2024).

use std::ops::Range;
use std::time::Instant;

use super::features::{Findings, LINK, order_features};
use super::forecast::Forecast;
use super::lookahead::foresee;
use super::wave::{Wave, in_turn};
use super::{Searcher, VehiclesOut, WaveDay, rollout};
use crate::routing::Route;
use crate::search::{Interrupt, Job};
use crate::term::{Features, Formula, Name, Op, Term};

/// The share of the budget for the routes that must go anyway, and the most for the forecasts.
const MUST_GO: f64 = 0.04;
const FORECAST: f64 = 0.15;
/// The work of finding a place on a past day's map.
const ANCHOR: u64 = 200;
/// No price is higher, so that sums of prices stay exact enough to compare routes by.
const DEAREST: f64 = 1e6;

pub struct Dispatcher<'a> {
    pub day: &'a WaveDay,
    /// Past days with the same waves, the most telling first.
    pub history: &'a [&'a WaveDay],
    /// Its budget is that of each wave.
    pub job: &'a Job<'a>,
    pub interrupt: &'a Interrupt,
}

/// The routes that have left, and what it took to plan them.
#[derive(Default)]
pub struct Played {
    pub routes: Vec<Route>,
    /// The features of each order, at each wave at which it was given a price.
    pub priced: Vec<Features>,
    pub work: u64,
    pub insertions: u64,
}

impl<'a> Dispatcher<'a> {
    /// Decides these waves in turn, after the stops that are `gone` have left. A term without HOLD
    /// sends everything at once.
    pub fn play(&self, waves: Range<usize>, gone: &[usize], fleet: VehiclesOut) -> Played {
        let (mut played, first) = (Played::default(), waves.start);
        played.routes = in_turn(self.day, waves, gone, fleet, |wave| {
            let started = if wave.index == first { self.job.started } else { Instant::now() };
            let mut searcher = Searcher::new(self.job, self.interrupt, wave.index, started);
            let routes = match numbers_of(self.job.term, Op::Hold) {
                _ if self.interrupt.is_asked() => return None,
                Some([price]) if wave.due().len() < wave.open.len() => {
                    self.decide(wave, price, &mut searcher, &mut played.priced)
                }
                _ => wave.send_all(&mut searcher, 1.0),
            };
            played.work += searcher.work;
            played.insertions += searcher.insertions;
            Some(routes)
        });
        played
    }

    /// Plans a wave in which the orders that could wait are optional, with their prices as prizes.
    fn decide(
        &self,
        wave: Wave,
        price: &Formula,
        searcher: &mut Searcher,
        priced: &mut Vec<Features>,
    ) -> Vec<Route> {
        let forecasts = self.forecasts(wave, searcher);
        let (must_go, found) = survey(wave, &forecasts, searcher);
        let (orders, usual_link) = order_features(wave, &found, searcher);
        let mut subset = wave.subset(wave.open);
        for (order, features) in orders {
            let stops = &self.day.orders[order].stops;
            let links = price.value(&mut |name| match name {
                Name::Feature(feature) => features.get(*feature).unwrap_or(0.0),
                Name::Own(name) => self.day.waves.instance.own_features.get(stops[0], name),
            });
            let price = usual_link * links.clamp(0.0, DEAREST);
            for at in subset.stops.own(stops) {
                let prize = &mut subset.instance.stops[at].prize;
                *prize = Some(prize.map_or(price, |own| own.min(price)));
            }
            priced.push(features);
        }
        let holding = searcher.prepare(subset);
        if rollout::may_run_short(wave, &forecasts) {
            return rollout::decide(wave, &holding, &forecasts, &must_go, searcher);
        }
        wave.those_that_must_go(searcher.solve(&holding, 1.0, &holding.own(&must_go)))
    }

    /// Makes a forecast from each past day that the budget pays for, or else two from today's orders.
    fn forecasts(&self, wave: Wave, searcher: &mut Searcher) -> Vec<Forecast<'a>> {
        let Wave { index, open, .. } = wave;
        let Some(latest) = self.history.first() else {
            return [true, false].map(|moves| Forecast::echo(self.day, index, open, moves)).into();
        };
        // About a quarter of a day's orders come in while one waits.
        let each = LINK as usize * open.len() * latest.orders.len() / 4;
        let work = self.job.budget.as_work().unwrap_or(f64::INFINITY);
        let days = ((FORECAST * work / each as f64) as usize).max(1);
        let forecast = |&past: &&'a WaveDay| {
            searcher.work += ANCHOR * (open.len() + past.orders.len()) as u64;
            Forecast::from_past(self.day, index, open, past)
        };
        self.history.iter().take(days).map(forecast).collect()
    }
}

/// Plans the routes that must go anyway, and finds out what the orders' features are made from.
fn survey<'f>(
    wave: Wave,
    forecasts: &'f [Forecast],
    searcher: &mut Searcher,
) -> (Vec<Route>, Findings<'f>) {
    let due = searcher.prepare(wave.subset(&wave.due()));
    let must_go = searcher.solve(&due, MUST_GO, &[]);
    let all = searcher.prepare(wave.subset(wave.open));
    let joining = searcher.detours(&all, &must_go, &wave.day.first_stops(wave.open));
    let features = all.prepared.features(searcher.job.budget);
    let numbers = numbers_of(searcher.job.term, Op::Foresee).filter(|_| !forecasts[0].is_echo());
    let foresight = numbers.map(|it| foresee(it, &features, wave, forecasts, searcher));
    (must_go, Findings { forecasts, joining, foresight, features })
}

/// Returns the numbers of the term's HOLD or FORESEE, which are its two outermost steps.
fn numbers_of(term: &Term, op: Op) -> Option<&[Formula]> {
    let mut outermost = [term].into_iter().chain(term.children().first());
    outermost.find(|step| step.op() == op).map(Term::numbers)
}
