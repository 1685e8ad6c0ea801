//! The fast rebuild: greedy insertion that skips positions now and then (Christiaens and Vanden
//! Berghe, 2020), looks only at near resources, and gives up as soon as it cannot win.

use crate::search::domain::Place;
use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Score, Sequence, Task};

/// The orders that "any order" draws from.
const MIXED_ORDERS: [u32; 12] = [0, 0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 6];

pub fn greedy<D: Domain>(
    run: &mut Run<D>,
    todo: &mut [Task],
    [order, skip, near]: [u32; 3],
    bar: Option<Score>,
) {
    sort(run, todo, order);
    let mut allowance = Allowance::new(run, todo, bar);
    // Optional tasks may be worth a detour together that none is worth alone.
    let has_prizes = todo.iter().any(|&task| run.domain.prize(task).is_some());
    let is_bold = has_prizes && bar.is_some() && run.random.percent(50);
    let boldness = if is_bold { 1.0 / (1.0 - run.random.unit()) } else { 1.0 };
    for &task in todo.iter() {
        let (forfeit, slack) = (run.forfeit(task), allowance.slack(run));
        match find_place(run, task, slack.min(boldness * forfeit), skip, near) {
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

fn drop_unprofitable<D: Domain>(run: &mut Run<D>, tasks: &[Task]) {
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
    run.consider_near(task, near as usize);
    run.consider_free_spares();
    let place = run.cheapest(task, bound, skip);
    if place.is_some() {
        return place;
    }
    if bound.is_finite() {
        // Where tasks are left out for want of room, room anywhere is worth a look.
        let is_tight = run.penalty().is_some() && !run.opening_is_free();
        return is_tight.then(|| {
            run.consider_the_rest();
            run.cheapest(task, bound, skip)
        })?;
    }
    // The task must go somewhere, so nothing may be overlooked.
    run.consider_all();
    run.consider_free_spares();
    run.cheapest(task, bound, 0).or_else(|| run.cheapest_opening(task))
}

/// What the tasks still to be placed may cost, if the result is to meet the bar.
struct Allowance {
    cost: f64,
    /// With fewer resources than this, any cost wins.
    excess: usize,
}

impl Allowance {
    fn new<D: Domain>(run: &Run<D>, todo: &[Task], bar: Option<Score>) -> Self {
        let Some(bar) = bar.filter(|bar| bar.missing == 0) else {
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

/// The more important tasks go first, and so does the one that is dearest to leave out.
fn sort<D: Domain>(run: &mut Run<D>, todo: &mut [Task], order: u32) {
    let order = if order == 7 { run.random.pick(&MIXED_ORDERS) } else { order };
    let domain = run.domain;
    run.random.shuffle(todo);
    run.charge(work::SORTED * todo.len() as u64);
    let features = |task| domain.guide().features(task);
    let window = |task| domain.sequence().window(task);
    match order {
        0 => {}
        1 => sort_by(todo, |task| -features(task).size),
        2 => sort_by(todo, |task| -features(task).remoteness),
        3 => sort_by(todo, |task| features(task).remoteness),
        4 => sort_by(todo, |task| features(task).freedom),
        5 => sort_by(todo, |task| window(task).map_or(0.0, |(opens, _)| opens)),
        // Without windows, the task that can wait longest is the freest.
        _ => {
            sort_by(todo, |task| -window(task).map_or(features(task).freedom, |(_, closes)| closes))
        }
    }
    if let Some(penalty) = run.penalty() {
        let weight = |&index: &usize| penalty.weights[todo[index] as usize];
        if let Some(dearest) = (0..todo.len()).rev().max_by(|a, b| weight(a).total_cmp(&weight(b)))
        {
            todo[..=dearest].rotate_right(1);
        }
    }
    todo.sort_by_key(|&task| std::cmp::Reverse(domain.importance(task)));
}

/// A stable sort. For a few tasks it counts ranks, which has no branch to mispredict.
fn sort_by(tasks: &mut [Task], key: impl Fn(Task) -> f64) {
    const FEW: usize = 32;
    if tasks.len() > FEW {
        return tasks.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    }
    let (mut keys, mut unsorted) = ([i32::MAX; FEW], [0; FEW]);
    for (index, &task) in tasks.iter().enumerate() {
        // An integer in the float's order, whose last bits are the index, so that none are equal.
        let bits = (key(task) as f32).to_bits() as i32;
        let ordered = bits ^ (bits >> 31 & i32::MAX);
        (keys[index], unsorted[index]) = (ordered & !(FEW as i32 - 1) | index as i32, task);
    }
    for index in 0..tasks.len() {
        let rank: i32 = keys.iter().map(|&other| i32::from(other < keys[index])).sum();
        tasks[rank as usize] = unsorted[index];
    }
}
