//! The fast rebuild: greedy insertion that skips positions now and then (Christiaens and Vanden
//! Berghe, 2020), looks only at near resources, and gives up as soon as it cannot win.

use super::order::Order;
use crate::search::domain::Place;
use crate::search::state::Run;
use crate::search::{Domain, Score, Task};

/// So many per cent of the retries look everywhere, since other steps make room too.
const WIDE_RETRIES: u32 = 5;

/// How a greedy build looks for places.
#[derive(Clone, Copy)]
pub struct Greed {
    /// Positions overlooked, per thousand.
    pub skip: u32,
    /// Neighbours whose resources are tried.
    pub near: u32,
    /// The part of its even share of the allowance that is kept for each task still to come. With
    /// more, a rebuild that starts badly gives up sooner.
    pub haste: f64,
}

impl Greed {
    /// For the operators that have no numbers to set it by.
    pub const USUAL: Greed = Greed { skip: 0, near: 30, haste: 0.0 };
}

pub fn greedy<D: Domain>(
    run: &mut Run<D>,
    todo: &mut [Task],
    order: Order,
    Greed { skip, near, haste }: Greed,
    bar: Option<Score>,
) {
    order.sort(run, todo);
    let mut allowance = Allowance::new(run, todo, bar);
    let share = allowance.cost.max(0.0) / todo.len() as f64;
    let kept = if share.is_finite() { haste * share } else { 0.0 };
    // Optional tasks may be worth a detour together that none is worth alone.
    let has_prizes = todo.iter().any(|&task| run.domain.prize(task).is_some());
    let is_bold = has_prizes && bar.is_some() && run.rng.percent(50);
    let boldness = if is_bold { 1.0 / (1.0 - run.rng.unit()) } else { 1.0 };
    for (&task, to_come) in todo.iter().zip((0..todo.len()).rev()) {
        let (forfeit, slack) = (run.forfeit(task), allowance.slack(run) - kept * to_come as f64);
        let found = find_place(run, task, slack.min(boldness * forfeit), skip, near);
        if order.heeds_trouble() && bar.is_some() {
            run.note_trouble(task, found.map(|place| place.cost));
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

/// Pulls those of these optional tasks that are not worth their detour.
pub fn drop_unprofitable<D: Domain>(run: &mut Run<D>, tasks: &[Task]) {
    for &task in tasks {
        if let Some(prize) = run.domain.prize(task)
            && let Some((home, position)) = run.solution.locate(task)
            && run.detour(home, position) > prize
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
    skip: u32,
    near: u32,
) -> Option<Place> {
    let is_tight = |run: &Run<D>| run.prices().is_some() && !run.opening_is_free();
    if run.is_retried(task) && is_tight(run) && !run.rng.percent(WIDE_RETRIES) {
        // It did not fit before this step, so room is likely only where the step has made some.
        run.consider_near(task, 0);
        return run.cheapest(task, bound, skip);
    }
    run.consider_near(task, near as usize);
    run.consider_free_spares();
    let place = run.cheapest(task, bound, skip);
    if place.is_some() {
        return place;
    }
    if bound.is_finite() {
        // Where tasks are left out for want of room, room anywhere is worth a look.
        return is_tight(run).then(|| {
            run.consider_the_rest();
            run.cheapest(task, bound, skip)
        })?;
    }
    // The task must go somewhere, so nothing may be overlooked.
    run.consider_all();
    run.consider_free_spares();
    run.cheapest(task, bound, 0).or_else(|| run.cheapest_opening(task))
}

/// Whether placing all of `todo` would leave out less than the bar does, which wins at any cost.
#[inline]
fn could_place_more<D: Domain>(run: &Run<D>, todo: &[Task], bar: &Score) -> bool {
    let required = todo.iter().filter(|&&task| run.domain.prize(task).is_none());
    let importance = required.map(|&task| run.domain.importance(task));
    bar.missing > 0 && run.score().missing < bar.missing + importance.sum::<u128>()
}

/// What the tasks still to be placed may cost, if the result is to meet the bar.
struct Allowance {
    cost: f64,
    /// With fewer resources than this, any cost wins.
    excess: usize,
}

impl Allowance {
    fn new<D: Domain>(run: &Run<D>, todo: &[Task], bar: Option<Score>) -> Self {
        let Some(bar) = bar.filter(|bar| !could_place_more(run, todo, bar)) else {
            return Self { cost: f64::INFINITY, excess: 0 };
        };
        let forfeits = todo.iter().map(|&task| run.forfeit(task)).filter(|cost| cost.is_finite());
        let cost = bar.cost - run.penalised().cost + forfeits.sum::<f64>();
        // The margin lets a rebuild of equal cost through.
        Self { cost: cost + 1e-12 * bar.cost.abs(), excess: bar.excess }
    }

    #[inline]
    fn slack<D: Domain>(&self, run: &Run<D>) -> f64 {
        let is_ahead = run.objective().excess(run.solution.in_use()) < self.excess;
        if is_ahead { f64::INFINITY } else { self.cost }
    }
}
