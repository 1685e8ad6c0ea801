//! Routing with capacity, time windows and prizes, from one depot. Task `i` is customer `i`, and the node
//! after the last task is the depot.

mod probe;
mod splice;
mod tour;

use super::geography::Geography;
use super::roads::{Roads, lenient};
use super::scan::{Scan, Track};
use super::segment::Segment;
use super::{Balance, Handling, Instance, Rides, Role, Stop, Vehicle, Window, features};
use crate::search::{
    BestInsertion, Domain, Guide, Nothing, Priorities, Pruning, Relaxation, Violation,
};
use crate::search::{ResourceKind, Sequence, Splice, Task};
use crate::term::{Feature, Features};
use tour::Tour;

pub struct Plain {
    stops: Vec<Node>,
    /// This is empty if no customer has a prize, so that such a day never reads it.
    prizes: Vec<Option<f64>>,
    geography: Geography,
    depot: u32,
    capacity: f64,
    vehicles: usize,
    /// Without any window that closes, tours keep no times.
    is_timed: bool,
    usual_rates: Violation,
    features: Features,
    scan: Scan,
}

#[derive(Clone, Copy)]
struct Node {
    segment: Segment,
    demand: f64,
}

impl Plain {
    /// Returns `None` if the instance has any rule beyond one capacity, single windows and prizes.
    /// This and the two functions that it asks name every field, so that no new rule is overlooked.
    pub fn new(instance: &Instance, scan: Scan) -> Option<Self> {
        // Only vehicles with a profile, set-ups and pickups read the fields that are passed over.
        let Instance {
            map,
            profiles: _,
            traffic: None,
            sites: _,
            stops: customers,
            own_features,
            vehicles,
            backhauls: _,
            balance,
            rule: None,
        } = instance
        else {
            return None;
        };
        let [vehicle] = &vehicles[..] else { return None };
        let is_plain = *balance == Balance::default()
            && is_plain_vehicle(vehicle)
            && customers.iter().all(|stop| is_plain_stop(stop, customers[0].weight));
        let depot = vehicle.start.filter(|_| is_plain)?;

        let node = |Window { opens, closes }, service, demand| Node {
            segment: Segment::stop(opens, lenient(closes), service),
            demand,
        };
        let stops = customers.iter().map(|c| node(c.windows[0], c.handling.service, c.demand[0]));
        let stops = stops.chain([node(vehicle.shift, 0.0, 0.0)]).collect();
        let places: Vec<_> = customers.iter().map(|c| c.place).chain([depot]).collect();
        let roads = Roads::new(map, &places);
        let mut plain = Self::of(stops, roads, lenient(vehicle.capacity[0]), vehicle.count, scan);
        plain.geography.own_features = own_features.clone();
        plain.features = features::of(instance);
        if customers.iter().any(|c| c.prize.is_some()) {
            plain.prizes = customers.iter().map(|c| c.prize).collect();
            plain.features.set(Feature::Rich, 1.0);
        }
        Some(plain)
    }

    /// Has formulas read `rich` as 0, though customers have prizes.
    pub(super) fn hide_prizes(&mut self) {
        self.features.set(Feature::Rich, 0.0);
    }

    /// Makes the domain from its stops, of which the last is the depot.
    fn of(stops: Vec<Node>, roads: Roads, capacity: f64, vehicles: usize, scan: Scan) -> Self {
        let depot = stops.len() as u32 - 1;
        let task = |(task, &Node { segment, demand })| (demand, roads.length(depot, task), segment);
        let tasks: Vec<_> = (0..depot).zip(&stops).map(task).collect();
        // Travel times can be missing or overflow, which only a timed tour notices.
        let is_timed = stops.iter().any(|stop| stop.segment.latest < lenient(f64::INFINITY))
            || roads.times.is_some()
            || roads.pace > 1e100;
        let geography = Geography::new(roads, &tasks, 1.0);
        Self {
            usual_rates: geography.usual_rates(),
            features: Features::default(),
            prizes: vec![],
            geography,
            capacity,
            vehicles,
            is_timed,
            stops,
            depot,
            scan,
        }
    }

    #[inline]
    fn segment(&self, node: u32) -> Segment {
        self.stops[node as usize].segment
    }

    #[inline]
    fn drive(&self, track: &Track, gap: usize) -> f64 {
        self.geography.roads.time(track.before(gap), track.after(gap), track.length(gap))
    }

    #[inline]
    fn demand(&self, tasks: &[Task]) -> f64 {
        tasks.iter().map(|&task| self.stops[task as usize].demand).sum()
    }
}

/// Returns whether this is a delivery in one window that matters as much as any other.
fn is_plain_stop(stop: &Stop, usual_weight: u64) -> bool {
    matches!(stop, Stop {
        place: _,
        role: Role::Single,
        demand: _,
        pickup,
        windows,
        loading: Window::WHENEVER,
        handling: Handling { setup: 0.0, service: _ },
        prize: _,
        priority: 0,
        weight,
        late_cost: None,
        rides: Rides::ENDLESS,
        is_unloading: false,
        is_leftover: false,
        preferences,
        tie: None,
    } if pickup[0] == 0.0 && windows.len() == 1 && *weight == usual_weight && preferences.is_empty())
}

/// Returns whether these vehicles have one capacity, return to their depot and cost their distance.
fn is_plain_vehicle(vehicle: &Vehicle) -> bool {
    let usual = Vehicle::new(0, 0.0, 0);
    matches!(vehicle, Vehicle {
        label: None,
        number: None,
        count: _,
        capacity,
        start,
        end,
        shift: _,
        leaves_by: f64::INFINITY,
        profile: None,
        slowness: 1.0,
        limits,
        prices,
        duration,
        fixed_cost: 0.0,
        serves: None,
        handling,
        reloads,
        breaks,
        locked,
        past: None,
    } if capacity.len() == 1
        && start == end
        && (limits, prices, duration) == (&usual.limits, &usual.prices, &usual.duration)
        && handling.len() + reloads.len() + breaks.len() + locked.len() == 0)
}

impl Domain for Plain {
    type Resource = Tour;
    type Shared = Nothing;

    #[inline]
    fn task_count(&self) -> usize {
        self.depot as usize
    }

    fn kinds(&self) -> Vec<ResourceKind> {
        vec![ResourceKind::new(self.vehicles)]
    }

    fn empty(&self, _kind: usize) -> Tour {
        let mut tour = Tour::blank();
        let _even_if_the_depot_is_shut = tour.fill(self, &[]);
        tour
    }

    fn probe(&self, tour: &Tour, task: Task, best: &mut BestInsertion) {
        self.probe_among(std::slice::from_ref(tour), &[0], task, best);
    }

    #[inline]
    fn probe_among(&self, tours: &[Tour], among: &[usize], task: Task, best: &mut BestInsertion) {
        probe::probe(self, tours, among, task, best);
    }

    #[inline]
    fn push(&self, tour: &mut Tour, task: Task, position: usize) {
        tour.push(self, task, position);
    }

    fn fill(&self, tour: &mut Tour, tasks: &[Task]) -> bool {
        tour.fill(self, tasks)
    }

    fn part(&self, tasks: &[Task]) -> Option<Self> {
        let nodes = [tasks, &[self.depot]].concat();
        let stops = nodes.iter().map(|&node| self.stops[node as usize]).collect();
        let roads = self.geography.roads.among(&nodes);
        let mut part = Self::of(stops, roads, self.capacity, self.vehicles, self.scan);
        part.geography.own_features =
            self.geography.own_features.among(tasks.iter().map(|&task| task as usize));
        part.prizes =
            tasks.iter().filter_map(|&task| self.prizes.get(task as usize)).copied().collect();
        Some(part)
    }

    fn features(&self) -> Features {
        self.features.clone().with(Feature::Shared, self.geography.shared())
    }

    #[inline]
    fn guide(&self) -> &impl Guide {
        &self.geography
    }

    #[inline]
    fn sequence(&self) -> &impl Sequence<Tour> {
        self
    }

    #[inline]
    fn priorities(&self) -> &impl Priorities {
        self
    }

    fn relaxation(&self) -> &impl Relaxation<Self::Resource> {
        self
    }

    #[inline]
    fn pruning(&self) -> &impl Pruning {
        self
    }
}

impl Priorities for Plain {
    #[inline]
    fn prize(&self, task: Task) -> Option<f64> {
        self.prizes.get(task as usize).copied().flatten()
    }
}

impl Relaxation<Tour> for Plain {
    fn relax(&self, tour: &mut Tour, rates: Violation) {
        tour.relax(rates);
    }

    fn usual_rates(&self) -> Violation {
        self.usual_rates
    }
}

impl Pruning for Plain {
    fn may_fit_in_company(&self, task: Task) -> bool {
        self.demand(&[task]) <= self.capacity && self.geography.has_shortcut(task, false)
    }

    fn fewest_trips(&self, tasks: &[Task]) -> usize {
        (self.demand(tasks) / self.capacity).ceil() as usize
    }
}

impl Sequence<Tour> for Plain {
    #[inline(always)]
    fn link(&self, from: Task, to: Task) -> f64 {
        self.geography.roads.length(from, to)
    }

    fn links_are_costs(&self) -> bool {
        true
    }

    #[inline]
    fn window(&self, task: Task) -> Option<(f64, f64)> {
        Some(self.geography.window(task))
    }

    #[inline]
    fn may_follow(&self, first: Task, second: Task) -> bool {
        self.geography.may_follow(first, second)
    }

    #[inline]
    fn least_penalty(&self, splice: &Splice<Tour>, most: f64) -> Option<f64> {
        splice::least_penalty(self, splice, most)
    }
}
