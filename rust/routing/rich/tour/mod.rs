//! One route of one vehicle. A relaxed one may be overloaded, late or too long.

mod times;
mod traffic;

use super::Rich;
use super::cargo::Cargo;
use super::kind::Kind;
use super::loading::Stage;
use super::price::{Price, full_price};
use super::tally::{Leg, Tally};
use super::traffic::Moments;
use crate::routing::scan::{LANES, Track, copy};
use crate::routing::segment::{Segment, larger, positive};
use crate::search::{Breach, Resource, Visit};

pub struct Tour {
    /// Its stops are the locked ones, and then the visits.
    pub(super) track: Track,
    /// The time through each gap, padded as the track; empty if time goes with length.
    pub(super) drives: Vec<f64>,
    /// For each gap, if the instance has times.
    around: Vec<Around>,
    /// For each gap, if any goods have a time of release.
    pub(super) stages: Vec<Stage>,
    pub(super) moments: Moments,
    pub(super) cargo: Cargo,
    pub(super) sums: Sums,
}

/// From the start until leaving the node before a gap, and from reaching the next until the end.
#[derive(Clone, Copy)]
struct Around {
    before: Segment,
    after: Segment,
}

#[derive(Clone, Copy)]
pub(super) struct Sums {
    pub kind: usize,
    pub locked: usize,
    /// An infeasible tour takes no guests.
    pub is_shut: bool,
    pub tally: Tally,
    pub whole: Segment,
    pub price: Price,
    pub rates: Breach,
    pub margins: Margins,
    breach: Breach,
    penalty: f64,
}

/// What bounds the cost of a guest, going by the segments.
#[derive(Clone, Copy, Default)]
pub(super) struct Margins {
    /// Of a guest that takes no detour, time or room: the fixed cost of a vehicle not yet in use,
    /// and below 0 where only the full price holds some cost, which the guest might save.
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
    #[inline]
    fn visits(&self) -> &[Visit] {
        &self.track.stops()[self.sums.locked..]
    }

    #[inline]
    fn cost(&self) -> f64 {
        self.sums.price.cost + self.sums.penalty
    }

    #[inline]
    fn in_use(&self) -> bool {
        self.track.len() > 0
    }

    #[inline]
    fn breach(&self) -> Breach {
        self.sums.breach
    }

    #[inline]
    fn penalty(&self) -> f64 {
        self.sums.penalty
    }
}

impl Clone for Tour {
    fn clone(&self) -> Self {
        let mut copy = Self::blank(self.sums);
        copy.clone_from(self);
        copy
    }

    /// Keeps the arrays' memory, so that the trail does not allocate.
    #[inline]
    fn clone_from(&mut self, other: &Self) {
        self.track.copy(&other.track);
        copy(&mut self.drives, &other.drives);
        copy(&mut self.around, &other.around);
        copy(&mut self.stages, &other.stages);
        self.moments.copy(&other.moments);
        self.cargo.copy(&other.cargo);
        self.sums = other.sums;
    }
}

impl Tour {
    /// The checker allows a hair more than the search. Locked stops that use it take no others.
    pub(super) fn new(rich: &Rich, kind: usize) -> Self {
        let mut tour = Self::blank(Sums {
            kind,
            locked: rich.kinds[kind].locked.len(),
            is_shut: true,
            tally: Tally::default(),
            whole: Segment::FREE,
            price: Price::default(),
            rates: Breach::FORBIDDEN,
            margins: Margins::default(),
            breach: Breach::NONE,
            penalty: 0.0,
        });
        let _or_it_is_shut = tour.fill(rich, &[]);
        tour
    }

    fn blank(sums: Sums) -> Self {
        let (track, cargo) = (Track::default(), Cargo::default());
        Self {
            track,
            drives: vec![],
            around: vec![],
            stages: vec![],
            moments: Moments::default(),
            cargo,
            sums,
        }
    }

    #[inline]
    pub(super) fn kind<'r>(&self, rich: &'r Rich) -> &'r Kind {
        &rich.kinds[self.sums.kind]
    }

    #[inline(always)]
    pub(super) fn leg(&self, kind: &Kind, gap: usize) -> Leg {
        let length = self.track.length(gap);
        Leg { length, time: self.drives.get(gap).copied().unwrap_or(length * kind.pace) }
    }

    pub(super) fn relax(&mut self, rates: Breach) {
        (self.sums.rates, self.sums.penalty) = (rates, self.sums.breach.penalty(rates));
    }

    #[must_use]
    pub(super) fn fill(&mut self, rich: &Rich, visits: &[Visit]) -> bool {
        let kind = self.kind(rich);
        let needed =
            rich.has.reloads.then(|| rich.nodes.without_idle_reloads(&kind.locked, visits));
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

    /// What has happened is never infeasible.
    #[inline]
    fn is_all_past(&self, kind: &Kind) -> bool {
        kind.vehicle.past.is_some() && self.visits().is_empty()
    }

    /// Works out only what the additions change.
    #[inline]
    pub(super) fn add(&mut self, rich: &Rich, additions: Additions) {
        let kind = self.kind(rich);
        for &(gap, node) in additions.iter().rev() {
            let length = self.track.insert(kind.roads(rich), gap, node);
            let time =
                if self.drives.is_empty() { length * kind.pace } else { self.split(rich, gap) };
            let mut tally = kind.counting(rich, self.sums.tally, node);
            if rich.has.setups {
                let (from, to) = (self.track.before(gap), self.track.after(gap + 1));
                let setup = |from, to| kind.setup(rich, from, to);
                tally.handling += setup(from, node) + setup(node, to) - setup(from, to);
            }
            self.sums.tally = Tally { driven: tally.driven + Leg { length, time }, ..tally };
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

    #[inline]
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
        self.sums.tally =
            self.track.stops().iter().fold(Tally { driven, ..Tally::default() }, counting);
        if rich.has.setups {
            let setup = |gap| kind.setup(rich, self.track.before(gap), self.track.after(gap));
            self.sums.tally.handling += (0..self.track.len()).map(setup).sum::<f64>();
        }
    }

    /// Prices the route, and says whether it is feasible.
    #[inline]
    #[must_use]
    fn settle(&mut self, rich: &Rich, kind: &Kind, is_laid: bool) -> bool {
        let priced = is_laid.then(|| self.price(rich, kind)).flatten();
        self.sums.is_shut = priced.is_none();
        let (price, breach) = priced.unwrap_or((self.sums.price, Breach::NONE));
        (self.sums.price, self.sums.breach) = (price, breach);
        self.relax(self.sums.rates);
        priced.is_some()
    }

    #[inline]
    fn price(&mut self, rich: &Rich, kind: &Kind) -> Option<(Price, Breach)> {
        let Sums { tally, whole, rates, .. } = self.sums;
        let (occupied, duration) = kind.durations(whole);
        let (cost, late) = (kind.cost(&tally, duration)?, whole.warp + kind.excess(duration));
        let breach = Breach { load: self.cargo.excess(), time: late };
        breach.penalty(rates).is_finite().then_some(())?;
        (!rich.has.moments || self.lay_moments(rich, kind)).then_some(())?;
        let by_segments = Price { cost, late, ..Price::default() };
        let mut price = match self.track.len() {
            0 => Price::default(),
            _ if rich.has.full_prices || rich.has.traffic && kind.timing_counts => {
                full_price(rich, self, &[], f64::INFINITY)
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
        self.sums.margins = Margins {
            entry: cost + price.extra - price.cost,
            waiting: positive(duration - occupied),
            per_duration: kind.per_duration(duration),
            spare_time: larger(kind.vehicle.limits.duration, duration) - occupied,
            late,
            ..self.sums.margins
        };
        if rich.has.moments && kind.timing_counts {
            self.freeze_drives(rich, kind, price);
        }
        Some((price, Breach { time: price.late, ..breach }))
    }
}
