//! Prices every gap of some routes for one insertion: the innermost loop of the search.
//!
//! It takes four gaps at a time, and has no branch on what it finds there. It is written once, over
//! portable vectors, and gives the same bits on every processor: nothing is fused or reordered, and
//! no NaN reaches a minimum or a maximum.

mod legs;
mod sinks;
mod sweep;
mod track;

pub use sinks::Sheet;
pub use track::{LANES, Track, copy};

use std::ops::Range;

use fearless_simd::{Fallback, Level, Simd, f64x4, prelude::*};

use super::roads::Roads;
use super::segment::Segment;
use crate::search::BestInsertion;

/// Says which instructions the scan uses.
#[derive(Clone, Copy, Debug)]
pub enum Scan {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

/// Runs `$body` with these instructions at hand.
macro_rules! using {
    ($scan:expr, $simd:ident => $body:expr) => {
        match $scan {
            Scan::Scalar => using!(@ Fallback::new(), $simd => $body),
            #[cfg(target_arch = "x86_64")]
            Scan::Avx2(avx2) => using!(@ avx2, $simd => $body),
            #[cfg(target_arch = "aarch64")]
            Scan::Neon(neon) => using!(@ neon, $simd => $body),
        }
    };
    (@ $token:expr, $simd:ident => $body:expr) => {{
        let $simd = $token;
        $simd.vectorize(#[inline(always)] || $body)
    }};
}

impl Scan {
    pub fn fastest() -> Scan {
        #[cfg(target_arch = "x86_64")]
        return Level::new().as_avx2().map_or(Scan::Scalar, Scan::Avx2);
        #[cfg(target_arch = "aarch64")]
        return Level::new().as_neon().map_or(Scan::Scalar, Scan::Neon);
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        Scan::Scalar
    }

    pub fn name(self) -> &'static str {
        match self {
            Scan::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Scan::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Scan::Neon(_) => "neon",
        }
    }

    /// Offers `best` the first of the cheapest gaps.
    #[inline]
    pub(super) fn cheapest<'t>(
        self,
        insertion: &Insertion,
        views: &impl RouteViews<'t>,
        among: &[usize],
        best: &mut BestInsertion,
    ) {
        using!(self, simd => {
            let mut cheapest = sinks::Cheapest::new(simd, best);
            sweep::sweep(simd, insertion, views, among, best.bound(), &mut cheapest);
            cheapest.offer(among, best);
        });
    }

    /// Adds the routes that could cost less than `bound` to `sheet`.
    pub(super) fn list<'t>(
        self,
        insertion: &Insertion,
        views: &impl RouteViews<'t>,
        among: &[usize],
        bound: f64,
        sheet: &mut Sheet,
    ) {
        using!(self, simd => sweep::sweep(simd, insertion, views, among, bound, sheet));
    }
}

/// What is to be inserted: one stop, or two that stay together.
#[derive(Clone, Copy)]
pub struct Insertion<'r> {
    pub roads: &'r Roads,
    pub first: u32,
    pub last: u32,
    /// Travel times are the roads' times this.
    pub slowness: f64,
    pub segment: Segment,
    pub lateness: Lateness,
}

#[derive(Clone, Copy)]
pub enum Lateness {
    /// No window closes, and the tracks keep no times.
    Impossible,
    Forbidden,
    /// The insertion's own lateness costs `rate` from `due` on. That of other stops costs what
    /// their route asks.
    Priced {
        due: f64,
        rate: f64,
    },
}

/// Gives the scan a view of each route that the insertion could go to.
pub trait RouteViews<'t> {
    type Tariff: Tariff;

    /// Returns the view of a route, or `None` if no gap of it can cost less than `bound`.
    fn view(&self, id: usize, bound: f64) -> Option<RouteView<'t, Self::Tariff>>;
}

pub struct RouteView<'t, T> {
    pub track: &'t Track,
    /// The gaps to price. Up to three further ones may be priced too.
    pub gaps: Range<usize>,
    /// What the insertion costs without any detour, and what a unit of lateness costs.
    pub base: f64,
    pub late_rate: f64,
    pub tariff: T,
}

/// Prices the detours of an insertion in one route.
pub trait Tariff {
    fn cost<S: Simd>(&self, detours: Detours<S>) -> f64x4<S>;
}

/// The detours that an insertion takes in four gaps of a route.
#[derive(Clone, Copy)]
pub struct Detours<S: Simd> {
    pub first_gap: usize,
    /// By how much the route grows.
    pub length: f64x4<S>,
    /// The time to the insertion and onward.
    pub drives: f64x4<S>,
}

impl<S: Simd> Detours<S> {
    /// Returns the values of these gaps, from an array that is padded as a track's.
    #[inline(always)]
    pub fn of(&self, array: &[f64]) -> f64x4<S> {
        f64x4::from_slice(self.length.simd, &array[self.first_gap..][..LANES])
    }
}
