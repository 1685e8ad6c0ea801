//! Ejection chains (Rego and Roucairol, 1996; section 2.3.2).

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::victims::move_victims;
use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Place, Resource, Task, Visit, Visits};

/// A task may eject any of this many neighbours.
const WIDTH: usize = 40;
/// A search ends after following this many links.
const MOST_LINKS: usize = 80;

pub fn chain<D: Domain>(run: &mut Run<D>, count: usize, heuristic: u32) {
    move_victims(run, count, heuristic, |run, task, _| {
        let mut search = ChainSearch::new(task);
        search.explore(run);
        search.apply(run)
    });
}

/// The last link of a chain: `task` is out, and its parent's task took `place` instead.
struct Link {
    task: Task,
    cost: f64,
    parent: Option<(usize, Place)>,
}

struct ChainSearch<D: Domain> {
    links: Vec<Link>,
    /// For each task reached, its cheapest link so far.
    cheapest: FxHashMap<Task, usize>,
    /// For each task, its resource without it, if that is feasible.
    without: FxHashMap<Task, Option<D::Resource>>,
    /// The cheapest complete chain: its cost, its last link, and the free place that ends it.
    best: Option<(f64, usize, Place)>,
}

impl<D: Domain> ChainSearch<D> {
    fn new(root: Task) -> Self {
        Self {
            links: vec![Link { task: root, cost: 0.0, parent: None }],
            cheapest: [(root, 0)].into_iter().collect(),
            without: FxHashMap::default(),
            best: None,
        }
    }

    /// Looks for the cheapest chain, breadth first as in the paper.
    fn explore(&mut self, run: &mut Run<D>) {
        let (mut queue, mut followed) = (VecDeque::from([0]), 0);
        while let Some(index) = queue.pop_front().filter(|_| followed < MOST_LINKS) {
            let task = self.links[index].task;
            if self.cheapest[&task] == index {
                followed += 1;
                self.try_to_end(run, index);
                let neighbours = run.neighbours(task).iter().take(WIDTH);
                queue.extend(neighbours.filter_map(|&other| self.eject(run, index, other)));
            }
        }
    }

    fn try_to_end(&mut self, run: &mut Run<D>, index: usize) {
        let Link { task, cost, .. } = self.links[index];
        probe::consider_usual(run, task);
        run.candidates.ids.retain(|&id| !self.passes_through(index, id));
        if let Some(place) = probe::cheapest(run, task, self.bound() - cost, 0) {
            self.best = Some((cost + place.cost, index, place));
        }
    }

    /// Extends a chain by ejecting `victim`, if that is the cheapest way to it so far.
    fn eject(&mut self, run: &mut Run<D>, index: usize, victim: Task) -> Option<usize> {
        let home = run.solution.home(victim).filter(|&id| !self.passes_through(index, id))?;
        let known = self.cheapest.get(&victim).map_or(f64::INFINITY, |&at| self.links[at].cost);
        let bound = known.min(self.bound());
        let rest = self.without.entry(victim).or_insert_with(|| without(run, home, victim));
        let rest = rest.as_ref()?;
        let cost = self.links[index].cost + rest.cost() - run.solution.resources()[home].cost();
        let place = probe::cheapest_aside(run, rest, self.links[index].task, bound - cost)?;
        let parent = Some((index, Place { resource: home, ..place }));
        self.cheapest.insert(victim, self.links.len());
        self.links.push(Link { task: victim, cost: cost + place.cost, parent });
        Some(self.links.len() - 1)
    }

    fn bound(&self) -> f64 {
        self.best.map_or(f64::INFINITY, |(cost, ..)| cost)
    }

    fn passes_through(&self, index: usize, id: usize) -> bool {
        let mut steps = std::iter::successors(self.links[index].parent, |s| self.links[s.0].parent);
        steps.any(|(_, place)| place.resource == id)
    }

    /// Makes the best chain's moves, and says whether it could. Its resources are distinct, so each
    /// place found is still there.
    fn apply(&self, run: &mut Run<D>) -> bool {
        let mut next = self.best.map(|(_, index, place)| (index, place));
        while let Some((index, place)) = next {
            if !run.solution.relocate(self.links[index].task, place) {
                return false;
            }
            next = self.links[index].parent;
        }
        self.best.is_some()
    }
}

fn without<D: Domain>(run: &mut Run<D>, id: usize, task: Task) -> Option<D::Resource> {
    let mut resource = run.solution.resources()[id].clone();
    run.with_list(|run, rest| {
        let stays = |&&visit: &&Visit| run.domain.task_of(visit) != Some(task);
        rest.extend(resource.visits().iter().filter(stays));
        run.charge(3 * work::FILL + work::FILLED * rest.len() as u64);
        run.domain.fill(&mut resource, rest).then_some(resource)
    })
}
