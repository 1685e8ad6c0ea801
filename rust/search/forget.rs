//! Forgetting and rebuilding, and the simple ways to choose what to forget.

use super::meter::work;
use super::run::Run;
use super::{Domain, Task};
use crate::term::Term;

/// A step gives at most this many of the tasks that were already left out another try.
const RETRIES: usize = 12;

/// One step: `forget` pulls tasks and lists them, and `rebuild` places them again, along with
/// required tasks that were left out before.
#[inline]
pub fn forget_and_rebuild<'a, D: Domain>(
    run: &mut Run<'a, D>,
    rebuild: &Term,
    forget: impl FnOnce(&mut Run<'a, D>, &mut Vec<Task>),
) {
    let step = run.begin();
    let (left_out, any_required) = (run.solution.waiting().len(), run.score().missing > 0);
    run.with_list(|run, todo| {
        forget(run, todo);
        if any_required {
            retry_first(run, left_out, todo);
        }
        run.build(rebuild, todo, Some(step.bar));
    });
    run.charge(work::STEP);
    run.accept_or_restore(step);
}

/// Puts required tasks from among the first `left_out` waiting ones at the front of `todo`.
fn retry_first<D: Domain>(run: &mut Run<D>, left_out: usize, todo: &mut Vec<Task>) {
    let waiting = run.solution.waiting();
    let (before, after) =
        waiting[..left_out.min(waiting.len())].split_at(run.random.below(left_out));
    let required = after.iter().chain(before).filter(|&&task| run.domain.prize(task).is_none());
    for &task in required.take(RETRIES) {
        todo.retain(|&other| other != task);
        todo.insert(0, task);
    }
}

/// Pulls the listed tasks, and strikes off those that could not be pulled.
pub fn pull_each<D: Domain>(run: &mut Run<D>, tasks: &mut Vec<Task>) {
    for &task in tasks.iter() {
        if let Some(home) = run.solution.home(task) {
            run.solution.pull_where(home, |_, other| tasks.contains(&other));
        }
    }
    tasks.retain(|&task| run.solution.waits(task));
    run.random.shuffle(tasks);
}

impl<D: Domain> Run<'_, D> {
    /// Where to forget: often at a required task that is left out, to make room for it.
    pub fn seed_task(&mut self) -> Task {
        if self.score().missing > 0 && self.random.percent(50) {
            return self.random.pick(self.solution.waiting());
        }
        self.any_task()
    }
}

/// RANDOM: forgets any `size` tasks.
pub fn random<D: Domain>(run: &mut Run<D>, size: usize, rebuild: &Term) {
    forget_and_rebuild(run, rebuild, |run, forgotten| {
        for _ in 0..size.min(run.solution.scope().len()) {
            forgotten.push(run.any_task());
        }
        forgotten.sort_unstable();
        forgotten.dedup();
        pull_each(run, forgotten);
    });
}

/// COSTLY: forgets the tasks with the largest detours around a seed (after Ropke and Pisinger,
/// 2006).
pub fn costly<D: Domain>(run: &mut Run<D>, size: usize, focus: u32, rebuild: &Term) {
    forget_and_rebuild(run, rebuild, |run, forgotten| {
        let seed = run.seed_task();
        let area = run.domain.neighbours(seed).iter().take(size.saturating_mul(3)).chain([&seed]);
        let detour = |&task: &Task| {
            let (home, position) = run.solution.locate(task)?;
            Some((run.detour(home, position), task))
        };
        let mut ranked: Vec<_> = area.filter_map(detour).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        run.charge(6 * work::LINKS * ranked.len() as u64);
        for _ in 0..size.min(ranked.len()) {
            forgotten.push(ranked.remove(run.random.rank(ranked.len(), focus)).1);
        }
        pull_each(run, forgotten);
    });
}

/// ROUTES: forgets all the tasks of `count` neighbouring resources.
pub fn resources<D: Domain>(run: &mut Run<D>, count: usize, rebuild: &Term) {
    forget_and_rebuild(run, rebuild, |run, forgotten| {
        let seed = run.seed_task();
        let mut cleared = 0;
        for &task in [seed].iter().chain(run.domain.neighbours(seed)) {
            if let Some(home) = run.solution.home(task).filter(|_| cleared < count) {
                forgotten.extend_from_slice(run.solution.tasks(home));
                run.solution.clear(home);
                cleared += 1;
            }
        }
        run.random.shuffle(forgotten);
    });
}
