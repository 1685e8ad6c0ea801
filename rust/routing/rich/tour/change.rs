//! Fills a tour or adds stops to it, and then prices it.

use std::cell::Cell;

use super::{Additions, Margins, Price, Summary, Tour};
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::leg::Leg;
use crate::routing::rich::price::full_price;
use crate::routing::rich::rules::{Demand, Rule};
use crate::routing::scan::LANES;
use crate::routing::segment::{Segment, larger, positive};
use crate::routing::{Sum, Sums};
use crate::search::{Resource, Violation, Visit};

impl Tour {
    /// Makes the tour of a kind's locked stops. The checker allows a hair more than the search
    /// does, and a tour that needs that hair takes no other stop.
    pub fn new(rich: &Rich, kind: usize) -> Self {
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

    pub fn relax(&mut self, rates: Violation) {
        (self.summary.rates, self.summary.penalty) = (rates, self.summary.violation.penalty(rates));
    }

    #[must_use]
    pub fn fill(&mut self, rich: &Rich, visits: &[Visit]) -> bool {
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
    pub fn add(&mut self, rich: &Rich, additions: Additions) {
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
