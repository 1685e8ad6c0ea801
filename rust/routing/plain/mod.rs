//! Routing with capacity and time windows, from one depot. Task `i` is customer `i`, and the node
//! after the last task is the depot.

mod priced;
mod probe;
mod splice;
mod tour;

pub use priced::Priced;

use super::geography::Geography;
use super::roads::{Roads, lenient};
use super::scan::{Scan, Track};
use super::segment::Segment;
use super::{Balance, Instance, Rides, Role, Vehicle, Window, features};
use crate::search::{Bid, Breach, Domain, Guide, Nothing, Sequence, Splice, Task};
use crate::term::{Feature, Features};
use tour::Tour;

pub struct Plain {
    stops: Vec<Stop>,
    geography: Geography,
    depot: u32,
    capacity: f64,
    vehicles: usize,
    /// Without any window that closes, tours keep no times.
    is_timed: bool,
    usual_rates: Breach,
    features: Features,
    scan: Scan,
}

#[derive(Clone, Copy)]
struct Stop {
    segment: Segment,
    demand: f64,
}

impl Plain {
    /// `None` if the instance has any rule beyond one capacity and single windows.
    pub fn new(instance: &Instance, scan: Scan) -> Option<Self> {
        let ([vehicle], None) = (&instance.vehicles[..], &instance.rule) else { return None };
        let (&[capacity], Some(depot)) = (&vehicle.capacity[..], vehicle.start) else {
            return None;
        };
        let usual =
            Vehicle { shift: vehicle.shift, ..Vehicle::new(vehicle.count, capacity, depot) };
        let is_plain = *vehicle == usual
            && instance.balance == Balance::default()
            && instance.traffic.is_none()
            && instance.stops.iter().all(|stop| {
                (stop.role, stop.windows.len(), stop.loading) == (Role::Single, 1, Window::WHENEVER)
                    && (stop.priority, stop.weight) == (0, instance.stops[0].weight)
                    && (stop.pickup[0], stop.handling.setup) == (0.0, 0.0)
                    && stop.prize.or(stop.late_cost).is_none()
                    && stop.rides == Rides::ENDLESS
                    && (stop.preferences.is_empty() && stop.tie.is_none())
            });
        if !is_plain {
            return None;
        }
        let customers = instance.stops.iter();
        let places: Vec<_> = customers.clone().map(|c| c.place).chain([depot]).collect();
        let stops: Vec<_> = (customers.map(|c| (c.windows[0], c.handling.service, c.demand[0])))
            .chain([(vehicle.shift, 0.0, 0.0)])
            .map(|(Window { opens, closes }, service, demand)| Stop {
                segment: Segment::stop(opens, lenient(closes), service),
                demand,
            })
            .collect();

        let roads = Roads::new(&instance.map, &places);
        let mut plain = Self::of(stops, roads, lenient(capacity), vehicle.count, scan);
        plain.geography.own_features = instance.own_features.clone();
        Some(Self { features: features::of(instance), ..plain })
    }

    /// The last stop is the depot.
    fn of(stops: Vec<Stop>, roads: Roads, capacity: f64, vehicles: usize, scan: Scan) -> Self {
        let depot = stops.len() as u32 - 1;
        let task = |(task, &Stop { segment, demand })| (demand, roads.length(depot, task), segment);
        let tasks: Vec<_> = (0..depot).zip(&stops).map(task).collect();
        // Travel times can be missing or overflow, which only a timed tour notices.
        let is_timed = stops.iter().any(|stop| stop.segment.latest < lenient(f64::INFINITY))
            || roads.times.is_some()
            || roads.pace > 1e100;
        let geography = Geography::new(roads, &tasks, 1.0);
        Self {
            usual_rates: geography.usual_rates(),
            features: Features::default(),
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

impl Domain for Plain {
    type Resource = Tour;
    type Shared = Nothing;

    #[inline]
    fn task_count(&self) -> usize {
        self.depot as usize
    }

    fn supply(&self) -> Vec<usize> {
        vec![self.vehicles]
    }

    fn empty(&self, _kind: usize) -> Tour {
        let mut tour = Tour::blank();
        let _even_if_the_depot_is_shut = tour.fill(self, &[]);
        tour
    }

    fn probe(&self, tour: &Tour, task: Task, bid: &mut Bid) {
        self.probe_among(std::slice::from_ref(tour), &[0], task, bid);
    }

    #[inline]
    fn probe_among(&self, tours: &[Tour], among: &[usize], task: Task, bid: &mut Bid) {
        probe::probe(self, tours, among, task, bid);
    }

    #[inline]
    fn push(&self, tour: &mut Tour, task: Task, position: usize) {
        tour.push(self, task, position);
    }

    fn fill(&self, tour: &mut Tour, tasks: &[Task]) -> bool {
        tour.fill(self, tasks)
    }

    fn relax(&self, tour: &mut Tour, rates: Breach) {
        tour.relax(rates);
    }

    fn usual_rates(&self) -> Breach {
        self.usual_rates
    }

    fn may_fit_in_company(&self, task: Task) -> bool {
        self.demand(&[task]) <= self.capacity && self.geography.has_shortcut(task, false)
    }

    fn fewest_resources(&self, tasks: &[Task]) -> usize {
        (self.demand(tasks) / self.capacity).ceil() as usize
    }

    fn part(&self, tasks: &[Task]) -> Option<Self> {
        let nodes = [tasks, &[self.depot]].concat();
        let stops = nodes.iter().map(|&node| self.stops[node as usize]).collect();
        let roads = self.geography.roads.among(&nodes);
        let mut part = Self::of(stops, roads, self.capacity, self.vehicles, self.scan);
        part.geography.own_features =
            self.geography.own_features.among(tasks.iter().map(|&task| task as usize));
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
