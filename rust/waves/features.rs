//! The features of the orders that could wait, which HOLD's price reads. So that they have no unit,
//! times are in gaps between waves, and costs in usual links: drives from an order to a partner.

use super::day::{Order, OrderTimes};
use super::forecast::Forecast;
use super::lookahead::Foresight;
use super::wave::Wave;
use super::{Searcher, WaveDay};
use crate::term::{Feature, Features};

/// An order's partners are the orders that could best come next to it. Features average so many.
const PARTNERS: usize = 3;
/// What a unit of waiting between two orders counts for, against one of driving (as in Vidal et
/// al., 2013).
const WAITING: f64 = 0.2;
/// A usual link is at least this part of the way to an order and back, and every cost is at least
/// the other part of a usual link. Formulas take logarithms, and orders may share an address.
const LEAST_LINK: f64 = 0.02;
const LEAST_COST: f64 = 0.15;
/// No time to spare counts for more waves than this.
const AMPLE: f64 = 12.0;
/// The clock is read once for so many orders.
const BETWEEN_LOOKS: usize = 200;
/// The work of judging two orders as partners.
pub const LINK: u64 = 10;

/// What has been found out about a wave, beyond the orders themselves.
pub struct Findings<'a> {
    pub forecasts: &'a [Forecast<'a>],
    /// For each open order, what it adds to the routes that must go.
    pub joining: Vec<f64>,
    pub foresight: Option<Foresight>,
    /// The features of the wave as a routing problem.
    pub features: Features,
}

/// Returns each open order that could wait with its features, and the cost of a usual link. If time
/// runs out, the last orders get none, and so go now.
pub fn order_features(
    current @ Wave { day, index: wave, open, .. }: Wave,
    found: &Findings,
    searcher: &mut Searcher,
) -> (Vec<(usize, Features)>, f64) {
    let orders: Vec<&Order> = open.iter().map(|&order| &day.orders[order]).collect();
    let may_wait: Vec<usize> = (0..open.len()).filter(|&at| orders[at].due > wave).collect();
    let mut ways = vec![];
    for &at in &may_wait {
        ways.push(Ways::of(current, orders[at], found, searcher));
        if ways.len() % BETWEEN_LOOKS == 0 && searcher.is_out_of_time() {
            break;
        }
    }

    let total = |of: fn(&Order) -> f64| orders.iter().map(|order| of(order)).sum::<f64>();
    let (driving, count) = (total(|order| order.alone.driving), may_wait.len() as f64);
    let nearest = ways.iter().map(|ways| ways.peers.min(ways.due)).sum::<f64>() / ways.len() as f64;
    let link = positive(nearest + LEAST_LINK * driving / open.len() as f64);
    let unit = link * positive(total(|order| order.alone.mileage) / driving);

    let (now, left) = (day.waves.times[wave], day.waves.times.len() - 1 - wave);
    let gap = (day.waves.times[wave + left] - now) / left as f64;
    let expected = found.forecasts.iter().map(|forecast| forecast.until(wave + 1).len() as f64);
    let mut shared = found.features.clone();
    shared.set(Feature::WavesLeft, left as f64);
    shared.set(Feature::Urgency, 1.0 - count / open.len() as f64);
    shared.set(Feature::Coming, expected.sum::<f64>() / found.forecasts.len() as f64 / count);
    shared.set(Feature::History, f64::from(!found.forecasts[0].is_echo()));

    let describe = |(&at, ways): (&usize, &Ways)| {
        let (order, mut features) = (orders[at], shared.clone());
        let OrderTimes { opens, closes, service, out } = order.timing;
        let joining = found.joining[at].clamp(0.0, order.alone.cost);
        // The forecast counts as one future more, in which it is even whether the order leaves.
        let (futures, leaves, foreseen) = (found.foresight.as_ref())
            .map_or((0.0, 0.0, 0.0), |seen| (seen.futures as f64, seen.leaves[at], seen.costs[at]));
        let costs = [
            (Feature::Later, ways.later / link),
            (Feature::Peers, ways.peers / link),
            (Feature::Due, ways.due / link),
            (Feature::Joining, joining / unit),
            (Feature::Alone, order.alone.cost / unit),
            (Feature::Foreseen, (foreseen / unit + ways.later / link) / (futures + 1.0)),
        ];
        let times = [
            (Feature::Dwell, service),
            (Feature::Early, opens - now - out),
            (Feature::Slack, closes - day.waves.times[wave + 1] - out),
            (Feature::Margin, closes - day.waves.times[order.due] - out),
        ];
        for (feature, cost) in costs {
            features.set(feature, cost + LEAST_COST);
        }
        for (feature, time) in times {
            features.set(feature, (time / gap).clamp(0.0, AMPLE));
        }
        features.set(Feature::Futures, futures);
        features.set(Feature::Leaves, (leaves + 0.5) / (futures + 1.0));
        features.set(Feature::Bulk, bulk(day, open[at]));
        features.set(Feature::Chances, (order.due - wave) as f64);
        (open[at], features)
    };
    (may_wait.iter().zip(&ways).map(describe).collect(), unit)
}

/// Replaces 0 and NaN by 1, so that a value can be divided by.
fn positive(value: f64) -> f64 {
    if value.is_normal() { value } else { 1.0 }
}

/// Returns the part of the largest vehicle that an order fills, in its fullest dimension.
fn bulk(day: &WaveDay, order: usize) -> f64 {
    let (stop, fleet) = (day.first_stop(order), &day.waves.instance.vehicles);
    let part = |dimension: usize| {
        let room = fleet.iter().map(|vehicle| vehicle.capacity[dimension]).fold(0.0, f64::max);
        stop.demand[dimension].max(stop.pickup[dimension]) / room
    };
    (0..stop.demand.len()).map(part).fold(0.0, f64::max).min(1.0)
}

/// The mean driving time from an order to its best partners: among the orders still to come, the
/// open ones that could wait too, and those that are due.
struct Ways {
    later: f64,
    peers: f64,
    due: f64,
}

impl Ways {
    fn of(wave: Wave, order: &Order, found: &Findings, searcher: &mut Searcher) -> Self {
        let Wave { day, index: wave, open, .. } = wave;
        let arcs = &day.arcs;
        let [mut peers, mut due] = [Partners::new(order); 2];
        let others = open.iter().map(|&at| &day.orders[at]);
        for other in others.filter(|other| other.stops[0] != order.stops[0]) {
            let (partners, leaves) =
                if other.due > wave { (&mut peers, wave + 1) } else { (&mut due, wave) };
            let (here, there) = (order.place, other.place);
            let drive = |back| if back { arcs.drive(there, here) } else { arcs.drive(here, there) };
            partners.meet(day.waves.times[leaves], other.timing, |back| drive(back)[1]);
        }
        let mut later = 0.0;
        for forecast in found.forecasts {
            let (mut partners, anchor) = (Partners::new(order), forecast.anchor(order.place));
            let arrivals = forecast.until(order.due);
            for arrival in arrivals.iter().filter(|a| a.place != order.place || !forecast.is_echo())
            {
                let drive = |back| forecast.drive(anchor, arrival.place, back)[1];
                partners.meet(day.waves.times[arrival.wave], arrival.timing, drive);
            }
            later += partners.mean() / found.forecasts.len() as f64;
            searcher.work += LINK * arrivals.len() as u64;
        }
        searcher.work += LINK * open.len() as u64;
        Self { later, peers: peers.mean(), due: due.mean() }
    }
}

/// The best links of one order so far, in order. The depot stands in for those that it lacks.
#[derive(Clone, Copy)]
struct Partners {
    timing: OrderTimes,
    links: [f64; PARTNERS],
}

impl Partners {
    fn new(order: &Order) -> Self {
        Self { timing: order.timing, links: [order.alone.driving / 2.0; PARTNERS] }
    }

    /// Counts another order as a partner on a route that leaves at `departure`. `drive` gives the
    /// time to the other order, or with `true` back from it.
    #[inline]
    fn meet(&mut self, departure: f64, other: OrderTimes, drive: impl Fn(bool) -> f64) {
        let link = |first: OrderTimes, second: OrderTimes, drive: f64| {
            let arrival = first.opens.max(departure + first.out) + first.service + drive;
            let wait = (second.opens - first.closes - first.service - drive).max(0.0);
            if arrival <= second.closes { drive + WAITING * wait } else { f64::INFINITY }
        };
        let there = drive(false);
        // The way back is about as long, and dearer to look up.
        if there < 2.0 * self.links[PARTNERS - 1] {
            let mut new =
                link(self.timing, other, there).min(link(other, self.timing, drive(true)));
            for known in &mut self.links {
                (*known, new) = (known.min(new), known.max(new));
            }
        }
    }

    fn mean(&self) -> f64 {
        self.links.iter().sum::<f64>() / PARTNERS as f64
    }
}
