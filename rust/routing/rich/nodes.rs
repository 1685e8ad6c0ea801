//! The stops, as the search numbers them: tasks, second visits, reloads, and then locked stops.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::goods::{Goods, amounts_at};
use super::rules::backhauls::Mix;
use crate::routing::roads::lenient;
use crate::routing::{Instance, Role, Stop, Sums, Window};
use crate::search::{Task, Visit};

pub struct Node {
    /// The stop's index in the instance.
    pub index: usize,
    pub stop: Box<Stop>,
    pub is_reload: bool,
    pub prize: Option<f64>,
    /// From the first window's opening to the last moment that service may start.
    pub opens: f64,
    pub closes: f64,
    /// For a soft window: from when on lateness costs, and how much.
    pub due: Option<(f64, f64)>,
    pub loading: Window,
    pub mix: Mix,
    /// The drop-off, if this is the pickup of a pair.
    pub second: Option<Visit>,
}

pub struct Nodes {
    pub all: Vec<Node>,
    /// The task of each visit that has one.
    pub owners: Vec<Task>,
    pub tasks: usize,
    /// The locked stops start here.
    pub visits: usize,
    pub dimensions: usize,
    /// What each node does to the load, in each dimension.
    goods: Vec<Goods>,
    /// What each node adds to the sums of a route.
    amounts: Vec<Sums>,
}

impl Nodes {
    pub fn new(instance: &Instance) -> Self {
        let locked = instance.vehicles.iter().flat_map(|vehicle| &vehicle.locked).copied();
        let mut is_locked = vec![false; instance.stops.len()];
        locked.clone().for_each(|stop| is_locked[stop] = true);
        let mut is_listed = vec![false; instance.stops.len()];
        instance.vehicles.iter().flat_map(|v| &v.reloads).for_each(|&stop| is_listed[stop] = true);
        let (mut tasks, mut seconds, mut reloads) = (vec![], vec![], vec![]);
        for (index, stop) in instance.stops.iter().enumerate() {
            match stop.role {
                Role::Reload => reloads.extend(is_listed[index].then_some(index)),
                _ if is_locked[index] => {}
                // What is left of a pair whose pickup is locked is a task of its own.
                Role::Dropoff { pickup } if !is_locked[pickup] => seconds.push(index),
                _ => tasks.push(index),
            }
        }
        let visits = [&tasks[..], &seconds, &reloads].concat();
        let order: Vec<usize> = visits.iter().copied().chain(locked).collect();
        let mut node_of = vec![0; instance.stops.len()];
        order.iter().zip(0..).for_each(|(&stop, node)| node_of[stop] = node);
        let owner = |&stop: &usize| match instance.stops[stop].role {
            Role::Dropoff { pickup } if !is_locked[pickup] => node_of[pickup],
            _ => node_of[stop],
        };
        let dimensions = instance.vehicles.first().map_or(0, |vehicle| vehicle.capacity.len());
        let goods = |&stop: &usize| (0..dimensions).map(move |d| Goods::at(instance, stop, d));
        let amounts = |&at: &usize| amounts_at(&instance.stops[at], Goods::at(instance, at, 0));
        Self {
            all: order.iter().map(|&stop| Node::new(instance, stop, &node_of)).collect(),
            owners: tasks.iter().chain(&seconds).map(owner).collect(),
            tasks: tasks.len(),
            visits: visits.len(),
            dimensions,
            goods: order.iter().flat_map(goods).collect(),
            amounts: order.iter().map(amounts).collect(),
        }
    }

    pub fn delivered(&self, nodes: &[u32], dimension: usize) -> f64 {
        nodes
            .iter()
            .map(|&node| self.goods[node as usize * self.dimensions + dimension].delivered)
            .sum()
    }

    /// What a unit of overload counts for in each dimension, so that all count alike for a usual task.
    pub fn load_weights(&self) -> Vec<f64> {
        let total = |dimension: usize| -> f64 {
            (0..self.tasks as Task).map(|task| self.goods(task)[dimension].largest()).sum()
        };
        let totals: Vec<f64> = (0..self.dimensions).map(total).collect();
        let mean = totals.iter().sum::<f64>() / totals.len() as f64;
        totals
            .iter()
            .map(|total| Some(mean / total).filter(|w| w.is_normal()).unwrap_or(1.0))
            .collect()
    }

    /// Returns the visits that follow `locked`, without the reloads that would start or end a trip
    /// with no stop.
    pub fn without_idle_reloads(&self, locked: &[u32], visits: &[Visit]) -> SmallVec<[Visit; 64]> {
        let mut is_at_depot = locked.last().is_none_or(|&node| self[node].is_reload);
        let is_needed = |&visit: &Visit| {
            let is_reload = visit as usize >= self.owners.len();
            !(std::mem::replace(&mut is_at_depot, is_reload) && is_reload)
        };
        let mut needed: SmallVec<_> = visits.iter().copied().filter(is_needed).collect();
        if is_at_depot {
            needed.pop();
        }
        needed
    }

    pub fn goods(&self, node: u32) -> &[Goods] {
        &self.goods[node as usize * self.dimensions..][..self.dimensions]
    }

    #[inline(always)]
    pub fn amounts(&self, node: u32) -> Sums {
        self.amounts[node as usize]
    }

    /// The gaps of each trip of a route.
    pub fn trips(&self, route: &[u32]) -> impl Iterator<Item = RangeInclusive<usize>> {
        // A reload is either a visit without a task, or locked.
        let searched = if self.all.len() > self.owners.len() { route.len() } else { 0 };
        let ends = (0..searched).filter(|&stop| self[route[stop]].is_reload).chain([route.len()]);
        ends.scan(0, |first, last| Some(std::mem::replace(first, last + 1)..=last))
    }

    /// Whether some stop is not a part of a pair. A locked stop may be such a one.
    pub fn has_singles(&self) -> bool {
        2 * self.tasks > self.owners.len() || self.has_locked_stops()
    }

    pub fn has_locked_stops(&self) -> bool {
        self.all.len() > self.visits
    }

    pub fn has_pairs(&self) -> bool {
        self.owners.len() > self.tasks
    }

    /// Whether each pair among these visits is whole, with its pickup first.
    pub fn are_whole(&self, visits: &[Visit]) -> bool {
        let mut open = SmallVec::<[Visit; 32]>::new();
        for &visit in visits {
            if (self.tasks..self.owners.len()).contains(&(visit as usize)) {
                let Some(at) = open.iter().rposition(|&due| due == visit) else { return false };
                open.swap_remove(at);
            } else if let Some(second) = self[visit].second {
                open.push(second);
            }
        }
        open.is_empty()
    }

    /// Returns how much each task matters. A priority weighs more than all customers of lower
    /// priority together.
    pub fn importance(&self) -> Vec<u128> {
        // Reached only by tens of thousands of customers that are spread over every priority.
        const MOST: u128 = 1 << 108;
        let visits = self.all.iter().zip(&self.owners);
        let mut totals = [0u128; 256];
        for (Node { stop, .. }, _) in visits.clone() {
            totals[usize::from(stop.priority)] += u128::from(stop.weight);
        }
        let mut below = 0u128;
        let units = totals.map(|total| {
            let unit = below.saturating_add(1).min(MOST);
            below = below.saturating_add(unit.saturating_mul(total));
            unit
        });
        let mut importance = vec![0; self.tasks];
        for (Node { stop, .. }, &task) in visits {
            let own = units[usize::from(stop.priority)].saturating_mul(stop.weight.into());
            importance[task as usize] += own.min(MOST);
        }
        importance
    }
}

impl std::ops::Index<u32> for Nodes {
    type Output = Node;

    #[inline(always)]
    fn index(&self, node: u32) -> &Node {
        &self.all[node as usize]
    }
}

impl Node {
    fn new(instance: &Instance, index: usize, node_of: &[u32]) -> Self {
        let stop = instance.stops[index].clone();
        let last = stop.windows[stop.windows.len() - 1];
        let second = match stop.role {
            Role::Pickup { dropoff } => Some(node_of[dropoff]),
            _ => None,
        };
        Self {
            index,
            opens: stop.windows[0].opens,
            closes: lenient(if stop.late_cost.is_some() { f64::INFINITY } else { last.closes }),
            loading: Window { closes: lenient(stop.loading.closes), ..stop.loading },
            mix: Mix::of(&stop),
            second,
            is_reload: stop.role == Role::Reload,
            prize: stop.prize,
            due: stop.late_cost.filter(|&rate| rate > 0.0).map(|rate| (last.closes, rate)),
            stop: Box::new(stop),
        }
    }
}
