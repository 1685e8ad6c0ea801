//! When a vehicle is at one point of its route, as a piecewise linear function of its departure.

use smallvec::{SmallVec, smallvec};

use super::clock::Periods;
use crate::routing::rich::schedule::Clock;
use crate::routing::segment::positive;

/// Beyond so many corners, a line drops its later departures.
const MOST_CORNERS: usize = 4096;

#[derive(Clone, Copy)]
pub struct Corner {
    pub departure: f64,
    pub time: f64,
    /// The time on the road so far.
    pub driving: f64,
    /// How much of the present drive is left, while the driver takes a break.
    pub left: f64,
}

#[derive(Clone)]
pub struct Line {
    /// There is at least one. Neither their departures nor their times ever fall.
    pub corners: SmallVec<[Corner; 12]>,
    /// See `Outline::driving_counts`. A later departure is then not always the better one.
    pub driving_counts: bool,
}

impl Corner {
    /// The point that lies this part of the way to `other`.
    #[inline(always)]
    pub fn towards(self, other: Corner, part: f64) -> Corner {
        let between = |from: f64, to: f64| from + part * (to - from);
        Corner {
            departure: between(self.departure, other.departure),
            time: between(self.time, other.time),
            driving: between(self.driving, other.driving),
            left: between(self.left, other.left),
        }
    }

    /// The point on the way to `other` where `value`, which changes linearly, is 0.
    #[inline(always)]
    pub fn zero(self, other: Corner, value: impl Fn(&Corner) -> f64) -> Corner {
        self.towards(other, value(&self) / (value(&self) - value(&other)))
    }

    #[inline(always)]
    pub fn duration(&self) -> f64 {
        self.time - self.departure
    }
}

impl Line {
    pub fn leaving(earliest: f64, latest: f64, driving_counts: bool) -> Self {
        let corner = |time: f64| Corner { departure: time, time, driving: 0.0, left: 0.0 };
        let mut corners = smallvec![corner(earliest)];
        corners.extend((latest > earliest).then(|| corner(latest)));
        Self { corners, driving_counts }
    }

    #[inline(always)]
    pub fn first(&self) -> &Corner {
        &self.corners[0]
    }

    #[inline(always)]
    pub fn last(&self) -> &Corner {
        &self.corners[self.corners.len() - 1]
    }

    /// The point for a departure. One outside the line's range gets the nearest end.
    pub fn at(&self, departure: f64) -> Corner {
        let after = self.corners.partition_point(|corner| corner.departure < departure);
        match (after.checked_sub(1), self.corners.get(after)) {
            (_, None) => *self.last(),
            (Some(before), Some(&next)) if next.departure > departure => {
                let found = self.corners[before].zero(next, |it| it.departure - departure);
                Corner { departure, ..found }
            }
            (_, Some(&next)) => next,
        }
    }

    /// Adds a corner where `value` is 0, and returns how many corners have no more than that. The
    /// value must rise along the line, and linearly between corners.
    #[inline(always)]
    pub fn split(&mut self, value: impl Fn(&Corner) -> f64) -> usize {
        let corners = &self.corners[..];
        let at = match corners.len() {
            ..=16 => corners.iter().take_while(|corner| value(corner) <= 0.0).count(),
            _ => corners.partition_point(|corner| value(corner) <= 0.0),
        };
        if at == 0 || at == corners.len() || value(&corners[at - 1]) == 0.0 {
            return at;
        }
        let corner = corners[at - 1].zero(corners[at], value);
        self.corners.insert(at, corner);
        at + 1
    }

    /// Makes a whole drive.
    #[inline(always)]
    pub fn drive(&mut self, road: &Periods, drive: f64) {
        let (first, last) = (self.first().time, self.last().time);
        let steady = road.steady_time(first, last, drive);
        if steady.is_none() {
            for (change, _) in road.changes(first, road.arrival(last, drive)) {
                for time in [road.departure(change, drive), change] {
                    self.split(|corner| corner.time - time);
                }
            }
            self.corners.truncate(MOST_CORNERS);
        }
        for corner in &mut self.corners {
            let taken = steady.unwrap_or_else(|| road.arrival(corner.time, drive) - corner.time);
            (corner.time, corner.driving) = (corner.time + taken, corner.driving + taken);
        }
    }

    /// Drives what is `left`, but stops at the time `until`. A vehicle that is there sooner waits
    /// until then, unless that time is infinite.
    pub fn drive_on(&mut self, road: &Periods, until: f64) {
        let arrival = |corner: &Corner| road.arrival(corner.time, corner.left);
        let changes = road.changes(self.first().time, arrival(self.last()).min(until));
        let edges = changes.map(|it| it.0).chain(until.is_finite().then_some(until));
        for edge in edges.clone() {
            self.split(|corner| corner.time - edge);
        }
        for edge in edges {
            self.split(|it| {
                it.left - road.progress(it.time, edge.max(it.time)) + positive(it.time - edge)
            });
        }
        for corner in self.corners.iter_mut().filter(|corner| corner.time < until) {
            let stops = arrival(corner).min(until);
            corner.driving += stops - corner.time;
            corner.left = if stops < until {
                0.0
            } else {
                positive(corner.left - road.progress(corner.time, until))
            };
            corner.time = if until.is_finite() { until } else { stops };
        }
    }
}
