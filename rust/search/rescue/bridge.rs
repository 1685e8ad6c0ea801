//! Tasks that can be reached only through each other, as where roads are missing.

use crate::search::improve::recipe::{Recipe, Spot, with_contents};
use crate::search::state::{Run, probe, seed, work};
use crate::search::{Domain, Sequence, Task, Visit, Visits};

/// A chain grows by one of so many neighbours of its end, and is tried beside as many.
const NEAR: usize = 8;
const LONGEST_CHAIN: usize = 200;
/// Of the tasks that were left out before, so many get a turn.
const RETRIES: usize = 8;

/// Empties up to three resources near a seed, and places tasks again, singly or in chains.
pub fn bridge<D: Domain>(run: &mut Run<D>) {
    let left_out = run.solution.waiting().len();
    let mut todo: Vec<Task> =
        (0..left_out.min(RETRIES)).map(|_| run.rng.pick(run.solution.waiting())).collect();
    let seed = todo.first().copied().unwrap_or_else(|| seed::any_task(run));
    let near: Vec<Task> = [seed].iter().chain(run.neighbours(seed)).take(NEAR).copied().collect();
    for _ in 0..run.rng.between(usize::from(left_out == 0), 3) {
        if let Some(home) = run.solution.home(run.rng.pick(&near)) {
            let _or_it_stays = run.solution.clear(home);
        }
    }
    todo.extend_from_slice(&run.solution.waiting()[left_out..]);
    run.rng.shuffle(&mut todo);
    let chain_first = run.rng.below(100) as u32;
    for &task in &todo {
        let is_required = run.domain.is_required(task);
        if run.solution.waits(task) && run.rng.percent(chain_first) {
            _ = place_in_chain(run, task) || place_alone(run, task);
        } else if run.solution.waits(task) {
            _ = place_alone(run, task) || is_required && place_in_chain(run, task);
        }
    }
    for &task in &todo {
        _ = run.solution.waits(task) && place_alone(run, task);
    }
}

fn place_alone<D: Domain>(run: &mut Run<D>, task: Task) -> bool {
    probe::consider_usual(run, task);
    let place = probe::cheapest(run, task, run.forfeit(task), 0)
        .or_else(|| probe::cheapest_opening(run, task));
    place.map(|place| run.solution.push(task, place)).is_some()
}

/// Grows a chain of waiting tasks around `task`, until it fits somewhere.
fn place_in_chain<D: Domain>(run: &mut Run<D>, task: Task) -> bool {
    let mut chain = vec![task];
    while chain.len() < LONGEST_CHAIN && !run.meter.is_overdue() && grow(run, &mut chain) {
        // A longer chain may fit better, so one that fits is not always taken.
        if run.rng.percent(70) && settle(run, &chain) {
            return true;
        }
    }
    chain.len() > 1 && settle(run, &chain)
}

/// Adds a waiting task to either end of the chain, and says whether it could. It prefers an end
/// that has no road to the end of a resource.
fn grow<D: Domain>(run: &mut Run<D>, chain: &mut Vec<Task>) -> bool {
    let (first, last, end) = (chain[0], chain[chain.len() - 1], run.domain.end());
    let chance = match (has_road(run, end, first), has_road(run, last, end)) {
        (false, true) => 90,
        (true, false) => 10,
        _ => 50,
    };
    let front_first = run.rng.percent(chance);
    [front_first, !front_first].into_iter().any(|at_front| {
        run.charge_links(NEAR as u64 * (work::LINKS + chain.len() as u64));
        let suits = |&task: &Task| {
            let (from, to) = if at_front { (task, first) } else { (last, task) };
            run.solution.waits(task) && has_road(run, from, to) && !chain.contains(&task)
        };
        let near = run.neighbours(if at_front { first } else { last }).iter().copied();
        let choices: Vec<Task> = near.filter(suits).take(NEAR).collect();
        let next = choices.get(run.rng.rank(choices.len(), 2));
        next.map(|&task| chain.insert(if at_front { 0 } else { chain.len() }, task)).is_some()
    })
}

/// Puts the chain after a neighbour of its first task, before one of its last, or in a resource of
/// its own.
fn settle<D: Domain>(run: &mut Run<D>, chain: &[Task]) -> bool {
    let (domain, first, last) = (run.domain, chain[0], chain[chain.len() - 1]);
    let visits: Vec<Visit> = chain.iter().flat_map(|&task| domain.visits_of(task)).collect();
    let beside = |task: Task, offset: usize| {
        let spots = run.neighbours(task).iter().take(NEAR).filter_map(|&t| run.solution.locate(t));
        spots.map(move |(id, position)| (id, position + offset))
    };
    let mut gaps: Vec<Spot> = beside(first, 1).chain(beside(last, 0)).collect();
    gaps.extend(run.solution.spares().map(|id| (id, 0)));
    run.charge_links(work::LINKS * (NEAR + gaps.len()) as u64);
    gaps.retain(|&(id, gap)| {
        let (before, after) = run.solution.around(id, gap, gap);
        has_road(run, before, first) && has_road(run, visits[visits.len() - 1], after)
    });
    run.rng.shuffle(&mut gaps);
    gaps.into_iter().any(|gap| {
        run.charge(work::FILLED * chain.len() as u64);
        let recipe = Recipe { head: gap, middle: &visits, tail: gap };
        with_contents(run, [recipe], 0.0, |run, contents| run.solution.try_rewrite(contents))
    })
}

fn has_road<D: Domain>(run: &Run<D>, from: Visit, to: Visit) -> bool {
    run.domain.sequence().link(from, to).is_finite()
}
