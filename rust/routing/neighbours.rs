//! Finds each customer's nearest customers.

use rstar::{RTree, primitives::GeomWithData};

use super::roads::{Lengths, Points, Roads, Table};
use crate::search::Task;

const FROM_TABLE: usize = 100;
/// Without a table a task gets fewer neighbours, since set-up time counts on large instances.
const FROM_POINTS: usize = 50;

#[derive(Clone)]
pub struct Neighbours {
    /// All lists stand here end to end. `starts` has where each starts, and where the last ends.
    lists: Vec<Task>,
    starts: Vec<usize>,
}

impl Neighbours {
    /// Finds the neighbours among the first `count` nodes.
    pub fn new(roads: &Roads, count: usize) -> Self {
        let each = Self::most(roads).min(count.saturating_sub(1));
        let lists = match &roads.lengths {
            Lengths::Table(table) => Self::from_table(table, count, each),
            Lengths::Points(points) => Self::from_points(points, count, each),
        };
        Self { lists, starts: (0..count + 1).map(|task| task * each).collect() }
    }

    /// Returns about how many neighbours a task has.
    pub fn most(roads: &Roads) -> usize {
        if matches!(roads.lengths, Lengths::Table(_)) { FROM_TABLE } else { FROM_POINTS }
    }

    pub fn from_lists(lists: impl IntoIterator<Item = Vec<Task>>) -> Self {
        let mut all = Self { lists: vec![], starts: vec![0] };
        for list in lists {
            all.lists.extend(list);
            all.starts.push(all.lists.len());
        }
        all
    }

    #[inline]
    pub fn of(&self, task: Task) -> &[Task] {
        &self.lists[self.starts[task as usize]..self.starts[task as usize + 1]]
    }

    /// Returns the same neighbours, the one with the least `distance` first.
    pub fn ranked_by(&self, distance: impl Fn(Task, Task) -> f64) -> Self {
        let mut ranked = self.clone();
        for (span, task) in self.starts.windows(2).zip(0..) {
            // The bits of a float that is not negative sort as it does.
            ranked.lists[span[0]..span[1]]
                .sort_by_cached_key(|&other| distance(task, other).to_bits());
        }
        ranked
    }

    fn from_table(table: &Table, count: usize, each: usize) -> Vec<Task> {
        let (mut lists, mut keys) = (vec![], vec![]);
        for task in 0..count as Task {
            // The bits of a float that is not negative sort as it does.
            let round_trips = table.out_of(task).iter().zip(table.leading_to(task));
            let key = |((out, back), other): ((&f64, &f64), u64)| {
                // A one-way road makes neighbours too.
                let both = if (out + back).is_finite() { out + back } else { 2.0 * out.min(*back) };
                u64::from((both as f32).to_bits()) << 32 | other
            };
            keys.clear();
            keys.extend(round_trips.zip(0..count as u64).map(key));
            keys.swap_remove(task as usize);
            if each < keys.len() {
                keys.select_nth_unstable(each);
            }
            keys[..each].sort_unstable();
            lists.extend(keys[..each].iter().map(|&key| key as Task));
        }
        lists
    }

    fn from_points(points: &Points, count: usize, each: usize) -> Vec<Task> {
        let xyz = &points.xyz[..count];
        if points.on_globe {
            nearest(xyz.to_vec(), each)
        } else {
            nearest(xyz.iter().map(|&[x, y, _]| [x, y]).collect(), each)
        }
    }
}

/// Lists each point's nearest others. A point is in the tree once, however many tasks are at it,
/// since ties make a search slow.
fn nearest<const N: usize>(points: Vec<[f64; N]>, each: usize) -> Vec<Task> {
    let mut sorted: Vec<Task> = (0..points.len() as Task).collect();
    sorted.sort_by_key(|&task| points[task as usize].map(f64::to_bits));
    let at_one_point = || sorted.chunk_by(|&a, &b| points[a as usize] == points[b as usize]);
    let labelled = at_one_point().map(|tasks| GeomWithData::new(points[tasks[0] as usize], tasks));
    let (tree, mut lists) = (RTree::bulk_load(labelled.collect()), vec![0; points.len() * each]);
    let mut near: Vec<Task> = vec![];
    for tasks in at_one_point() {
        let all =
            tree.nearest_neighbor_iter(&points[tasks[0] as usize]).flat_map(|other| other.data);
        near.clear();
        near.extend(all.take(each + 1));
        for &task in tasks {
            let others = near.iter().filter(|&&other| other != task);
            lists[task as usize * each..][..each]
                .iter_mut()
                .zip(others)
                .for_each(|(slot, &other)| *slot = other);
        }
    }
    lists
}
