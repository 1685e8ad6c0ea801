//! Numbers that know how they change as a route's departure is put off.
//!
//! Every time of a route changes linearly with its departure, until some comparison comes out the
//! other way. So the comparisons note how soon that can happen, and that departure is tried next.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use super::tolerance;

#[derive(Clone, Copy, Debug, Default)]
pub struct Moving {
    pub value: f64,
    /// By how much the value grows if the departure is one unit later.
    pub slope: f64,
}

/// Compares moving numbers, and notes for how long the results hold.
pub struct Comparer {
    next: Cell<Advance>,
}

/// How far the departure can be put off until something changes.
#[derive(Clone, Copy)]
pub struct Advance {
    pub length: f64,
    /// Whether it only leads off a tie, such as an arrival at the very moment that a window closes.
    pub is_nudge: bool,
}

impl Advance {
    const ENDLESS: Advance = Advance { length: f64::INFINITY, is_nudge: false };
}

impl Comparer {
    pub fn new() -> Self {
        Self { next: Cell::new(Advance::ENDLESS) }
    }

    /// Runs `work`, and returns how far the comparisons that it has made hold. They do not count
    /// for any work that is under way around it.
    pub fn watching<T>(&self, work: impl FnOnce() -> T) -> (T, Advance) {
        let outer = self.next.replace(Advance::ENDLESS);
        (work(), self.next.replace(outer))
    }

    /// Values that differ by no more than noise are equal.
    pub fn compare(&self, a: Moving, b: impl Into<Moving>) -> Ordering {
        let b = b.into();
        let (gap, noise) = (a - b, tolerance(a.value.abs().min(b.value.abs())));
        let is_tie = gap.value.abs() <= noise;
        if gap.slope != 0.0 && (is_tie || gap.value * gap.slope < 0.0) {
            let length = if is_tie { 2.0 * noise } else { gap.value.abs() } / gap.slope.abs();
            if length < self.next.get().length {
                self.next.set(Advance { length, is_nudge: is_tie });
            }
        }
        match gap.value {
            _ if is_tie => Ordering::Equal,
            ..0.0 => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    pub fn is_after(&self, a: Moving, b: impl Into<Moving>) -> bool {
        self.compare(a, b).is_gt()
    }

    /// The later of two times. Of two that are the same, it is the one that grows faster.
    pub fn later(&self, a: Moving, b: impl Into<Moving>) -> Moving {
        let b = b.into();
        if (a.value - b.value).abs() <= tolerance(a.value.abs().min(b.value.abs())) {
            return Moving { value: a.value.max(b.value), slope: a.slope.max(b.slope) };
        }
        if self.is_after(a, b) { a } else { b }
    }
}

impl From<f64> for Moving {
    fn from(value: f64) -> Self {
        Self { value, slope: 0.0 }
    }
}

impl<T: Into<Moving>> Add<T> for Moving {
    type Output = Moving;

    fn add(self, other: T) -> Moving {
        let other = other.into();
        Moving { value: self.value + other.value, slope: self.slope + other.slope }
    }
}

impl<T: Into<Moving>> Sub<T> for Moving {
    type Output = Moving;

    fn sub(self, other: T) -> Moving {
        self + other.into() * -1.0
    }
}

impl Mul<f64> for Moving {
    type Output = Moving;

    fn mul(self, factor: f64) -> Moving {
        Moving { value: self.value * factor, slope: self.slope * factor }
    }
}

impl Div<f64> for Moving {
    type Output = Moving;

    fn div(self, divisor: f64) -> Moving {
        Moving { value: self.value / divisor, slope: self.slope / divisor }
    }
}
