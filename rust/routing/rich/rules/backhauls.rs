//! The rule that a trip makes its deliveries before it collects goods for the depot.

use std::ops::{BitOr, Range};

use crate::routing::rich::Rich;
use crate::routing::rich::goods::Reload;
use crate::routing::scan::copy;
use crate::routing::{Backhauls, Role, Stop};

/// Whether some stops deliver goods from the depot, and whether they collect goods for it.
#[derive(Clone, Copy, Default)]
pub struct Mix {
    pub delivers: bool,
    pub collects: bool,
}

/// What a route's trips do on either side of each gap. It is empty where any order is allowed.
#[derive(Default)]
pub struct Mixes {
    around: Vec<(Mix, Mix)>,
    /// For a vehicle that never reloads: the gap before the first stop that collects, and the gap
    /// after the last that delivers.
    turn: Option<(usize, usize)>,
}

impl Mix {
    pub fn of(stop: &Stop) -> Self {
        let counts = stop.role == Role::Single && !stop.is_leftover;
        let any = |amounts: &[f64]| counts && amounts.iter().any(|&x| x > 0.0);
        Self { delivers: any(&stop.demand), collects: any(&stop.pickup) }
    }
}

impl BitOr for Mix {
    type Output = Mix;

    fn bitor(self, other: Mix) -> Mix {
        Mix { delivers: self.delivers | other.delivers, collects: self.collects | other.collects }
    }
}

impl Mixes {
    pub fn copy(&mut self, other: &Self) {
        copy(&mut self.around, &other.around);
        self.turn = other.turn;
    }

    /// Takes in a route, and says whether it keeps the rule.
    #[must_use]
    pub fn lay(&mut self, rich: &Rich, route: &[u32], may_reload: bool) -> bool {
        if rich.backhauls == Backhauls::Mixed {
            return true;
        }
        let first = route.iter().position(|&node| rich.nodes[node].mix.collects);
        let last = route.iter().rposition(|&node| rich.nodes[node].mix.delivers);
        self.turn =
            (!may_reload).then(|| (first.unwrap_or(route.len()), last.map_or(0, |at| at + 1)));
        self.around.clear();
        self.around.resize(route.len() + 1, Default::default());
        rich.nodes.trips(route).all(|trip| {
            let stops = *trip.start()..*trip.end();
            for stop in stops.clone() {
                self.around[stop + 1].0 = self.around[stop].0 | rich.nodes[route[stop]].mix;
            }
            stops.rev().all(|stop| {
                let (own, after) = (rich.nodes[route[stop]].mix, self.around[stop + 1].1);
                self.around[stop].1 = own | after;
                in_order(rich.backhauls, self.around[stop].0, own, after)
            })
        })
    }

    /// Narrows the gaps for a stop to those that the rule does not forbid at a glance.
    #[inline(always)]
    pub fn gaps_for(&self, mix: Mix, gaps: Range<usize>) -> Range<usize> {
        let Some((first_collection, last_delivery)) = self.turn else { return gaps };
        let start = if mix.collects { gaps.start.max(last_delivery) } else { gaps.start };
        start..if mix.delivers { first_collection + 1 } else { gaps.end }
    }

    /// Whether `node` may go into `gap`, perhaps with a new reload beside it.
    pub fn allow(&self, rich: &Rich, gap: usize, node: u32, reload: Reload) -> bool {
        let (own, none) = (rich.nodes[node].mix, Mix::default());
        let allows = |before, own, after| in_order(rich.backhauls, before, own, after);
        self.around.get(gap).is_none_or(|&(before, after)| match reload {
            Reload::Nowhere => allows(before, own, after),
            Reload::Before => allows(none, own, after),
            Reload::After => allows(before, own, none) && allows(none, none, after),
        })
    }
}

/// Whether a trip keeps the rule, if its stops before one stop do so, and those after it too.
fn in_order(backhauls: Backhauls, before: Mix, own: Mix, after: Mix) -> bool {
    let all = before | own | after;
    let is_early = before.collects & (own | after).delivers | own.collects & after.delivers;
    !is_early && (backhauls != Backhauls::Strict || all.delivers || !all.collects)
}
