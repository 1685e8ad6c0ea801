//! Tells the scan of plain routes. The costs that it finds for them are exact.

use fearless_simd::{Simd, f64x4};

use super::{Plain, Tour};
use crate::routing::scan::{Detours, Insertion, Lateness, RouteView, RouteViews, Tariff};
use crate::search::{BestInsertion, Task};

#[inline]
pub fn probe(plain: &Plain, tours: &[Tour], among: &[usize], task: Task, best: &mut BestInsertion) {
    let Some(&any) = among.first() else { return };
    let (stop, rate) = (&plain.stops[task as usize], tours[any].rates.time);
    let lateness = match plain.is_timed {
        false => Lateness::Impossible,
        true if rate.is_infinite() => Lateness::Forbidden,
        true => Lateness::Priced { due: stop.segment.latest, rate },
    };
    let (roads, segment) = (&plain.geography.roads, stop.segment);
    let insertion = Insertion { roads, first: task, last: task, slowness: 1.0, segment, lateness };
    plain.scan.cheapest(&insertion, &Tours { plain, tours, demand: stop.demand }, among, best);
}

struct Tours<'t> {
    plain: &'t Plain,
    tours: &'t [Tour],
    demand: f64,
}

impl<'t> RouteViews<'t> for Tours<'t> {
    type Tariff = ByLength;

    #[inline(always)]
    fn view(&self, id: usize, bound: f64) -> Option<RouteView<'t, ByLength>> {
        let tour = &self.tours[id];
        let (track, base) = (&tour.track, tour.penalty_for(self.plain, self.demand));
        if base > 0.0 && base >= bound {
            return None;
        }
        let (gaps, late_rate) = (0..track.len() + 1, tour.rates.time);
        Some(RouteView { track, gaps, base, late_rate, tariff: ByLength })
    }
}

struct ByLength;

impl Tariff for ByLength {
    #[inline(always)]
    fn cost<S: Simd>(&self, detours: Detours<S>) -> f64x4<S> {
        detours.length
    }
}
