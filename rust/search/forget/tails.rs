//! Tail exchange (Potvin and Rousseau, 1995), made possible by forgetting tasks at the cuts.

use crate::search::improve::recipe::Recipe;
use crate::search::state::{Rebuild, Run, probe, seed, work};
use crate::search::{Domain, Resource, Score, Sequence, Splice, Visit, Visits};
use crate::term::Step;

/// How many pairs of cuts are drawn before the step gives up.
const TRIES: usize = 8;
/// By how many near links a swap may raise the penalties, before the rebuild.
const MOST_PENALTY: f64 = 1.0;

/// The positions `head..tail` of a resource, which are forgotten.
#[derive(Clone, Copy)]
struct Cut {
    resource: usize,
    head: usize,
    tail: usize,
}

/// Rebuilds move a few tasks at a time, and so rarely find that two long resources should swap
/// their ends. With an empty resource as the partner, this splits one in two.
pub fn tails<D: Domain>(run: &mut Run<D>, reach: usize, rebuild: &Step) {
    let Some((one, other)) = best_cuts(run, reach) else { return };
    let attempt = run.begin();
    let crossed = run.with_list(|run, first| {
        run.with_list(|run, second| {
            first.extend(splice(run, one, other).visits());
            second.extend(splice(run, other, one).visits());
            cross(run, [(one, first), (other, second)], rebuild, attempt.threshold)
        })
    });
    run.charge(work::STEP);
    run.finish(attempt, crossed);
}

/// Gives each cut's resource its new visits, and rebuilds what is forgotten: the tasks at the cuts,
/// and those whose visits the swap would part.
fn cross<D: Domain>(
    run: &mut Run<D>,
    [(one, first), (other, second)]: [(Cut, &mut Vec<Visit>); 2],
    rebuild: &Step,
    threshold: Score,
) -> bool {
    run.with_list(|run, forgotten| {
        let held = |cut: Cut| run.solution.visits(cut.resource);
        if run.domain.has_pairs() {
            run.domain.keep_whole_tasks(first);
            run.domain.keep_whole_tasks(second);
            let tasks = run.domain.tasks_in(held(one)).chain(run.domain.tasks_in(held(other)));
            forgotten.extend(tasks.filter(|task| !first.contains(task) && !second.contains(task)));
        } else {
            let cut_out = |cut: Cut| run.domain.tasks_in(&held(cut)[cut.head..cut.tail]);
            forgotten.extend(cut_out(one).chain(cut_out(other)));
        }
        let crossed = run.solution.rewrite(&[(one.resource, first), (other.resource, second)]);
        if crossed {
            run.build(rebuild, Rebuild { threshold: Some(threshold), ..Rebuild::all(forgotten) });
        }
        crossed
    })
}

/// Draws as many pairs of cuts as the aim asks for, and returns the one whose swap adds least to
/// the links.
fn best_cuts<D: Domain>(run: &mut Run<D>, reach: usize) -> Option<(Cut, Cut)> {
    let draws = (0..=run.seeding.aim.picky).filter_map(|_| {
        let (one, other) = (0..TRIES).find_map(|_| draw_cuts(run, reach))?;
        let [(a, b), (c, d)] =
            [one, other].map(|cut| run.solution.around(cut.resource, cut.head, cut.tail));
        let link = |from, to| run.domain.sequence().link(from, to);
        Some((link(a, d) + link(c, b) - link(a, b) - link(c, d), (one, other)))
    });
    draws.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cuts)| cuts)
}

/// Cuts after a visit, and before one of its neighbours in another resource.
fn draw_cuts<D: Domain>(run: &mut Run<D>, reach: usize) -> Option<(Cut, Cut)> {
    run.charge(work::FILL);
    let task = seed::any_task(run);
    let visit = seed::any_visit_of(run, task);
    let (home, at) = run.solution.locate(visit)?;
    let neighbours = run.neighbours(task);
    let neighbour = *neighbours.get(run.rng.rank(neighbours.len().min(40), 2))?;
    let (partner, partner_at) =
        match run.solution.locate(seed::nearer_visit(run.domain, neighbour, visit))? {
            (other, position) if other != home => (other, position),
            _ if probe::opening_is_free(run) && run.rng.percent(10) => (probe::any_spare(run)?, 0),
            _ => return None,
        };
    let (one, other) = (widen(run, home, at + 1, reach), widen(run, partner, partner_at, reach));
    let resources = run.solution.resources();
    let most =
        resources[home].penalty() + resources[partner].penalty() + MOST_PENALTY * run.near_link();
    let penalty = |a, b, most| run.domain.sequence().least_penalty(&splice(run, a, b), most);
    let first = penalty(one, other, most)?;
    penalty(other, one, most - first).map(|_| (one, other))
}

fn widen<D: Domain>(run: &mut Run<D>, resource: usize, at: usize, reach: usize) -> Cut {
    let held = run.solution.visits(resource).len();
    let head = at.saturating_sub(run.rng.between(0, reach));
    Cut { resource, head, tail: held.min(at + run.rng.between(0, reach)) }
}

fn splice<'r, D: Domain>(run: &'r Run<D>, head: Cut, tail: Cut) -> Splice<'r, D::Resource> {
    let (head, tail) = ((head.resource, head.head), (tail.resource, tail.tail));
    Recipe { head, middle: &[], tail }.splice(run)
}
