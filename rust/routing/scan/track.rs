//! A route as the scan reads it: what it takes to judge any gap in constant time (Savelsbergh, 1992).

use crate::routing::roads::Roads;
use crate::routing::segment::positive;

/// The scan reads this many gaps at a time, so the arrays run on past the last gap.
pub const LANES: usize = 4;

/// Gap `g` lies between `nodes[g]` and `nodes[g + 1]`. Gaps past the last have a length of minus
/// infinity, so that no stop is ever worth putting there.
///
/// Invariant: once laid, there are `len + 1 + LANES` nodes, none above `highest`, and one length
/// fewer. The scan checks the size of the other arrays itself.
#[derive(Default)]
pub struct Track {
    /// The start, the stops, and then the end.
    nodes: Vec<u32>,
    lengths: Vec<f64>,
    len: usize,
    highest: u32,
    /// The earliest departure from the node before the gap; empty if no window closes.
    pub leave: Vec<f64>,
    /// The latest arrival at the node after the gap that adds no lateness.
    pub latest: Vec<f64>,
    /// By how much driving through the gap misses `latest`; empty unless the route is late.
    overdue: Vec<f64>,
}

impl Track {
    /// Keeps the arrays' memory, so that the trail does not allocate.
    #[inline]
    pub fn copy(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.lengths.clone_from(&other.lengths);
        (self.len, self.highest) = (other.len, other.highest);
        copy(&mut self.leave, &other.leave);
        copy(&mut self.latest, &other.latest);
        copy(&mut self.overdue, &other.overdue);
    }

    /// Takes the stops in pieces, leaves the times to the caller, and returns the route's length.
    #[inline]
    pub fn lay(&mut self, roads: &Roads, start: u32, stops: [&[u32]; 2], end: u32) -> f64 {
        self.nodes.clear();
        self.nodes.push(start);
        stops.into_iter().filter(|s| !s.is_empty()).for_each(|s| self.nodes.extend_from_slice(s));
        self.len = self.nodes.len() - 1;
        self.nodes.extend_from_slice(&[end; LANES]);
        self.highest = self.nodes.iter().fold(0, |highest, &node| highest.max(node));
        let length = roads.along(&self.nodes[..self.len + 2], &mut self.lengths);
        self.lengths.extend_from_slice(&[f64::NEG_INFINITY; LANES - 1]);
        length
    }

    /// Has a route without stops cost nothing, though its start is not its end.
    pub fn stay_home(&mut self) {
        self.lengths[0] = 0.0;
    }

    /// Splits a gap in two, leaves the times to the caller, and returns the detour.
    #[inline]
    pub fn insert(&mut self, roads: &Roads, gap: usize, node: u32) -> f64 {
        assert!(gap <= self.len, "no such gap");
        let (there, onward) = roads.arcs(node).via(self.nodes[gap], self.nodes[gap + 1]);
        (self.len, self.highest) = (self.len + 1, self.highest.max(node));
        self.nodes.insert(gap + 1, node);
        self.lengths.insert(gap + 1, onward);
        there + onward - std::mem::replace(&mut self.lengths[gap], there)
    }

    /// Makes room for the times of each gap.
    #[inline]
    pub fn size_times(&mut self) {
        self.leave.resize(self.len + LANES, 0.0);
        self.latest.resize(self.len + LANES, 0.0);
        self.leave[self.len + 1..].fill(f64::INFINITY);
        self.latest[self.len + 1..].fill(f64::MAX);
        self.overdue.clear();
    }

    /// Works out `overdue` for a route that is late. Its times must be laid first.
    pub fn note_lateness(&mut self, drive: impl Fn(&Self, usize) -> f64) {
        for gap in 0..self.len + 1 {
            self.overdue.push(positive(self.leave[gap] + drive(self, gap) - self.latest[gap]));
        }
        self.overdue.extend_from_slice(&[0.0; LANES - 1]);
    }

    #[inline]
    pub fn is_late(&self) -> bool {
        !self.overdue.is_empty()
    }

    /// Returns how many stops it has, which is the number of its last gap.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn stops(&self) -> &[u32] {
        &self.nodes[1..self.len + 1]
    }

    #[inline]
    pub fn before(&self, gap: usize) -> u32 {
        self.nodes[gap]
    }

    #[inline]
    pub fn after(&self, gap: usize) -> u32 {
        self.nodes[gap + 1]
    }

    #[inline]
    pub fn length(&self, gap: usize) -> f64 {
        self.lengths[gap]
    }

    /// Panics unless roads of so many nodes have all of the track's, and `end` is one of its own.
    #[inline(always)]
    pub(super) fn reader(&self, nodes: usize, end: usize, is_timed: bool) -> TrackReader<'_> {
        let padded = end + LANES - 1;
        let has_times = self.leave.len() >= padded && self.latest.len() >= padded;
        let has_overdue = !self.is_late() || self.overdue.len() >= padded;
        let is_whole = self.lengths.len() >= padded && (!is_timed || has_times && has_overdue);
        assert!(is_whole && (self.highest as usize) < nodes, "the track is of another instance");
        TrackReader(self)
    }
}

#[inline]
pub fn copy<T: Copy>(array: &mut Vec<T>, other: &[T]) {
    array.clear();
    if !other.is_empty() {
        array.extend_from_slice(other);
    }
}

/// The nodes around four gaps.
pub type Nodes = [u32; LANES + 1];

/// Reads four gaps at a time. The first must lie before the `end` that it was made for, and times
/// may be read only if it was made for them.
#[derive(Clone, Copy)]
pub(super) struct TrackReader<'t>(&'t Track);

impl TrackReader<'_> {
    #[inline(always)]
    pub unsafe fn nodes(self, gap: usize) -> Nodes {
        // SAFETY: there is one node more than there are lengths.
        unsafe { self.0.nodes.as_ptr().add(gap).cast::<Nodes>().read() }
    }

    #[inline(always)]
    pub unsafe fn lengths(self, gap: usize) -> [f64; LANES] {
        // SAFETY: here and below, `Track::reader` has checked the array.
        unsafe { four(&self.0.lengths, gap) }
    }

    #[inline(always)]
    pub unsafe fn times(self, gap: usize) -> [[f64; LANES]; 2] {
        unsafe { [four(&self.0.leave, gap), four(&self.0.latest, gap)] }
    }

    #[inline(always)]
    pub unsafe fn overdue(self, gap: usize) -> Option<[f64; LANES]> {
        self.0.is_late().then(|| unsafe { four(&self.0.overdue, gap) })
    }
}

#[inline(always)]
unsafe fn four(array: &[f64], start: usize) -> [f64; LANES] {
    // SAFETY: the caller vouches for the bounds.
    unsafe { array.as_ptr().add(start).cast::<[f64; LANES]>().read() }
}
