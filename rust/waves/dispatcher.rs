//! Decides waves: each order that could wait gets a price, and goes if that pays for its detour
//! (Baty et al., 2024).

use std::ops::Range;

use super::forecast::Forecast;
use super::futures::foresee;
use super::outlook::{Findings, LINK, outlooks};
use super::part::{Draft, Part};
use super::policy::Policy;
use super::wave::{Wave, in_turn};
use super::{Day, Effort, Fleet, Means, Outlook, Trip, guard};
use crate::routing::Route;

/// The parts of the budget for the routes that must go anyway, and at most for the forecast.
const MUST_GO: f64 = 0.04;
const FORECAST: f64 = 0.15;
/// The work of finding a place on a past day's map.
const ANCHOR: u64 = 200;
/// With a limited fleet, the part of the budget for each plan that the guard is shown.
const TRIAL: f64 = 0.12;

#[derive(Clone, Copy)]
pub struct Dispatcher<'a> {
    pub day: &'a Day,
    /// Past days with the same waves, the most telling first.
    pub history: &'a [&'a Day],
}

#[derive(Default)]
pub struct Played {
    pub trips: Vec<Trip>,
    /// Of each order at each wave at which it was given a price.
    pub outlooks: Vec<Outlook>,
    pub work: u64,
    pub insertions: u64,
}

impl<'a> Dispatcher<'a> {
    /// See `in_turn`. A term without HOLD sends everything at once.
    pub fn play(&self, waves: Range<usize>, gone: &[usize], fleet: Fleet, means: Means) -> Played {
        let (policy, mut played) = (Policy::of(means.term), Played::default());
        played.trips = in_turn(self.day, waves, gone, fleet, |wave| {
            let mut effort = Effort::new(means, wave.index);
            let may_wait = wave.open.iter().any(|&order| !wave.is_due(order));
            let trips = match policy.as_ref().filter(|_| may_wait) {
                Some(policy) => self.decide(wave, policy, &mut effort, &mut played.outlooks),
                None => wave.send_all(&mut effort, 1.0, &[]),
            };
            played.work += effort.work;
            played.insertions += effort.insertions;
            trips
        });
        played
    }

    fn decide(
        &self,
        wave: Wave,
        policy: &Policy,
        effort: &mut Effort,
        seen: &mut Vec<Outlook>,
    ) -> Vec<Trip> {
        let forecasts = self.forecasts(wave, effort);
        let (must_go, found) = survey(wave, policy, &forecasts, effort);
        let (outlooks, link) = outlooks(wave, &found, effort);
        let price = |outlook: &Outlook| (outlook.order, link * policy.price(self.day, outlook));
        let prices: Vec<_> = outlooks.iter().map(price).collect();
        seen.extend(outlooks);
        let priced = priced(wave, &prices, effort);
        if guard::may_run_short(wave, &forecasts) {
            return with_few_vehicles(wave, &priced, &forecasts, &must_go, effort);
        }
        wave.those_that_must_go(priced.solve(effort, 1.0, &must_go))
    }

    /// From as many past days as the budget pays for.
    fn forecasts(&self, Wave { index, open, .. }: Wave, effort: &mut Effort) -> Vec<Forecast<'a>> {
        let Some(latest) = self.history.first() else {
            return [true, false].map(|moves| Forecast::echo(self.day, index, open, moves)).into();
        };
        // About a quarter of a day's orders come in while one waits.
        let each = LINK as usize * open.len() * latest.orders.len() / 4;
        let work = effort.means.budget.as_work().unwrap_or(f64::INFINITY);
        let days = ((FORECAST * work / each as f64) as usize).max(1);
        let forecast = |&past: &&'a Day| {
            effort.work += ANCHOR * (open.len() + past.orders.len()) as u64;
            Forecast::from_past(self.day, index, open, past)
        };
        self.history.iter().take(days).map(forecast).collect()
    }
}

/// The routes that must go anyway, and what the price reads.
fn survey<'f>(
    wave: Wave,
    policy: &Policy,
    forecasts: &'f [Forecast],
    effort: &mut Effort,
) -> (Vec<Route>, Findings<'f>) {
    let due: Vec<usize> = wave.open.iter().copied().filter(|&order| wave.is_due(order)).collect();
    let must_go = wave.draft(&due).finish(effort).solve(effort, MUST_GO, &[]);
    let all = wave.draft(wave.open).finish(effort);
    let firsts: Vec<usize> = wave.open.iter().map(|&at| wave.day.orders[at].stops[0]).collect();
    let joining = all.detours(effort, &must_go, &firsts);
    let features = all.prepared.features(effort.means.budget);
    let gaze = policy.gaze(&features).filter(|_| !forecasts[0].is_echo());
    let foresight = gaze.map(|gaze| foresee(wave, forecasts, gaze, effort));
    (must_go, Findings { forecasts, joining, foresight, features })
}

/// The wave as a problem in which these orders are optional. One that was keeps a lower prize.
fn priced(wave: Wave, prices: &[(usize, f64)], effort: &mut Effort) -> Part {
    let mut draft = Draft::of_wave(wave.day, wave.index, wave.open, &wave.free());
    for &(order, price) in prices {
        for stop in draft.stops_of(wave.day, order) {
            let prize = &mut draft.instance.stops[stop].prize;
            *prize = Some(prize.map_or(price, |own| own.min(price)));
        }
    }
    draft.finish(effort)
}

/// Holds orders back only if that leaves none out, or fewer than sending them all would.
fn with_few_vehicles(
    wave: Wave,
    priced: &Part,
    forecasts: &[Forecast],
    must_go: &[Route],
    effort: &mut Effort,
) -> Vec<Trip> {
    let routes = |trips: Vec<Trip>| Vec::from_iter(trips.into_iter().map(|trip| trip.route));
    let guard = guard::Guard::new(wave, forecasts, effort);
    let holding = wave.those_that_must_go(priced.solve(effort, TRIAL, must_go));
    let losses = guard.losses(&holding, effort);
    if losses > 0 {
        let sending = wave.send_all(effort, TRIAL, must_go);
        if guard.losses(&sending, effort) <= losses {
            return wave.send_all(effort, 1.0, &routes(sending));
        }
    }
    wave.those_that_must_go(priced.solve(effort, 1.0, &routes(holding)))
}
