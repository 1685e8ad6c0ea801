//! What guides the search among mixed vehicles. It goes by the instance's own map, and is rough.

use super::Rich;
use super::kind::{Kind, handlings};
use super::nodes::Nodes;
use super::splice::least_penalty;
use super::tour::Tour;
use crate::routing::Sum;
use crate::routing::geography::Geography;
use crate::routing::roads::Roads;
use crate::routing::segment::Segment;
use crate::search::{Sequence, Splice, Task, Traits, Visit};

#[derive(Default)]
pub struct Links {
    /// What a unit of length costs the dearest vehicle.
    pub rate: f64,
    /// For each visit, the length from the nearest start of a route, and to the nearest end.
    outward: Vec<f64>,
    homeward: Vec<f64>,
}

pub fn survey(roads: Roads, nodes: &Nodes, kinds: &[Kind]) -> (Geography, Links) {
    let pace = roads.mean_pace(nodes.visits);
    let rate = |Kind { vehicle, .. }: &Kind| {
        vehicle.prices[Sum::Distance] + vehicle.price_of_time() * pace * vehicle.slowness
    };
    let dearest = kinds.iter().map(rate).fold(0.0, f64::max);
    // One that is under way starts anywhere, but its type is in the fleet too.
    let is_free = |kind: &&Kind| kind.locked.is_empty() || kind.vehicle.start.is_some();
    let nearest = |end_of: fn(&Kind) -> u32, length: &dyn Fn(u32, Visit) -> f64| {
        let mut ends: Vec<u32> = kinds.iter().filter(is_free).map(end_of).collect();
        ends.sort_unstable();
        ends.dedup();
        let lengths = |visit| ends.iter().map(move |&end| length(end, visit));
        (0..nodes.visits as Visit).map(|at| lengths(at).fold(f64::INFINITY, f64::min)).collect()
    };
    let links = Links {
        rate: if dearest > 0.0 { dearest } else { 1.0 },
        outward: nearest(|kind| kind.start, &|start, visit| roads.length(start, visit)),
        homeward: nearest(|kind| kind.end, &|end, visit| roads.length(visit, end)),
    };

    let handlings = handlings(kinds);
    let describe = |visit: Visit| {
        let services = handlings.iter().map(|list| list[visit as usize].service);
        let (opens, closes) =
            (nodes[visit].opens, nodes[visit].due.map_or(nodes[visit].closes, |due| due.0));
        let timing = Segment::stop(opens, closes, services.fold(f64::INFINITY, f64::min));
        let size = nodes.goods(visit).iter().map(|goods| goods.largest()).sum();
        (size, links.outward[visit as usize], timing)
    };
    let visits: Vec<_> = (0..nodes.owners.len() as Visit).map(describe).collect();
    let mut geography = Geography::new(roads, &visits, links.rate);
    if nodes.has_pairs() {
        let seconds = nodes.all[..nodes.tasks].iter().map(|node| node.second).collect();
        geography.pair(&nodes.owners, seconds);
    }
    heed_skills(&mut geography.traits, nodes, kinds);
    (geography, links)
}

/// A customer that few vehicles may serve is as hard to place as one with a narrow window.
fn heed_skills(traits: &mut [Traits], nodes: &Nodes, kinds: &[Kind]) {
    let tasks: Vec<Task> = (0..nodes.tasks as Task).collect();
    let mut kinds = Vec::from_iter(kinds);
    kinds.sort_unstable_by_key(|kind| kind.visits.as_ptr());
    let count = |kind: &&Kind| kind.vehicle.count.min(nodes.all.len());
    let alike = kinds.chunk_by(|a, b| a.visits.as_ptr() == b.visits.as_ptr());
    let kinds: Vec<(&Kind, usize)> =
        alike.map(|all| (all[0], all.iter().map(count).sum())).collect();
    if kinds.iter().all(|(kind, _)| kind.may_visit_all(&tasks)) {
        return;
    }
    let fleet = kinds.iter().map(|&(_, count)| count).sum::<usize>().max(1);
    let widths = traits.iter().map(|task| task.freedom).filter(|width| width.is_finite());
    let widest = widths.fold(1.0, f64::max);
    for (task, node) in traits.iter_mut().zip(tasks) {
        task.refusals = kinds.iter().filter(|it| !it.0.may_visit(node)).map(|it| it.1).sum();
        task.freedom = task.freedom.min(widest) * (1.0 - task.refusals as f64 / fleet as f64);
    }
}

impl Sequence<Tour> for Rich {
    fn link(&self, from: Visit, to: Visit) -> f64 {
        let Links { rate, outward, homeward } = &self.links;
        let length = match (homeward.get(from as usize), outward.get(to as usize)) {
            (Some(_), Some(_)) => self.geography.roads.length(from, to),
            (None, Some(&length)) | (Some(&length), None) => length,
            (None, None) => 0.0,
        };
        length * rate
    }

    fn window(&self, task: Task) -> Option<(f64, f64)> {
        Some(self.geography.window(task))
    }

    fn may_follow(&self, first: Visit, second: Visit) -> bool {
        let is_reload = first.max(second) as usize >= self.nodes.owners.len();
        is_reload || self.geography.may_follow(first, second) || self.nodes[second].due.is_some()
    }

    fn least_penalty(&self, splice: &Splice<Tour>, most: f64) -> Option<f64> {
        least_penalty(self, splice, most)
    }
}
