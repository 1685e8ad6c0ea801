//! When each trip is loaded. Goods that are released late hold up their whole trip, so a new stop
//! can change the times of those before it.

use super::Rich;
use crate::routing::Window;
use crate::routing::segment::{Segment, larger, smaller};

/// One gap's view of its trip.
#[derive(Clone, Copy)]
pub struct Stage {
    /// Until the vehicle is at the trip's depot, its stop there whatever it loads, and from then
    /// until the gap.
    pub arrival: Segment,
    pub dock: Segment,
    pub since: Segment,
    /// When the goods for the trip's stops before the gap may be loaded, and those after it.
    pub before: Window,
    pub after: Window,
}

impl Stage {
    /// At the start of a trip, with no regard to its stops.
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
    #[inline]
    pub fn head(&self, window: Window) -> Option<Segment> {
        Some(self.arrival.then(self.dock.within(window)?).then(self.since))
    }
}

/// For the trip whose stops are the first of `ahead`.
pub fn loading_for(rich: &Rich, ahead: impl Iterator<Item = u32>) -> Window {
    if !rich.has.releases {
        return Window::WHENEVER;
    }
    let trip = ahead.map(|node| &rich.nodes[node]).take_while(|node| !node.is_reload);
    trip.fold(Window::WHENEVER, |window, node| common(window, node.loading))
}

#[inline]
pub fn common(one: Window, other: Window) -> Window {
    Window { opens: larger(one.opens, other.opens), closes: smaller(one.closes, other.closes) }
}
