//! The full timing of a route in traffic: a line for each way of choosing windows and breaks.

use smallvec::SmallVec;

use super::Clocks;
use super::clock::Clock;
use super::line::Line;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::loading::loading_for;
use crate::routing::rich::rests::barred_breaks;
use crate::routing::rich::schedule::Call;
use crate::routing::roads::lenient;
use crate::routing::{Break, Stop, Window};

/// Where the duration counts, few ways beat each other. No more than these are kept.
const MOST_WAYS: usize = 64;

#[derive(Clone)]
struct Way {
    line: Line,
    /// How many breaks are behind.
    breaks: usize,
    late_cost: f64,
}

type Ways = SmallVec<[Way; 2]>;

#[derive(Clone, Copy)]
pub struct Timing {
    pub late_cost: f64,
    pub duration: f64,
    pub departure: f64,
}

/// As `schedule::best_timing`.
#[inline(never)]
pub fn best_timing(
    rich: &Rich,
    clocks: &Clocks,
    kind: &Kind,
    (calls, home): (&[Call], f64),
) -> Option<Timing> {
    let breaks = &kind.vehicle.breaks[..];
    let loading = |from: usize| loading_for(rich, calls[from..].iter().map(|call| call.node));
    let barred = rich.has.light_breaks.then(|| barred_breaks(rich, kind, calls));
    let barred = |at: usize| barred.as_ref().map_or(0, |bits| bits[at]);
    let due = |way: &Way| breaks.get(way.breaks).map_or(f64::MAX, |it| lenient(it.window.closes));
    let (mut ways, mut from) = (departures(rich, clocks, kind, calls, loading(0)), kind.start);
    for (at, call) in calls.iter().enumerate() {
        let node = &rich.nodes[call.node];
        let clock = clocks.between(std::mem::replace(&mut from, call.node), call.node);
        drive(&mut ways, clock, call.drive, (breaks, barred(at)));
        serve(
            &mut ways,
            &node.stop,
            if node.is_reload { loading(at + 1) } else { Window::WHENEVER },
        );
        ways.retain(|way| {
            way.line.spend(call.stay);
            breaks.is_empty() || way.line.be_there_by(due(way))
        });
        if ways.len() > 1 {
            keep_unbeaten(&mut ways);
        }
    }
    drive(&mut ways, clocks.between(from, kind.end), home, (breaks, barred(calls.len())));
    ways.retain(|way| {
        let closes = kind.vehicle.shift.closes.min(due(way));
        !breaks[way.breaks..].iter().any(|pause| pause.required) && way.line.be_there_by(closes)
    });
    let least = ways.iter().map(|way| way.late_cost).reduce(f64::min)?;
    let punctual = ways.iter().filter(|way| way.late_cost <= least + 1e-7 * (1.0 + least));
    let corners = punctual.flat_map(|way| way.line.corners());
    let best = corners.min_by(|a, b| (a.time - a.departure).total_cmp(&(b.time - b.departure)))?;
    Some(Timing {
        late_cost: least,
        duration: best.time - best.departure,
        departure: best.departure,
    })
}

/// Where the duration does not count, only the earliest with each number of breaks behind it.
fn departures(rich: &Rich, clocks: &Clocks, kind: &Kind, calls: &[Call], loading: Window) -> Ways {
    let breaks = &kind.vehicle.breaks;
    let mut latest = kind.vehicle.leaves_by.min(loading.closes);
    if latest > 1e100 && kind.duration_counts {
        // After this, leaving later changes nothing.
        let stops = calls.iter().map(|call| &rich.nodes[call.node].stop);
        let opens =
            stops.flat_map(|stop| stop.windows.iter().chain([&stop.loading]).map(|it| it.opens));
        let closes = breaks
            .iter()
            .flat_map(|it| [it.window.opens, it.window.closes])
            .filter(|at| at.is_finite());
        latest =
            opens.chain(closes).fold(clocks.last_change.max(kind.vehicle.shift.opens), f64::max);
    }
    let avoidable = breaks.iter().take_while(|pause| !pause.required).map(|it| it.window.closes);
    let start = |(breaks, opens): (usize, f64)| {
        let earliest = opens.max(loading.opens).max(kind.vehicle.shift.opens);
        let line = Line::leaving(earliest, if kind.duration_counts { latest } else { earliest });
        (earliest <= latest).then_some(Way { line, breaks, late_cost: 0.0 })
    };
    [f64::MIN].into_iter().chain(avoidable).enumerate().filter_map(start).collect()
}

/// With no break, with the next one, and so on. Each starts as soon as its window allows.
#[inline(always)]
fn drive(ways: &mut Ways, clock: &Clock, drive: f64, (breaks, barred): (&[Break], u32)) {
    for at in 0..ways.len() {
        if ways[at].breaks < breaks.len() && drive.is_finite() {
            let mut paused = ways[at].clone();
            paused.line.set_off(drive);
            while let Some(pause) =
                breaks.get(paused.breaks).filter(|_| barred >> paused.breaks & 1 == 0)
            {
                paused.line.drive_until(clock, pause.window.opens);
                if !paused.line.be_there_by(lenient(pause.window.closes)) {
                    break;
                }
                paused.line.spend(pause.length);
                paused.breaks += 1;
                let mut arrived = paused.clone();
                arrived.line.drive_the_rest(clock);
                ways.push(arrived);
            }
        }
        ways[at].line.drive(clock, drive);
    }
}

/// Up to the start of the service, in each window that some departure would come to.
#[inline(always)]
fn serve(ways: &mut Ways, stop: &Stop, also: Window) {
    let (last, count) = (stop.windows.len() - 1, ways.len());
    for at in 0..count {
        ways[at].line.wait_for(also.opens);
        for window in &stop.windows[..last] {
            let mut early = ways[at].clone();
            early.line.wait_for(window.opens);
            if early.line.be_there_by(lenient(window.closes)) {
                ways.push(early);
            }
        }
    }
    let (window, mut index) = (stop.windows[last], 0..);
    ways.retain(|way| {
        if index.next().is_some_and(|at| at < count) {
            way.line.wait_for(window.opens);
            let ready = way.line.earliest();
            let closes = match stop.late_cost {
                None => window.closes,
                Some(0.0) => f64::INFINITY,
                Some(_) => ready.max(window.closes),
            };
            way.late_cost +=
                stop.late_cost.map_or(0.0, |rate| rate * (ready - window.closes).max(0.0));
            return way.line.be_there_by(lenient(closes.min(also.closes)));
        }
        way.line.be_there_by(lenient(also.closes))
    });
}

/// A way beats another if it leaves no earlier than that one can, and is ready no later.
fn keep_unbeaten(ways: &mut Ways) {
    let beats = |a: &Way, b: &Way| {
        let latest = b.line.corners()[b.line.corners().len() - 1].departure;
        let rival = a.line.corners().iter().find(|corner| corner.departure >= latest);
        let is_quicker = rival.is_some_and(|corner| corner.time <= b.line.earliest());
        is_quicker && a.breaks >= b.breaks && a.late_cost <= b.late_cost
    };
    let mut at = 0;
    while at < ways.len() {
        if (0..ways.len()).any(|other| other != at && beats(&ways[other], &ways[at])) {
            ways.remove(at);
        } else {
            at += 1;
        }
    }
    ways.truncate(MOST_WAYS);
}
