//! What adds up along a route. Each sum has an amount for each drive and stop, and each vehicle has
//! a limit and a price for it.

use std::ops::{Add, Index, IndexMut, Sub};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sum {
    Distance,
    /// The time on the road.
    Driving,
    /// The time of set-ups and service at customers.
    Service,
    /// The time of reloads.
    Reloading,
    /// The number of customers.
    Stops,
    Reloads,
    /// All that is delivered or picked up, in the first dimension.
    Load,
    /// What the preferences ask that the vehicle does not meet.
    Fees,
}

impl Sum {
    /// Every sum in order, with the name that Python knows it by.
    pub const ALL: [(Sum, &str); 8] = [
        (Sum::Distance, "distance"),
        (Sum::Driving, "driving"),
        (Sum::Service, "service"),
        (Sum::Reloading, "reloading"),
        (Sum::Stops, "stops"),
        (Sum::Reloads, "reloads"),
        (Sum::Load, "load"),
        (Sum::Fees, "fees"),
    ];
}

/// A number for each sum: its total, its limit or its price.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sums(pub [f64; Sum::ALL.len()]);

impl Sums {
    pub const UNLIMITED: Sums = Sums([f64::INFINITY; Sum::ALL.len()]);

    #[inline(always)]
    pub fn of(value: impl Fn(Sum) -> f64) -> Self {
        Self(std::array::from_fn(|at| value(Sum::ALL[at].0)))
    }

    #[inline(always)]
    pub fn with(mut self, sum: Sum, value: f64) -> Self {
        self[sum] = value;
        self
    }

    #[inline(always)]
    pub fn priced_at(&self, prices: &Sums) -> f64 {
        // Two running sums let the processor work on both at once.
        let mut halves = [0.0; 2];
        (0..self.0.len()).for_each(|at| halves[at % 2] += self.0[at] * prices.0[at]);
        halves[0] + halves[1]
    }

    #[inline(always)]
    pub fn are_within(&self, limits: &Sums) -> bool {
        self.0.iter().zip(&limits.0).fold(true, |is_so, (total, limit)| is_so & (total <= limit))
    }
}

impl Index<Sum> for Sums {
    type Output = f64;

    #[inline(always)]
    fn index(&self, sum: Sum) -> &f64 {
        &self.0[sum as usize]
    }
}

impl IndexMut<Sum> for Sums {
    #[inline(always)]
    fn index_mut(&mut self, sum: Sum) -> &mut f64 {
        &mut self.0[sum as usize]
    }
}

impl Add for Sums {
    type Output = Sums;

    #[inline(always)]
    fn add(self, other: Sums) -> Sums {
        Self::of(|sum| self[sum] + other[sum])
    }
}

impl Sub for Sums {
    type Output = Sums;

    #[inline(always)]
    fn sub(self, other: Sums) -> Sums {
        Self::of(|sum| self[sum] - other[sum])
    }
}
