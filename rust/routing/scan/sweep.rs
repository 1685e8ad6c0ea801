//! The loop of the scan. It is compiled once for each way of keeping roads and of treating
//! lateness.

use std::ops::Range;

use fearless_simd::{Simd, f64x4, prelude::*};

use super::legs::{FromPoints, Gather, Legs, Rows, Symmetric};
use super::sinks::Sink;
use super::track::{Nodes, TrackReader};
use super::{Detours, Insertion, LANES, Lateness, RouteView, RouteViews, Tariff};
use crate::routing::roads::Lengths;
use crate::routing::segment::{positive, smaller};

/// In a route this long, it pays to find first where the insertion's window can be met.
const LONG: usize = 16;

#[inline(always)]
pub fn sweep<'t, S: Simd>(
    simd: S,
    insertion: &Insertion,
    views: &impl RouteViews<'t>,
    among: &[usize],
    bound: f64,
    sink: &mut impl Sink<S>,
) {
    let Insertion { roads, first, last, slowness, .. } = *insertion;
    let (sweep, paced) = (Sweep { simd, insertion, views, among, bound }, roads.pace * slowness);
    let table = match &roads.lengths {
        Lengths::Points(points) => return sweep.on(FromPoints(points, first, last), paced, sink),
        Lengths::Table(table) => table,
    };
    let rows = Rows(table.leading_to(first), table.out_of(last));
    match &roads.times {
        Some(times) => {
            sweep.on(rows, (Rows(times.leading_to(first), times.out_of(last)), slowness), sink);
        }
        None if std::ptr::eq(rows.0, rows.1) => sweep.on(Symmetric(rows.0), paced, sink),
        None => sweep.on(rows, paced, sink),
    }
}

/// Says how long legs take.
trait Pace: Copy {
    fn size(self) -> usize;

    /// # Safety
    /// The nodes are below `size`.
    unsafe fn times<S: Simd>(self, nodes: Nodes, lengths: Legs<S>) -> Legs<S>;
}

/// A number is the time for a unit of length.
impl Pace for f64 {
    #[inline(always)]
    fn size(self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    unsafe fn times<S: Simd>(self, _nodes: Nodes, (there, onward): Legs<S>) -> Legs<S> {
        (there * self, onward * self)
    }
}

/// Times can also come from a matrix, times a factor.
impl Pace for (Rows<'_>, f64) {
    #[inline(always)]
    fn size(self) -> usize {
        self.0.size()
    }

    #[inline(always)]
    unsafe fn times<S: Simd>(self, nodes: Nodes, lengths: Legs<S>) -> Legs<S> {
        // SAFETY: the size is the same.
        let (there, onward) = unsafe { self.0.legs(lengths.0.simd, nodes) };
        (there * self.1, onward * self.1)
    }
}

struct Sweep<'a, S, H> {
    simd: S,
    insertion: &'a Insertion<'a>,
    views: &'a H,
    among: &'a [usize],
    bound: f64,
}

impl<'t, S: Simd, H: RouteViews<'t>> Sweep<'_, S, H> {
    #[inline(always)]
    fn on(&self, roads: impl Gather, pace: impl Pace, sink: &mut impl Sink<S>) {
        let hard = (self.insertion.segment.latest, f64::INFINITY);
        match self.insertion.lateness {
            Lateness::Impossible => self.run::<false, false, _>(roads, pace, hard, sink),
            Lateness::Forbidden => self.run::<true, false, _>(roads, pace, hard, sink),
            Lateness::Priced { due, rate } => {
                self.run::<true, true, _>(roads, pace, (due, rate), sink);
            }
        }
    }

    #[inline(always)]
    fn run<const TIMED: bool, const PRICED: bool, K: Sink<S>>(
        &self,
        roads: impl Gather,
        pace: impl Pace,
        (due, rate): (f64, f64),
        sink: &mut K,
    ) {
        let (simd, stop) = (self.simd, self.insertion.segment);
        let (size, never) = (roads.size().min(pace.size()), f64x4::splat(simd, f64::INFINITY));
        for (turn, &id) in self.among.iter().enumerate() {
            let Some(view) = self.views.view(id, self.bound) else { continue };
            let RouteView { track, mut gaps, base, late_rate, tariff } = view;
            let reader = track.reader(size, gaps.end, TIMED);
            if TIMED && !K::TAKES_ALL && gaps.end > LONG && !track.is_late() {
                let affordable = positive(self.bound - base) / smaller(rate, late_rate);
                let grace = if PRICED { affordable } else { 0.0 };
                // SAFETY: the reader was made for these gaps, with their times.
                gaps = unsafe { reachable(simd, reader, gaps, stop.ready - grace, due + grace) };
            }
            sink.turn_to(turn, id, gaps.clone());
            let mut gap = gaps.start;
            while gap < gaps.end {
                // SAFETY: the reader was made for these gaps, and has checked their nodes.
                let (nodes, lengths) = unsafe { (reader.nodes(gap), reader.lengths(gap)) };
                let legs = unsafe { roads.legs(simd, nodes) };
                let (there, onward) = unsafe { pace.times(nodes, legs) };
                let length = legs.0 + legs.1 - f64x4::load_array(simd, lengths);
                let detours = Detours { first_gap: gap, length, drives: there + onward };
                let mut cost = tariff.cost(detours) + base;
                if TIMED {
                    // SAFETY: likewise, and with their times.
                    let [leave, latest] = unsafe { reader.times(gap) };
                    // As `Segment::departure`.
                    let arrival = f64x4::load_array(simd, leave) + there;
                    let departure = (arrival.min(stop.latest) + stop.busy).max(stop.ready);
                    let own = arrival - due;
                    let others = departure + onward - f64x4::load_array(simd, latest);
                    cost = if PRICED {
                        let overdue = unsafe { reader.overdue(gap) }.unwrap_or_default();
                        let added = others.max(0.0) - f64x4::load_array(simd, overdue);
                        cost + (own.max(0.0) * rate + added * late_rate)
                    } else {
                        own.max(others).simd_gt(0.0).select(never, cost)
                    };
                }
                sink.take(cost);
                gap += LANES;
            }
        }
    }
}

/// Those of the gaps in which an insertion could be done by `ready`, and start by `due`.
///
/// # Safety
/// The reader was made for these gaps, with their times.
#[inline(always)]
unsafe fn reachable<S: Simd>(
    simd: S,
    reader: TrackReader,
    gaps: Range<usize>,
    ready: f64,
    due: f64,
) -> Range<usize> {
    let (mut too_early, mut in_time, mut gap) = (0, 0, 0);
    while gap < gaps.end {
        let [leave, latest] = unsafe { reader.times(gap) };
        too_early += f64x4::load_array(simd, latest).simd_lt(ready).to_bitmask().count_ones();
        in_time += f64x4::load_array(simd, leave).simd_le(due).to_bitmask().count_ones();
        gap += LANES;
    }
    gaps.start.max(too_early as usize)..gaps.end.min(in_time as usize)
}
