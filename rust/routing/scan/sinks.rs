//! Collects the costs that a scan works out.

use std::ops::Range;

use fearless_simd::{Simd, f64x4, prelude::*};
use smallvec::SmallVec;

use super::LANES;
use crate::search::BestInsertion;

pub trait Sink<S: Simd> {
    /// Whether it wants even the gaps that the insertion's window rules out.
    const TAKES_ALL: bool;

    /// Says that the next costs are those of these gaps, in the route `id`, which is `among[turn]`.
    fn turn_to(&mut self, turn: usize, id: usize, gaps: Range<usize>);

    /// Takes the costs of four gaps. One that cannot be used costs infinity or NaN.
    fn take(&mut self, costs: f64x4<S>);
}

/// A place is its turn times this, plus its gap.
const TURN: usize = 1 << 32;

/// Keeps the least cost so far and its place, for each lane.
pub struct Cheapest<S: Simd> {
    floor: f64x4<S>,
    least: f64x4<S>,
    found_at: f64x4<S>,
    here: f64x4<S>,
}

impl<S: Simd> Cheapest<S> {
    #[inline(always)]
    pub fn new(simd: S, best: &BestInsertion) -> Self {
        let (floor, least) = (f64x4::splat(simd, best.floor()), f64x4::splat(simd, best.bound()));
        Self { floor, least, found_at: least, here: least }
    }

    #[inline(always)]
    pub fn offer(self, among: &[usize], best: &mut BestInsertion) {
        let cost = self.least.reduce_min();
        if cost < best.bound() {
            let never = f64x4::splat(self.least.simd, f64::INFINITY);
            let first = self.least.simd_eq(cost).select(self.found_at, never).reduce_min();
            let place = first as i64 as usize;
            best.turn_to(among[place / TURN]);
            best.offer(place % TURN, cost);
        }
    }
}

impl<S: Simd> Sink<S> for Cheapest<S> {
    const TAKES_ALL: bool = false;

    #[inline(always)]
    fn turn_to(&mut self, turn: usize, _id: usize, gaps: Range<usize>) {
        let lanes = f64x4::load_array(self.here.simd, [0.0, 1.0, 2.0, 3.0]);
        self.here = lanes + (turn * TURN + gaps.start) as i64 as f64;
    }

    #[inline(always)]
    fn take(&mut self, costs: f64x4<S>) {
        let never = f64x4::splat(costs.simd, f64::INFINITY);
        let costs = costs.simd_gt(self.floor).select(costs, never);
        self.found_at = costs.simd_lt(self.least).select(self.here, self.found_at);
        self.least = costs.min(self.least);
        self.here += LANES as f64;
    }
}

/// Keeps the cost of each gap of some routes.
#[derive(Default)]
pub struct Sheet {
    /// Each route's id and gaps, and where their costs start.
    rows: SmallVec<[(usize, Range<usize>, usize); 16]>,
    costs: SmallVec<[[f64; LANES]; 64]>,
}

impl Sheet {
    /// Returns each route's id, its first gap, and the costs from there on.
    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = (usize, usize, &[f64])> {
        self.rows.iter().map(|(id, gaps, at)| {
            (*id, gaps.start, &self.costs[*at..].as_flattened()[..gaps.len()])
        })
    }

    pub fn size(&self) -> usize {
        LANES * self.costs.len()
    }
}

impl<S: Simd> Sink<S> for Sheet {
    const TAKES_ALL: bool = true;

    #[inline(always)]
    fn turn_to(&mut self, _turn: usize, id: usize, gaps: Range<usize>) {
        self.rows.push((id, gaps, self.costs.len()));
    }

    #[inline(always)]
    fn take(&mut self, costs: f64x4<S>) {
        self.costs.push(costs.to_array());
    }
}
