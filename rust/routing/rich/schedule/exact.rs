//! The exact scheduler. It follows the route point by point, with a *way* for each choice of
//! windows and breaks that no other choice beats. Each way holds all of its departures at once.
//!
//! A vehicle waits only for a window, for goods, or before a ride that would else be too long. In
//! that last case the way goes back to the ride's start, and drives the stretch again.

use std::cell::{Cell, RefCell};

use smallvec::{SmallVec, smallvec};

use super::{Outline, RideCheck, Timeline, Timing, Travel};
use crate::routing::Window;
use crate::routing::rich::rules::Rule;
use crate::routing::rich::rules::breaks::Breaks;
use crate::routing::rich::rules::releases::loading_for;
use crate::routing::rich::rules::rides::{Ride, RouteRides};
use crate::routing::roads::{hair, lenient};
use crate::routing::segment::{larger, positive, smaller};

/// Beyond so many ways at one point, only the earliest are kept.
const MOST_WAYS: usize = 64;
/// How often rides may be put off for each point of the route, and how deeply that may nest.
const MOST_DELAYS: usize = 64;

#[derive(Clone)]
struct Way<L> {
    times: L,
    /// How many breaks are behind.
    breaks: usize,
    late_cost: f64,
    /// The time until which the service at this point was put off, for the sake of a ride.
    not_before: f64,
    /// Where `Scheduler::history` has this way as it left the point before.
    previous: usize,
}

type Ways<T> = SmallVec<[Way<<T as Travel>::Timeline>; 4]>;
/// How many breaks a way must have behind it at some point, and when it may start there.
type Choice = Option<(usize, f64)>;

struct Scheduler<'a, T: Travel> {
    route: &'a Outline<'a>,
    travel: &'a T,
    breaks: Breaks<'a>,
    rides: RouteRides,
    /// What a unit of lateness costs at all the soft windows together.
    late_rate: f64,
    history: RefCell<Vec<Way<T::Timeline>>>,
    delays_left: Cell<usize>,
}

/// Of the timings with the least cost of lateness, finds the cheapest that keeps the limits on
/// duration and driving, or else the shortest. `None` if every timing misses a window.
#[inline(never)]
pub fn exact_timing<T: Travel>(route: &Outline, travel: &T) -> Option<Timing> {
    let soft = if route.rich.rules.has(Rule::Lateness) { route.calls } else { &[] };
    let scheduler = Scheduler {
        route,
        travel,
        breaks: Breaks::of(route),
        rides: RouteRides::of(route),
        late_rate: soft.iter().filter_map(|call| Some(route.rich.nodes[call.node].due?.1)).sum(),
        history: RefCell::default(),
        delays_left: Cell::new(MOST_DELAYS * route.end()),
    };
    // Leaving after a break's window has closed is one way to have that break behind.
    let avoidable = scheduler.breaks.all.iter().take_while(|pause| !pause.required);
    let firsts = [f64::MIN].into_iter().chain(avoidable.map(|pause| pause.window.closes));
    let mut ways: Ways<T> =
        firsts.zip(0..).filter_map(|(first, breaks)| scheduler.leaving(first, breaks)).collect();
    for point in 1..=route.end() {
        scheduler.advance(&mut ways, point, None, 0);
        match ways.len() {
            0 => return None,
            1 => {}
            _ => scheduler.prune(&mut ways, point),
        }
    }
    ways.retain(|way| !scheduler.breaks.all[way.breaks..].iter().any(|pause| pause.required));
    if route.driving_counts && ways.len() > 1 {
        // A driver does not hold up the route with a needless break, just to let a jam pass.
        ways.iter_mut().for_each(|way| way.breaks = 0);
        scheduler.prune(&mut ways, route.end());
    }
    scheduler.best(&ways)
}

impl<T: Travel> Scheduler<'_, T> {
    /// The way that sets off no earlier than `first`, with so many breaks behind it.
    fn leaving(&self, first: f64, breaks: usize) -> Option<Way<T::Timeline>> {
        let (vehicle, loading) = (&self.route.kind.vehicle, self.loading(0));
        let earliest = first.max(loading.opens).max(vehicle.shift.opens);
        let latest = vehicle.leaves_by.min(loading.closes).min(self.breaks.due(breaks));
        let (first, last) = match self.route.departure {
            _ if !self.route.departure_counts() => (earliest, earliest),
            Some(only) => (only.min(latest).max(earliest), only.min(latest).max(earliest)),
            None => (earliest, latest),
        };
        let times = (earliest <= latest).then(|| self.travel.leaving(self.route, first, last))?;
        Some(Way { times, breaks, late_cost: 0.0, not_before: f64::MIN, previous: 0 })
    }

    /// When the trip that starts at this point may be loaded.
    fn loading(&self, point: usize) -> Window {
        loading_for(self.route.rich, self.route.calls[point..].iter().map(|call| call.node))
    }

    /// Takes the ways from the point before until they leave `point`. When a stretch is driven
    /// again, `choice` has the number of breaks behind and the earliest start there.
    #[inline(always)]
    fn advance(&self, ways: &mut Ways<T>, point: usize, choice: Choice, depth: usize) {
        let was_riding = self.rides.are_under_way_after(point - 1);
        if was_riding || self.rides.are_under_way_after(point) {
            let mut history = self.history.borrow_mut();
            for way in ways.iter_mut() {
                history.push(way.clone());
                way.previous = history.len() - 1;
            }
        }
        self.drive(ways, point, choice);
        self.serve(ways, point, choice, true);
        if was_riding {
            for &ride in self.rides.ending_at(point) {
                self.shorten(ways, ride, depth);
            }
        }
    }

    /// Drives to `point` with no break, with the next one, with the next two, and so on.
    #[inline(always)]
    fn drive(&self, ways: &mut Ways<T>, point: usize, choice: Choice) {
        let (clock, drive) = self.route.drive_to(point, self.travel);
        for at in 0..ways.len() {
            let possible = self.breaks.possible(point, ways[at].breaks);
            let wanted = choice.map_or(usize::MAX, |(breaks, _)| breaks - ways[at].breaks);
            let possible = &possible[..possible.len().min(wanted)];
            if !possible.is_empty() {
                let way = ways[at].clone();
                self.route.charge(16 * usize::from(T::Timeline::SPEEDS_CHANGE) * way.times.work());
                way.times.drive_with_breaks(clock, drive, possible, |taken, times| {
                    ways.push(Way { times, breaks: way.breaks + taken, ..way });
                });
            }
            ways[at].times.drive(clock, drive);
        }
        self.route.charge(ways.iter().map(|way| way.times.work()).sum());
        if let Some((breaks, _)) = choice {
            ways.retain(|way| way.breaks == breaks);
        }
    }

    /// Serves `point` in the first window that each departure comes in time for. If a way is to be
    /// `punctual`, it drops the departures that would be later than its first for a soft window.
    #[inline(always)]
    fn serve(&self, ways: &mut Ways<T>, point: usize, choice: Choice, punctual: bool) {
        let Outline { rich, kind, calls, .. } = *self.route;
        let end = [Window { opens: f64::MIN, ..kind.vehicle.shift }];
        let node = calls.get(point - 1).map(|call| &rich.nodes[call.node]);
        let windows = node.map_or(&end[..], |node| &node.stop.windows);
        let is_reload = node.is_some_and(|node| node.is_reload);
        let loading = if is_reload { self.loading(point) } else { Window::WHENEVER };
        let (not_before, stay) = (choice.map_or(f64::MIN, |it| it.1), self.route.stay(point));
        let (last, earlier) = (windows[windows.len() - 1], &windows[..windows.len() - 1]);
        let mut served_early = Ways::<T>::new();
        ways.retain(|way| {
            way.not_before = not_before;
            way.times.wait_for(larger(not_before, loading.opens));
            let (mut window, mut late_rate) = (last, node.and_then(|node| node.stop.late_cost));
            for &early in earlier {
                let closes = lenient(early.closes);
                if way.times.earliest() > closes {
                    continue;
                }
                if !way.times.is_ever_after(closes) {
                    (window, late_rate) = (early, None);
                    break;
                }
                let mut served = way.clone();
                let is_in_time = self.stay(&mut served, early, loading.closes, stay);
                served_early.extend(is_in_time.then_some(served));
                way.times.be_there_after(closes);
            }
            if let Some(rate) = late_rate {
                let late = positive(way.times.earliest() - window.closes);
                way.late_cost += rate * late;
                window.closes += if rate > 0.0 && punctual { late } else { f64::INFINITY };
            }
            self.stay(way, window, loading.closes, stay)
        });
        if !served_early.is_empty() {
            ways.append(&mut served_early);
        }
    }

    /// Spends `stay` at a stop, and says whether some departure can start that within the window
    /// and by `latest`, and be done in time for the next break.
    #[inline(always)]
    fn stay(&self, way: &mut Way<T::Timeline>, window: Window, latest: f64, stay: f64) -> bool {
        let latest =
            smaller(smaller(latest, lenient(window.closes)), self.breaks.due(way.breaks) - stay);
        way.times.wait_for(window.opens);
        let is_in_time = way.times.be_there_by(latest);
        way.times.spend(stay);
        is_in_time
    }

    /// Makes a ride that has just ended short enough in each way, or drops the way.
    #[inline(never)]
    fn shorten(&self, ways: &mut Ways<T>, ride: Ride, depth: usize) {
        let (limit, mut delayed) = (ride.limit + self.route.stay(ride.to), Ways::<T>::new());
        ways.retain(|way| {
            let history = self.history.borrow();
            let start = (ride.from + 1..ride.to)
                .fold(&history[way.previous], |later, _| &history[later.previous]);
            let check = way.times.check_ride(&start.times, limit);
            drop(history);
            let RideCheck::TooLong { departure, start, is_partly_fine } = check else {
                return matches!(check, RideCheck::Short);
            };
            if depth < MOST_DELAYS && self.delays_left.get() > 0 {
                self.delays_left.set(self.delays_left.get() - 1);
                let later = self.put_off(way, ride, (departure, start), depth);
                delayed.extend(later.into_iter().flatten());
            }
            is_partly_fine
        });
        ways.append(&mut delayed);
    }

    /// Drives a ride again, for the departures from `departure` on. It starts no earlier than
    /// `start`, and has its breaks on the same drives as in `way`.
    fn put_off(
        &self,
        way: &Way<T::Timeline>,
        ride: Ride,
        (departure, mut start): (f64, f64),
        depth: usize,
    ) -> Option<Ways<T>> {
        let history = self.history.borrow();
        let stretch = std::iter::successors(Some(way), |way| Some(&history[way.previous]));
        let mut stretch: SmallVec<[_; 16]> = stretch.take(ride.to - ride.from + 1).collect();
        let first = stretch.pop()?;
        let choices: SmallVec<[_; 16]> =
            stretch.into_iter().rev().map(|way| Some((way.breaks, way.not_before))).collect();
        if T::Timeline::SPEEDS_CHANGE {
            let taken = self.breaks.all[first.breaks..way.breaks].iter().map(|pause| pause.length);
            let calls = (ride.from + 1..=ride.to)
                .map(|at| self.route.drive_to(at, self.travel).1 + self.route.stay(at));
            let limit = ride.limit + self.route.stay(ride.to);
            (taken.chain(calls).sum::<f64>() <= lenient(limit)).then_some(())?;
            // Starting later changes the drives, so try all later starts, and take the first that
            // will do. Where time is too short to try every departure, only the nearer ones count.
            let reach = if self.route.departure.is_some() { ride.limit } else { f64::MAX };
            let times = self.travel.leaving(self.route, start, start + reach);
            let mut trials: Ways<T> = smallvec![Way { times, ..*first }];
            for (point, &choice) in (ride.from + 1..).zip(&choices) {
                self.drive(&mut trials, point, choice);
                self.serve(&mut trials, point, choice, false);
                trials.truncate(MOST_WAYS);
            }
            let starts = trials.iter().filter_map(|trial| trial.times.first_within(limit));
            start = start.max(starts.reduce(f64::min)?);
        }
        let (breaks, mut before) = (first.breaks, history[first.previous].clone());
        drop(history);
        let mut ways: Ways<T> = smallvec![];
        if ride.from == 0 {
            ways.push(self.leaving(start, breaks)?);
        } else {
            before.times.leave_from(departure);
            ways.push(before);
            let choice = Some((breaks, start - self.route.stay(ride.from)));
            self.advance(&mut ways, ride.from, choice, depth + 1);
        }
        for (point, &choice) in (ride.from + 1..).zip(&choices) {
            self.advance(&mut ways, point, choice, depth + 1);
            ways.truncate(MOST_WAYS);
        }
        Some(ways)
    }

    /// Drops the ways that others beat. During a ride none does, since its start may be put off yet.
    #[inline(always)]
    fn prune(&self, ways: &mut Ways<T>, point: usize) {
        if !self.rides.are_under_way_after(point) {
            let (is_point, tolerance) = (!self.route.departure_counts(), self.tolerance(ways));
            let beats = |a: &Way<T::Timeline>, b: &Way<T::Timeline>| {
                let is_sooner = a.breaks >= b.breaks && a.times.earliest() <= b.times.earliest();
                is_sooner
                    && (a.late_cost + tolerance < b.late_cost
                        || a.late_cost <= b.late_cost && (is_point || a.times.beats(&b.times)))
            };
            self.route.charge(ways.len() * ways.len() / 2);
            for at in (0..ways.len()).rev() {
                if (0..ways.len()).any(|other| other != at && beats(&ways[other], &ways[at])) {
                    ways.swap_remove(at);
                }
            }
            // Without traffic, that only saves time, and only among many ways.
            if !is_point && ways.len() > if T::Timeline::SPEEDS_CHANGE { 1 } else { 8 } {
                self.keep_soonest(ways, tolerance);
            }
        }
        if ways.len() > MOST_WAYS {
            ways.sort_by(|a, b| a.times.earliest().total_cmp(&b.times.earliest()));
            ways.truncate(MOST_WAYS);
        }
    }

    /// Among ways with as many breaks behind and as much lateness, keeps the soonest at each departure.
    fn keep_soonest(&self, ways: &mut Ways<T>, tolerance: f64) {
        let mut rest = std::mem::take(ways);
        while let Some(way) = rest.pop() {
            let is_alike = |other: &Way<T::Timeline>| {
                other.breaks == way.breaks && (other.late_cost - way.late_cost).abs() <= tolerance
            };
            if !rest.iter().any(is_alike) {
                ways.push(way);
                continue;
            }
            let mut timelines: SmallVec<_> = smallvec![way.times.clone()];
            while let Some(at) = rest.iter().position(is_alike) {
                timelines.push(rest.swap_remove(at).times);
            }
            let work: usize = timelines.iter().map(Timeline::work).sum();
            self.route.charge(timelines.len() * work);
            T::Timeline::keep_soonest(&mut timelines);
            ways.extend(timelines.into_iter().map(|times| Way { times, ..way }));
        }
    }

    /// By how much two costs of lateness may differ, and still count as the same.
    #[inline(always)]
    fn tolerance(&self, ways: &Ways<T>) -> f64 {
        let way = &ways[0];
        1e-9 * way.late_cost + self.late_rate * hair(way.times.earliest())
    }

    fn best(&self, ways: &Ways<T>) -> Option<Timing> {
        let late_cost = ways.iter().map(|way| way.late_cost).reduce(f64::min)?;
        let mut best = None::<Timing>;
        for way in ways.iter().filter(|way| way.late_cost <= late_cost + self.tolerance(ways)) {
            way.times.timings(self.route, |timing| {
                if best.is_none_or(|best| self.route.rank(&timing) < self.route.rank(&best)) {
                    best = Some(timing);
                }
            });
        }
        best.map(|timing| Timing { late_cost, ..timing })
    }
}
