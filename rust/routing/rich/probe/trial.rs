//! A tour with new stops, pieced together from its segments in constant time.

use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::leg::Leg;
use crate::routing::rich::rules::{Demand, Rule};
use crate::routing::rich::tour::Tour;
use crate::routing::segment::Segment;
use crate::routing::{Sum, Sums, Window};
use crate::search::Violation;

#[derive(Clone, Copy)]
pub struct Trial<'t> {
    rich: &'t Rich,
    kind: &'t Kind,
    tour: &'t Tour,
    /// The last node so far, and the route until it is left.
    at: u32,
    pub timing: Segment,
    /// The sums of the whole route, but for the way from `at` back to the tour.
    tally: Sums,
}

impl<'t> Trial<'t> {
    /// Follows the tour until `gap`, with that trip loaded within `loading`.
    #[inline(always)]
    pub fn until(rich: &'t Rich, tour: &'t Tour, gap: usize, loading: Window) -> Option<Self> {
        let timing = tour.stages.get(gap).map_or(Some(tour.before(gap)), |at| at.head(loading))?;
        let (kind, at, tally) = (tour.kind(rich), tour.track.before(gap), tour.summary.tally);
        Some(Self { rich, kind, tour, at, timing, tally }.turn_off(gap))
    }

    /// Leaves out the drive through `gap`, which the trial has reached.
    #[inline(always)]
    pub fn turn_off(mut self, gap: usize) -> Self {
        self.tally.drive(Leg::default() - self.tour.leg(self.kind, gap));
        self
    }

    #[inline(always)]
    pub fn visit(self, node: u32) -> Self {
        self.call_at(node, self.kind.stop(self.rich, node))
    }

    #[inline(always)]
    pub fn reload(self, node: u32, loading: Window) -> Option<Self> {
        Some(self.call_at(node, self.kind.stop(self.rich, node).within(loading)?))
    }

    /// Drives back to the tour, and serves the stop after `gap`.
    #[inline(always)]
    pub fn rejoin(self, gap: usize) -> Option<Self> {
        let (from, node) = (self.tour.track.before(gap), self.tour.track.after(gap));
        let mut trial = self.drive_to(node);
        let setup = |from| self.kind.setup(self.rich, from, node);
        trial.tally[Sum::Service] += setup(self.at) - setup(from);
        trial.timing = trial.timing.then(self.tour.stop(self.rich, self.kind, self.at, gap)?);
        Some(trial)
    }

    /// Drives through `gap`, and serves the stop after it.
    #[inline(always)]
    pub fn follow(self, gap: usize) -> Option<Self> {
        let stop = self.tour.stop(self.rich, self.kind, self.at, gap)?;
        let timing = self.timing.spend(self.tour.leg(self.kind, gap).time).then(stop);
        Some(Self { at: self.tour.track.after(gap), timing, ..self })
    }

    /// Drives back to the tour, follows it from `gap` to its end, and returns what all this adds.
    #[inline(always)]
    pub fn finish(self, gap: usize, overload: f64) -> Option<f64> {
        let Self { rich, kind, tour, .. } = self;
        let (tally, whole) = if rich.rules.has(Rule::Setups) && gap < tour.track.len() {
            let Self { tally, timing, .. } = self.rejoin(gap)?;
            (tally, timing.spend(tour.leg(kind, gap + 1).time).then(tour.after(gap + 1)))
        } else {
            let Self { tally, timing, .. } = self.drive_to(tour.track.after(gap));
            (
                tally,
                if rich.rules.ask(Demand::Times) {
                    timing.then(tour.after(gap))
                } else {
                    tally.untimed()
                },
            )
        };
        let (summary, (_, duration)) = (&tour.summary, kind.durations(whole));
        let late = whole.warp + kind.excess(duration) - summary.margins.late;
        let penalty = Violation { load: overload, time: late }.penalty(summary.rates);
        Some(kind.cost(&tally, duration)? + summary.price.extra - summary.price.cost + penalty)
    }

    #[inline(always)]
    fn call_at(self, node: u32, stop: Segment) -> Self {
        let (mut trial, setup) = (self.drive_to(node), self.kind.setup(self.rich, self.at, node));
        trial.tally = self.kind.counting(self.rich, trial.tally, node);
        trial.tally[Sum::Service] += setup;
        trial.timing = trial.timing.then(stop.spend(setup));
        trial
    }

    #[inline(always)]
    fn drive_to(mut self, node: u32) -> Self {
        let leg = self.kind.leg(self.rich, self.at, node);
        self.tally.drive(leg);
        Self { at: node, timing: self.timing.spend(leg.time), ..self }
    }
}
