//! The ways to pull some tasks and place them again.

pub mod blob;
pub mod costly;
pub mod lns;
pub mod random;
pub mod refit;
pub mod routes;
pub mod strings;
pub mod tails;

use crate::search::state::{Run, work};
use crate::search::{Domain, Task};
use crate::term::Term;

/// A step gives at most this many of the tasks that were already left out another try.
const RETRIES: usize = 12;

/// One step: `forget` pulls tasks and lists them, and `rebuild` places them again, along with
/// required tasks that were left out before.
#[inline]
fn forget_and_rebuild<'a, D: Domain>(
    run: &mut Run<'a, D>,
    rebuild: &Term,
    forget: impl FnOnce(&mut Run<'a, D>, &mut Vec<Task>),
) {
    let step = run.begin();
    let (left_out, is_pressing) = (run.solution.waiting().len(), run.draw_pressing());
    run.with_list(|run, todo| {
        forget(run, todo);
        if is_pressing {
            let retried = retry_first(run, left_out, todo);
            if run.solution.changed().next().is_some() {
                run.set_retried(&todo[..retried]);
            }
        }
        run.build(rebuild, todo, Some(step.bar));
        run.set_retried(&[]);
    });
    run.charge(work::STEP);
    run.accept_or_restore(step);
}

/// Puts required tasks from among the first `left_out` waiting ones at the front of `todo`, and
/// counts them.
fn retry_first<D: Domain>(run: &mut Run<D>, left_out: usize, todo: &mut Vec<Task>) -> usize {
    let waiting = run.solution.waiting();
    let (before, after) = waiting[..left_out.min(waiting.len())].split_at(run.rng.below(left_out));
    let required = after.iter().chain(before).filter(|&&task| run.domain.prize(task).is_none());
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
