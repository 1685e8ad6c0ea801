//! The full timing of a route with several windows, breaks and lateness, by labels: one for each
//! way of choosing windows and breaks that no other way beats.

use smallvec::SmallVec;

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

/// The labels at one point of a route, of which none beats another.
#[derive(Clone, Default)]
struct Front(SmallVec<[Label; 6]>);

/// The least cost of lateness, and the least duration at that cost if the vehicle has a limit or a
/// price for that. `legs` are the customers with the drive to each, and `home` is the drive from the
/// last. `None` if no timing works.
#[inline]
pub fn best_timing(
    rich: &Rich,
    kind: &Kind,
    legs: impl Iterator<Item = (u32, f64)>,
    home: f64,
) -> Option<(f64, f64)> {
    let (vehicle, breaks) = (&kind.vehicle, &kind.vehicle.breaks[..]);
    // Leaving after a break's window has closed is one way to have it behind.
    let departures = [f64::MIN].into_iter().chain(breaks.iter().map(|pause| pause.window.closes));
    let start = |(departure, breaks): (f64, usize)| Label {
        clock: Clock::stop(departure.max(vehicle.shift.opens), vehicle.shift.closes, 0.0),
        breaks,
        late_cost: 0.0,
    };
    let (mut labels, mut next) =
        (&mut Front(departures.zip(0..).map(start).collect()), &mut Front::default());
    let due =
        |label: &Label| breaks.get(label.breaks).map_or(f64::MAX, |b| lenient(b.window.closes));
    for (customer, time) in legs {
        let stop = &rich.stops[customer as usize];
        next.0.clear();
        for &label in &labels.0 {
            drive(label, time, breaks, |arrival| {
                serve(arrival, stop, |label| {
                    if label.clock.ready <= due(&label) {
                        next.keep(label, kind.duration_counts);
                    }
                });
            });
        }
        std::mem::swap(&mut labels, &mut next);
    }

    let mut ends = SmallVec::<[(f64, f64); 8]>::new();
    for &label in &labels.0 {
        drive(label, home, breaks, |label| {
            let end = Clock::stop(f64::MIN, vehicle.shift.closes.min(due(&label)), 0.0);
            ends.extend(label.clock.then(end).map(|whole| (label.late_cost, whole.duration())));
        });
    }
    let least = ends.iter().map(|end| end.0).reduce(f64::min)?;
    let durations = ends.iter().filter(|end| end.0 <= least + 1e-7 * (1.0 + least));
    Some((least, durations.map(|end| end.1).reduce(f64::min)?))
}

/// The ways to drive an arc: with no break, with the next one, with the next two, and so on. The
/// vehicle drives on while it waits for a break's window.
#[inline(always)]
fn drive(label: Label, time: f64, breaks: &[Break], mut arrive: impl FnMut(Label)) {
    let (mut paused, mut rested) = (label, 0.0);
    loop {
        let driven = label.clock.spend(time + rested);
        let ready = driven.ready.max(paused.clock.ready);
        arrive(Label { clock: Clock { ready, latest: paused.clock.latest, ..driven }, ..paused });
        let Some(&Break { window, length }) = breaks.get(paused.breaks) else { return };
        let pause = Clock::stop(window.opens, lenient(window.closes), length);
        let Some(clock) = paused.clock.then(pause) else { return };
        (paused, rested) = (Label { clock, breaks: paused.breaks + 1, ..paused }, rested + length);
    }
}

/// The ways to serve a customer, one for each window. A vehicle that is late does not put off its
/// departure if that makes it later still.
#[inline(always)]
fn serve(label: Label, stop: &Stop, mut leave: impl FnMut(Label)) {
    let customer = &stop.customer;
    for (index, window) in customer.windows.iter().enumerate() {
        let rate = customer.late_cost.filter(|_| index + 1 == customer.windows.len());
        let (closes, late_cost) = match rate {
            None => (window.closes, 0.0),
            Some(0.0) => (f64::INFINITY, 0.0),
            Some(rate) => {
                let start = label.clock.ready.max(window.closes);
                (start, rate * (label.clock.ready - window.closes).max(0.0))
            }
        };
        let visit = Clock::stop(window.opens, lenient(closes), customer.service);
        if let Some(clock) = label.clock.then(visit) {
            leave(Label { clock, late_cost: label.late_cost + late_cost, ..label });
        }
    }
}

impl Front {
    /// Where the duration does not count, it is enough to be ready sooner.
    #[inline(always)]
    fn keep(&mut self, new: Label, duration_counts: bool) {
        let beats = |a: &Label, b: &Label| {
            let is_quicker = if duration_counts {
                a.clock.is_no_worse_than(b.clock)
            } else {
                a.clock.ready <= b.clock.ready
            };
            is_quicker & (a.breaks >= b.breaks) & (a.late_cost <= b.late_cost)
        };
        if !self.0.iter().any(|old| beats(old, &new)) {
            self.0.retain(|old| !beats(&new, old));
            self.0.push(new);
        }
    }
}
