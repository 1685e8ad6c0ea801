//! Each customer's nearest customers.

use rstar::{RTree, primitives::GeomWithData};

use super::roads::{Lengths, Points, Roads, Table};
use crate::search::Task;

const FROM_TABLE: usize = 100;
/// Fewer, since set-up time counts on large instances.
const FROM_POINTS: usize = 50;

pub struct Neighbours {
    each: usize,
    lists: Vec<Task>,
}

impl Neighbours {
    /// Among the first `count` nodes.
    pub fn new(roads: &Roads, count: usize) -> Self {
        match &roads.lengths {
            Lengths::Table(table) => Self::from_table(table, count),
            Lengths::Points(points) => Self::from_points(points, count),
        }
    }

    #[inline]
    pub fn of(&self, task: Task) -> &[Task] {
        &self.lists[task as usize * self.each..][..self.each]
    }

    /// The same neighbours, the least `distance` first.
    pub fn ranked_by(&self, distance: impl Fn(Task, Task) -> f64) -> Self {
        let mut lists = self.lists.clone();
        for (list, task) in lists.chunks_mut(self.each.max(1)).zip(0..) {
            // The bits of a float that is not negative sort as it does.
            list.sort_by_cached_key(|&other| distance(task, other).to_bits());
        }
        Self { each: self.each, lists }
    }

    /// The nearest by `distance` of each task's candidates, as many as every task has.
    pub fn chosen(mut candidates: Vec<Vec<Task>>, distance: impl Fn(Task, Task) -> f64) -> Self {
        let each = candidates.iter().map(Vec::len).min().unwrap_or(0);
        for (list, task) in candidates.iter_mut().zip(0..) {
            list.sort_by_cached_key(|&other| distance(task, other).to_bits());
            list.truncate(each);
        }
        Self { each, lists: candidates.concat() }
    }

    fn from_table(table: &Table, count: usize) -> Self {
        let each = FROM_TABLE.min(count.saturating_sub(1));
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
        Self { each, lists }
    }

    fn from_points(points: &Points, count: usize) -> Self {
        let each = FROM_POINTS.min(count.saturating_sub(1));
        let xyz = &points.xyz[..count];
        let lists = if points.on_globe {
            nearest(xyz.to_vec(), each)
        } else {
            nearest(xyz.iter().map(|&[x, y, _]| [x, y]).collect(), each)
        };
        Self { each, lists }
    }
}

fn nearest<const N: usize>(points: Vec<[f64; N]>, each: usize) -> Vec<Task> {
    let labelled = || points.iter().zip(0..).map(|(&point, task)| GeomWithData::new(point, task));
    let tree = RTree::bulk_load(labelled().collect());
    let around = |own: GeomWithData<[f64; N], Task>| {
        let all = tree.nearest_neighbor_iter(own.geom()).map(|other| other.data);
        all.filter(move |&other| other != own.data).take(each)
    };
    labelled().flat_map(around).collect()
}
