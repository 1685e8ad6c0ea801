//! Ejection trees (section 2.3.2).

use super::victims::move_victims;
use crate::search::state::best::best_of;
use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Resource, Task, Visit};

/// How many of the best resources a forced insertion may branch on.
const WIDTH: usize = 3;
/// The most forced insertions in one tree.
const DEPTH: usize = 6;
/// The most tasks that one forced insertion may eject.
const MOST_EJECTED: usize = 3;

pub fn tree<D: Domain>(run: &mut Run<D>, count: usize, heuristic: u32, discrepancies: u32) {
    move_victims(run, count, heuristic, |run, root, home| {
        let waiting = run.solution.waiting().len();
        grow(run, &[root], Vec::from_iter(home), discrepancies);
        run.solution.waiting().len() < waiting
    });
}

/// A resource with a task forced in.
struct Forced {
    resource: usize,
    kept: Vec<Visit>,
    ejected: Vec<Task>,
    added_cost: f64,
}

/// Forces the last task of `stack` into a resource that is not yet in the tree, and goes on with
/// what that ejects. Taking any but the best resource counts as a discrepancy.
fn grow<D: Domain>(run: &mut Run<D>, stack: &[Task], in_tree: Vec<usize>, discrepancies: u32) {
    let [rest @ .., task] = stack else { return };
    if in_tree.len() > DEPTH || run.spent() {
        return;
    }
    probe::consider_nearest(run, *task);
    run.candidates.ids.retain(|&id| !in_tree.contains(&id));
    let candidates = run.candidates.ids.clone();
    let mut branches: Vec<_> =
        candidates.into_iter().filter_map(|id| force(run, id, *task)).collect();
    branches.sort_by(|a, b| {
        a.ejected.len().cmp(&b.ejected.len()).then(a.added_cost.total_cmp(&b.added_cost))
    });
    branches.truncate(if discrepancies > 0 { WIDTH } else { 1 });

    best_of(run, branches.len(), |run, rank| {
        let Forced { resource, kept, ejected, .. } = &branches[rank];
        if !run.solution.rewrite(&[(*resource, kept)]) {
            return; // Its tasks wait, so this branch loses.
        }
        let mut stack = rest.to_vec();
        stack.extend(ejected.iter().filter(|&&task| !place_freely(run, task)));
        let in_tree = [&in_tree[..], &[*resource]].concat();
        grow(run, &stack, in_tree, discrepancies - u32::from(rank > 0));
    });
}

/// Builds the resource anew with `task` first; whatever no longer fits is ejected.
fn force<D: Domain>(run: &mut Run<D>, id: usize, task: Task) -> Option<Forced> {
    let mut others: Vec<Task> = run.solution.tasks(id).collect();
    let old_cost = run.solution.resources()[id].cost();
    run.rng.shuffle(&mut others);
    let mut new = run.domain.empty(run.solution.kind(id));
    let mut ejected = vec![];
    run.charge(work::STEP);
    for next in [task].into_iter().chain(others) {
        if !probe::push_aside(run, &mut new, next) {
            if next == task || ejected.len() == MOST_EJECTED {
                return None;
            }
            ejected.push(next);
        }
    }
    let added_cost = new.cost() - old_cost;
    Some(Forced { resource: id, kept: new.visits().to_vec(), ejected, added_cost })
}

fn place_freely<D: Domain>(run: &mut Run<D>, task: Task) -> bool {
    probe::consider_nearest(run, task);
    let place = probe::cheapest(run, task, f64::INFINITY, 0);
    place.map(|place| run.solution.push(task, place)).is_some()
}
