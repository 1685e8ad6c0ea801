//! MOVES and POLISH: local moves that give a task a shorter link.
//!
//! A move is judged by the links that it changes before any resource is touched, so trying one
//! costs about a hundredth of forgetting and rebuilding.

mod block;
mod link;
mod swap;

pub use swap::swap;

use crate::search::state::{DEGREE, Rebuild, Run, seed, work};
use crate::search::{Domain, Guide, Score, Sequence, Task, Visit, Visits};
use crate::term::op;
use block::Block;
use link::Linker;

/// Which moves are tried.
#[derive(Clone, Copy)]
struct Reach {
    /// The neighbours that a task may be linked to.
    near: usize,
    /// The most tasks that move together.
    chain: usize,
}

/// Tries `n` tasks, each for one move, which may go uphill by `heat` times what a step may.
pub fn moves<D: Domain>(run: &mut Run<D>, &op::Moves { n, near, chain, heat }: &op::Moves) {
    for _ in 0..n {
        if run.spent() {
            break;
        }
        let (task, slack) = (seed::any_task(run), heat * run.acceptance.draw_slack(&mut run.rng));
        relink(run, task, Reach { near, chain }, slack);
    }
}

/// Builds, and unless that ends more than `slack` over the threshold, descends from the new tasks.
pub fn polish<D: Domain>(run: &mut Run<D>, arguments: &op::Polish, mut rebuild: Rebuild) {
    let op::Polish { slack, near, chain, ref build } = *arguments;
    let slack = f64::from(slack) * DEGREE * run.near_link();
    let threshold = rebuild.threshold.map(|it| Score { cost: it.cost + slack, ..it });
    run.build(build, Rebuild { threshold, ..rebuild.again() });
    if threshold.is_none_or(|threshold| run.penalised() <= threshold) {
        run.with_list(|run, open| {
            open.extend_from_slice(rebuild.todo);
            while let Some(task) = open.pop().filter(|_| !run.spent()) {
                if let Some(touched) = relink(run, task, Reach { near, chain }, 0.0) {
                    let visits = touched.into_iter().filter(|&visit| visit < run.domain.end());
                    open.extend(visits.filter_map(|visit| run.domain.task_of(visit)));
                }
            }
        });
    }
}

/// Lowers the slack by the rounding noise. Two equal plans would otherwise take turns for ever.
#[inline]
fn beyond_noise<D: Domain>(run: &Run<D>, slack: f64) -> f64 {
    let (link, cost) = (run.domain.guide().mean_link(), run.score().cost.abs());
    slack - 1e-9 * link - 1e-12 * cost - f64::MIN_POSITIVE
}

/// Makes the first move that links `task` to a neighbour and costs less than `slack`, and returns
/// visits whose links it may have changed.
///
/// Some new link of a move that gains is shorter than the one it replaces (Lin and Kernighan,
/// 1973), so only such neighbours are looked at.
fn relink<D: Domain>(run: &mut Run<D>, task: Task, reach: Reach, slack: f64) -> Option<[Visit; 6]> {
    // A task that waits is charged too, or a run of them would never spend its budget.
    run.charge_links(4 * work::LINKS);
    let (domain, partners) = (run.domain, run.neighbours(task));
    let task = domain.spoke(task);
    let here = Block::of(run, task)?;
    let (sequence, (before, after)) = (run.domain.sequence(), here.around(run));
    let slack = beyond_noise(run, slack);
    let (inward, outward) = (sequence.link(before, task), sequence.link(task, after));
    for partner in partners.iter().take(reach.near).map(|&partner| domain.spoke(partner)) {
        let onward = sequence.link(task, partner) < outward + slack;
        let back = sequence.link(partner, task) < inward + slack;
        run.charge_links(work::LINKS / 2);
        if !(onward | back) && run.seeding.aim.time == 0 {
            break;
        }
        let onward = onward & (partner != after) & sequence.may_follow(task, partner);
        let back = back & (partner != before) & sequence.may_follow(partner, task);
        if !(onward | back) {
            continue;
        }
        let Some(there) = Block::of(run, partner).filter(|there| there.first != here.first) else {
            continue;
        };
        let (its_before, its_after) = there.around(run);
        run.meter.insertions += 1;
        let mut linker = Linker { run, slack, chain: reach.chain };
        if onward
            && (linker.join(here.last, there.first)
                || linker.reverse(here.beyond(), there.beyond()))
            || back
                && (linker.join(there.last, here.first) || linker.reverse(there.first, here.first))
        {
            return Some([its_before, its_after, before, after, partner, task]);
        }
    }
    None
}
