//! When a vehicle is at one point of its route, as a piecewise linear function of its departure.

use smallvec::{SmallVec, smallvec};

use super::clock::Clock;
use crate::routing::segment::positive;

#[derive(Clone, Copy)]
pub struct Corner {
    pub departure: f64,
    pub time: f64,
    /// What is left of the drive, during a break on the road.
    left: f64,
}

/// Never empty. Both the departures and the times rise.
#[derive(Clone)]
pub struct Line(SmallVec<[Corner; 12]>);

impl Line {
    pub fn leaving(earliest: f64, latest: f64) -> Self {
        let corner = |time: f64| Corner { departure: time, time, left: 0.0 };
        Self(if latest > earliest {
            smallvec![corner(earliest), corner(latest)]
        } else {
            smallvec![corner(earliest)]
        })
    }

    pub fn corners(&self) -> &[Corner] {
        &self.0
    }

    #[inline]
    pub fn earliest(&self) -> f64 {
        self.0[0].time
    }

    #[inline]
    pub fn latest(&self) -> f64 {
        self.0[self.0.len() - 1].time
    }

    #[inline]
    pub fn spend(&mut self, time: f64) {
        self.0.iter_mut().for_each(|corner| corner.time += time);
    }

    /// Of the departures that then wait, the last is the best.
    #[inline]
    pub fn wait_for(&mut self, opens: f64) {
        if self.earliest() < opens {
            self.split(|corner| corner.time - opens);
            let waiting =
                self.0.iter().take_while(|corner| corner.time <= opens + hair(opens)).count();
            self.0.drain(..waiting - 1);
            self.0[0].time = self.0[0].time.max(opens);
        }
    }

    /// Drops the departures that come too late, and says whether any is left.
    #[inline]
    #[must_use]
    pub fn be_there_by(&mut self, closes: f64) -> bool {
        let is_in_time = self.earliest() <= closes;
        if is_in_time && self.latest() > closes {
            self.split(|corner| corner.time - closes);
            self.0.retain(|corner| corner.time <= closes + hair(closes));
        }
        is_in_time
    }

    #[inline(always)]
    pub fn drive(&mut self, clock: &Clock, drive: f64) {
        let (pace, mut changes) =
            clock.between(self.earliest(), clock.arrival(self.latest(), drive));
        let Some(first) = changes.next() else { return self.spend(drive * pace) };
        for change in [first].into_iter().chain(changes) {
            for time in [clock.departure(change, drive), change] {
                self.split(|corner| corner.time - time);
            }
        }
        self.0.iter_mut().for_each(|corner| corner.time = clock.arrival(corner.time, drive));
    }

    /// Starts a drive that has breaks in it.
    pub fn set_off(&mut self, drive: f64) {
        self.0.iter_mut().for_each(|corner| corner.left = drive);
    }

    /// Drives on until a break's window opens, or the drive is over.
    pub fn drive_until(&mut self, clock: &Clock, opens: f64) {
        for time in clock.between(self.earliest(), opens).1.chain([opens]) {
            self.split(|corner| corner.time - time);
        }
        for corner in self.0.iter_mut().filter(|corner| corner.time < opens) {
            (corner.left, corner.time) = (corner.left - clock.progress(corner.time, opens), opens);
        }
        self.split(|corner| corner.left);
        self.0.iter_mut().for_each(|corner| corner.left = positive(corner.left));
    }

    pub fn drive_the_rest(&mut self, clock: &Clock) {
        let arrival = |corner: &Corner| clock.arrival(corner.time, corner.left);
        let (earliest, last) = (self.earliest(), arrival(&self.0[self.0.len() - 1]));
        clock
            .between(earliest, last)
            .1
            .for_each(|change| self.split(|corner| corner.time - change));
        for change in clock.between(earliest, last).1 {
            self.split(|it| it.left - clock.progress(it.time, change) + positive(it.time - change));
        }
        self.0.iter_mut().for_each(|corner| (corner.time, corner.left) = (arrival(corner), 0.0));
    }

    /// Adds a corner where a value that rises linearly between the corners is 0.
    #[inline(always)]
    fn split(&mut self, value: impl Fn(&Corner) -> f64) {
        let after = self.0.iter().position(|corner| value(corner) >= 0.0);
        let Some(at) = after.filter(|&at| at > 0 && value(&self.0[at]) > 0.0) else { return };
        let (a, b) = (self.0[at - 1], self.0[at]);
        let part = value(&a) / (value(&a) - value(&b));
        let between = |one: f64, other: f64| one + part * (other - one);
        let (departure, time) = (between(a.departure, b.departure), between(a.time, b.time));
        self.0.insert(at, Corner { departure, time, left: between(a.left, b.left) });
    }
}

/// By how much a new corner may miss the time that it is for.
#[inline]
fn hair(time: f64) -> f64 {
    1e-10 + 1e-14 * time.abs()
}
