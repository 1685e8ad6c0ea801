//! A `Line` is the timeline of a route in traffic.

use smallvec::{SmallVec, smallvec};

use super::clock::Periods;
use super::line::{Corner, Line};
use super::soonest::keep_soonest;
use crate::routing::rich::schedule::{Clock, Outline, RideCheck, Timeline, Timing};
use crate::routing::roads::{hair, lenient};
use crate::routing::{Break, Sum};

/// On one drive, no more than so many ways to place its breaks are tried.
const MOST_PLACINGS: usize = 256;

impl Timeline for Line {
    type Clock = Periods;

    const SPEEDS_CHANGE: bool = true;

    #[inline(always)]
    fn work(&self) -> usize {
        3 + self.corners.len() / 2
    }

    #[inline(always)]
    fn earliest(&self) -> f64 {
        self.first().time
    }

    #[inline(always)]
    fn is_ever_after(&self, time: f64) -> bool {
        self.last().time > time + hair(time)
    }

    #[inline(always)]
    fn spend(&mut self, time: f64) {
        self.corners.iter_mut().for_each(|corner| corner.time += time);
    }

    /// Of the departures that have to wait, the last is the best, unless driving counts.
    #[inline(always)]
    fn wait_for(&mut self, opens: f64) {
        if self.first().time < opens {
            let waiting = self.split(|corner| corner.time - opens);
            let dropped = if self.driving_counts { 0 } else { waiting - 1 };
            self.corners[dropped..waiting].iter_mut().for_each(|corner| corner.time = opens);
            self.corners.copy_within(dropped.., 0);
            self.corners.truncate(self.corners.len() - dropped);
        }
    }

    #[inline(always)]
    fn be_there_by(&mut self, closes: f64) -> bool {
        let is_in_time = self.first().time <= closes;
        if is_in_time && self.last().time > closes {
            let in_time = self.split(|corner| corner.time - closes);
            self.corners.truncate(in_time);
        }
        is_in_time
    }

    fn be_there_after(&mut self, time: f64) {
        let sooner = self.split(|corner| corner.time - time);
        self.corners.drain(..sooner.saturating_sub(1));
    }

    #[inline(always)]
    fn drive(&mut self, road: &Periods, drive: f64) {
        Line::drive(self, road, drive);
    }

    fn drive_with_breaks(
        &self,
        road: &Periods,
        drive: f64,
        breaks: &[Break],
        mut arrive: impl FnMut(usize, Self),
    ) {
        let mut rested: SmallVec<[Line; 4]> = smallvec![self.clone()];
        rested[0].corners.iter_mut().for_each(|corner| corner.left = drive);
        for taken in 1..=breaks.len() {
            let ahead = &breaks[taken - 1..];
            let placings = rested.iter().flat_map(|line| with_break(line, road, ahead));
            rested = placings.take(MOST_PLACINGS).collect();
            let mut arrived = rested.clone();
            arrived.iter_mut().for_each(|line| line.drive_on(road, f64::INFINITY));
            if arrived.len() > 1 {
                keep_soonest(&mut arrived);
            }
            arrived.into_iter().for_each(|line| arrive(taken, line));
        }
    }

    fn beats(&self, other: &Self) -> bool {
        let latest = other.last().departure;
        !self.driving_counts
            && self.last().departure >= latest
            && self.at(latest).time <= other.first().time
    }

    fn keep_soonest(lines: &mut SmallVec<[Self; 4]>) {
        keep_soonest(lines);
    }

    fn check_ride(&mut self, start: &Self, limit: f64) -> RideCheck {
        for own in &start.corners {
            self.split(|corner| corner.departure - own.departure);
        }
        let excess =
            |corner: &Corner| corner.time - lenient(start.at(corner.departure).time + limit);
        let Some(long) = self.corners.iter().position(|corner| excess(corner) > 0.0) else {
            return RideCheck::Short;
        };
        let corner = self.corners[long];
        let mut departure = corner.departure;
        if long > 0 {
            // Aiming just inside the limit keeps this corner from failing a second check.
            let margin = excess(&self.corners[long - 1]).max(-0.5 * hair(corner.time));
            self.corners[long] = self.corners[long - 1].zero(corner, |it| excess(it) - margin);
            self.corners.truncate(long + 1);
            departure = self.corners[long].departure;
        }
        RideCheck::TooLong { departure, start: corner.time - limit, is_partly_fine: long > 0 }
    }

    fn leave_from(&mut self, departure: f64) {
        let first = self.at(departure);
        self.corners.retain(|corner| corner.departure > first.departure);
        self.corners.insert(0, first);
    }

    fn first_within(&self, limit: f64) -> Option<f64> {
        let is_within =
            |corner: &Corner| corner.time <= corner.departure + limit + 0.5 * hair(corner.time);
        Some(match self.corners.iter().position(is_within)? {
            // Earlier departures than the first corner's may have been dropped, as they only wait.
            0 => self.first().time - limit,
            at => {
                let found = self.corners[at - 1].zero(self.corners[at], |it| it.duration() - limit);
                found.departure.min(self.corners[at].departure)
            }
        })
    }

    /// The cheapest is at a corner, unless driving counts. Then it may also lie where a limit is
    /// reached, or where a longer duration costs just as much as the driving that it saves.
    fn timings(&self, route: &Outline, mut offer: impl FnMut(Timing)) {
        let timing = |corner: &Corner| Timing {
            departure: corner.departure,
            duration: corner.duration(),
            driving: corner.driving,
            ..Timing::default()
        };
        self.corners.iter().map(timing).for_each(&mut offer);
        let vehicle = &route.kind.vehicle;
        for piece in self.corners.windows(2).filter(|_| self.driving_counts) {
            let (from, to) = (piece[0], piece[1]);
            let passes = |a: f64, b: f64, value: f64| a.min(b) < value && value < a.max(b);
            let driving = vehicle.limits[Sum::Driving];
            if passes(from.driving, to.driving, driving) {
                offer(Timing { driving, ..timing(&from.zero(to, |it| it.driving - driving)) });
            }
            let saving = (from.driving - to.driving) / (to.duration() - from.duration());
            let turns = route.kind.durations_worth_trying(vehicle.prices[Sum::Driving] * saving);
            for duration in
                turns.into_iter().filter(|&it| passes(from.duration(), to.duration(), it))
            {
                let corner = from.zero(to, |it| it.duration() - duration);
                offer(Timing { duration, ..timing(&corner) });
            }
        }
    }
}

/// The ways to take the first of `breaks` during what is left of a drive. It loses the least time
/// if it starts at once, on arrival, or lined up with the edge of a window or a period. The breaks
/// that follow it directly may be the ones that line up.
fn with_break(line: &Line, road: &Periods, breaks: &[Break]) -> SmallVec<[Line; 2]> {
    let (window, mut found) = (breaks[0].window, SmallVec::new());
    let mut rest = |mut line: Line, until: f64| {
        line.drive_on(road, until);
        if line.be_there_by(lenient(window.closes)) {
            line.spend(breaks[0].length);
            found.push(line);
        }
    };
    if line.first().time > lenient(window.closes) {
        return found;
    }
    rest(line.clone(), window.opens);
    let first = line.first().time.max(window.opens);
    let last = road.arrival(line.last().time, line.last().left).min(lenient(window.closes));
    let length: f64 = breaks.iter().map(|pause| pause.length).sum();
    if first >= last || !road.changes(first, last + length).any(|(_, rises)| !rises) {
        // Where the speed never falls, no later start is better.
        return found;
    }
    let mut arrived = line.clone();
    arrived.drive_on(road, f64::INFINITY);
    rest(arrived, window.opens);
    let (mut starts, mut before) = (SmallVec::<[f64; 8]>::new(), 0.0);
    starts.extend(road.changes(first, last).filter(|it| !it.1).map(|it| it.0));
    for pause in breaks {
        starts.extend([pause.window.opens - before, pause.window.closes - before]);
        before += pause.length;
        let rises = road.changes(first + before, last + before).filter(|it| it.1);
        starts.extend(rises.map(|it| it.0 - before));
    }
    for start in starts.into_iter().filter(|&start| first < start && start <= last) {
        let mut sooner = line.clone();
        // A vehicle that has arrived by then does better to rest on arrival.
        let leaves =
            road.departure(start, line.corners.iter().map(|it| it.left).fold(0.0, f64::max));
        let arrived = sooner.corners.partition_point(|corner| corner.time < leaves);
        sooner.corners.drain(..arrived.saturating_sub(1));
        if sooner.be_there_by(start) {
            rest(sooner, start);
        }
    }
    found
}
