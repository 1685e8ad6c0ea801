//! The ways to pull some tasks and place them again.

pub mod blob;
pub mod border;
pub mod costly;
pub mod lns;
pub mod random;
pub mod refit;
pub mod routes;
pub mod strings;
pub mod tails;

use crate::search::state::seed::Pressing;
use crate::search::state::{Rebuild, Run, work};
use crate::search::{Domain, Priorities, Task, Visits};
use crate::term::Step;

/// A step gives at most this many of the tasks that were already left out another try.
const RETRIES: usize = 12;
/// In a triage, each task that is pulled has so many rivals, from among so many neighbours.
const RIVALS: usize = 2;
const RIVALS_AMONG: usize = 40;

/// Makes one step: `forget` pulls tasks and lists them, and `rebuild` places them again, along with
/// required tasks that were left out before.
#[inline]
fn forget_and_rebuild<'a, D: Domain>(
    run: &mut Run<'a, D>,
    rebuild: &Step,
    forget: impl FnOnce(&mut Run<'a, D>, Pressing, &mut Vec<Task>),
) {
    let attempt = run.begin();
    let (left_out, pressing) = (run.solution.waiting().len(), Pressing::draw(run));
    run.with_list(|run, todo| {
        forget(run, pressing, todo);
        if run.acceptance.is_triage() {
            add_rivals(run, left_out, todo);
        }
        let (mut retried, mut count) = ([0; RETRIES], 0);
        if pressing.0 {
            count = retry_first(run, left_out, todo);
            retried[..count].copy_from_slice(&todo[..count]);
        }
        // If nothing has changed, they are all that the step is about.
        let has_changed = count > 0 && run.solution.changed().next().is_some();
        let retried = if has_changed { &retried[..count] } else { &[] };
        run.build(rebuild, Rebuild { todo, retried, threshold: Some(attempt.threshold) });
    });
    run.charge(work::STEP);
    run.accept_or_restore(attempt);
}

/// Gives each task that has just been pulled some rivals for its room: the most important of a few
/// neighbours that wait.
fn add_rivals<D: Domain>(run: &mut Run<D>, left_out: usize, todo: &mut Vec<Task>) {
    for index in left_out..run.solution.waiting().len() {
        let neighbours = run.neighbours(run.solution.waiting()[index]);
        run.charge_links(work::SCAN + todo.len() as u64);
        for _ in 0..RIVALS {
            let among = neighbours.len().min(RIVALS_AMONG);
            let drawn = [(); 3].map(|()| neighbours.get(run.rng.rank(among, 2)));
            let is_rival = |&&task: &&Task| run.solution.waits(task) && !todo.contains(&task);
            let waiting = drawn.into_iter().flatten().filter(is_rival);
            todo.extend(waiting.max_by_key(|&&task| run.domain.priorities().importance(task)));
        }
    }
}

/// Puts required tasks from among the first `left_out` waiting ones at the front of `todo`, and
/// counts them.
fn retry_first<D: Domain>(run: &mut Run<D>, left_out: usize, todo: &mut Vec<Task>) -> usize {
    let waiting = run.solution.waiting();
    let (before, after) = waiting[..left_out.min(waiting.len())].split_at(run.rng.below(left_out));
    let required = after.iter().chain(before).filter(|&&task| run.domain.is_required(task));
    let mut count = 0;
    for &task in required.take(RETRIES) {
        todo.retain(|&other| other != task);
        todo.insert(0, task);
        count += 1;
    }
    count
}

/// Pulls the listed tasks, and strikes off those that could not be pulled.
fn pull_each<D: Domain>(run: &mut Run<D>, tasks: &mut Vec<Task>) {
    for &task in tasks.iter() {
        if let Some(home) = run.solution.home(task) {
            let _or_struck_off = run.solution.pull_where(home, |_, other| tasks.contains(&other));
        }
    }
    tasks.retain(|&task| run.solution.waits(task));
    run.rng.shuffle(tasks);
}
