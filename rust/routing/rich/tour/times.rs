//! The segments before and after each gap, with each stop's windows merged into one.

use std::ops::Range;

use super::{Additions, Around, Tour};
use crate::routing::Window;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::loading::{Stage, common, loading_for};
use crate::routing::segment::{Segment, larger, smaller};

impl Tour {
    #[inline(always)]
    pub fn before(&self, gap: usize) -> Segment {
        self.around.get(gap).map_or(Segment::FREE, |around| around.before)
    }

    #[inline(always)]
    pub fn after(&self, gap: usize) -> Segment {
        self.around.get(gap).map_or(Segment::FREE, |around| around.after)
    }

    /// Of the stop at `position`, for a vehicle that comes from `from`. A reload waits for the goods
    /// of its trip.
    #[inline(always)]
    pub fn stop(&self, rich: &Rich, kind: &Kind, from: u32, position: usize) -> Option<Segment> {
        let node = self.track.after(position);
        let stop = kind.stop_from(rich, from, node);
        if rich.has.releases && rich.nodes[node].is_reload {
            let ahead = &self.track.stops()[position + 1..];
            return stop.within(loading_for(rich, ahead.iter().copied()));
        }
        Some(stop)
    }

    /// `None` if goods cannot be loaded at any time.
    #[inline]
    pub(super) fn lay_times(&mut self, rich: &Rich, kind: &Kind) -> Option<()> {
        if !rich.has.times {
            self.sums.whole = self.sums.tally.untimed();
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
        if rich.has.soft_windows {
            self.heed_due_times(rich, kind);
        }
        if rich.has.setups {
            self.heed_setups(rich, kind);
        }
        if rich.has.releases {
            self.lay_stages(rich, kind);
        }
        self.note_lateness(kind);
        Some(())
    }

    /// For stops that the track has just been given.
    #[inline]
    pub(super) fn shift_times(&mut self, rich: &Rich, kind: &Kind, new: Additions) -> Option<()> {
        let has = &rich.has;
        if !has.times || has.soft_windows || has.setups || has.releases || self.track.is_late() {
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
        self.sums.whole = before.spend(self.leg(kind, len).time).then(kind.arrival());
        let mut after = self.around[changed.end].after;
        for position in (0..changed.end).rev() {
            let stop = self.stop(rich, kind, self.track.before(position), position)?;
            after = stop.spend(self.leg(kind, position + 1).time).then(after);
            (self.around[position].after, self.track.latest[position]) = (after, after.latest);
        }
        Some(())
    }

    #[inline]
    fn note_lateness(&mut self, kind: &Kind) {
        if self.sums.whole.warp > 0.0 {
            let drives = &self.drives;
            self.track.note_lateness(|track, gap| {
                drives.get(gap).copied().unwrap_or(track.length(gap) * kind.pace)
            });
        }
    }

    /// Tells the scan from when on a delay makes some stop later than it is due, and than it was.
    fn heed_due_times(&mut self, rich: &Rich, kind: &Kind) {
        self.sums.margins.late_rate = f64::INFINITY;
        for position in (0..self.track.len()).rev() {
            let (from, node) = (self.track.before(position), self.track.after(position));
            let mut stop = kind.stop_from(rich, from, node);
            if let Some((due, rate)) = rich.nodes[node].due {
                stop.latest = larger(due, self.track.leave[position + 1] - stop.busy);
                self.sums.margins.late_rate = smaller(self.sums.margins.late_rate, rate);
            }
            let departure = self.track.latest[position + 1] - self.leg(kind, position + 1).time;
            self.track.latest[position] = stop.deadline(departure);
        }
    }

    /// A guest may spare the stop after it its set-up, and the scan must not rule that out.
    fn heed_setups(&mut self, rich: &Rich, kind: &Kind) {
        for gap in 0..self.track.len() {
            self.track.latest[gap] +=
                kind.setup(rich, self.track.before(gap), self.track.after(gap));
        }
    }

    fn lay_stages(&mut self, rich: &Rich, kind: &Kind) {
        let mut stage = Stage::first(Segment::FREE, kind.departure());
        self.stages.clear();
        for position in 0..self.track.len() {
            let (from, node) = (self.track.before(position), self.track.after(position));
            let stop = kind.stop_from(rich, from, node);
            let drive = self.leg(kind, position).time;
            self.stages.push(stage);
            if rich.nodes[node].is_reload {
                stage = Stage::first(self.before(position).spend(drive), stop);
            } else {
                stage.since = stage.since.spend(drive).then(stop);
                stage.before = common(stage.before, rich.nodes[node].loading);
            }
        }
        self.stages.push(stage);
        let mut after = Window::WHENEVER;
        for (&node, stage) in self.track.stops().iter().zip(&mut self.stages).rev() {
            let node = &rich.nodes[node];
            after = if node.is_reload { Window::WHENEVER } else { common(after, node.loading) };
            stage.after = after;
        }
    }

    /// When the goods for the trip's stops before a gap may be loaded, and those after it.
    #[inline(always)]
    pub fn loading_around(&self, gap: usize) -> (Window, Window) {
        let stage = self.stages.get(gap);
        stage.map_or((Window::WHENEVER, Window::WHENEVER), |stage| (stage.before, stage.after))
    }
}
