//! Decides one wave: the orders that could wait get a price, and go if that pays (Baty et al., 2024).

use super::forecast::Forecast;
use super::futures::{Gaze, foresee};
use super::outlook::{Findings, LINK, Outlook, outlooks};
use super::part::Draft;
use super::{Day, Effort, Fleet, Trip, guard};
use crate::routing::Route;
use crate::term::{Feature, Features, Formula, Name, Op, Term};

/// The parts of the budget for the routes that must go anyway, and at most for the forecast.
const MUST_GO: f64 = 0.04;
const FORECAST: f64 = 0.15;
/// With a limited fleet, the part for each of the two plans that the guard compares.
const TRIAL: f64 = 0.15;
/// An order that is due outranks any that could still go later.
const URGENT: u8 = 32;

#[derive(Clone, Copy)]
pub struct Dispatcher<'a> {
    pub day: &'a Day,
    /// Past days with the same waves, the most telling first.
    pub history: &'a [&'a Day],
}

pub struct Decision {
    pub trips: Vec<Trip>,
    /// Of the orders that were given a price.
    pub outlooks: Vec<Outlook>,
}

/// One wave, and all that may be known at it.
#[derive(Clone, Copy)]
pub(super) struct Wave<'a> {
    pub day: &'a Day,
    pub index: usize,
    pub open: &'a [usize],
    pub fleet: &'a Fleet,
}

impl<'a> Dispatcher<'a> {
    /// A term without HOLD sends everything at once.
    pub(super) fn decide(&self, wave: Wave, effort: &mut Effort) -> Decision {
        let may_wait = wave.open.iter().any(|&order| !wave.is_due(order));
        let Some(hold) = step_of(effort.means.term, Op::Hold).filter(|_| may_wait) else {
            return Decision { trips: wave.send_all(effort, 1.0, &[]), outlooks: vec![] };
        };
        let (forecasts, price) = (self.forecasts(wave, effort), &hold.numbers()[0]);
        let (must_go, found) = wave.survey(&forecasts, effort);
        let (outlooks, unit) = outlooks(self.day, wave.index, wave.open, &found, effort);
        let mut draft =
            Draft::of_wave(self.day, wave.index, wave.open, &wave.fleet.free(self.day, wave.index));
        for Outlook { order, features } in &outlooks {
            let own = &self.day.instance.own_features;
            let links = price.value(&mut |name| match name {
                Name::Feature(feature) => features.get(*feature).unwrap_or(0.0),
                Name::Own(name) => own.get(self.day.orders[*order].stops[0], name),
            });
            for stop in draft.stops_of(self.day, *order) {
                let prize = &mut draft.instance.stops[stop].prize;
                *prize = Some(prize.unwrap_or(f64::INFINITY).min(links.clamp(0.0, 1e6) * unit));
            }
        }
        let priced = draft.finish(effort);
        let holding = |effort: &mut Effort, share: f64, start: &[Route]| {
            wave.those_that_must_go(priced.solve(effort, share, start))
        };
        if !guard::may_run_short(wave, &forecasts) {
            return Decision { trips: holding(effort, 1.0, &must_go), outlooks };
        }
        let (held, sent) = (holding(effort, TRIAL, &must_go), wave.send_all(effort, TRIAL, &[]));
        let routes = |trips: Vec<Trip>| Vec::from_iter(trips.into_iter().map(|trip| trip.route));
        let trips = match guard::is_safe(wave, &forecasts, [&held, &sent], effort) {
            true => holding(effort, 1.0, &routes(held)),
            false => wave.send_all(effort, 1.0, &routes(sent)),
        };
        Decision { trips, outlooks }
    }

    /// From as many past days as the budget pays for.
    fn forecasts(&self, wave: Wave, effort: &mut Effort) -> Vec<Forecast<'a>> {
        let Wave { index, open, .. } = wave;
        if self.history.is_empty() {
            return [true, false].map(|moves| Forecast::echo(self.day, index, open, moves)).into();
        }
        let each = LINK as usize * open.len() * self.history[0].orders.len() / 4;
        let work = effort.means.budget.as_work().unwrap_or(f64::INFINITY);
        let days = ((FORECAST * work / each as f64) as usize).max(1);
        let forecast = |&past: &&'a Day| {
            effort.work += 200 * (open.len() + past.orders.len()) as u64;
            Forecast::from_past(self.day, index, open, past)
        };
        self.history.iter().take(days).map(forecast).collect()
    }
}

impl Wave<'_> {
    pub(super) fn is_due(&self, order: usize) -> bool {
        self.day.orders[order].due <= self.index
    }

    /// As far as the vehicles go.
    pub(super) fn send_all(&self, effort: &mut Effort, share: f64, start: &[Route]) -> Vec<Trip> {
        if self.open.is_empty() {
            return vec![];
        }
        let routes = self.draft(self.open).finish(effort).solve(effort, share, start);
        routes.into_iter().map(|route| Trip { wave: self.index, route }).collect()
    }

    fn draft(&self, orders: &[usize]) -> Draft {
        let free = self.fleet.free(self.day, self.index);
        let mut draft = Draft::of_wave(self.day, self.index, orders, &free);
        let is_last = |order: &usize| self.day.orders[*order].last <= Some(self.index);
        let may_lack = free.iter().any(|&free| 2 * free.min(orders.len()) < orders.len());
        let must_choose = may_lack && !orders.iter().all(is_last);
        for order in orders.iter().copied().filter(|order| must_choose && is_last(order)) {
            for stop in draft.stops_of(self.day, order) {
                draft.instance.stops[stop].priority += URGENT;
            }
        }
        draft
    }

    /// The routes that must go anyway, and what the price reads.
    fn survey<'f>(
        &self,
        forecasts: &'f [Forecast],
        effort: &mut Effort,
    ) -> (Vec<Route>, Findings<'f>) {
        let due: Vec<usize> = self.open.iter().copied().filter(|&o| self.is_due(o)).collect();
        let must_go = self.draft(&due).finish(effort).solve(effort, MUST_GO, &[]);
        let all = self.draft(self.open).finish(effort);
        let firsts: Vec<usize> = self.open.iter().map(|&o| self.day.orders[o].stops[0]).collect();
        let (joining, features) =
            (all.detours(effort, &must_go, &firsts), effort.features(&all.prepared));
        let gaze = gaze_of(effort.means.term, &features).filter(|_| !forecasts[0].is_echo());
        let foresight = gaze.map(|gaze| foresee(forecasts, self.index, self.open, gaze, effort));
        (must_go, Findings { forecasts, joining: Some(joining), foresight, features })
    }

    /// A route without an order that is due waits whole, if it can.
    fn those_that_must_go(&self, routes: Vec<Route>) -> Vec<Trip> {
        let mut is_due = vec![false; self.day.instance.stops.len()];
        self.open.iter().for_each(|&o| is_due[self.day.orders[o].stops[0]] = self.is_due(o));
        let must_go = |route: &Route| {
            let later = Trip { wave: self.index + 1, route: route.clone() };
            route.stops.iter().any(|&stop| is_due[stop])
                || !self.day.timed(&later).faults.is_empty()
        };
        routes.into_iter().filter(must_go).map(|route| Trip { wave: self.index, route }).collect()
    }
}

fn step_of(term: &Term, op: Op) -> Option<&Term> {
    let outer = std::iter::successors(Some(term), |step| step.children().first());
    outer.take(2).find(|step| step.op() == op)
}

fn gaze_of(term: &Term, features: &Features) -> Option<Gaze> {
    let numbers = step_of(term, Op::Foresee)?.numbers();
    let number = |(at, formula): (usize, &Formula)| {
        let value = formula.value(&mut |name| match name {
            Name::Feature(feature) => features.get(*feature).unwrap_or(0.0),
            Name::Own(_) => 0.0,
        });
        Op::Foresee.row().number(at).settle(value) as usize
    };
    let numbers: Vec<usize> = numbers.iter().enumerate().map(number).collect();
    let _ = Feature::Tasks;
    Some(Gaze { share: numbers[0] as f64 / 100.0, futures: numbers[1], ahead: numbers[2] })
}
