//! Reads the arcs from four gaps to an insertion and onward, for each way in which roads are kept.

use fearless_simd::{Simd, f64x4, prelude::*};

use super::track::Nodes;
use crate::routing::roads::Points;

/// The arcs to the insertion, and those from it onward.
pub type Legs<S> = (f64x4<S>, f64x4<S>);

pub trait Gather: Copy {
    /// Returns how many nodes it knows.
    fn size(self) -> usize;

    /// # Safety
    /// The nodes are below `size`.
    unsafe fn legs<S: Simd>(self, simd: S, nodes: Nodes) -> Legs<S>;
}

/// Reads arcs from a column of a matrix and from a row.
#[derive(Clone, Copy)]
pub struct Rows<'r>(pub &'r [f64], pub &'r [f64]);

/// Reads both directions from one row, which takes five loads instead of eight.
#[derive(Clone, Copy)]
pub struct Symmetric<'r>(pub &'r [f64]);

/// Works out arcs from coordinates, to the insertion's first node and from its last.
#[derive(Clone, Copy)]
pub struct FromPoints<'r>(pub &'r Points, pub u32, pub u32);

impl Gather for Rows<'_> {
    #[inline(always)]
    fn size(self) -> usize {
        self.0.len().min(self.1.len())
    }

    /// Loads each value by itself, which beats the gather instruction on many processors.
    #[inline(always)]
    unsafe fn legs<S: Simd>(self, simd: S, [a, b, c, d, e]: Nodes) -> Legs<S> {
        // SAFETY: the caller vouches for the nodes.
        let at = |row: &[f64], node: u32| unsafe { *row.get_unchecked(node as usize) };
        let Rows(there, onward) = self;
        (
            f64x4::load_array(simd, [at(there, a), at(there, b), at(there, c), at(there, d)]),
            f64x4::load_array(simd, [at(onward, b), at(onward, c), at(onward, d), at(onward, e)]),
        )
    }
}

impl Gather for Symmetric<'_> {
    #[inline(always)]
    fn size(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    unsafe fn legs<S: Simd>(self, simd: S, nodes: Nodes) -> Legs<S> {
        // SAFETY: the size is the same.
        unsafe { Rows(self.0, self.0).legs(simd, nodes) }
    }
}

impl Gather for FromPoints<'_> {
    #[inline(always)]
    fn size(self) -> usize {
        self.0.xyz.len()
    }

    #[inline(always)]
    unsafe fn legs<S: Simd>(self, simd: S, [a, b, c, d, e]: Nodes) -> Legs<S> {
        let FromPoints(points, first, last) = self;
        if points.on_globe {
            // There is no vector arcsine for great circles.
            let there = [a, b, c, d].map(|node| points.between(node, first));
            let onward = [b, c, d, e].map(|node| points.between(last, node));
            return (f64x4::load_array(simd, there), f64x4::load_array(simd, onward));
        }
        // SAFETY: the caller vouches for the nodes.
        let at = |node: u32| unsafe { points.xyz.get_unchecked(node as usize) };
        let (a, b, c, d, e) = (at(a), at(b), at(c), at(d), at(e));
        (on_plane(simd, points, first, [a, b, c, d]), on_plane(simd, points, last, [b, c, d, e]))
    }
}

/// Works out four distances as `Points::between` does.
#[inline(always)]
fn on_plane<S: Simd>(simd: S, points: &Points, node: u32, others: [&[f64; 3]; 4]) -> f64x4<S> {
    let ([x, y, _], [a, b, c, d]) = (points.xyz[node as usize], others);
    let east = f64x4::load_array(simd, [a[0], b[0], c[0], d[0]]) - x;
    let north = f64x4::load_array(simd, [a[1], b[1], c[1], d[1]]) - y;
    let (square, zero) = (east * east + north * north, f64x4::splat(simd, 0.0));
    let (length, grain) = (square.simd_gt(zero).select(square, zero).sqrt(), points.grain);
    if grain.steps == 0.0 {
        length
    } else {
        (length * grain.steps + grain.bias).floor() * grain.step
    }
}
