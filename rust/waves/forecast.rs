//! The orders still to come, as one past day had them, and the roads between those and today's.
//!
//! No matrix holds both days. So each of today's places takes the roads of the past day's nearest
//! place, and the straight line makes up the difference. For a customer who was there on both days,
//! that is exact.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::WaveDay;
use super::arcs::{ArcLookup, Drive, Point, line};
use super::day::{Order, OrderTimes};
use crate::search::Random;

/// No day has more orders, so a forecast without a history stops at so many.
const MOST_ECHOES: usize = 5000;

pub struct Forecast<'a> {
    pub today: &'a WaveDay,
    /// The day whose orders are expected again: a past one, or without a history today.
    pub source: &'a WaveDay,
    /// The expected orders, sorted by their waves.
    pub arrivals: Vec<Arrival>,
    /// Where today's depots and open orders are on the source's map.
    anchors: FxHashMap<usize, Anchor>,
    /// The length and the time that today's roads take for a unit of straight line.
    stretch: Drive,
}

/// An order of the source, as it comes in for a later wave.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub order: usize,
    pub place: usize,
    pub wave: usize,
    /// How much later its windows are than in the source.
    pub shift: f64,
    pub timing: OrderTimes,
}

/// One of today's places on the source's map: at one of its places, near one, or just a point if
/// the source's roads are of no use.
#[derive(Clone, Copy)]
pub enum Anchor {
    At(usize),
    Near(usize, Point),
    Anywhere(Point),
}

impl<'a> Forecast<'a> {
    /// Expects the orders that came in after `wave` on a past day. Of today, it looks only at the
    /// `open` orders and the depots.
    pub fn from_past(today: &'a WaveDay, wave: usize, open: &[usize], past: &'a WaveDay) -> Self {
        let places = places_of(today, open);
        let (stretch, has_our_roads) =
            (stretch(today, &places), share_roads(&today.arcs, &past.arcs));
        let (points, depots) = (&past.arcs.points, places_of(past, &[]));
        let arrival = |(at, order): (usize, &Order)| {
            let mut arrival = Arrival::of(past, at, order.known, 0.0);
            if !has_our_roads {
                let lines = depots.iter().map(|&depot| line(points[depot], points[order.place]));
                arrival.timing.out = stretch[1] * lines.reduce(f64::min).unwrap_or(0.0);
            }
            let is_later = (wave + 1..today.waves.times.len()).contains(&order.known);
            (is_later && (order.last.is_some() || !has_our_roads)).then_some(arrival)
        };
        let mut arrivals: Vec<_> = past.orders.iter().enumerate().filter_map(arrival).collect();
        arrivals.sort_by_key(|arrival| arrival.wave);
        let anchors = places.iter().copied().zip(anchors(today, &places, past)).collect();
        Self { today, source: past, arrivals, anchors, stretch }
    }

    /// Expects each later wave to bring what this one has, for want of a history: either with the
    /// same windows, or with windows that move on with the waves.
    pub fn echo(today: &'a WaveDay, wave: usize, open: &[usize], moves_on: bool) -> Self {
        let newest = open.iter().map(|&order| today.orders[order].known).max();
        let is_new = |&&at: &&usize| Some(today.orders[at].known) == newest;
        let again = |later: usize| {
            let shift =
                if moves_on { today.waves.times[later] - today.waves.times[wave] } else { 0.0 };
            let new = open.iter().filter(is_new).filter(move |&&at| {
                let order = &today.orders[at];
                order.last.is_some_and(|last| moves_on || last >= later)
            });
            new.map(move |&at| Arrival::of(today, at, later, shift))
        };
        let arrivals =
            (wave + 1..today.waves.times.len()).flat_map(again).take(MOST_ECHOES).collect();
        let anchors = places_of(today, open).into_iter().map(|at| (at, Anchor::At(at))).collect();
        Self { today, source: today, arrivals, anchors, stretch: [0.0; 2] }
    }

    pub fn is_echo(&self) -> bool {
        std::ptr::eq(self.today, self.source)
    }

    /// Returns the arrivals up to and including a wave.
    pub fn until(&self, wave: usize) -> &[Arrival] {
        &self.arrivals[..self.arrivals.partition_point(|arrival| arrival.wave <= wave)]
    }

    pub fn anchor(&self, place: usize) -> Anchor {
        self.anchors[&place]
    }

    /// Returns the drive from one of today's places to one of the source's, or `back`.
    #[inline]
    pub fn drive(&self, ours: Anchor, theirs: usize, back: bool) -> Drive {
        let arcs = &self.source.arcs;
        let road = |at| if back { arcs.drive(theirs, at) } else { arcs.drive(at, theirs) };
        match ours {
            Anchor::At(at) => road(at),
            Anchor::Anywhere(point) => self.stretch.map(|by| by * line(point, arcs.points[theirs])),
            Anchor::Near(at, point) => {
                let [direct, anchored] =
                    [point, arcs.points[at]].map(|p| line(p, arcs.points[theirs]));
                let road = road(at);
                [0, 1].map(|part| {
                    let by = self.stretch[part];
                    (road[part] + by * (direct - anchored)).max(0.5 * by * direct)
                })
            }
        }
    }

    /// Returns the drive between two of the source's places, as today's vehicles would make it.
    pub fn drive_among(&self, from: usize, to: usize) -> Drive {
        let arcs = &self.source.arcs;
        if self.is_echo() || share_roads(&self.today.arcs, arcs) {
            return arcs.drive(from, to);
        }
        self.drive(Anchor::Anywhere(arcs.points[from]), to, false)
    }
}

impl Arrival {
    fn of(source: &WaveDay, order: usize, wave: usize, shift: f64) -> Self {
        let (place, usual) = (source.orders[order].place, source.orders[order].timing);
        let timing =
            OrderTimes { opens: usual.opens + shift, closes: usual.closes + shift, ..usual };
        Self { order, place, wave, shift, timing }
    }
}

/// Has the orders take each other's places, which gives more scenarios than there are past days.
pub fn reshuffle(arrivals: &mut [Arrival], rng: &mut Random) {
    let mut places: Vec<usize> = arrivals.iter().map(|arrival| arrival.place).collect();
    rng.shuffle(&mut places);
    arrivals.iter_mut().zip(places).for_each(|(arrival, place)| arrival.place = place);
}

/// Returns the places of the depots, and then those of these orders.
fn places_of(day: &WaveDay, orders: &[usize]) -> Vec<usize> {
    let stops = &day.waves.instance.stops;
    let mut depots: Vec<usize> = (day.waves.instance.vehicles.iter())
        .flat_map(|v| v.reloads.iter().map(|&at| stops[at].place).chain(v.start).chain(v.end))
        .collect();
    depots.sort_unstable();
    depots.dedup();
    depots.into_iter().chain(day.stops_of(orders).iter().map(|&at| stops[at].place)).collect()
}

/// Whether the past day's own roads are the best guess at today's.
fn share_roads(today: &ArcLookup, past: &ArcLookup) -> bool {
    today.has_roads() && past.has_roads() || today.points.is_empty() || past.points.is_empty()
}

/// Finds today's `places` on a past day's map. Without coordinates, a place is known by its roads to
/// the depot and back.
fn anchors(today: &WaveDay, places: &[usize], past: &WaveDay) -> Vec<Anchor> {
    let (ours, theirs) = (&today.arcs, &past.arcs);
    if !share_roads(ours, theirs) {
        return places.iter().map(|&place| Anchor::Anywhere(ours.points[place])).collect();
    }
    let has_points = !ours.points.is_empty() && !theirs.points.is_empty();
    let point = |arcs: &ArcLookup, depot: usize, place: usize| match has_points {
        true => arcs.points[place],
        false => {
            [arcs.drive(depot, place)[0], arcs.drive(place, depot)[0], 0.0].map(|x| x.min(1e100))
        }
    };
    let known = places_of(past, &Vec::from_iter(0..past.orders.len()));
    let labelled = known.iter().map(|&at| GeomWithData::new(point(theirs, known[0], at), at));
    let tree = RTree::bulk_load(labelled.collect());
    let anchor = |&place: &usize| {
        let here = point(ours, places[0], place);
        match tree.nearest_neighbor(&here) {
            Some(near) if has_points && *near.geom() != here => Anchor::Near(near.data, here),
            near => Anchor::At(near.map_or(0, |near| near.data)),
        }
    };
    places.iter().map(anchor).collect()
}

/// Measures the length and the time for a unit of straight line, from each place to the next.
fn stretch(day: &WaveDay, places: &[usize]) -> Drive {
    let (mut sums, mut lines) = ([0.0; 2], 0.0);
    for arc in places.windows(2).filter(|_| !day.arcs.points.is_empty()) {
        let [length, time] = day.arcs.drive(arc[0], arc[1]);
        if (length + time).is_finite() {
            sums = [sums[0] + length, sums[1] + time];
            lines += line(day.arcs.points[arc[0]], day.arcs.points[arc[1]]);
        }
    }
    let speed = day.waves.instance.map.speed;
    if lines > 0.0 { sums.map(|sum| sum / lines) } else { [1.0, 1.0 / speed] }
}
