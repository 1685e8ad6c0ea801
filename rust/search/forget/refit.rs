//! REFIT: changes the kind of resource that holds a group of tasks.

use super::{forget_and_rebuild, pull_each};
use crate::search::state::{Run, probe, seed, work};
use crate::search::{Domain, Pruning, Task, Visits};
use crate::term::Step;

/// Swaps the contents of two resources of different kinds, of which one may be empty, and forgets
/// what no longer fits and up to `size` tasks nearby. A rebuild alone opens the resource that is
/// cheapest for one task, and would never trade it for a larger one.
pub fn refit<D: Domain>(run: &mut Run<D>, size: usize, rebuild: &Step) {
    run.charge(work::SCAN + 2 * work::CALL);
    let seed = seed::any_task(run);
    let Some(home) = run.solution.home(seed) else { return };
    let Some(partner) = other_kind(run, seed, home) else { return };
    forget_and_rebuild(run, rebuild, |run, _, forgotten| {
        let contents = [partner, home].map(|id| run.solution.visits(id).to_vec());
        if !run.solution.rewrite(&[(home, &[]), (partner, &[])]) {
            return;
        }
        for (id, mut visits) in [home, partner].into_iter().zip(contents) {
            while !visits.is_empty() && !run.solution.adopt(id, &visits) && !run.meter.is_overdue()
            {
                let end = if run.rng.percent(50) { 0 } else { visits.len() - 1 };
                if let Some(task) = run.domain.task_of(visits.remove(end)) {
                    visits.retain(|&visit| run.domain.task_of(visit) != Some(task));
                    forgotten.push(task);
                }
            }
        }
        let neighbours = run.neighbours(seed).iter().copied();
        let is_outside = |&task: &Task| run.solution.home(task).is_some_and(|id| id != partner);
        let outsiders: Vec<Task> = neighbours.filter(is_outside).collect();
        match outsiders.first().and_then(|&task| run.solution.home(task)) {
            // A larger resource may have room for all that its neighbour holds.
            Some(next) if run.rng.percent(30) => forgotten.extend(run.solution.tasks(next)),
            _ => forgotten.extend(outsiders.iter().take(run.rng.between(0, size))),
        }
        pull_each(run, forgotten);
    });
}

/// Returns a spare or near resource of another kind than `home`, or one that `seed` favours.
fn other_kind<D: Domain>(run: &mut Run<D>, seed: Task, home: usize) -> Option<usize> {
    let (mut others, solution) = (vec![], &run.solution);
    let favoured = run.domain.pruning().choice(seed).map_or(&[][..], |choice| choice.favoured);
    if !favoured.is_empty() && !favoured.contains(&solution.kind(home)) {
        let kind = run.rng.pick(favoured);
        return solution.spare(kind).or(solution.busy_one(kind));
    }
    if run.rng.percent(50) {
        probe::consider_nearest(run, seed);
        others.extend(&run.candidates.ids);
    }
    others.extend(probe::openable(run));
    others.retain(|&id| run.solution.kind(id) != run.solution.kind(home));
    (!others.is_empty()).then(|| run.rng.pick(&others))
}
