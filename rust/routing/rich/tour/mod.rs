//! One route of one vehicle. A relaxed one may be overloaded, late or too long.

mod change;
mod times;

use super::Rich;
use super::cargo::Cargo;
use super::kind::Kind;
use super::leg::Leg;
use super::traffic::Moments;
use crate::routing::scan::{Track, copy};
use crate::routing::segment::Segment;
use crate::routing::{Sums, Window};
use crate::search::{Resource, Violation, Visit};

pub struct Tour {
    /// Its stops are the locked ones, and then the visits.
    pub(super) track: Track,
    /// The time through each gap, padded as the track; empty if time goes with length.
    pub(super) drives: Vec<f64>,
    /// The segments around each gap. It is empty if nobody ever waits or is late.
    around: Vec<Around>,
    /// Each gap's view of its trip. It is empty unless some goods have a time of release.
    pub(super) stages: Vec<TripView>,
    pub(super) moments: Moments,
    pub(super) cargo: Cargo,
    pub(super) summary: Summary,
}

/// The segment from the start until leaving the node before a gap, and that from reaching the next
/// node until the end.
#[derive(Clone, Copy)]
struct Around {
    before: Segment,
    after: Segment,
}

#[derive(Clone, Copy)]
/// What a tour knows of its route as a whole.
pub(super) struct Summary {
    pub kind: usize,
    pub locked: usize,
    /// Whether the tour is infeasible, and so takes no further stop.
    pub is_shut: bool,
    pub tally: Sums,
    pub whole: Segment,
    pub price: Price,
    pub rates: Violation,
    pub margins: Margins,
    violation: Violation,
    penalty: f64,
    /// The work that the last change took.
    upkeep: u64,
}

/// What bounds the cost of a new stop, going by the segments.
#[derive(Clone, Copy, Default)]
pub(super) struct Margins {
    /// The cost of a stop that takes no detour, time or room. That is the fixed cost of a vehicle
    /// not yet in use. It is below 0 where only the full price holds some cost, which the stop
    /// might save.
    pub entry: f64,
    /// The time that is spent waiting, and what a unit beyond it costs.
    pub waiting: f64,
    pub per_duration: f64,
    /// The time that the longest duration leaves, and by how much the route is late or too long.
    pub spare_time: f64,
    pub late: f64,
    /// The least that lateness costs at any of its stops.
    pub late_rate: f64,
}

/// What a route costs by all rules.
#[derive(Clone, Copy, Default)]
pub struct Price {
    pub cost: f64,
    /// The part of the cost that the segments do not know, and that estimates take to stay as it
    /// is. It pays for lateness, and where routes keep `Moments`, for the time lost in traffic.
    pub extra: f64,
    /// By how much the route is late or too long, if it is relaxed.
    pub late: f64,
    pub departure: f64,
    pub duration: f64,
}

/// One gap's view of its trip.
#[derive(Clone, Copy)]
pub struct TripView {
    /// Three segments: until the vehicle is at the trip's depot, its stop there, and from then
    /// until the gap.
    pub arrival: Segment,
    pub dock: Segment,
    pub since: Segment,
    /// When the goods for the trip's stops before the gap may be loaded, and those after it.
    pub before: Window,
    pub after: Window,
}

/// New nodes, each with the gap that it goes into, in order.
pub(super) type Additions<'a> = &'a [(usize, u32)];

impl Resource for Tour {
    fn visits(&self) -> &[Visit] {
        &self.track.stops()[self.summary.locked..]
    }

    fn cost(&self) -> f64 {
        self.summary.price.cost + self.summary.penalty
    }

    fn in_use(&self) -> bool {
        self.track.len() > 0
    }

    fn violation(&self) -> Violation {
        self.summary.violation
    }

    fn penalty(&self) -> f64 {
        self.summary.penalty
    }

    fn upkeep(&self) -> u64 {
        self.summary.upkeep
    }
}

impl Clone for Tour {
    fn clone(&self) -> Self {
        let mut copy = Self::blank(self.summary);
        copy.clone_from(self);
        copy
    }

    /// Keeps the arrays' memory, so that the trail does not allocate.
    fn clone_from(&mut self, other: &Self) {
        self.track.copy(&other.track);
        copy(&mut self.drives, &other.drives);
        copy(&mut self.around, &other.around);
        copy(&mut self.stages, &other.stages);
        self.moments.copy(&other.moments);
        self.cargo.copy(&other.cargo);
        self.summary = other.summary;
    }
}

impl Tour {
    fn blank(summary: Summary) -> Self {
        let (track, cargo) = (Track::default(), Cargo::default());
        Self {
            track,
            drives: vec![],
            around: vec![],
            stages: vec![],
            moments: Moments::default(),
            cargo,
            summary,
        }
    }

    pub(super) fn kind<'r>(&self, rich: &'r Rich) -> &'r Kind {
        &rich.kinds[self.summary.kind]
    }

    #[inline(always)]
    pub(super) fn leg(&self, kind: &Kind, gap: usize) -> Leg {
        let length = self.track.length(gap);
        Leg { length, time: self.drives.get(gap).copied().unwrap_or(length * kind.pace) }
    }
}
