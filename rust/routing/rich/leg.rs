//! One drive of a route.

use std::ops::{Add, Sub};

/// A drive, or by how much a detour adds to the drives.
#[derive(Clone, Copy, Default)]
pub struct Leg {
    pub length: f64,
    pub time: f64,
}

impl Add for Leg {
    type Output = Leg;

    #[inline(always)]
    fn add(self, other: Leg) -> Leg {
        Leg { length: self.length + other.length, time: self.time + other.time }
    }
}

impl Sub for Leg {
    type Output = Leg;

    #[inline(always)]
    fn sub(self, other: Leg) -> Leg {
        Leg { length: self.length - other.length, time: self.time - other.time }
    }
}
