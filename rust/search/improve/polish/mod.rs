//! Incremental local optimisation (section 2.2.2): local moves around a task just pushed.
//!
//! | level | adds |
//! |---|---|
//! | 1 | tail exchange |
//! | 2 | chain transfer, and 3-opt within the changed resources |
//! | 3 | greedy transfer of single tasks |
//! | 4 | rebuilding a resource around a task that does not fit |
//!
//! A move is tried where it shortens the links, and kept only if the true score improves.

mod attract;
mod joint;
mod rebuild;
mod three_opt;

pub use rebuild::rebuild_around;

use super::recipe::{Recipe, with_contents};
use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Sequence, Task};
use joint::Joint;

/// Moves join a task to one of this many neighbours.
const PARTNERS: usize = 12;
/// The most moves that one push sets off.
const MOST_MOVES: usize = 20;

pub fn polish<D: Domain>(run: &mut Run<D>, task: Task, level: u32) {
    let Some((home, at)) = (level > 0).then(|| run.solution.locate(task)).flatten() else { return };
    if level >= 2 {
        three_opt::three_opt(run, home, at.saturating_sub(1)..at + 2);
    }
    for _ in 0..MOST_MOVES {
        let Some(changed) = join_a_partner(run, task, level) else { break };
        for id in changed.into_iter().filter(|_| level >= 2) {
            three_opt::three_opt(run, id, 0..usize::MAX);
            if level >= 3 {
                attract::attract(run, id);
            }
        }
    }
}

/// Makes the first move that gains by linking `task` to a neighbour in another resource, and
/// returns the two resources.
fn join_a_partner<D: Domain>(run: &mut Run<D>, task: Task, level: u32) -> Option<[usize; 2]> {
    let here = run.solution.locate(task)?;
    let (domain, (before, after)) = (run.domain, run.solution.around(here.0, here.1, here.1 + 1));
    let link = |from, to| domain.sequence().link(from, to);
    let (inward, outward) = (link(before, task), link(task, after));
    domain.guide().neighbours(task).iter().take(PARTNERS).find_map(|&partner| {
        run.solution.home(partner).filter(|&home| home != here.0)?;
        let there = run.solution.locate(partner)?;
        let (its_before, its_after) = run.solution.around(there.0, there.1, there.1 + 1);
        let onward = link(task, partner) - outward - link(its_before, partner);
        let back = link(partner, task) - inward - link(partner, its_after);
        run.charge_links(2 * work::LINKS);
        // Every move adds more links, so one that has not gained by now hardly can.
        let mut joins = |(first, from), (second, to), after_first, before_second, change| {
            let joint = Joint { first, second, after_first, before_second, change };
            (change < 0.0) & domain.sequence().may_follow(from, to)
                && (joint::exchange(run, &joint) || level >= 2 && joint::transfer(run, &joint))
        };
        let has_moved = joins((here, task), (there, partner), after, its_before, onward)
            || joins((there, partner), (here, task), its_after, before, back);
        has_moved.then_some([here.0, there.0])
    })
}

/// Returns whether a change in the links is a gain beyond rounding noise.
#[inline]
fn gains<D: Domain>(run: &Run<D>, change: f64) -> bool {
    change < -1e-9 * run.domain.guide().mean_link()
}

/// Rewrites resources by the recipes, if that is feasible and better.
#[inline]
fn try_recipes<D: Domain, const N: usize>(run: &mut Run<D>, recipes: [Recipe; N]) -> bool {
    with_contents(run, recipes, 0.0, |run, contents| {
        if_better(run, |run| run.solution.rewrite(contents))
    })
}

/// Keeps a change if it succeeds and improves the score.
fn if_better<D: Domain>(run: &mut Run<D>, change: impl FnOnce(&mut Run<D>) -> bool) -> bool {
    let (score, before) = (run.penalised(), run.solution.checkpoint());
    let better = change(run) && run.penalised().beats(&score);
    run.solution.close(before, better);
    better
}
