//! Routing with mixed fleets and every built-in rule.
//!
//! A position is judged in constant time with each stop's windows merged into one, no breaks, and
//! no limit on rides. Where that is not the whole truth it gives a lower bound, and only a position
//! that could still win is priced in full.

mod cargo;
mod families;
mod fleet;
mod goods;
mod guidance;
mod kind;
mod leg;
mod nodes;
mod price;
mod probe;
mod rules;
mod schedule;
mod splice;
mod tally;
mod tour;
mod traffic;

use std::sync::Arc;

use super::geography::Geography;
use super::roads::{ANYWHERE, Roads, lenient};
use super::{Backhauls, Distances, Instance, Scan, Sum, features};
use crate::search::{
    BestInsertion, Choice, Domain, FurtherVisits, Guide, Nothing, Priorities, Violation,
};
use crate::search::{Pruning, Relaxation, ResourceKind, Sequence, Task, Visit, Visits};
use crate::term::{Feature, Features};
use families::Families;
use guidance::Links;
use kind::Kind;
use nodes::Nodes;
use probe::{Position, probe};
use rules::{Demand, Rule, Rules};
use tour::Tour;
use traffic::Clocks;

pub struct Rich {
    /// The instance, kept for making parts of it. There are none if a vehicle has locked stops,
    /// since those would have to be in every part.
    instance: Option<Box<Instance>>,
    nodes: Nodes,
    kinds: Vec<Kind>,
    /// The roads between the nodes, and then the depots. `sites` is numbered likewise.
    geography: Geography,
    profiles: Vec<Roads>,
    clocks: Option<Clocks>,
    sites: Vec<usize>,
    links: Links,
    families: Option<Families>,
    importance: Vec<u128>,
    features: Features,
    /// The neighbours to look at for each that could share a route, in per cent.
    reach: usize,
    backhauls: Backhauls,
    rule: Option<Arc<dyn super::OwnRule>>,
    rules: Rules,
    /// Whether the roads come from a matrix, and so need not keep the triangle inequality.
    has_matrix: bool,
    load_weights: Vec<f64>,
    scan: Scan,
}

impl Rich {
    pub fn new(instance: &Instance, scan: Scan) -> Self {
        Self::described_by(instance, instance, scan)
    }

    /// Makes the domain, but takes the features that formulas read from `described`.
    pub(super) fn described_by(instance: &Instance, described: &Instance, scan: Scan) -> Self {
        let rich = Self::guided(instance.clone(), scan);
        let Self { nodes, geography, .. } = &rich;
        let is_no_hub = |visit: Visit| !geography.is_hub(visit);
        let pairs = (0..nodes.tasks as Task)
            .filter(|&task| is_no_hub(task) && nodes[task].second.is_some_and(is_no_hub));
        let features = features::of(described)
            .with(Feature::Pairs, pairs.count() as f64 / nodes.tasks.max(1) as f64)
            .with(Feature::Rich, 1.0)
            .with(Feature::Shared, geography.shared());
        Self { features, ..rich }
    }

    /// Makes the domain with all that guides a search, but for the features.
    fn guided(instance: Instance, scan: Scan) -> Self {
        let mut rich = Self::surveyed(&instance, scan, guidance::survey);
        let stops = rich.nodes.all.iter().map(|node| node.index);
        rich.geography.own_features = instance.own_features.among(stops);
        let instance = (!rich.nodes.has_locked_stops()).then(|| instance.into());
        Self { instance, families: Families::of(&rich.nodes, &rich.kinds), ..rich }
    }

    /// Makes a domain that only finds the cheapest place for a task. Nothing in it guides a search.
    pub(super) fn bare(instance: &Instance, scan: Scan) -> Self {
        let rich = Self::surveyed(instance, scan, |roads, _, _| {
            (Geography::new(roads, &[], 1.0), Links::default())
        });
        Self { rules: rich.rules.without_estimates(), ..rich }
    }

    fn surveyed(
        instance: &Instance,
        scan: Scan,
        survey: fn(Roads, &Nodes, &[Kind]) -> (Geography, Links),
    ) -> Self {
        let nodes = Nodes::new(instance);
        let mut places: Vec<usize> = nodes.all.iter().map(|node| node.stop.place).collect();
        let kinds = fleet::kinds_of(instance, &nodes, &mut places);
        let traffic = instance.traffic.as_ref();
        let roads = |map| traffic::hasten(Roads::new(map, &places), traffic, &places);
        let (geography, links) = survey(roads(&instance.map), &nodes, &kinds);
        let site = |(node, &place): (usize, &usize)| match nodes.all.get(node) {
            Some(node) => instance.site_of(&node.stop),
            None if place == ANYWHERE => place,
            None => instance.site(place),
        };
        Self {
            profiles: instance.profiles.iter().map(roads).collect(),
            clocks: traffic.map(|traffic| Clocks::new(traffic, &places)),
            sites: places.iter().enumerate().map(site).collect(),
            importance: nodes.importance(),
            reach: 100,
            backhauls: instance.backhauls,
            rule: instance.rule.clone(),
            rules: Rules::of(instance, &nodes, &kinds),
            has_matrix: instance.map.times.is_some()
                || matches!(instance.map.distances, Distances::Matrix(_)),
            load_weights: nodes.load_weights(),
            features: Features::default(),
            families: None,
            instance: None,
            scan,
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
        let is_limited = |sum| kind.vehicle.limits[sum] < lenient(f64::INFINITY);
        self.rule.is_some()
            || kind.vehicle.profile.is_some()
            || self.rules.has(Rule::Traffic) && (self.has_matrix || is_limited(Sum::Driving))
            || self.backhauls == Backhauls::Strict && node.mix.collects && !node.mix.delivers
            || self.has_matrix && node.second.is_some()
            || self.visits_of(task).any(|visit| {
                kind.handling[visit as usize].setup > 0.0
                    || self.geography.has_shortcut(visit, is_limited(Sum::Distance))
            })
    }
}

impl Domain for Rich {
    type Resource = Tour;
    type Shared = Nothing;

    fn task_count(&self) -> usize {
        self.nodes.tasks
    }

    fn kinds(&self) -> Vec<ResourceKind> {
        let describe = |Kind { vehicle, .. }: &Kind| {
            let capacities = vehicle.capacity.iter().zip(&self.load_weights);
            let size = capacities.map(|(most, weight)| most * weight).fold(f64::MAX, f64::min);
            ResourceKind { count: vehicle.count, size, fixed_cost: vehicle.fixed_cost }
        };
        self.kinds.iter().map(describe).collect()
    }

    fn empty(&self, kind: usize) -> Tour {
        Tour::new(self, kind)
    }

    fn probe(&self, tour: &Tour, task: Task, best: &mut BestInsertion) {
        probe(self, std::slice::from_ref(tour), &[0], task, best);
    }

    fn probe_among(&self, tours: &[Tour], among: &[usize], task: Task, best: &mut BestInsertion) {
        probe(self, tours, among, task, best);
    }

    fn push(&self, tour: &mut Tour, task: Task, position: usize) {
        tour.add(self, &Position::from(position).additions(self, task));
    }

    fn fill(&self, tour: &mut Tour, visits: &[Visit]) -> bool {
        tour.fill(self, visits)
    }

    fn part(&self, tasks: &[Task]) -> Option<Self> {
        let whole = self.instance.as_ref()?;
        let stops = self.visits_of_part(tasks).into_iter().map(|visit| self.nodes[visit].index);
        let subset = whole.subset(stops, &Vec::from_iter(0..whole.vehicles.len()));
        // The part's costs are compared with the whole's, so it must weigh things as the whole does.
        Some(Self {
            importance: tasks.iter().map(|&task| self.importance[task as usize]).collect(),
            load_weights: self.load_weights.clone(),
            features: self.features.clone(),
            reach: self.reach,
            ..Self::guided(subset.instance, self.scan)
        })
    }

    fn features(&self) -> Features {
        self.features.clone()
    }

    fn guide(&self) -> &impl Guide {
        &self.geography
    }

    fn sequence(&self) -> &impl Sequence<Tour> {
        self
    }

    fn further_visits(&self) -> &impl FurtherVisits {
        self
    }

    fn priorities(&self) -> &impl Priorities {
        self
    }

    fn relaxation(&self) -> &impl Relaxation<Self::Resource> {
        self
    }

    fn pruning(&self) -> &impl Pruning {
        self
    }

    fn effort(&self) -> u64 {
        self.rules.effort
    }
}

impl FurtherVisits for Rich {
    fn count(&self) -> usize {
        self.nodes.visits - self.nodes.tasks
    }

    fn owner(&self, visit: Visit) -> Option<Task> {
        self.nodes.owners.get(visit as usize).copied()
    }

    fn second(&self, task: Task) -> Option<Visit> {
        self.nodes[task].second
    }
}

impl Priorities for Rich {
    fn prize(&self, task: Task) -> Option<f64> {
        self.nodes[task].prize
    }

    fn importance(&self, task: Task) -> u128 {
        self.importance[task as usize]
    }
}

impl Relaxation<Tour> for Rich {
    fn relax(&self, tour: &mut Tour, rates: Violation) {
        tour.relax(rates);
    }

    /// Nothing is relaxed under a user's rule, which sees only routes that keep the others. Nor is
    /// it with locked stops, which could not be mended.
    fn usual_rates(&self) -> Violation {
        if self.rule.is_some() || self.nodes.has_locked_stops() {
            return Violation::FORBIDDEN;
        }
        let Violation { load, time } = self.geography.usual_rates();
        let may_be_late = !self.rules.ask(Demand::Punctuality);
        Violation { load, time: if may_be_late { time * self.links.rate } else { f64::INFINITY } }
    }
}

impl Pruning for Rich {
    fn reach(&self, near: usize) -> usize {
        near * self.reach / 100
    }

    fn choice(&self, task: Task) -> Option<Choice<'_>> {
        self.families.as_ref().map(|families| families.choice(task))
    }

    fn may_fit_in_company(&self, task: Task) -> bool {
        self.kinds.iter().any(|kind| {
            let mut loads = self.nodes.goods(task).iter().zip(&kind.vehicle.capacity);
            kind.vehicle.count > 0
                && kind.fee(self, task).is_finite()
                && self.visits_of(task).all(|visit| kind.may_visit(visit))
                && loads.all(|(goods, &most)| goods.largest() <= most)
                && self.company_may_help(kind, task)
        })
    }

    /// Counts as if all vehicles were the largest.
    fn fewest_trips(&self, tasks: &[Task]) -> usize {
        let needed = |dimension: usize| {
            let goods = tasks.iter().map(|&task| self.nodes.goods(task)[dimension]);
            let delivered: f64 = goods.clone().map(|goods| goods.delivered).sum();
            let load = delivered.max(goods.map(|goods| goods.collected).sum());
            let capacities = self.kinds.iter().map(|kind| kind.vehicle.capacity[dimension]);
            (load / capacities.fold(0.0, f64::max)).ceil() as usize
        };
        (0..self.nodes.dimensions).map(needed).max().unwrap_or(1)
    }
}
