//! Routing with mixed fleets and every built-in rule.
//!
//! The nodes are the tasks, then the locked customers, then the depots. A position is judged in
//! constant time with each customer's windows merged into one and no breaks. Where that is not the
//! whole truth it gives a lower bound, and only a position that could still win is priced in full.

mod clock;
mod schedule;
mod trip;

use std::sync::Arc;

use super::geography::{Geography, Timing};
use super::roads::{Roads, lenient};
use super::{Customer, Instance, Rule, Vehicle};
use crate::search::{Bid, Domain, Features, Guide, Place, Sequence, Splice, Task};
use trip::Trip;

pub struct Rich {
    /// For each node that is a customer.
    stops: Vec<Stop>,
    kinds: Vec<Kind>,
    rule: Option<Arc<dyn Rule>>,
    tasks: usize,
    geography: Geography,
    importance: Vec<u128>,
    link_rate: f64,
    /// From each task to the nearest end of a route.
    homeward: Vec<f64>,
    /// Whether constant-time judgements are the whole truth.
    is_simple: bool,
}

struct Stop {
    index: usize,
    customer: Customer,
    /// From the first window's opening to the last moment that service may start.
    opens: f64,
    closes: f64,
}

/// A vehicle whose places and locked customers are nodes, and whose limits are lenient.
struct Kind {
    vehicle: Vehicle,
    start: u32,
    end: Option<u32>,
    locked: Vec<u32>,
    /// Whether a route's duration has a limit or a price.
    duration_counts: bool,
}

impl Rich {
    /// `free` lists the customers that are tasks.
    pub fn new(instance: &Instance, free: &[usize]) -> Self {
        let locked = instance.vehicles.iter().flat_map(|vehicle| &vehicle.locked);
        let stops: Vec<_> = free.iter().chain(locked).map(|&at| Stop::new(instance, at)).collect();
        let mut places: Vec<usize> = stops.iter().map(|stop| stop.customer.place).collect();
        let mut depot_node = |place: usize| {
            let known = places[stops.len()..].iter().position(|&other| other == place);
            let node = known.map_or(places.len(), |at| stops.len() + at);
            places.extend(known.is_none().then_some(place));
            node as u32
        };
        let mut next_locked = free.len() as u32..;
        let kinds: Vec<_> = (instance.vehicles.iter())
            .map(|vehicle| Kind {
                start: depot_node(vehicle.start),
                end: vehicle.end.map(&mut depot_node),
                locked: next_locked.by_ref().take(vehicle.locked.len()).collect(),
                duration_counts: vehicle.max_duration.is_finite() || vehicle.time_cost > 0.0,
                vehicle: with_lenient_limits(vehicle.clone()),
            })
            .collect();

        let roads = Roads::new(&instance.map, &places);
        let task = |(task, Stop { customer, opens, closes, .. }): (Task, &Stop)| {
            let from_depots = (stops.len()..places.len()).map(|at| roads.length(at as u32, task));
            let timing = Timing { opens: *opens, closes: *closes, service: customer.service };
            (customer.demand.iter().sum(), from_depots.fold(f64::INFINITY, f64::min), timing)
        };
        let tasks: Vec<_> = (0..).zip(&stops[..free.len()]).map(task).collect();
        let is_simple = instance.rule.is_none()
            && instance.vehicles.iter().all(|vehicle| vehicle.breaks.is_empty())
            && instance.customers.iter().all(|c| c.windows.len() == 1 && c.late_cost.is_none());
        let dearest = kinds.iter().map(|kind| kind.vehicle.distance_cost).fold(0.0, f64::max);
        let link_rate = if dearest > 0.0 { dearest } else { 1.0 };
        let homeward = |task: Task| {
            let lengths =
                kinds.iter().map(|kind| kind.end.map_or(0.0, |end| roads.length(task, end)));
            lengths.fold(f64::INFINITY, f64::min)
        };
        let homeward = (0..free.len() as Task).map(homeward).collect();
        let mut geography = Geography::new(roads, &tasks, link_rate);
        heed_skills(&mut geography.features, &stops, &kinds);
        Self {
            geography,
            homeward,
            importance: importance(&stops[..free.len()]),
            link_rate,
            rule: instance.rule.clone(),
            tasks: free.len(),
            stops,
            kinds,
            is_simple,
        }
    }

    /// The length and time of an arc. The arc to no node, which ends an open route, is free.
    #[inline(always)]
    fn leg(&self, from: u32, to: Option<u32>) -> (f64, f64) {
        let Some(to) = to else { return (0.0, 0.0) };
        let length = self.geography.roads.length(from, to);
        (length, self.geography.roads.time(from, to, length))
    }
}

impl Stop {
    fn new(instance: &Instance, index: usize) -> Self {
        let customer = instance.customers[index].clone();
        let last = customer.windows[customer.windows.len() - 1];
        let closes =
            lenient(if customer.late_cost.is_some() { f64::INFINITY } else { last.closes });
        Self { index, opens: customer.windows[0].opens, closes, customer }
    }
}

fn with_lenient_limits(mut vehicle: Vehicle) -> Vehicle {
    let limits = [&mut vehicle.max_distance, &mut vehicle.max_duration, &mut vehicle.shift.closes];
    limits.into_iter().chain(&mut vehicle.capacity).for_each(|limit| *limit = lenient(*limit));
    vehicle
}

/// A customer that few vehicles may serve is as hard to place as one with a narrow window.
fn heed_skills(features: &mut [Features], stops: &[Stop], kinds: &[Kind]) {
    if kinds.iter().all(|kind| kind.vehicle.serves.is_none()) {
        return;
    }
    let count = |kind: &Kind| kind.vehicle.count.min(stops.len());
    let fleet = kinds.iter().map(count).sum::<usize>().max(1);
    let widths = features.iter().map(|task| task.freedom).filter(|width| width.is_finite());
    let widest = widths.fold(1.0, f64::max);
    for (task, stop) in features.iter_mut().zip(stops) {
        task.refusals = kinds.iter().filter(|kind| !kind.may_serve(stop)).map(count).sum();
        task.freedom = task.freedom.min(widest) * (1.0 - task.refusals as f64 / fleet as f64);
    }
}

/// Each priority weighs more than all customers of lower priority together.
fn importance(stops: &[Stop]) -> Vec<u128> {
    let mut weights = [0u128; 256];
    let mut below = 0u128;
    for (priority, weight) in (0..=u8::MAX).zip(&mut weights) {
        *weight = below + 1;
        below += *weight * stops.iter().filter(|s| s.customer.priority == priority).count() as u128;
    }
    stops.iter().map(|stop| weights[usize::from(stop.customer.priority)]).collect()
}

impl Domain for Rich {
    type Resource = Trip;

    fn task_count(&self) -> usize {
        self.tasks
    }

    fn supply(&self) -> Vec<usize> {
        self.kinds.iter().map(|kind| kind.vehicle.count).collect()
    }

    fn empty(&self, kind: usize) -> Trip {
        Trip::new(self, kind)
    }

    #[inline]
    fn probe(&self, trip: &Trip, task: Task, bid: &mut Bid) {
        trip.probe(self, task, bid, !self.is_simple);
    }

    /// The place that is best by the quick test usually costs just that, and no other need then be
    /// priced in full.
    #[inline]
    fn probe_among(&self, trips: &[Trip], among: &[usize], task: Task, bid: &mut Bid) {
        let probe = |bid: &mut Bid, in_full: bool| {
            for &id in among {
                bid.turn_to(id);
                trips[id].probe(self, task, bid, in_full);
            }
        };
        if self.is_simple {
            return probe(bid, false);
        }
        let mut quick = Bid::below(bid.bound());
        probe(&mut quick, false);
        let Some(Place { resource, position, cost: least }) = quick.best() else { return };
        if least > bid.floor()
            && let Some(cost) = trips[resource].added_by(self, task, position, bid.bound())
        {
            bid.turn_to(resource);
            bid.offer(position, cost);
        }
        if bid.bound() > least + 1e-12 * least.abs() {
            probe(bid, true);
        }
    }

    fn push(&self, trip: &mut Trip, task: Task, position: usize) {
        trip.push(self, task, position);
    }

    fn fill(&self, trip: &mut Trip, tasks: &[Task]) -> bool {
        trip.fill(self, tasks)
    }

    fn may_fit_in_company(&self, task: Task) -> bool {
        let stop = &self.stops[task as usize];
        self.kinds.iter().any(|kind @ Kind { vehicle, .. }| {
            let mut loads = stop.customer.demand.iter().zip(&vehicle.capacity);
            let length_counts = vehicle.max_distance < lenient(f64::INFINITY);
            vehicle.count > 0
                && kind.may_serve(stop)
                && loads.all(|(demand, most)| demand <= most)
                && (self.rule.is_some() || self.geography.has_shortcut(task, length_counts))
        })
    }

    /// As if all vehicles were the largest.
    fn fewest_resources(&self, tasks: &[Task]) -> usize {
        let needed = |dimension: usize| {
            let demand = |&task: &Task| self.stops[task as usize].customer.demand[dimension];
            let capacities = self.kinds.iter().map(|kind| kind.vehicle.capacity[dimension]);
            (tasks.iter().map(demand).sum::<f64>() / capacities.fold(0.0, f64::max)).ceil() as usize
        };
        let dimensions = self.kinds.first().map_or(0, |kind| kind.vehicle.capacity.len());
        (0..dimensions).map(needed).max().unwrap_or(1)
    }

    #[inline]
    fn fixed_cost(&self, kind: usize) -> f64 {
        self.kinds[kind].vehicle.fixed_cost
    }

    #[inline]
    fn guide(&self) -> &impl Guide {
        &self.geography
    }

    #[inline]
    fn sequence(&self) -> &impl Sequence<Trip> {
        self
    }

    #[inline]
    fn prize(&self, task: Task) -> Option<f64> {
        self.stops[task as usize].customer.prize
    }

    #[inline]
    fn importance(&self, task: Task) -> u128 {
        self.importance[task as usize]
    }

    fn effort(&self) -> u64 {
        match (self.is_simple, &self.rule) {
            (true, _) => 200,
            (false, None) => 400,
            (false, Some(_)) => 700,
        }
    }
}

impl Sequence<Trip> for Rich {
    /// At the dearest vehicle's rate. The ends of a route are taken to be at the nearest depot.
    #[inline]
    fn link(&self, from: Task, to: Task) -> f64 {
        let features = &self.geography.features;
        let length = match (features.get(from as usize), features.get(to as usize)) {
            (Some(_), Some(_)) => self.geography.roads.length(from, to),
            (None, Some(first)) => first.remoteness,
            (Some(_), None) => self.homeward[from as usize],
            (None, None) => 0.0,
        };
        length * self.link_rate
    }

    #[inline]
    fn window(&self, task: Task) -> Option<(f64, f64)> {
        Some(self.geography.window(task))
    }

    #[inline]
    fn may_follow(&self, first: Task, second: Task) -> bool {
        self.geography.may_follow(first, second)
    }

    fn least_fine(&self, splice: &Splice<Trip>, _most: f64) -> Option<f64> {
        trip::may_hold(self, splice).then_some(0.0)
    }
}
