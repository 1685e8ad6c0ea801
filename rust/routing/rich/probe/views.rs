//! What the scan is told of rich routes. No gap costs less than it finds, where roads are sensible.

use fearless_simd::{Simd, f64x4, prelude::*};

use crate::routing::rich::Rich;
use crate::routing::rich::goods::Room;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::rules::{Demand, Rule};
use crate::routing::rich::tour::Tour;
use crate::routing::scan::{Detours, Insertion, Lateness, RouteView, RouteViews, Tariff};
use crate::routing::segment::{Segment, smaller};
use crate::routing::{Sum, Sums};
use crate::search::Task;

/// The rate of what is forbidden, since infinity times 0 is no number. Even a hair of it costs more
/// than `AFFORDABLE`, which no real cost reaches.
const PROHIBITIVE: f64 = 1e200;
pub const AFFORDABLE: f64 = 1e150;

/// One stop, or two that stay together, on their way into some tours that drive alike.
#[derive(Clone, Copy)]
pub struct NewStops<'t> {
    rich: &'t Rich,
    tours: &'t [Tour],
    pub insertion: Insertion<'t>,
    task: Task,
    /// What it adds wherever it goes.
    pub tally: Sums,
    /// Where loads rise: which room it needs in a gap, and how much.
    room: Option<Room>,
    need: f64,
    /// Whether the task's fee counts here. A pair's counts with its pickup.
    pub pays_fee: bool,
}

impl<'t> NewStops<'t> {
    /// Describes the stops for tours that drive as `like` does. It returns `None` if the second
    /// stop cannot follow the first.
    #[inline(always)]
    pub fn of(
        rich: &'t Rich,
        (tours, like): (&'t [Tour], usize),
        task: Task,
        (first, second): (u32, Option<u32>),
    ) -> Option<Self> {
        let (kind, rate) = (tours[like].kind(rich), tours[like].summary.rates.time);
        let mut tally = kind.counting(rich, Sums::default(), first);
        let mut segment = kind.stop(rich, first);
        if let Some(second) = second {
            let driven = kind.leg(rich, first, second);
            tally = kind.counting(rich, tally, second);
            tally.drive(driven);
            segment = segment.spend(driven.time).then(kind.stop(rich, second));
            (driven.length.is_finite() && (segment.warp == 0.0 || rate.is_finite()))
                .then_some(())?;
        }
        // Those of the tour that takes it count.
        tally[Sum::Fees] = 0.0;
        let lateness = match rich.nodes[first].due {
            _ if !rich.rules.ask(Demand::Times) => Lateness::Impossible,
            Some((due, rate)) => Lateness::Priced { due, rate },
            None if rate.is_infinite() && !rich.rules.has(Rule::Lateness) => Lateness::Forbidden,
            None => Lateness::Priced { due: segment.latest, rate: smaller(rate, PROHIBITIVE) },
        };
        let (roads, slowness) = (kind.roads(rich), kind.vehicle.slowness);
        let insertion =
            Insertion { roads, first, last: second.unwrap_or(first), slowness, segment, lateness };
        Some(Self { rich, tours, insertion, task, tally, room: None, need: 0.0, pays_fee: true })
    }

    #[inline(always)]
    pub fn needing(self, room: Room) -> Self {
        Self { room: Some(room), need: room.need(self.rich.nodes.goods(self.task)[0]), ..self }
    }

    /// Whether the tour may take these stops, by the limits that do not depend on the detour.
    #[inline(always)]
    fn is_welcome(&self, tour: &Tour, kind: &Kind) -> bool {
        let at_stops =
            (tour.summary.tally + self.tally).with(Sum::Distance, 0.0).with(Sum::Driving, 0.0);
        let is_allowed = kind.may_visit(self.insertion.first) & kind.may_visit(self.insertion.last);
        is_allowed & !tour.summary.is_shut & at_stops.are_within(&kind.vehicle.limits)
    }
}

impl<'t> RouteViews<'t> for NewStops<'t> {
    type Tariff = Costs<'t>;

    #[inline(always)]
    fn view(&self, id: usize, bound: f64) -> Option<RouteView<'t, Costs<'t>>> {
        let (rich, tour) = (self.rich, &self.tours[id]);
        let (kind, summary, Segment { busy, warp, .. }) =
            (tour.kind(rich), &tour.summary, self.insertion.segment);
        let (rates, margins, vehicle) = (summary.rates, &summary.margins, &kind.vehicle);
        self.is_welcome(tour, kind).then_some(())?;
        let mut base = margins.entry + kind.added_cost(&summary.tally, &self.tally);
        if self.pays_fee {
            base += kind.fee(rich, self.task);
        }
        // Where loads rise, the rooms say more than the totals, and a penalty must not count twice.
        if !rich.rules.ask(Demand::RisingLoads)
            || rates.load.is_infinite() && kind.reloads.is_empty()
        {
            let overload = tour.cargo.overload_in_all(rich, kind, self.task);
            base += if overload > 0.0 { overload * rates.load } else { 0.0 };
        }
        base += if warp > 0.0 { warp * rates.time } else { 0.0 };
        if base > 0.0 && base >= bound {
            return None;
        }
        let time_rate = smaller(rates.time, PROHIBITIVE);
        let (rooms, load_rate) = match self.room {
            None => (&[][..], 0.0),
            Some(room) if room.cuts() => (tour.cargo.rooms(room), PROHIBITIVE),
            Some(room) => {
                (tour.cargo.rooms(room), smaller(rates.load * rich.load_weights[0], PROHIBITIVE))
            }
        };
        let tariff = Costs {
            per_length: vehicle.prices[Sum::Distance],
            most_length: vehicle.limits[Sum::Distance]
                - summary.tally[Sum::Distance]
                - self.tally[Sum::Distance],
            time_counts: kind.duration_counts || vehicle.prices[Sum::Driving] > 0.0,
            drives: if tour.moments.drives.is_empty() {
                &tour.drives
            } else {
                &tour.moments.drives
            },
            pace: kind.pace,
            per_time: vehicle.prices[Sum::Driving],
            beyond: [
                (margins.waiting - (busy + warp), margins.per_duration),
                (margins.spare_time - (busy + warp), time_rate),
            ],
            rooms,
            need: self.need,
            load_rate,
        };
        let gaps = tour
            .cargo
            .mixes
            .gaps_for(rich.nodes[self.task].mix, summary.locked..tour.track.len() + 1);
        let late_rate = if rich.rules.has(Rule::Lateness) {
            smaller(margins.late_rate, time_rate)
        } else {
            time_rate
        };
        Some(RouteView { track: &tour.track, gaps, base, late_rate, tariff })
    }
}

pub struct Costs<'t> {
    per_length: f64,
    most_length: f64,
    time_counts: bool,
    drives: &'t [f64],
    pace: f64,
    per_time: f64,
    /// Delays that are free, each with what a unit beyond it costs.
    beyond: [(f64, f64); 2],
    rooms: &'t [f64],
    need: f64,
    load_rate: f64,
}

impl Tariff for Costs<'_> {
    #[inline(always)]
    fn cost<S: Simd>(&self, detours: Detours<S>) -> f64x4<S> {
        let (simd, length) = (detours.length.simd, detours.length);
        let mut cost = length * self.per_length;
        if self.time_counts {
            let is_paced = self.drives.is_empty();
            let delay = if is_paced {
                length * self.pace
            } else {
                detours.drives - detours.of(self.drives)
            };
            cost += delay * self.per_time;
            for (free, rate) in self.beyond {
                cost += (delay - free).max(0.0) * rate;
            }
        }
        if !self.rooms.is_empty() {
            cost +=
                (f64x4::splat(simd, self.need) - detours.of(self.rooms)).max(0.0) * self.load_rate;
        }
        length.simd_gt(self.most_length).select(f64x4::splat(simd, f64::INFINITY), cost)
    }
}
