//! Routing with mixed fleets and every built-in rule.
//!
//! A position is judged in constant time with each stop's windows merged into one, no breaks, and
//! no limit on rides. Where that is not the whole truth it gives a lower bound, and only a position
//! that could still win is priced in full.

mod cargo;
mod clock;
mod guidance;
mod hurry;
mod kind;
mod loading;
mod nodes;
mod price;
mod probe;
mod rides;
mod schedule;
mod splice;
mod tour;

use std::sync::Arc;

use super::geography::Geography;
use super::roads::{Roads, lenient};
use super::{Backhauls, Distances, Instance, Role, Rule, Stop, Window, features};
use crate::search::{Bid, Domain, Guide, Place, Sequence, Task, Visit, Visits};
use crate::term::{Feature, Features};
use guidance::Links;
use kind::Kind;
use nodes::Nodes;
use probe::{Position, added_by, probe};
use tour::Tour;

pub struct Rich {
    nodes: Nodes,
    kinds: Vec<Kind>,
    /// The roads reach beyond the nodes, to the depots. So do the sites.
    geography: Geography,
    profiles: Vec<Roads>,
    sites: Vec<usize>,
    links: Links,
    importance: Vec<u128>,
    features: Features,
    /// The neighbours to look at for each that could share a route, in per cent.
    reach: usize,
    backhauls: Backhauls,
    rule: Option<Arc<dyn Rule>>,

    // What the instance has none of is not worked out.
    loads_rise: bool,
    has_reloads: bool,
    has_releases: bool,
    has_rides: bool,
    /// Set-ups that can be skipped.
    has_setups: bool,
    has_matrix: bool,
    /// Whether constant-time judgements are the whole truth.
    is_simple: bool,
}

impl Rich {
    pub fn new(instance: &Instance) -> Self {
        let nodes = Nodes::new(instance);
        let mut places: Vec<usize> = nodes.all.iter().map(|node| node.stop.place).collect();
        let kinds = Kind::all(instance, &nodes, &mut places);
        let (mut geography, links) =
            guidance::survey(Roads::new(&instance.map, &places), &nodes, &kinds);
        geography.own_features =
            instance.own_features.among(nodes.all.iter().map(|node| node.index));
        let mut features = features::of(instance);
        features.set(Feature::Rich, 1.0);

        let any = |is_so: fn(&Stop) -> bool| instance.stops.iter().any(is_so);
        let has_reloads = any(|stop| stop.role == Role::Reload);
        let has_rides = any(|stop| stop.role.max_ride().is_some());
        let has_setups = kinds.iter().any(|kind| kind.handling.iter().any(|time| time.setup > 0.0));
        let needs_labels = any(|stop| stop.windows.len() > 1 || stop.late_cost.is_some())
            || instance.vehicles.iter().any(|vehicle| !vehicle.breaks.is_empty());
        Self {
            profiles: instance.profiles.iter().map(|map| Roads::new(map, &places)).collect(),
            sites: places.iter().map(|&place| instance.site(place)).collect(),
            importance: nodes.importance(),
            reach: 100,
            backhauls: instance.backhauls,
            rule: instance.rule.clone(),
            loads_rise: any(|s| s.role != Role::Single || s.pickup.iter().any(|&load| load > 0.0)),
            has_releases: any(|stop| stop.loading != Window::WHENEVER),
            has_matrix: instance.map.times.is_some()
                || matches!(instance.map.distances, Distances::Matrix(_)),
            is_simple: !(needs_labels || has_rides || has_setups || instance.rule.is_some()),
            features,
            has_reloads,
            has_rides,
            has_setups,
            nodes,
            kinds,
            geography,
            links,
        }
    }

    pub(super) fn look_further(&mut self, factor: f64) {
        self.reach = (100.0 * factor) as usize;
    }

    /// The instance's stop for each visit.
    pub fn stops(&self) -> impl Iterator<Item = usize> {
        self.nodes.all[..self.nodes.visits].iter().map(|node| node.index)
    }

    /// Whether other stops might make a route to `task` feasible, though it has room alone.
    fn company_may_help(&self, kind: &Kind, task: Task) -> bool {
        let node = &self.nodes[task];
        let length_counts = kind.vehicle.limits.distance < lenient(f64::INFINITY);
        self.rule.is_some()
            || kind.vehicle.profile.is_some()
            || self.backhauls == Backhauls::Strict && node.mix.collects && !node.mix.delivers
            || self.has_matrix && node.second.is_some()
            || self.visits_of(task).any(|visit| {
                kind.handling[visit as usize].setup > 0.0
                    || self.geography.has_shortcut(visit, length_counts)
            })
    }
}

impl Domain for Rich {
    type Resource = Tour;

    #[inline]
    fn task_count(&self) -> usize {
        self.nodes.tasks
    }

    fn supply(&self) -> Vec<usize> {
        self.kinds.iter().map(|kind| kind.vehicle.count).collect()
    }

    fn empty(&self, kind: usize) -> Tour {
        Tour::new(self, kind)
    }

    #[inline]
    fn probe(&self, tour: &Tour, task: Task, bid: &mut Bid) {
        probe(self, tour, task, bid, !self.is_simple);
    }

    /// The place that is best by the quick test usually costs just that, and no other need then be
    /// priced in full.
    #[inline]
    fn probe_among(&self, tours: &[Tour], among: &[usize], task: Task, bid: &mut Bid) {
        let probe_all = |bid: &mut Bid, in_full: bool| {
            for &id in among {
                bid.turn_to(id);
                probe(self, &tours[id], task, bid, in_full);
            }
        };
        if self.is_simple {
            return probe_all(bid, false);
        }
        let mut quick = Bid::below(bid.bound());
        probe_all(&mut quick, false);
        let Some(Place { resource, position, cost: least }) = quick.best() else { return };
        if least > bid.floor()
            && let Some(cost) = added_by(self, &tours[resource], task, position.into(), bid.bound())
        {
            bid.turn_to(resource);
            bid.offer(position, cost);
        }
        if bid.bound() > least + 1e-12 * least.abs() {
            probe_all(bid, true);
        }
    }

    #[inline]
    fn reach(&self, near: usize) -> usize {
        near * self.reach / 100
    }

    fn push(&self, tour: &mut Tour, task: Task, position: usize) {
        tour.add(self, &Position::from(position).additions(self, task));
    }

    fn fill(&self, tour: &mut Tour, visits: &[Visit]) -> bool {
        tour.fill(self, visits)
    }

    #[inline]
    fn end(&self) -> Visit {
        self.nodes.visits as Visit
    }

    #[inline]
    fn task_of(&self, visit: Visit) -> Option<Task> {
        self.nodes.owners.get(visit as usize).copied()
    }

    #[inline]
    fn second_visit(&self, task: Task) -> Option<Visit> {
        self.nodes[task].second
    }

    fn may_fit_in_company(&self, task: Task) -> bool {
        self.kinds.iter().any(|kind| {
            let mut loads = self.nodes.goods(task).iter().zip(&kind.vehicle.capacity);
            kind.vehicle.count > 0
                && self.visits_of(task).all(|visit| kind.may_serve(&self.nodes[visit]))
                && loads.all(|(goods, &most)| goods.largest() <= most)
                && self.company_may_help(kind, task)
        })
    }

    /// As if all vehicles were the largest.
    fn fewest_resources(&self, tasks: &[Task]) -> usize {
        let needed = |dimension: usize| {
            let goods = tasks.iter().map(|&task| self.nodes.goods(task)[dimension]);
            let delivered: f64 = goods.clone().map(|goods| goods.delivered).sum();
            let load = delivered.max(goods.map(|goods| goods.collected).sum());
            let capacities = self.kinds.iter().map(|kind| kind.vehicle.capacity[dimension]);
            (load / capacities.fold(0.0, f64::max)).ceil() as usize
        };
        (0..self.nodes.dimensions).filter(|_| !self.has_reloads).map(needed).max().unwrap_or(1)
    }

    #[inline]
    fn fixed_cost(&self, kind: usize) -> f64 {
        self.kinds[kind].vehicle.rates.fixed
    }

    fn features(&self) -> Features {
        self.features.clone()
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
    fn prize(&self, task: Task) -> Option<f64> {
        self.nodes[task].stop.prize
    }

    #[inline]
    fn importance(&self, task: Task) -> u128 {
        self.importance[task as usize]
    }

    fn effort(&self) -> u64 {
        let rules = match (self.is_simple, &self.rule) {
            (true, _) => 200,
            (false, None) => 400,
            (false, Some(_)) => 700,
        };
        rules + if self.nodes.has_pairs() || self.has_reloads { 200 } else { 0 }
    }
}
