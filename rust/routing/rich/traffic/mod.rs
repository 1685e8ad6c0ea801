//! Speeds that change with the clock.
//!
//! The roads hold each arc's time at the highest speed of its class, so the segments and the scan
//! are lower bounds as they are. A drive here is an amount of that time.

mod clock;
mod departure;
mod line;
mod moments;
mod soonest;
mod timeline;
mod tour;

pub use moments::Moments;

use super::schedule::{Outline, Travel};
use crate::routing::roads::Roads;
use crate::routing::{Classes, Speeds, Traffic};
use clock::Periods;
use line::Line;

/// The periods of the road between any two nodes.
pub struct Clocks {
    of_classes: Vec<Periods>,
    /// The class of each arc between nodes.
    classes: Option<Classes>,
    last_change: f64,
    most_changes: usize,
    /// The most by which traffic can multiply the time of a drive.
    pub slowest_pace: f64,
}

impl Clocks {
    /// Node `i` is at `places[i]`.
    pub fn new(traffic: &Traffic, places: &[usize]) -> Self {
        let changes = traffic.speeds.iter().flat_map(|speeds| speeds.changes.last());
        let of_classes: Vec<_> =
            traffic.speeds.iter().map(|it| Periods::new(it, highest(it))).collect();
        Self {
            slowest_pace: of_classes.iter().map(Periods::slowest_pace).fold(1.0, f64::max),
            of_classes,
            most_changes: traffic.most_changes(),
            classes: traffic.classes.as_ref().map(|classes| classes.among(places)),
            last_change: changes.copied().fold(f64::MIN, f64::max),
        }
    }
}

impl Travel for Clocks {
    type Clock = Periods;
    type Timeline = Line;

    #[inline(always)]
    fn clock(&self, from: u32, to: u32) -> &Periods {
        let class = self.classes.as_ref().map_or(0, |all| all.between(from as usize, to as usize));
        &self.of_classes[usize::from(class)]
    }

    /// Once the last window has opened and the last period is over, leaving later changes nothing.
    /// So the line ends there.
    fn leaving(&self, route: &Outline, earliest: f64, mut latest: f64) -> Line {
        if latest > earliest.max(self.last_change) {
            let stops = route.calls.iter().map(|call| &route.rich.nodes[call.node].stop);
            let windows = stops.flat_map(|stop| stop.windows.iter().chain([&stop.loading]));
            let breaks = route.kind.vehicle.breaks.iter().map(|pause| &pause.window);
            let opens = windows.chain(breaks).map(|window| window.opens);
            latest = latest.min(opens.fold(self.last_change, f64::max));
        }
        Line::leaving(earliest, latest, route.driving_counts)
    }
}

/// The factor that brings every vehicle to the highest speed, if all roads are of one class.
pub fn common_haste(traffic: Option<&Traffic>) -> f64 {
    traffic.filter(|it| it.classes.is_none()).map_or(1.0, |it| highest(&it.speeds[0]))
}

/// Brings each road to the highest speed of its class, if there are classes.
pub fn hasten(roads: Roads, traffic: Option<&Traffic>, places: &[usize]) -> Roads {
    let Some(Traffic { speeds, classes: Some(classes) }) = traffic else { return roads };
    let factors = Vec::from_iter(speeds.iter().map(highest));
    roads.quicker(places.len(), |from, to| {
        factors[usize::from(classes.between(places[from], places[to]))]
    })
}

fn highest(speeds: &Speeds) -> f64 {
    speeds.factors.iter().copied().fold(0.0, f64::max)
}
