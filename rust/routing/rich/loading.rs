//! When each trip is loaded. Goods that are released late hold up their whole trip, so a new stop
//! can change the times of those before it.

use super::Rich;
use super::clock::Clock;
use crate::routing::Window;

/// One gap's view of its trip.
#[derive(Clone, Copy)]
pub struct Stage {
    /// Until the vehicle is at the trip's depot, its stop there whatever it loads, and from then
    /// until the gap.
    pub arrival: Clock,
    pub dock: Clock,
    pub since: Clock,
    /// When the goods for the trip's stops before the gap may be loaded, and those after it.
    pub before: Window,
    pub after: Window,
}

impl Stage {
    /// At the start of a trip, with no regard to its stops.
    pub fn first(arrival: Clock, dock: Clock) -> Self {
        Self {
            arrival,
            dock,
            since: Clock::FREE,
            before: Window::WHENEVER,
            after: Window::WHENEVER,
        }
    }

    /// The route until the gap, were its trip loaded within `window`.
    #[inline]
    pub fn head(&self, window: Window) -> Option<Clock> {
        self.arrival.then(self.dock.within(window)?)?.then(self.since)
    }
}

/// For the trip whose stops are the first of `ahead`.
pub fn loading_for(rich: &Rich, ahead: impl Iterator<Item = u32>) -> Window {
    if !rich.has_releases {
        return Window::WHENEVER;
    }
    let trip = ahead.map(|node| &rich.nodes[node]).take_while(|node| !node.is_reload());
    trip.fold(Window::WHENEVER, |window, node| common(window, node.loading))
}

#[inline]
pub fn common(one: Window, other: Window) -> Window {
    Window { opens: one.opens.max(other.opens), closes: one.closes.min(other.closes) }
}
