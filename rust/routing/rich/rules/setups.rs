//! Set-ups, such as parking, that a vehicle skips if it comes from the same site. Any other set-up
//! is simply a part of the service.

use super::Rule;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::tour::Tour;
use crate::routing::{Handling, Instance, Stop};

/// Returns a function that counts a stop's set-up as service, unless a vehicle could skip it.
pub fn merging(instance: &Instance) -> impl Fn(&Stop, Handling) -> Handling {
    let mut counts = vec![0; instance.sites.len()];
    instance.sites.iter().for_each(|&site| counts[site] += 1);
    move |stop, both| {
        let is_shared = instance.sites.get(stop.place).is_some_and(|&site| counts[site] > 1);
        let merged = Handling { setup: 0.0, service: both.setup + both.service };
        if is_shared || stop.is_unloading { both } else { merged }
    }
}

impl Kind {
    /// The set-up at `to`, for a vehicle that comes from `from`. The end of a route has none.
    #[inline(always)]
    pub fn setup(&self, rich: &Rich, from: u32, to: u32) -> f64 {
        let is_due =
            rich.rules.has(Rule::Setups) && rich.sites[from as usize] != rich.sites[to as usize];
        self.handling.get(to as usize).filter(|_| is_due).map_or(0.0, |time| time.setup)
    }

    /// The time of set-ups that a route gains if it goes from `from` to `to` by way of `node`.
    #[inline(always)]
    pub fn added_setups(&self, rich: &Rich, [from, node, to]: [u32; 3]) -> f64 {
        self.setup(rich, from, node) + self.setup(rich, node, to) - self.setup(rich, from, to)
    }
}

impl Tour {
    /// The set-up at the stop after each gap, if the day has any that can be skipped.
    pub fn setups(&self, rich: &Rich, kind: &Kind) -> impl Iterator<Item = f64> {
        let gaps = if rich.rules.has(Rule::Setups) { self.track.len() } else { 0 };
        (0..gaps).map(|gap| kind.setup(rich, self.track.before(gap), self.track.after(gap)))
    }

    /// A new stop may spare the one after it its set-up, and the scan must not rule that out.
    pub fn allow_for_setups(&mut self, rich: &Rich, kind: &Kind) {
        for gap in 0..self.track.len() {
            self.track.latest[gap] +=
                kind.setup(rich, self.track.before(gap), self.track.after(gap));
        }
    }
}
