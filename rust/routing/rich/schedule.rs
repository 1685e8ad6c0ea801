//! The full timing of a route with several windows, breaks and lateness, by labels: one for each
//! way of choosing windows and breaks that no other way beats.

use smallvec::SmallVec;

use super::Rich;
use super::kind::Kind;
use super::loading::{common, loading_for};
use super::rests::barred_breaks;
use super::rides::{Rides, Riding};
use crate::routing::roads::lenient;
use crate::routing::segment::Segment;
use crate::routing::{Break, Stop, Window};

/// Labels with different rides under way cannot be compared, and no more than these are kept.
const MOST_RIDING: usize = 64;

/// A stop, the drive to it, and how long it takes.
#[derive(Clone, Copy)]
pub struct Call {
    pub node: u32,
    pub drive: f64,
    pub stay: f64,
}

#[derive(Clone, Copy)]
struct Label {
    timing: Segment,
    /// How many breaks are behind.
    breaks: u32,
    riding: Riding,
    late_cost: f64,
}

/// The labels at one point of a route, of which none beats another.
#[derive(Clone, Default)]
struct Front(SmallVec<[Label; 6]>);

/// The cost of lateness and the duration of each way to end the route.
type Ends = SmallVec<[(f64, f64); 8]>;

/// The least cost of lateness, and the least duration at that cost if the vehicle has a limit or a
/// price for that. `home` is the drive from the last call. `None` if no timing works.
#[inline(never)]
pub fn best_timing(rich: &Rich, kind: &Kind, calls: &[Call], home: f64) -> Option<(f64, f64)> {
    let mut ends = Ends::new();
    if rich.has.rides {
        let mut rides = Rides::new(rich, calls);
        for _ in 0..4 * calls.len() {
            time(rich, kind, (calls, home), Some(&mut rides), &mut ends);
            if !rides.put_off() {
                break;
            }
        }
    } else {
        time(rich, kind, (calls, home), None, &mut ends);
    }
    let least = ends.iter().map(|end| end.0).reduce(f64::min)?;
    let durations = ends.iter().filter(|end| end.0 <= least + 1e-7 * (1.0 + least));
    Some((least, durations.map(|end| end.1).reduce(f64::min)?))
}

#[inline(always)]
fn time(
    rich: &Rich,
    kind: &Kind,
    (calls, home): (&[Call], f64),
    mut rides: Option<&mut Rides>,
    ends: &mut Ends,
) {
    let breaks = &kind.vehicle.breaks[..];
    let loading = |from: usize| loading_for(rich, calls[from..].iter().map(|call| call.node));
    let barred = rich.has.light_breaks.then(|| barred_breaks(rich, kind, calls));
    let barred = |at: usize| barred.as_ref().map_or(0, |bits| bits[at]);
    let after = |opens: f64, window: Window| common(window, Window { opens, ..Window::WHENEVER });
    let not_before = rides.as_ref().and_then(|rides| rides.opens(0));
    let mut first = departures(kind, after(not_before.unwrap_or(f64::MIN), loading(0)));
    if let Some(rides) = rides.as_mut() {
        first.0.iter_mut().for_each(|at| at.riding = rides.leave(0, at.timing, 0).unwrap_or(0));
    }
    let (mut labels, mut next) = (&mut first, &mut Front::default());
    let left = |label: &Label| &breaks[label.breaks as usize..];
    let due = |label: &Label| left(label).first().map_or(f64::MAX, |b| lenient(b.window.closes));
    for (at, call) in calls.iter().enumerate() {
        let node = &rich.nodes[call.node];
        let not_before = rides.as_ref().and_then(|rides| rides.opens(at + 1));
        let window = node.is_reload.then(|| loading(at + 1));
        let window = not_before.map(|at| after(at, window.unwrap_or(Window::WHENEVER))).or(window);
        next.0.clear();
        for &label in &labels.0 {
            drive(
                label,
                call.drive,
                (breaks, barred(at)),
                #[inline(always)]
                |arrival| {
                    serve(
                        arrival,
                        &node.stop,
                        call.stay,
                        window,
                        #[inline(always)]
                        |mut label| {
                            if let Some(rides) = rides.as_mut().filter(|_| not_before.is_some()) {
                                let riding = rides.leave(at + 1, label.timing, label.riding);
                                let Some(riding) = riding else { return };
                                label.riding = riding;
                            }
                            if label.timing.ready <= due(&label) {
                                next.keep(label, kind.duration_counts);
                            }
                        },
                    );
                },
            );
        }
        if next.0.is_empty() {
            return;
        }
        std::mem::swap(&mut labels, &mut next);
    }
    for &label in &labels.0 {
        drive(label, home, (breaks, barred(calls.len())), |label| {
            let end = Segment::stop(f64::MIN, kind.vehicle.shift.closes.min(due(&label)), 0.0);
            let whole =
                label.timing.then_in_time(end).filter(|_| !left(&label).iter().any(|b| b.required));
            let mut is_short = |rides: &mut &mut Rides| {
                rides.leave(calls.len() + 1, label.timing, label.riding).is_some()
            };
            let whole = whole.filter(|_| rides.as_mut().is_none_or(&mut is_short));
            ends.extend(whole.map(|whole| (label.late_cost, whole.duration())));
        });
    }
}

/// Leaving after a break's window has closed is one way to have it behind.
#[inline(always)]
fn departures(kind: &Kind, loading: Window) -> Front {
    let avoidable = kind.vehicle.breaks.iter().take_while(|pause| !pause.required);
    let earliest = [f64::MIN].into_iter().chain(avoidable.map(|pause| pause.window.closes));
    let start = |(opens, breaks): (f64, u32)| {
        let timing =
            kind.departure().within(Window { opens: opens.max(loading.opens), ..loading })?;
        Some(Label { timing, breaks, riding: 0, late_cost: 0.0 })
    };
    Front(earliest.zip(0..).filter_map(start).collect())
}

/// The ways to drive an arc: with no break, with the next one, with the next two, and so on. The
/// vehicle drives on while it waits for a break's window. `barred` has a bit for each that it may not take.
#[inline(always)]
fn drive(
    label: Label,
    time: f64,
    (breaks, barred): (&[Break], u32),
    mut arrive: impl FnMut(Label),
) {
    let (mut paused, mut rested) = (label, 0.0);
    loop {
        let driven = label.timing.spend(time + rested);
        let ready = driven.ready.max(paused.timing.ready);
        arrive(Label {
            timing: Segment { ready, latest: paused.timing.latest, ..driven },
            ..paused
        });
        let Some(&Break { window, length, .. }) = breaks.get(paused.breaks as usize) else {
            return;
        };
        if barred >> paused.breaks & 1 == 1 {
            return;
        }
        let pause = Segment::stop(window.opens, lenient(window.closes), length);
        let Some(timing) = paused.timing.then_in_time(pause) else { return };
        (paused, rested) = (Label { timing, breaks: paused.breaks + 1, ..paused }, rested + length);
    }
}

/// The ways to serve a stop, one for each of its windows, within `also` if given. A vehicle that is
/// late does not put off its departure if that makes it later still.
#[inline(always)]
fn serve(label: Label, stop: &Stop, stay: f64, also: Option<Window>, mut leave: impl FnMut(Label)) {
    let ready = also.map_or(label.timing.ready, |also| label.timing.ready.max(also.opens));
    for (index, window) in stop.windows.iter().enumerate() {
        let rate = stop.late_cost.filter(|_| index + 1 == stop.windows.len());
        let (closes, late_cost) = match rate {
            None => (window.closes, 0.0),
            Some(0.0) => (f64::INFINITY, 0.0),
            Some(rate) => (ready.max(window.closes), rate * (ready - window.closes).max(0.0)),
        };
        let visit = Segment::stop(window.opens, lenient(closes), stay);
        let visit = also.map_or(Some(visit), |also| visit.within(also));
        if let Some(timing) = visit.and_then(|visit| label.timing.then_in_time(visit)) {
            leave(Label { timing, late_cost: label.late_cost + late_cost, ..label });
        }
    }
}

impl Front {
    /// Where the duration does not count, it is enough to be ready sooner.
    #[inline(always)]
    fn keep(&mut self, new: Label, duration_counts: bool) {
        let beats = |a: &Label, b: &Label| {
            let is_quicker = if duration_counts {
                a.timing.is_no_worse_than(b.timing)
            } else {
                a.timing.ready <= b.timing.ready
            };
            let is_alike = a.riding == b.riding;
            is_quicker & is_alike & (a.breaks >= b.breaks) & (a.late_cost <= b.late_cost)
        };
        if !self.0.iter().any(|old| beats(old, &new)) {
            self.0.retain(|old| !beats(&new, old));
            if new.riding == 0 || self.0.len() < MOST_RIDING {
                self.0.push(new);
            }
        }
    }
}
