//! The features of a routing problem. They are rough, since a sample stands for the customers.

use super::roads::Roads;
use super::typical::{self, finite_mean as mean};
use super::{Instance, Role, Stop, Sum, Vehicle};
use crate::term::{Feature, Features};

/// The most customers, and the most depots, that are sampled to describe the map.
const SAMPLE: usize = 32;

pub fn of(instance: &Instance) -> Features {
    let fleet: Vec<&Vehicle> = instance.vehicles.iter().filter(|kind| kind.count > 0).collect();
    let is_customer = |stop: &&Stop| stop.role != Role::Reload;
    let customers: Vec<&Stop> = instance.stops.iter().filter(is_customer).collect();
    let by_smallness = |a: &&&Vehicle, b: &&&Vehicle| {
        smallness(a).partial_cmp(&smallness(b)).unwrap_or(std::cmp::Ordering::Equal)
    };
    let (Some(&van), false) = (fleet.iter().min_by(by_smallness), customers.is_empty()) else {
        return Features::default();
    };
    let [lengths, drives] = Area::of(instance, &fleet, &customers);
    // One order that fits no vehicle would upset every mean.
    let largest = fleet.iter().map(|kind| kind.capacity[0]).fold(0.0, f64::max);
    let orders: Vec<&Stop> = customers.iter().copied().filter(|s| s.demand[0] <= largest).collect();
    let stops = stops_on_a_route(van, &orders, &drives);
    let any = |is_so: &dyn Fn(&Vehicle) -> bool| fleet.iter().any(|v| is_so(v));
    let driving = van.prices[Sum::Distance] * lengths.route(stops)
        + van.price_of_time() * drives.route(stops);
    // The goods of pairs stay on board at a reload.
    let has_singles = customers.iter().any(|stop| stop.role == Role::Single);
    let mut picky: Vec<&[bool]> = fleet.iter().filter_map(|kind| kind.serves.as_deref()).collect();
    picky.sort_unstable_by_key(|may| may.as_ptr());
    picky.dedup_by_key(|may| may.as_ptr());
    let is_refused = |&at: &usize| picky.iter().any(|may| !may[at]);
    let prices =
        |kind: &Vehicle| (kind.fixed_cost, kind.prices[Sum::Distance], kind.prices[Sum::Driving]);
    let has_shift = |kind: &Vehicle| {
        !kind.breaks.is_empty() || kind.duration.price > 0.0 || kind.duration.limit.is_finite()
    };
    Features::from_iter([
        (Feature::Stops, stops),
        (Feature::Windows, closed_part(van, &orders)),
        (Feature::Remoteness, share(lengths.to_depot, lengths.across)),
        (Feature::FixedShare, share(van.fixed_cost, driving)),
        (Feature::Fullness, fullness(&fleet, &orders, &drives)),
        (Feature::OneWay, f64::from(lengths.is_one_way)),
        (
            Feature::Types,
            f64::from(any(&|kind| *van != Vehicle { count: van.count, ..kind.clone() })),
        ),
        (Feature::MixedCosts, f64::from(any(&|kind| prices(kind) != prices(van)))),
        (Feature::Skills, mean((0..instance.stops.len()).map(|at| f64::from(is_refused(&at))))),
        (Feature::Shifts, f64::from(any(&has_shift))),
        (Feature::Prizes, mean(customers.iter().map(|stop| f64::from(stop.prize.is_some())))),
        (Feature::Soft, mean(customers.iter().map(|stop| f64::from(stop.late_cost.is_some())))),
        (Feature::Reloads, f64::from(has_singles && any(&|kind| !kind.reloads.is_empty()))),
    ])
}

/// Ranks vehicles, so that the smallest can stand for the fleet. The ranking covers all that is
/// read of that vehicle, so ties do not matter.
fn smallness(van: &Vehicle) -> [f64; 6] {
    [
        van.capacity[0],
        van.fixed_cost,
        van.prices[Sum::Distance],
        van.price_of_time(),
        hours(van),
        van.limits[Sum::Stops],
    ]
}

/// The mean ways from a customer to the nearest depot, to any other customer, and to the nearest.
struct Area {
    to_depot: f64,
    across: f64,
    link: f64,
    is_one_way: bool,
}

impl Area {
    /// Measures the area by length, and by time. Missing roads do not count.
    fn of(instance: &Instance, fleet: &[&Vehicle], customers: &[&Stop]) -> [Self; 2] {
        let mut depots: Vec<usize> = fleet.iter().filter_map(|v| v.start.or(v.end)).collect();
        depots.sort_unstable();
        depots.dedup();
        depots.truncate(SAMPLE);
        let sample = customers.iter().step_by(customers.len().div_ceil(SAMPLE));
        let places: Vec<usize> = sample.map(|stop| stop.place).chain(depots.clone()).collect();
        let (roads, count) = (Roads::new(&instance.map, &places), places.len() - depots.len());
        let (sample, depots) = (0..count as u32, count as u32..places.len() as u32);
        let area = |arc: &dyn Fn(u32, u32) -> f64| {
            let to_others = |a| sample.clone().filter(move |&b| a != b).map(move |b| arc(a, b));
            let from_depots = |a| depots.clone().map(move |depot| arc(depot, a));
            let nearest = typical::mean(sample.clone().map(|a| least(to_others(a))));
            Self {
                to_depot: typical::mean(sample.clone().map(|a| least(from_depots(a)))),
                across: typical::mean(sample.clone().flat_map(to_others)),
                // Customers lie closer together than a sample of them does.
                link: nearest * (count as f64 / customers.len() as f64).sqrt(),
                is_one_way: (0..depots.end).any(|a| (0..a).any(|b| arc(a, b) != arc(b, a))),
            }
        };
        [area(&|a, b| roads.length(a, b)), area(&|a, b| roads.time(a, b, roads.length(a, b)))]
    }

    fn route(&self, stops: f64) -> f64 {
        2.0 * self.to_depot + 1.5 * self.link * stops
    }
}

fn stops_on_a_route(van: &Vehicle, orders: &[&Stop], drives: &Area) -> f64 {
    let by_load = van.capacity[0] / mean(orders.iter().map(|order| order.demand[0]));
    let by_time = (hours(van) - 2.0 * drives.to_depot) / turn(orders, drives);
    least([by_load, by_time, van.limits[Sum::Stops], orders.len() as f64].into_iter()).max(1.0)
}

/// The time from one stop to the next.
fn turn(orders: &[&Stop], drives: &Area) -> f64 {
    mean(orders.iter().map(|order| order.handling.service + order.handling.setup))
        + 2.0 * drives.link
}

fn hours(van: &Vehicle) -> f64 {
    let breaks: f64 = van.breaks.iter().map(|pause| pause.length).sum();
    (van.shift.closes - van.shift.opens).min(van.duration.limit) - breaks
}

fn closed_part(van: &Vehicle, orders: &[&Stop]) -> f64 {
    let windows = || orders.iter().flat_map(|order| &order.windows);
    let ends = windows().map(|window| window.closes).filter(|end| end.is_finite());
    let Some(last) = ends.reduce(f64::max) else { return 0.0 };
    let day = (last - least(windows().map(|window| window.opens))).min(2.0 * hours(van));
    let open = |order: &&Stop| order.windows.iter().map(|w| w.closes - w.opens).sum::<f64>();
    if day > 0.0 {
        1.0 - mean(orders.iter().map(|order| (open(order) / day).min(1.0)))
    } else {
        1.0
    }
}

/// Returns 0 if the fleet has plenty of room and time, and up to 1 if it has too little.
fn fullness(fleet: &[&Vehicle], orders: &[&Stop], drives: &Area) -> f64 {
    let required: Vec<&Stop> = orders.iter().copied().filter(|o| o.prize.is_none()).collect();
    let load: f64 = required.iter().map(|order| order.demand[0]).sum();
    let total = |each: &dyn Fn(&Vehicle) -> f64| {
        let mut amounts: Vec<f64> = fleet.iter().map(|van| van.count as f64 * each(van)).collect();
        // Summed in an order that is not the fleet's.
        amounts.sort_by(f64::total_cmp);
        amounts.iter().sum::<f64>()
    };
    let room = total(&|van| if van.reloads.is_empty() { van.capacity[0] } else { f64::INFINITY });
    let time = total(&|van| (hours(van) - drives.to_depot).max(0.0));
    let used = share(load, room).max(share(required.len() as f64 * turn(&required, drives), time));
    // At a share of a half, need equals supply.
    ((used - 0.4) / 0.15).clamp(0.0, 1.0)
}

fn share(part: f64, rest: f64) -> f64 {
    if part > 0.0 && part.is_finite() { part / (part + rest) } else { 0.0 }
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}
