//! Large neighbourhood search (Shaw, 1998; section 2.3.3).

use super::{forget_and_rebuild, pull_each};
use crate::search::state::{Run, work};
use crate::search::{Domain, Task};
use crate::term::Step;

/// Forgets related tasks, then places them again.
pub fn lns<D: Domain>(run: &mut Run<D>, size: usize, focus: u32, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, pressing, forgotten| {
        forgotten.push(pressing.seed(run));
        related_tasks(run, size, focus, forgotten);
        pull_each(run, forgotten);
    });
}

/// Keeps adding a neighbour of a chosen task.
fn related_tasks<D: Domain>(run: &mut Run<D>, size: usize, focus: u32, chosen: &mut Vec<Task>) {
    let size = size.min(run.solution.scope().len());
    while chosen.len() < size && !run.spent() {
        let member = run.rng.pick(chosen);
        let neighbours = run.neighbours(member);
        let others = (neighbours.len() + 1).saturating_sub(chosen.len());
        let rank = run.rng.rank(others, focus);
        let related = neighbours.iter().filter(|task| !chosen.contains(task)).nth(rank);
        let next = related.copied().unwrap_or_else(|| run.rng.pick(run.solution.scope()));
        if !chosen.contains(&next) {
            chosen.push(next);
        }
        run.charge(work::FILL + (rank + chosen.len()) as u64 * (1 + chosen.len() as u64 / 4));
    }
}
