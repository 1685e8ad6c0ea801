//! What adds up along a route.

use std::ops::{Add, Sub};

use crate::routing::segment::Segment;

/// A drive, or by how much a detour adds to the drives.
#[derive(Clone, Copy, Default)]
pub struct Leg {
    pub length: f64,
    pub time: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub driven: Leg,
    /// The time at customers, and at reloads.
    pub handling: f64,
    pub reloading: f64,
    /// What is delivered or picked up, in the first dimension.
    pub load: f64,
    /// For the preferences and ties that are not met.
    pub fees: f64,
    pub stops: usize,
    pub reloads: usize,
}

impl Tally {
    /// The route's segment, if nobody ever waits.
    #[inline]
    pub fn untimed(&self) -> Segment {
        Segment::FREE.spend(self.driven.time + self.handling + self.reloading)
    }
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
