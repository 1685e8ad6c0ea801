//! Picks the tasks that CHAIN and TREE move. The paper leaves this heuristic, its `m`, undefined.

use crate::search::state::{Run, seed, work};
use crate::search::{Domain, Task, Visits};

/// Takes `count` tasks out, one at a time, and has `place` find each a new place. `place` gets
/// the resource that the task came from, and says whether it succeeded.
///
/// Heuristic 1 draws tasks at random. Heuristic 2 takes those left out, then those of the
/// smallest resources if resources count, then the largest detours.
pub fn move_victims<'a, D: Domain>(
    run: &mut Run<'a, D>,
    mut count: usize,
    heuristic: u32,
    mut place: impl FnMut(&mut Run<'a, D>, Task, Option<usize>) -> bool,
) {
    if heuristic == 2 && run.score().missing == 0 && run.score().excess > 0 {
        count -= empty_smallest(run, count.div_ceil(2), &mut place).min(count);
    }
    let mut queue = vec![];
    for _ in 0..count {
        if run.spent() {
            break;
        }
        if heuristic == 2 && queue.is_empty() {
            queue = by_promise(run);
        }
        let task = queue.pop().unwrap_or_else(|| seed::any_task(run));
        let (attempt, home) = (run.begin(), run.solution.home(task));
        run.charge(work::STEP);
        let is_out = run.solution.waits(task) || run.solution.pull(task);
        let is_placed = is_out && place(run, task, home);
        run.finish(attempt, is_placed);
    }
}

/// Tries to empty the smallest resources, and returns how many tasks were tried. Moving one task
/// out of a small resource only adds cost, so all its tasks move as one step.
fn empty_smallest<'a, D: Domain>(
    run: &mut Run<'a, D>,
    count: usize,
    place: &mut impl FnMut(&mut Run<'a, D>, Task, Option<usize>) -> bool,
) -> usize {
    let mut smallest = run.solution.busy().to_vec();
    smallest.sort_by_key(|&id| run.solution.visits(id).len());
    let mut tried = 0;
    for id in smallest {
        if tried >= count || run.spent() {
            break;
        }
        let (attempt, mut tasks) = (run.begin(), Vec::from_iter(run.solution.tasks(id)));
        run.rng.shuffle(&mut tasks);
        let is_cleared = run.solution.clear(id);
        if is_cleared {
            let placed = tasks.iter().take_while(|&&task| !run.spent() && place(run, task, None));
            tried += 1 + placed.count();
        }
        run.finish(attempt, is_cleared);
    }
    tried
}

/// Returns all tasks, the most promising last. Noise keeps repeated steps from trying the same few.
fn by_promise<D: Domain>(run: &mut Run<D>) -> Vec<Task> {
    let mut ranked: Vec<_> = run.solution.waiting().iter().map(|&t| (f64::INFINITY, t)).collect();
    for &id in run.solution.busy() {
        let visits = run.solution.visits(id).iter().enumerate();
        for (position, &task) in visits.filter(|&(_, &v)| run.domain.task_of(v) == Some(v)) {
            ranked.push((run.solution.detour(id, position) * run.rng.unit(), task));
        }
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    run.charge(6 * work::CALL * ranked.len() as u64);
    ranked.into_iter().map(|(_, task)| task).collect()
}
