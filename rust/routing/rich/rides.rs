//! Longest ride times. A ride that is too long only because of waiting is mended by putting off its
//! start. The route is timed again until no start has to be put off further.
//!
//! Point 0 of a route is its departure, its calls count from 1, and its end comes after them.

use std::ops::Range;

use super::Rich;
use super::schedule::Call;
use crate::routing::roads::lenient;
use crate::routing::segment::Segment;

/// Stands for the rides under way, as the last of them to start. 0 is for none.
pub type Riding = u32;

pub struct Rides {
    points: Vec<Point>,
    /// The point where each ride starts and its limit, in the order of their ends.
    rides: Vec<(usize, f64)>,
    starts: Vec<Start>,
}

#[derive(Clone)]
struct Point {
    /// The rides that end here, and the last point at which one ends that starts here.
    ending: Range<usize>,
    reach: usize,
    /// Whether some ride passes it by.
    is_passed: bool,
    stay: f64,
    /// When it may start at the earliest, and what the next timing is asked for.
    not_before: f64,
    asked: f64,
}

struct Start {
    point: usize,
    /// On leaving it.
    timing: Segment,
    earlier: Riding,
}

impl Rides {
    pub fn new(rich: &Rich, calls: &[Call]) -> Self {
        let blank = Point {
            ending: 0..0,
            reach: 0,
            is_passed: false,
            stay: 0.0,
            not_before: f64::MIN,
            asked: f64::INFINITY,
        };
        let (mut points, mut rides) = (vec![blank; calls.len() + 2], vec![]);
        // Pickups whose goods are on board: the point, the limit, and the drop-off if there is one.
        let (mut on_board, mut loaded) = (Vec::<(usize, f64, Option<u32>)>::new(), 0);
        for point in 1..points.len() {
            let (call, first) = (calls.get(point - 1), rides.len());
            let node = call.map(|call| (call.node, &rich.nodes[call.node]));
            let is_depot = node.is_none_or(|(_, node)| node.is_reload);
            let together = calls_together(rich, &calls[point - 1..]);
            on_board.retain(|&(from, limit, dropoff)| {
                let ends = dropoff.map_or(is_depot, |at| together.iter().any(|it| it.node == at));
                rides.extend(ends.then_some((from, limit)));
                !ends
            });
            if let Some((call, (_, node))) = call.zip(node) {
                let limits = node.stop.rides;
                rides.extend(limits.inward.is_finite().then_some((loaded, limits.inward)));
                on_board.extend(limits.onward.is_finite().then_some((
                    point,
                    limits.onward,
                    node.second,
                )));
                points[point].stay = call.stay;
            }
            rides[first..].iter().for_each(|&(from, _)| points[from].reach = point);
            points[point].ending = first..rides.len();
            loaded = if is_depot { point } else { loaded };
        }
        let mut reach = 0;
        for (at, point) in points.iter_mut().enumerate() {
            point.is_passed = reach > at;
            reach = reach.max(point.reach);
        }
        Self { points, rides, starts: vec![] }
    }

    /// When a point may start, if it starts or ends a ride.
    #[inline]
    pub fn opens(&self, point: usize) -> Option<f64> {
        let Point { ending, reach, not_before, .. } = &self.points[point];
        (*reach > 0 || !ending.is_empty()).then_some(*not_before)
    }

    /// The rides under way on leaving `point` at `timing`; `None` if one has been too long.
    pub fn leave(&mut self, point: usize, timing: Segment, riding: Riding) -> Option<Riding> {
        let Point { ending, reach, is_passed, stay, .. } = self.points[point].clone();
        for &(from, limit) in &self.rides[ending] {
            let start_of = |riding: Riding| self.starts.get((riding as usize).wrapping_sub(1));
            let mut starts = std::iter::successors(start_of(riding), |at| start_of(at.earlier));
            let (start, limit) =
                (starts.find(|at| at.point == from)?.timing, lenient(limit) + stay);
            (timing.busy - start.busy <= limit).then_some(())?;
            let (excess, from) = (timing.ready - start.ready - limit, &mut self.points[from]);
            if excess > 0.0 {
                let later = start.ready - from.stay + excess;
                from.asked = from.asked.min(later + 5e-10 + 1e-15 * later.abs());
                return None;
            }
        }
        let riding = if is_passed { riding } else { 0 };
        if reach == 0 {
            return Some(riding);
        }
        self.starts.push(Start { point, timing, earlier: riding });
        Some(self.starts.len() as Riding)
    }

    /// Puts off starts as little as any timing asked for, and says whether one did.
    pub fn put_off(&mut self) -> bool {
        self.starts.clear();
        let mut is_asked = false;
        for point in self.points.iter_mut().filter(|point| point.asked.is_finite()) {
            point.not_before = std::mem::replace(&mut point.asked, f64::INFINITY);
            is_asked = true;
        }
        is_asked
    }
}

/// The first call, and with an unloading those that follow it at the same depot.
fn calls_together<'c>(rich: &Rich, calls: &'c [Call]) -> &'c [Call] {
    let unloads = |call: &Call| {
        Some(&rich.nodes[call.node].stop).filter(|it| it.is_unloading).map(|it| it.place)
    };
    calls.chunk_by(|a, b| unloads(a).is_some() && unloads(a) == unloads(b)).next().unwrap_or(&[])
}
