//! One route of one vehicle. A relaxed one may be overloaded, late or too long.

mod times;

use std::cell::Cell;

use super::Rich;
use super::cargo::Cargo;
use super::kind::Kind;
use super::price::{Price, full_price};
use super::rules::releases::TripView;
use super::rules::{Demand, Rule};
use super::tally::Leg;
use super::traffic::Moments;
use crate::routing::scan::{LANES, Track, copy};
use crate::routing::segment::{Segment, larger, positive};
use crate::routing::{Sum, Sums};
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
    /// Makes the tour of a kind's locked stops. The checker allows a hair more than the search
    /// does, and a tour that needs that hair takes no other stop.
    pub(super) fn new(rich: &Rich, kind: usize) -> Self {
        let mut tour = Self::blank(Summary {
            kind,
            locked: rich.kinds[kind].locked.len(),
            is_shut: true,
            tally: Sums::default(),
            whole: Segment::FREE,
            price: Price::default(),
            rates: Violation::FORBIDDEN,
            margins: Margins::default(),
            violation: Violation::NONE,
            penalty: 0.0,
            upkeep: 0,
        });
        let _or_it_is_shut = tour.fill(rich, &[]);
        tour
    }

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

    pub(super) fn relax(&mut self, rates: Violation) {
        (self.summary.rates, self.summary.penalty) = (rates, self.summary.violation.penalty(rates));
    }

    #[must_use]
    pub(super) fn fill(&mut self, rich: &Rich, visits: &[Visit]) -> bool {
        let kind = self.kind(rich);
        let needed = rich
            .rules
            .has(Rule::Reloads)
            .then(|| rich.nodes.without_idle_reloads(&kind.locked, visits));
        let visits = needed.as_deref().unwrap_or(visits);
        let length = self.track.lay(kind.roads(rich), kind.start, [&kind.locked, visits], kind.end);
        let is_allowed =
            kind.may_visit_all(visits) && (!rich.nodes.has_pairs() || rich.nodes.are_whole(visits));
        let is_laid = is_allowed && {
            self.lay_tally(rich, kind, length);
            self.cargo.lay(rich, self.track.stops(), kind) && self.lay_times(rich, kind).is_some()
        };
        self.settle(rich, kind, is_laid) || self.is_all_past(kind)
    }

    /// Whether the tour holds only what has happened. That is never infeasible.
    fn is_all_past(&self, kind: &Kind) -> bool {
        kind.vehicle.past.is_some() && self.visits().is_empty()
    }

    /// Adds stops where a probe has found that they fit, and works out only what they change.
    pub(super) fn add(&mut self, rich: &Rich, additions: Additions) {
        let kind = self.kind(rich);
        for &(gap, node) in additions.iter().rev() {
            let length = self.track.insert(kind.roads(rich), gap, node);
            let time =
                if self.drives.is_empty() { length * kind.pace } else { self.split(rich, gap) };
            let nodes = [self.track.before(gap), node, self.track.after(gap + 1)];
            self.summary.tally = kind.counting(rich, self.summary.tally, node);
            self.summary.tally[Sum::Service] += kind.added_setups(rich, nodes);
            self.summary.tally.drive(Leg { length, time });
        }
        let is_laid = self.cargo.add(rich, self.track.stops(), kind, additions[0].1)
            && self.shift_times(rich, kind, additions).is_some();
        let _as_probed = self.settle(rich, kind, is_laid);
    }

    /// Times the two halves of a gap that has just been split, and returns what they add.
    fn split(&mut self, rich: &Rich, gap: usize) -> f64 {
        let (kind, track) = (self.kind(rich), &self.track);
        let drive = |gap| kind.leg(rich, track.before(gap), track.after(gap)).time;
        let (there, onward) = (drive(gap), drive(gap + 1));
        self.drives.insert(gap + 1, onward);
        there + onward - std::mem::replace(&mut self.drives[gap], there)
    }

    fn lay_tally(&mut self, rich: &Rich, kind: &Kind, length: f64) {
        let mut driven = Leg { length, time: length * kind.pace };
        if kind.roads(rich).times.is_some() {
            let drive = |gap| kind.leg(rich, self.track.before(gap), self.track.after(gap)).time;
            self.drives.clear();
            self.drives.extend((0..self.track.len() + 1).map(drive));
            driven.time = self.drives.iter().sum();
            self.drives.extend_from_slice(&[0.0; LANES - 1]);
        }
        if self.track.len() == 0 {
            self.track.stay_home();
            self.drives.fill(0.0);
            driven = Leg::default();
        }
        let counting = |tally, &node| kind.counting(rich, tally, node);
        let mut tally = self.track.stops().iter().fold(Sums::default(), counting);
        tally[Sum::Service] += self.setups(rich, kind).sum::<f64>();
        tally.drive(driven);
        self.summary.tally = tally;
    }

    /// Prices the route, and says whether it is feasible.
    #[must_use]
    fn settle(&mut self, rich: &Rich, kind: &Kind, is_laid: bool) -> bool {
        let work = Cell::new(rich.rules.upkeep() * self.track.len() as u64);
        let priced = is_laid.then(|| self.price(rich, kind, &work)).flatten();
        self.summary.upkeep = work.get();
        self.summary.is_shut = priced.is_none();
        let (price, violation) = priced.unwrap_or((self.summary.price, Violation::NONE));
        (self.summary.price, self.summary.violation) = (price, violation);
        self.relax(self.summary.rates);
        priced.is_some()
    }

    fn price(&mut self, rich: &Rich, kind: &Kind, work: &Cell<u64>) -> Option<(Price, Violation)> {
        let Summary { tally, whole, rates, .. } = self.summary;
        let (occupied, duration) = kind.durations(whole);
        let (cost, late) = (kind.cost(&tally, duration)?, whole.warp + kind.excess(duration));
        let violation = Violation { load: self.cargo.excess(), time: late };
        violation.penalty(rates).is_finite().then_some(())?;
        (!rich.rules.ask(Demand::Moments) || self.lay_moments(rich, kind)).then_some(())?;
        let by_segments = Price { cost, late, ..Price::default() };
        let mut price = match self.track.len() {
            0 => Price::default(),
            _ if rich.rules.ask(Demand::FullPrices)
                || rich.rules.has(Rule::Traffic) && kind.timing_counts =>
            {
                full_price(rich, self, &[], f64::INFINITY, work)
                    .or_else(|| self.is_all_past(kind).then_some(by_segments))?
            }
            _ => by_segments,
        };
        if let Some(past) = kind.vehicle.past.as_ref().filter(|_| self.is_all_past(kind))
            && let Some(end) = past.end
        {
            // A vehicle that has finished is paid for its wait only if it goes out again.
            price.cost -= cost - kind.cost(&tally, end - past.departure)?;
        }
        self.summary.margins = Margins {
            entry: cost + price.extra - price.cost,
            waiting: positive(duration - occupied),
            per_duration: kind.per_duration(duration),
            spare_time: larger(kind.vehicle.duration.limit, duration) - occupied,
            late,
            ..self.summary.margins
        };
        if rich.rules.ask(Demand::Moments) && kind.timing_counts {
            self.freeze_drives(rich, kind, price);
        }
        Some((price, Violation { time: price.late, ..violation }))
    }
}
