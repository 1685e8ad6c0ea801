//! The full timing of a route with several windows, breaks and lateness, by labels: one for each
//! way of choosing windows and breaks that no other way beats.

use super::clock::Clock;
use super::{Kind, Rich, Stop};
use crate::routing::Break;
use crate::routing::roads::lenient;

#[derive(Clone, Copy)]
struct Label {
    clock: Clock,
    /// How many breaks are behind.
    breaks: usize,
    late_cost: f64,
}

/// The least cost of lateness, and the least duration at that cost. `None` if no timing works.
pub fn best_timing(rich: &Rich, kind: &Kind, customers: &[u32]) -> Option<(f64, f64)> {
    let (vehicle, breaks) = (&kind.vehicle, &kind.vehicle.breaks[..]);
    // Leaving after a break's window has closed is one way to have it behind.
    let departures = [f64::MIN].into_iter().chain(breaks.iter().map(|pause| pause.window.closes));
    let start = |(departure, breaks): (f64, usize)| Label {
        clock: Clock::stop(departure.max(vehicle.shift.opens), vehicle.shift.closes, 0.0),
        breaks,
        late_cost: 0.0,
    };
    let mut labels: Vec<_> = departures.zip(0..).map(start).collect();
    let (mut next, mut node) = (vec![], kind.start);
    for &customer in customers {
        let (stop, time) = (&rich.stops[customer as usize], rich.leg(node, Some(customer)).1);
        for arrival in labels.drain(..).flat_map(|label| drive(label, time, breaks)) {
            serve(arrival, stop).for_each(|label| keep(&mut next, label));
        }
        std::mem::swap(&mut labels, &mut next);
        node = customer;
    }

    let time = rich.leg(node, kind.end).1;
    let finish = |label: Label| {
        let next_break = breaks.get(label.breaks).map_or(f64::MAX, |b| lenient(b.window.closes));
        let end = Clock::stop(f64::MIN, vehicle.shift.closes.min(next_break), 0.0);
        Some((label.late_cost, label.clock.then(end)?.duration()))
    };
    let ends = || labels.iter().flat_map(|&label| drive(label, time, breaks)).filter_map(finish);
    let least = ends().map(|(late_cost, _)| late_cost).reduce(f64::min)?;
    let durations = ends().filter(|end| end.0 <= least + 1e-7 * (1.0 + least)).map(|end| end.1);
    Some((least, durations.reduce(f64::min)?))
}

/// The ways to drive an arc: with no break, with the next one, with the next two, and so on. The
/// vehicle drives on while it waits for a break's window.
fn drive(label: Label, time: f64, breaks: &[Break]) -> impl Iterator<Item = Label> {
    let take = |&(label, rested): &(Label, f64)| {
        let Break { window, length } = *breaks.get(label.breaks)?;
        let clock = label.clock.then(Clock::stop(window.opens, lenient(window.closes), length))?;
        Some((Label { clock, breaks: label.breaks + 1, ..label }, rested + length))
    };
    std::iter::successors(Some((label, 0.0)), take).map(move |(paused, rested)| {
        let driven = label.clock.spend(time + rested);
        let ready = driven.ready.max(paused.clock.ready);
        Label { clock: Clock { ready, latest: paused.clock.latest, ..driven }, ..paused }
    })
}

/// The ways to serve a customer, one for each window. A vehicle that is late does not put off its
/// departure if that makes it later still.
fn serve(label: Label, stop: &Stop) -> impl Iterator<Item = Label> {
    let customer = &stop.customer;
    customer.windows.iter().enumerate().filter_map(move |(index, window)| {
        let rate = customer.late_cost.filter(|_| index + 1 == customer.windows.len());
        let (closes, late_cost) = match rate {
            None => (window.closes, 0.0),
            Some(0.0) => (f64::INFINITY, 0.0),
            Some(rate) => {
                let start = label.clock.ready.max(window.closes);
                (start, rate * (label.clock.ready - window.closes).max(0.0))
            }
        };
        let clock =
            label.clock.then(Clock::stop(window.opens, lenient(closes), customer.service))?;
        Some(Label { clock, late_cost: label.late_cost + late_cost, ..label })
    })
}

fn keep(labels: &mut Vec<Label>, new: Label) {
    let beats = |a: &Label, b: &Label| {
        a.breaks >= b.breaks && a.late_cost <= b.late_cost && a.clock.is_no_worse_than(b.clock)
    };
    if !labels.iter().any(|old| beats(old, &new)) {
        labels.retain(|old| !beats(&new, old));
        labels.push(new);
    }
}
