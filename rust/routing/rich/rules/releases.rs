//! When each trip is loaded. Goods that are released late hold up their whole trip, so a new stop
//! can change the times of those before it.

use super::Rule;
use crate::routing::Window;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::tour::{Tour, TripView};
use crate::routing::segment::{Segment, larger, smaller};

impl TripView {
    /// Returns the stage at the start of a trip, before any of its stops count.
    pub fn first(arrival: Segment, dock: Segment) -> Self {
        Self {
            arrival,
            dock,
            since: Segment::FREE,
            before: Window::WHENEVER,
            after: Window::WHENEVER,
        }
    }

    /// The route until the gap, were its trip loaded within `window`.
    pub fn head(&self, window: Window) -> Option<Segment> {
        Some(self.arrival.then(self.dock.within(window)?).then(self.since))
    }
}

/// Returns when the trip may be loaded whose stops are the first of `ahead`.
pub fn loading_for(rich: &Rich, ahead: impl Iterator<Item = u32>) -> Window {
    if !rich.rules.has(Rule::Releases) {
        return Window::WHENEVER;
    }
    let trip = ahead.map(|node| &rich.nodes[node]).take_while(|node| !node.is_reload);
    trip.fold(Window::WHENEVER, |window, node| common(window, node.loading))
}

pub fn common(one: Window, other: Window) -> Window {
    Window { opens: larger(one.opens, other.opens), closes: smaller(one.closes, other.closes) }
}

impl Tour {
    /// The segment of the stop at `position`, for a vehicle that comes from `from`. A reload waits for the goods
    /// of its trip.
    #[inline(always)]
    pub fn stop(&self, rich: &Rich, kind: &Kind, from: u32, position: usize) -> Option<Segment> {
        let node = self.track.after(position);
        let stop = kind.stop_from(rich, from, node);
        if rich.rules.has(Rule::Releases) && rich.nodes[node].is_reload {
            let ahead = &self.track.stops()[position + 1..];
            return stop.within(loading_for(rich, ahead.iter().copied()));
        }
        Some(stop)
    }

    /// Works out each gap's `TripView`, once the tour has its times.
    pub fn lay_stages(&mut self, rich: &Rich, kind: &Kind) {
        let mut stage = TripView::first(Segment::FREE, kind.departure());
        self.stages.clear();
        for position in 0..self.track.len() {
            let (from, node) = (self.track.before(position), self.track.after(position));
            let stop = kind.stop_from(rich, from, node);
            let drive = self.leg(kind, position).time;
            self.stages.push(stage);
            if rich.nodes[node].is_reload {
                stage = TripView::first(self.before(position).spend(drive), stop);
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
