//! One wave with all that may be known at it, and a day as one wave after another.

use std::ops::Range;

use super::part::Draft;
use super::{Day, Effort, Fleet, Trip};
use crate::routing::Route;

/// An order at its last chance outranks any that could still go later.
const URGENT: u8 = 32;

#[derive(Clone, Copy)]
pub struct Wave<'a> {
    pub day: &'a Day,
    pub index: usize,
    /// The orders that are known, have not left, and still can.
    pub open: &'a [usize],
    pub fleet: &'a Fleet,
}

impl Wave<'_> {
    pub fn is_due(&self, order: usize) -> bool {
        self.day.orders[order].due <= self.index
    }

    pub fn free(&self) -> Vec<usize> {
        self.fleet.free(self.day, self.index)
    }

    /// As far as the vehicles go.
    pub fn send_all(&self, effort: &mut Effort, share: f64, start: &[Route]) -> Vec<Trip> {
        if self.open.is_empty() {
            return vec![];
        }
        let routes = self.draft(self.open).finish(effort).solve(effort, share, start);
        routes.into_iter().map(|route| Trip { wave: self.index, route }).collect()
    }

    /// The problem of serving these orders now.
    pub fn draft(&self, orders: &[usize]) -> Draft {
        let free = self.free();
        let mut draft = Draft::of_wave(self.day, self.index, orders, &free);
        let is_last = |order: &usize| self.day.orders[*order].last <= Some(self.index);
        if free.iter().any(|&free| free < orders.len()) && !orders.iter().all(is_last) {
            for order in orders.iter().copied().filter(is_last) {
                for stop in draft.stops_of(self.day, order) {
                    draft.instance.stops[stop].priority += URGENT;
                }
            }
        }
        draft
    }

    /// A route without an order that is due waits whole, if it can.
    pub fn those_that_must_go(&self, routes: Vec<Route>) -> Vec<Trip> {
        let due = self.open.iter().filter(|&&order| self.is_due(order));
        let is_due = self.day.marked(due.map(|&order| &self.day.orders[order].stops[0]));
        let must_go = |route: &Route| {
            let later = Trip { wave: self.index + 1, route: route.clone() };
            route.stops.iter().any(|&stop| is_due[stop]) || !self.day.allows(&later)
        };
        routes.into_iter().filter(must_go).map(|route| Trip { wave: self.index, route }).collect()
    }
}

/// Has these waves decided in turn. The stops that are `gone` have left before, as has `fleet`.
pub fn in_turn(
    day: &Day,
    waves: Range<usize>,
    gone: &[usize],
    mut fleet: Fleet,
    mut decide: impl FnMut(Wave) -> Vec<Trip>,
) -> Vec<Trip> {
    let (mut all, mut is_gone) = (vec![], day.marked(gone));
    for index in waves {
        let is_open = |&at: &usize| {
            let order = &day.orders[at];
            let has_a_chance = order.last.is_none_or(|last| last >= index);
            order.known <= index && has_a_chance && !is_gone[order.stops[0]]
        };
        let open: Vec<usize> = (0..day.orders.len()).filter(is_open).collect();
        let trips = decide(Wave { day, index, open: &open, fleet: &fleet });
        Trip::stops(&trips).for_each(|&stop| is_gone[stop] = true);
        fleet.send(day, &trips);
        all.extend(trips);
    }
    all
}
