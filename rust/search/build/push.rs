//! PUSH, the fast rebuild: greedy insertion that skips positions now and then (Christiaens and
//! Vanden Berghe, 2020), looks only at near resources, and gives up as soon as it cannot win.

use super::insert::is_cut_short;
use crate::search::state::formulas::tasks::note_trouble;
use crate::search::state::{Rebuild, Run, probe};
use crate::search::{Domain, Place, Priorities, Score, Shared, Task, Visits};
use crate::term::op;

/// So many per cent of the retries look everywhere, since other steps make room too.
const WIDE_RETRIES: u32 = 5;

/// Places the tasks in their order. Each task still to come keeps `haste` times its even share of
/// the allowance, so with more haste a rebuild that starts badly gives up sooner.
pub fn push<D: Domain>(run: &mut Run<D>, numbers: &op::Push, rebuild: Rebuild) {
    let Rebuild { todo, retried, threshold } = rebuild;
    put_urgent_first(run, todo);
    let is_thrifty = run.acceptance.is_triage() && run.rng.percent(50);
    let todo = if is_thrifty { place_bargains(run, numbers, todo) } else { todo };
    let mut allowance = Allowance::new(run, todo, threshold);
    let share = allowance.cost.max(0.0) / todo.len() as f64;
    let kept = if share.is_finite() { numbers.haste * share } else { 0.0 };
    // Optional tasks may be worth a detour together that none is worth alone.
    let has_prizes = todo.iter().any(|&task| !run.domain.is_required(task));
    let is_bold = has_prizes && threshold.is_some() && run.rng.percent(50);
    let boldness = if is_bold { 1.0 / (1.0 - run.rng.unit()) } else { 1.0 };
    for (&task, to_come) in todo.iter().zip((0..todo.len()).rev()) {
        if is_cut_short(run, threshold, to_come) {
            return;
        }
        let (forfeit, slack) = (run.forfeit(task), allowance.slack(run) - kept * to_come as f64);
        // What is shared may make the tasks to come a gain.
        let slack = if D::Shared::EXISTS && to_come > 0 { f64::INFINITY } else { slack };
        let found = find_place(run, task, slack.min(boldness * forfeit), numbers, retried);
        if threshold.is_some() {
            note_trouble(run, task, found.map(|place| place.cost));
        }
        match found {
            Some(place) => {
                allowance.cost -= place.cost;
                run.solution.push(task, place);
            }
            None if forfeit > slack => return,
            None if forfeit.is_finite() => allowance.cost -= forfeit,
            None => {}
        }
    }
    if is_bold {
        drop_unprofitable(run, todo);
    }
}

/// Places the tasks that cost little for their importance, and returns the others. Where there is
/// no room for all, a task that is worth its detour may still take the room of two.
fn place_bargains<'t, D: Domain>(
    run: &mut Run<D>,
    numbers: &op::Push,
    todo: &'t mut [Task],
) -> &'t mut [Task] {
    let dearest = todo.iter().map(|&task| run.forfeit(task)).fold(0.0, f64::max);
    let usual = 2.0 * run.solution.cost_per_task() * run.rng.unit();
    let mut left = 0;
    for at in 0..todo.len() {
        let bound = usual.min(dearest) * run.forfeit(todo[at]) / dearest;
        probe::consider_near(run, todo[at], numbers.near);
        probe::consider_free_spares(run, todo[at]);
        match probe::cheapest(run, todo[at], bound, numbers.skip) {
            Some(place) => run.solution.push(todo[at], place),
            None => {
                todo.swap(left, at);
                left += 1;
            }
        }
    }
    &mut todo[..left]
}

/// Moves the more important tasks to the front, and the one that is dearest to leave out. In a
/// triage it does so only half of the time, since two lesser tasks may be worth more.
fn put_urgent_first<D: Domain>(run: &mut Run<D>, todo: &mut [Task]) {
    if run.acceptance.is_triage() && run.rng.percent(50) {
        return;
    }
    if let Some(prices) = &run.acceptance.prices {
        let weight = |&index: &usize| prices.weights[todo[index] as usize];
        if let Some(dearest) = (0..todo.len()).rev().max_by(|a, b| weight(a).total_cmp(&weight(b)))
        {
            todo[..=dearest].rotate_right(1);
        }
    }
    todo.sort_by_key(|&task| std::cmp::Reverse(run.domain.priorities().importance(task)));
}

/// Pulls those of these optional tasks that are not worth their detour.
pub fn drop_unprofitable<D: Domain>(run: &mut Run<D>, tasks: &[Task]) {
    for &task in tasks {
        if let Some(prize) = run.domain.priorities().prize(task)
            && let Some((home, position)) = run.solution.locate(task)
            && run.solution.detour(home, position) > prize
        {
            let _or_it_stays = run.solution.pull(task);
        }
    }
}

#[inline]
fn find_place<D: Domain>(
    run: &mut Run<D>,
    task: Task,
    bound: f64,
    &op::Push { skip, near, .. }: &op::Push,
    retried: &[Task],
) -> Option<Place> {
    let is_tight = |run: &Run<D>| run.acceptance.prices.is_some() && !probe::opening_is_free(run);
    if retried.contains(&task) && is_tight(run) && !run.rng.percent(WIDE_RETRIES) {
        // It did not fit before this step, so room is likely only where the step has made some.
        probe::consider_near(run, task, 0);
        return probe::cheapest(run, task, bound, skip);
    }
    probe::consider_near(run, task, near);
    probe::consider_free_spares(run, task);
    let place = probe::cheapest(run, task, bound, skip);
    if place.is_some() {
        return place;
    }
    if bound.is_finite() {
        // Where tasks are left out for want of room, room anywhere is worth a look.
        if !is_tight(run) {
            return None;
        }
        probe::consider_the_rest(run);
        return probe::cheapest(run, task, bound, skip);
    }
    // The task must go somewhere, so nothing may be overlooked.
    probe::consider_all(run);
    probe::consider_free_spares(run, task);
    probe::cheapest(run, task, bound, 0).or_else(|| probe::cheapest_opening(run, task))
}

/// Returns whether placing all of `todo` would leave out less than the threshold does, which wins
/// at any cost.
#[inline]
fn could_place_more<D: Domain>(run: &Run<D>, todo: &[Task], threshold: &Score) -> bool {
    let required = todo.iter().filter(|&&task| run.domain.is_required(task));
    let importance = required.map(|&task| run.domain.priorities().importance(task));
    threshold.missing > 0 && run.score().missing < threshold.missing + importance.sum::<u128>()
}

/// What the tasks still to be placed may cost, if the result is to meet the threshold.
struct Allowance {
    cost: f64,
    /// A result with fewer resources in excess than this wins at any cost.
    excess: usize,
}

impl Allowance {
    fn new<D: Domain>(run: &Run<D>, todo: &[Task], threshold: Option<Score>) -> Self {
        let Some(threshold) = threshold.filter(|threshold| !could_place_more(run, todo, threshold))
        else {
            return Self { cost: f64::INFINITY, excess: 0 };
        };
        let forfeits = todo.iter().map(|&task| run.forfeit(task)).filter(|cost| cost.is_finite());
        let cost = threshold.cost - run.penalised().cost + forfeits.sum::<f64>();
        // The margin lets a rebuild of equal cost through.
        Self { cost: cost + 1e-12 * threshold.cost.abs(), excess: threshold.excess }
    }

    #[inline]
    fn slack<D: Domain>(&self, run: &Run<D>) -> f64 {
        let is_ahead = run.objective.excess(run.solution.in_use()) < self.excess;
        if is_ahead { f64::INFINITY } else { self.cost }
    }
}
