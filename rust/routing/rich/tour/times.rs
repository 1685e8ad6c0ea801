//! The segments before and after each gap, with each stop's windows merged into one.

use std::ops::Range;

use super::{Additions, Around, Tour};
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::rules::releases::loading_for;
use crate::routing::rich::rules::{Demand, Rule};
use crate::routing::segment::Segment;

impl Tour {
    #[inline(always)]
    pub fn before(&self, gap: usize) -> Segment {
        self.around.get(gap).map_or(Segment::FREE, |around| around.before)
    }

    #[inline(always)]
    pub fn after(&self, gap: usize) -> Segment {
        self.around.get(gap).map_or(Segment::FREE, |around| around.after)
    }

    /// Works out the times around every gap. `None` if some goods cannot be loaded at any time.
    pub(super) fn lay_times(&mut self, rich: &Rich, kind: &Kind) -> Option<()> {
        if !rich.rules.ask(Demand::Times) {
            self.summary.whole = self.summary.tally.untimed();
            return Some(());
        }
        let (len, stops) = (self.track.len(), self.track.stops().iter().copied());
        let ends = Around {
            before: kind.departure().within(loading_for(rich, stops))?,
            after: kind.arrival(),
        };
        self.around.resize(len + 1, ends);
        (self.around[0], self.around[len]) = (ends, ends);
        self.track.size_times();
        (self.track.leave[0], self.track.latest[len]) = (ends.before.ready, ends.after.latest);
        self.pass_on(rich, kind, 0..len)?;
        if rich.rules.has(Rule::Lateness) {
            self.heed_due_times(rich, kind);
        }
        if rich.rules.has(Rule::Setups) {
            self.allow_for_setups(rich, kind);
        }
        if rich.rules.has(Rule::Releases) {
            self.lay_stages(rich, kind);
        }
        self.note_lateness(kind);
        Some(())
    }

    /// Updates the times for stops that the track has just been given.
    pub(super) fn shift_times(&mut self, rich: &Rich, kind: &Kind, new: Additions) -> Option<()> {
        let reach_back = rich.rules.has_any([Rule::Lateness, Rule::Setups, Rule::Releases]);
        if !rich.rules.ask(Demand::Times) || reach_back || self.track.is_late() {
            return self.lay_times(rich, kind);
        }
        for &(gap, _) in new.iter().rev() {
            self.around.insert(gap, self.around[gap]);
            self.track.latest.insert(gap, f64::NAN);
            self.track.leave.push(f64::INFINITY);
        }
        self.pass_on(rich, kind, new[0].0..new[new.len() - 1].0 + new.len())?;
        self.note_lateness(kind);
        Some(())
    }

    /// Works forth from the first of the `changed` positions, and back from the last.
    #[inline(always)]
    fn pass_on(&mut self, rich: &Rich, kind: &Kind, changed: Range<usize>) -> Option<()> {
        let (len, mut before) = (self.track.len(), self.around[changed.start].before);
        for position in changed.start..len {
            let stop = self.stop(rich, kind, self.track.before(position), position)?;
            before = before.spend(self.leg(kind, position).time).then(stop);
            (self.around[position + 1].before, self.track.leave[position + 1]) =
                (before, before.ready);
        }
        self.summary.whole = before.spend(self.leg(kind, len).time).then(kind.arrival());
        let mut after = self.around[changed.end].after;
        for position in (0..changed.end).rev() {
            let stop = self.stop(rich, kind, self.track.before(position), position)?;
            after = stop.spend(self.leg(kind, position + 1).time).then(after);
            (self.around[position].after, self.track.latest[position]) = (after, after.latest);
        }
        Some(())
    }

    fn note_lateness(&mut self, kind: &Kind) {
        if self.summary.whole.warp > 0.0 {
            let drives = &self.drives;
            self.track.note_lateness(|track, gap| {
                drives.get(gap).copied().unwrap_or(track.length(gap) * kind.pace)
            });
        }
    }
}
