//! The scan, four positions at a time and with no branch on what it finds there. It does the
//! scalar scan's arithmetic in the same order, so the two agree to the last bit.

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::Range;

use super::scan::{Guest, LONG_TOUR, horizon};
use super::tour::LANES;
use super::{Plain, Stop, Tour};
use crate::routing::roads::{Arcs, Points};
use crate::search::Bid;

/// The nodes around four gaps.
type Nodes = [u32; LANES + 1];
/// A value for the arc to the customer and one for the arc onward, for four gaps.
type Legs = (__m256d, __m256d);

/// There is no vector arcsine for great circles.
#[inline]
pub fn suits(guest: &Guest) -> bool {
    !matches!(guest.lengths, Arcs::Points(points, _) if points.on_globe)
}

/// # Safety
/// The processor has AVX2, and every node of `plain` indexes the guest's arcs.
#[target_feature(enable = "avx2")]
pub unsafe fn scan(plain: &Plain, tours: &[Tour], among: &[usize], guest: &Guest, bid: &mut Bid) {
    let pace = _mm256_set1_pd(plain.geography.roads.pace);
    let paced = |_: &Nodes, (a, b): Legs| (_mm256_mul_pd(a, pace), _mm256_mul_pd(b, pace));
    // SAFETY: the caller vouches for the nodes of `plain`, and `Sweep::sweep` admits no others.
    let rows = |there, onward, nodes: &Nodes| unsafe { from_rows(there, onward, nodes) };
    let stop = &plain.stops[guest.task as usize];
    let sweep = Sweep { plain, tours, among, stop };
    match (guest.lengths, guest.times) {
        (Arcs::Rows { there, onward }, Some(Arcs::Rows { there: to, onward: on })) => {
            sweep.run(bid, move |at| rows(there, onward, at), move |at, _| rows(to, on, at));
        }
        (Arcs::Rows { there, onward }, _)
            if std::ptr::eq(there, onward) && plain.geography.roads.pace == 1.0 =>
        {
            sweep.run(bid, move |at| rows(there, there, at), |_, lengths| lengths);
        }
        (Arcs::Rows { there, onward }, _) => {
            sweep.run(bid, move |at| rows(there, onward, at), paced)
        }
        (Arcs::Points(points, task), _) => {
            let centre = points.xyz[task as usize];
            // SAFETY: as above.
            sweep.run(bid, move |at| unsafe { from_points(points, centre, at) }, paced);
        }
    }
}

struct Sweep<'a> {
    plain: &'a Plain,
    tours: &'a [Tour],
    among: &'a [usize],
    stop: &'a Stop,
}

impl Sweep<'_> {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn run(
        &self,
        bid: &mut Bid,
        lengths: impl Fn(&Nodes) -> Legs,
        times: impl Fn(&Nodes, Legs) -> Legs,
    ) {
        let Stop { opens, closes, service, .. } = *self.stop;
        let [opens, closes, service, zero] =
            [opens, closes, service, 0.0].map(|value| _mm256_set1_pd(value));
        let positive = |value| _mm256_max_pd(value, zero);
        // SAFETY: `sweep` passes only gaps of the tour, whose arrays then run on for four.
        let lateness = |tour: &Tour, gap, nodes: &Nodes, legs| unsafe {
            let (there, onward) = times(nodes, legs);
            let arrival = _mm256_add_pd(four(&tour.leave, gap), there);
            let start = _mm256_max_pd(_mm256_min_pd(arrival, closes), opens);
            let onward = _mm256_add_pd(_mm256_add_pd(start, service), onward);
            (_mm256_sub_pd(arrival, closes), _mm256_sub_pd(onward, four(&tour.latest, gap)))
        };
        let Some(&first) = self.among.first() else { return };
        if !self.plain.is_timed {
            self.sweep(bid, lengths, |_, _, _, _, cost| cost);
        } else if self.tours[first].rates.time.is_infinite() {
            self.sweep(bid, lengths, |tour, gap, nodes, legs, cost| {
                let (here, later) = lateness(tour, gap, nodes, legs);
                // A true mask is a NaN, which loses both the comparison and the minimum.
                _mm256_or_pd(cost, _mm256_cmp_pd::<_CMP_GT_OQ>(_mm256_max_pd(here, later), zero))
            });
        } else {
            self.sweep(bid, lengths, |tour, gap, nodes, legs, cost| {
                let (here, later) = lateness(tour, gap, nodes, legs);
                let mut added = _mm256_add_pd(positive(here), positive(later));
                if tour.is_late() {
                    // SAFETY: as above.
                    added = _mm256_sub_pd(added, unsafe { four(&tour.overdue, gap) });
                }
                _mm256_add_pd(cost, _mm256_mul_pd(added, _mm256_set1_pd(tour.rates.time)))
            });
        }
    }

    /// `timed` turns the cost of four gaps without regard to time into their whole cost.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn sweep(
        &self,
        bid: &mut Bid,
        lengths: impl Fn(&Nodes) -> Legs,
        timed: impl Fn(&Tour, usize, &Nodes, Legs, __m256d) -> __m256d,
    ) {
        let [floor, mut least] = [bid.floor(), bid.bound()].map(|value| _mm256_set1_pd(value));
        // For each lane, where its least cost was found: the turn in `among`, then the gap.
        let mut found_at = _mm256_setzero_pd();
        for (turn, &id) in self.among.iter().enumerate() {
            let tour = &self.tours[id];
            let overload = tour.fine_for(self.plain, self.stop.demand);
            if overload > 0.0 && overload >= bid.bound() {
                continue;
            }
            tour.assert_of(self.plain);
            let Range { start: mut gap, end } = self.reachable(tour, bid.bound());
            let first = _mm256_set1_epi64x((turn << 32 | gap) as i64);
            let mut here = _mm256_add_epi64(first, _mm256_setr_epi64x(0, 1, 2, 3));
            while gap < end {
                // SAFETY: `gap` is at most `len`, so by the invariant of `Tour` these are in bounds.
                let (nodes, length) = unsafe {
                    (&*tour.nodes.as_ptr().add(gap).cast::<Nodes>(), four(&tour.length, gap))
                };
                let legs = lengths(nodes);
                let detour = _mm256_sub_pd(_mm256_add_pd(legs.0, legs.1), length);
                let cost = _mm256_add_pd(detour, _mm256_set1_pd(overload));
                let cost = timed(tour, gap, nodes, legs, cost);
                let cost = _mm256_or_pd(cost, _mm256_cmp_pd::<_CMP_LE_OQ>(cost, floor));
                let wins = _mm256_cmp_pd::<_CMP_LT_OQ>(cost, least);
                least = _mm256_min_pd(cost, least);
                found_at = _mm256_blendv_pd(found_at, _mm256_castsi256_pd(here), wins);
                here = _mm256_add_epi64(here, _mm256_set1_epi64x(LANES as i64));
                gap += LANES;
            }
        }
        self.offer_best(bid, least, found_at);
    }

    /// The gaps that are neither too early nor too late for the customer.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn reachable(&self, tour: &Tour, bound: f64) -> Range<usize> {
        if !self.plain.is_timed || tour.len < LONG_TOUR || tour.is_late() {
            return 0..tour.len + 1;
        }
        let (earliest_end, closes) = horizon(tour, self.stop, bound);
        let [earliest_end, closes] = [earliest_end, closes].map(|time| _mm256_set1_pd(time));
        let (mut too_early, mut not_too_late) = (0, 0);
        for gap in (0..tour.len + 1).step_by(LANES) {
            // SAFETY: as in `sweep`.
            let (leave, latest) = unsafe { (four(&tour.leave, gap), four(&tour.latest, gap)) };
            too_early += count(_mm256_cmp_pd::<_CMP_LT_OQ>(latest, earliest_end));
            not_too_late += count(_mm256_cmp_pd::<_CMP_LE_OQ>(leave, closes));
        }
        too_early..not_too_late.min(tour.len + 1)
    }

    /// Of equal costs, the scalar scan would meet the one at the least place first.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn offer_best(&self, bid: &mut Bid, least: __m256d, found_at: __m256d) {
        let pairs = _mm256_min_pd(least, _mm256_permute2f128_pd::<1>(least, least));
        let all = _mm256_min_pd(pairs, _mm256_permute_pd::<0b0101>(pairs));
        let cost = _mm256_cvtsd_f64(all);
        if cost < bid.bound() {
            let places = _mm256_or_pd(found_at, _mm256_cmp_pd::<_CMP_NEQ_OQ>(least, all));
            // SAFETY: any 32 bytes are four integers.
            let [a, b, c, d]: [usize; LANES] = unsafe { transmute(places) };
            let place = a.min(b).min(c).min(d);
            bid.turn_to(self.among[place >> 32]);
            bid.offer(place & 0xffff_ffff, cost);
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn count(mask: __m256d) -> usize {
    // One hexadecimal digit for each of the 16 masks.
    0x4332_3221_3221_2110 >> (4 * _mm256_movemask_pd(mask)) & 0xf
}

#[inline]
#[target_feature(enable = "avx2")]
unsafe fn four(array: &[f64], start: usize) -> __m256d {
    // SAFETY: the caller vouches for the bounds.
    unsafe { _mm256_loadu_pd(array.as_ptr().add(start)) }
}

/// Separate loads beat the gather instruction on many processors.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn from_rows(there: &[f64], onward: &[f64], &[a, b, c, d, e]: &Nodes) -> Legs {
    // SAFETY: the caller vouches for the nodes.
    let at = |row: &[f64], node: u32| unsafe { *row.get_unchecked(node as usize) };
    (
        _mm256_setr_pd(at(there, a), at(there, b), at(there, c), at(there, d)),
        _mm256_setr_pd(at(onward, b), at(onward, c), at(onward, d), at(onward, e)),
    )
}

#[inline]
#[target_feature(enable = "avx2")]
unsafe fn from_points(points: &Points, [x, y, _]: [f64; 3], &[a, b, c, d, e]: &Nodes) -> Legs {
    let squares = |node: u32| {
        // SAFETY: the caller vouches for the nodes, and a point starts with its x and y.
        let point = unsafe { _mm_loadu_pd(points.xyz.get_unchecked(node as usize).as_ptr()) };
        let offset = _mm_sub_pd(point, _mm_setr_pd(x, y));
        _mm_mul_pd(offset, offset)
    };
    let lengths = |a, b, c, d| {
        let length =
            _mm256_sqrt_pd(_mm256_hadd_pd(_mm256_setr_m128d(a, c), _mm256_setr_m128d(b, d)));
        let grain = points.grain;
        if grain.steps == 0.0 {
            return length;
        }
        let steps = _mm256_mul_pd(length, _mm256_set1_pd(grain.steps));
        let whole = _mm256_floor_pd(_mm256_add_pd(steps, _mm256_set1_pd(grain.bias)));
        _mm256_mul_pd(whole, _mm256_set1_pd(grain.step))
    };
    let (a, b, c, d, e) = (squares(a), squares(b), squares(c), squares(d), squares(e));
    (lengths(a, b, c, d), lengths(b, c, d, e))
}
