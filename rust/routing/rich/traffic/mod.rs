//! Speeds that change with the clock.
//!
//! The roads hold each arc's time at the highest speed of its class, so the segments and the scan
//! are lower bounds as they are. A drive here is an amount of that time.

mod clock;
mod hurry;
mod line;
mod moments;
mod timing;

pub use hurry::hurried_end;
pub use moments::Moments;
pub use timing::{Timing, best_timing};

use std::sync::Arc;

use crate::routing::roads::Roads;
use crate::routing::{Classes, Speeds, Traffic};
use clock::Clock;

pub struct Clocks {
    of_classes: Arc<[Clock]>,
    /// By nodes.
    classes: Option<Classes>,
    last_change: f64,
}

impl Clocks {
    /// Node `i` is at `places[i]`.
    pub fn new(traffic: &Traffic, places: &[usize]) -> Self {
        let changes = traffic.speeds.iter().flat_map(|speeds| speeds.changes.last());
        Self {
            of_classes: traffic.speeds.iter().map(|it| Clock::new(it, highest(it))).collect(),
            classes: traffic.classes.as_ref().map(|classes| classes.among(places)),
            last_change: changes.copied().fold(f64::MIN, f64::max),
        }
    }

    pub fn among(&self, nodes: &[u32]) -> Self {
        let nodes = Vec::from_iter(nodes.iter().map(|&node| node as usize));
        let classes = self.classes.as_ref().map(|classes| classes.among(&nodes));
        Self { of_classes: self.of_classes.clone(), classes, ..*self }
    }

    #[inline(always)]
    fn between(&self, from: u32, to: u32) -> &Clock {
        let class = self.classes.as_ref().map_or(0, |all| all.between(from as usize, to as usize));
        &self.of_classes[usize::from(class)]
    }
}

/// Where all roads are of one class, it is the vehicles that are made quicker, by this factor.
pub fn common_haste(traffic: Option<&Traffic>) -> f64 {
    traffic.filter(|it| it.classes.is_none()).map_or(1.0, |it| highest(&it.speeds[0]))
}

/// And else the roads.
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
