//! The savings build (Clarke and Wright, 1964), with Gaskell's (1967) weight on the new link.

use std::cmp::Reverse;

use crate::search::state::{Rebuild, Run, work};
use crate::search::{Domain, Guide, Resource, Sequence, Task};
use crate::term::Step;

/// A task may be joined to one of this many neighbours.
const PARTNERS: usize = 24;
/// A chain is kept if a resource of one of the first so many kinds can hold it.
const KINDS: usize = 8;
/// A first plan that is cut short is all stubs, so it may take this much work for each task even if
/// the budget runs out. Checking the plan takes about as long.
const GRACE: u64 = 4000;

/// Joins the required tasks into chains, and gives each chain a resource of its own. Those that are
/// left over, the optional ones and those with two visits are placed greedily.
pub fn savings<D: Domain>(run: &mut Run<D>, todo: &[Task], shape: f64, idle: f64) {
    let grace = if run.solution.in_use() == 0 { GRACE * todo.len() as u64 } else { 0 };
    let assured = run.meter.work + grace;
    let mut chains = Chains::new(run, todo);
    for (_, first, second) in best_joins(run, &chains, todo, (shape, idle)) {
        if run.spent() && run.meter.work >= assured {
            break;
        }
        chains.join(run, first, second);
    }
    let mut found: Vec<_> = chains.tasks.into_iter().filter(|chain| chain.len() > 1).collect();
    let refusals = |&task: &Task| run.domain.guide().traits(task).refusals;
    found.sort_by_cached_key(|chain| Reverse((chain.iter().map(refusals).max(), chain.len())));
    for chain in found {
        let costs = chains.trials.iter_mut().filter_map(|(kind, trial)| {
            let id = run.solution.spare(*kind)?;
            let before = run.solution.resources()[id].cost();
            fits(run, trial, &chain).then(|| (trial.cost() - before, id))
        });
        if let Some((_, id)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
            let _or_placed_below = run.solution.adopt(id, &chain);
        }
    }
    let mut rest: Vec<Task> =
        todo.iter().copied().filter(|&task| run.solution.waits(task)).collect();
    run.build(Step::usual_build(), Rebuild::all(&mut rest));
}

/// What each join saves, the most first.
fn best_joins<D: Domain>(
    run: &mut Run<D>,
    chains: &Chains<D::Resource>,
    todo: &[Task],
    (shape, idle): (f64, f64),
) -> Vec<(f64, Task, Task)> {
    let (sequence, end) = (run.domain.sequence(), run.domain.end());
    let mut joins = vec![];
    for &first in todo.iter().filter(|&&task| chains.of[task as usize].is_some()) {
        for &second in run.neighbours(first).iter().take(PARTNERS) {
            let ends = sequence.link(first, end) + sequence.link(end, second);
            let saving = ends - shape * sequence.link(first, second);
            let is_chained = chains.of[second as usize].is_some();
            if saving > 0.0 && is_chained && sequence.may_follow(first, second) {
                joins.push((saving, first, second));
            }
        }
    }
    // Joining a morning task to an evening one spends the whole day.
    let apart = |&(_, first, second): &(f64, Task, Task)| windows_apart(run, first, second);
    let usual = joins.iter().map(apart).sum::<f64>() / joins.len() as f64;
    if usual > 0.0 {
        let rate = idle * run.domain.guide().mean_link() / usual;
        joins.iter_mut().for_each(|join| join.0 -= rate * apart(join));
    }
    joins.sort_by(|a, b| b.0.total_cmp(&a.0));
    run.charge(2 * work::SORTED * joins.len() as u64);
    joins
}

/// How far the starts of two windows lie apart, and their ends. An open end counts for nothing.
fn windows_apart<D: Domain>(run: &Run<D>, first: Task, second: Task) -> f64 {
    let sequence = run.domain.sequence();
    let Some((one, other)) = sequence.window(first).zip(sequence.window(second)) else {
        return 0.0;
    };
    [one.0 - other.0, one.1 - other.1].into_iter().filter(|gap| gap.is_finite()).map(f64::abs).sum()
}

struct Chains<R> {
    tasks: Vec<Vec<Task>>,
    /// The chain of each task that has one. It is kept up to date only for a chain's two ends.
    of: Vec<Option<usize>>,
    /// A resource of each kind, to try chains in.
    trials: Vec<(usize, R)>,
}

impl<R: Resource> Chains<R> {
    fn new<D: Domain<Resource = R>>(run: &mut Run<D>, todo: &[Task]) -> Self {
        let required = todo.iter().filter(|&&task| run.domain.prize(task).is_none());
        let required = required.filter(|&&task| run.domain.second_visit(task).is_none());
        let tasks: Vec<Vec<Task>> = required.map(|&task| vec![task]).collect();
        let mut of = vec![None; run.domain.task_count()];
        tasks.iter().enumerate().for_each(|(index, chain)| of[chain[0] as usize] = Some(index));
        run.charge(work::STEP + work::FILL * tasks.len() as u64 + of.len() as u64);
        let kinds = run.solution.spares().take(KINDS).map(|id| run.solution.kind(id));
        Self { tasks, of, trials: kinds.map(|kind| (kind, run.domain.empty(kind))).collect() }
    }

    /// Has `second` follow `first`, if each ends a chain of its own and the whole fits.
    fn join<D: Domain<Resource = R>>(&mut self, run: &mut Run<D>, first: Task, second: Task) {
        let chain_ending_in = |task: Task| {
            let chain = self.of[task as usize]?;
            [self.tasks[chain].first(), self.tasks[chain].last()]
                .contains(&Some(&task))
                .then_some(chain)
        };
        let (Some(head), Some(tail)) = (chain_ending_in(first), chain_ending_in(second)) else {
            return;
        };
        if head == tail {
            return;
        }
        let mut whole = [&self.tasks[head][..], &self.tasks[tail]].concat();
        let (front, back) = whole.split_at_mut(self.tasks[head].len());
        if front[0] == first {
            front.reverse();
        }
        if back[0] != second {
            back.reverse();
        }
        if self.trials.iter_mut().any(|(_, trial)| fits(run, trial, &whole)) {
            self.of[whole[whole.len() - 1] as usize] = Some(head);
            (self.tasks[head], self.tasks[tail]) = (whole, vec![]);
        }
    }
}

fn fits<D: Domain>(run: &mut Run<D>, trial: &mut D::Resource, chain: &[Task]) -> bool {
    run.meter.insertions += 1;
    run.charge(work::FILL + work::FILLED * chain.len() as u64);
    run.domain.fill(trial, chain)
}
