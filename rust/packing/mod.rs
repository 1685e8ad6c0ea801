//! Bin packing with conflicts: a second problem for the same interpreter.

use crate::search::Traits;
use crate::search::{BestInsertion, Domain, Guide, Holder, Nothing, Pruning, ResourceKind, Task};
use crate::term::{Feature, Features};

const NEIGHBOURS: usize = 60;

pub struct Packing {
    /// Each item's size, as a part of a bin.
    sizes: Vec<f64>,
    /// For each item, those that it may not share a bin with, in order.
    conflicts: Vec<Vec<Task>>,
    neighbours: Vec<Vec<Task>>,
}

/// Its state is its level, as a part of its capacity.
type Bin = Holder<f64>;

/// Returns the cost of a bin. Counting bins gives the search no slope, so this rises ever more
/// slowly as a bin fills, and moving an item to a fuller bin is a gain (after Falkenauer, 1996).
fn cost_at(level: f64) -> f64 {
    level * (2.0 - level)
}

fn fits(level: f64) -> bool {
    level <= 1.0 + 1e-12
}

impl Packing {
    pub fn new(sizes: Vec<f64>, capacity: f64, pairs: Vec<(Task, Task)>) -> Self {
        let mut conflicts = vec![vec![]; sizes.len()];
        for (one, other) in pairs {
            conflicts[one as usize].push(other);
            conflicts[other as usize].push(one);
        }
        conflicts.iter_mut().for_each(|others| others.sort_unstable());

        // Items of like size can stand in for each other.
        let mut by_size: Vec<Task> = (0..sizes.len() as Task).collect();
        by_size.sort_by(|&a, &b| sizes[a as usize].total_cmp(&sizes[b as usize]));
        let mut neighbours = vec![vec![]; sizes.len()];
        for (rank, &item) in by_size.iter().enumerate() {
            let outward = (1..=NEIGHBOURS).flat_map(|step| [rank + step, rank.wrapping_sub(step)]);
            let near = outward.filter_map(|other| by_size.get(other).copied());
            neighbours[item as usize] = near.take(NEIGHBOURS).collect();
        }
        Self { sizes: sizes.iter().map(|size| size / capacity).collect(), conflicts, neighbours }
    }

    fn clashes(&self, item: Task, others: &[Task]) -> bool {
        others.iter().any(|other| self.conflicts[item as usize].binary_search(other).is_ok())
    }
}

impl Domain for Packing {
    type Resource = Bin;
    type Shared = Nothing;

    fn task_count(&self) -> usize {
        self.sizes.len()
    }

    fn kinds(&self) -> Vec<ResourceKind> {
        vec![ResourceKind::new(self.sizes.len())]
    }

    fn empty(&self, _kind: usize) -> Bin {
        Bin::default()
    }

    fn probe(&self, bin: &Bin, item: Task, best: &mut BestInsertion) {
        let level = bin.state + self.sizes[item as usize];
        let cost = cost_at(level) - bin.cost;
        if fits(level) && cost < best.bound() && !self.clashes(item, &bin.visits) {
            best.offer(bin.visits.len(), cost);
        }
    }

    fn push(&self, bin: &mut Bin, item: Task, _position: usize) {
        bin.visits.push(item);
        bin.state += self.sizes[item as usize];
        bin.cost = cost_at(bin.state);
    }

    fn fill(&self, bin: &mut Bin, items: &[Task]) -> bool {
        items.clone_into(&mut bin.visits);
        bin.state = items.iter().map(|&item| self.sizes[item as usize]).sum();
        bin.cost = cost_at(bin.state);
        fits(bin.state) && !(0..items.len()).any(|at| self.clashes(items[at], &items[..at]))
    }

    fn features(&self) -> Features {
        let items = self.sizes.len() as f64;
        let picky = self.conflicts.iter().filter(|others| !others.is_empty()).count();
        let in_a_bin = items / self.sizes.iter().sum::<f64>().max(1.0);
        Features::from_iter([(Feature::Stops, in_a_bin), (Feature::Skills, picky as f64 / items)])
    }

    fn guide(&self) -> &impl Guide {
        self
    }

    fn pruning(&self) -> &impl Pruning {
        self
    }

    fn effort(&self) -> u64 {
        40
    }
}

impl Pruning for Packing {
    fn fewest_trips(&self, items: &[Task]) -> usize {
        (items.iter().map(|&item| self.sizes[item as usize]).sum::<f64>() - 1e-9).ceil() as usize
    }
}

impl Guide for Packing {
    fn neighbours(&self, item: Task) -> &[Task] {
        &self.neighbours[item as usize]
    }

    fn traits(&self, item: Task) -> Traits {
        let (size, conflicts) = (self.sizes[item as usize], self.conflicts[item as usize].len());
        Traits { size, remoteness: size, freedom: -(conflicts as f64), refusals: 0 }
    }
}
