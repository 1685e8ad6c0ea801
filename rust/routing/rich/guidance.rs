//! What guides the search among mixed vehicles. It goes by the instance's own map, and is rough.

use super::Rich;
use super::kind::Kind;
use super::nodes::Nodes;
use super::splice::least_penalty;
use super::tour::Tour;
use crate::routing::geography::Geography;
use crate::routing::roads::Roads;
use crate::routing::segment::Segment;
use crate::search::{Sequence, Splice, Task, Traits, Visit};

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
        vehicle.rates.distance
            + (vehicle.rates.driving + vehicle.rates.duration) * pace * vehicle.slowness
    };
    let dearest = kinds.iter().map(rate).fold(0.0, f64::max);
    let nearest = |end_of: fn(&Kind) -> u32, length: &dyn Fn(u32, Visit) -> f64| {
        let mut ends: Vec<u32> = kinds.iter().map(end_of).collect();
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

    let describe = |visit: Visit| {
        let services = kinds.iter().map(|kind| kind.handling[visit as usize].service);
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
    if kinds.iter().all(|kind| kind.may_visit_all(&tasks)) {
        return;
    }
    let count = |kind: &Kind| kind.vehicle.count.min(nodes.all.len());
    let fleet = kinds.iter().map(count).sum::<usize>().max(1);
    let widths = traits.iter().map(|task| task.freedom).filter(|width| width.is_finite());
    let widest = widths.fold(1.0, f64::max);
    for (task, node) in traits.iter_mut().zip(tasks) {
        task.refusals = kinds.iter().filter(|kind| !kind.may_visit(node)).map(count).sum();
        task.freedom = task.freedom.min(widest) * (1.0 - task.refusals as f64 / fleet as f64);
    }
}

impl Sequence<Tour> for Rich {
    #[inline]
    fn link(&self, from: Visit, to: Visit) -> f64 {
        let Links { rate, outward, homeward } = &self.links;
        let length = match (homeward.get(from as usize), outward.get(to as usize)) {
            (Some(_), Some(_)) => self.geography.roads.length(from, to),
            (None, Some(&length)) | (Some(&length), None) => length,
            (None, None) => 0.0,
        };
        length * rate
    }

    #[inline]
    fn window(&self, task: Task) -> Option<(f64, f64)> {
        Some(self.geography.window(task))
    }

    #[inline]
    fn may_follow(&self, first: Visit, second: Visit) -> bool {
        let is_reload = first.max(second) as usize >= self.nodes.owners.len();
        is_reload || self.geography.may_follow(first, second) || self.nodes[second].due.is_some()
    }

    #[inline]
    fn least_penalty(&self, splice: &Splice<Tour>, most: f64) -> Option<f64> {
        least_penalty(self, splice, most)
    }
}
