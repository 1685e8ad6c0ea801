//! BLOB: forgets a group that grows from a seed (after Hottung et al., 2025, "VRPAgent").

use super::{forget_and_rebuild, pull_each};
use crate::search::state::{Run, seed, work};
use crate::search::{Domain, Task, Visits};
use crate::term::Step;

/// A task joins from among so many neighbours of a member.
const REACH: usize = 10;

/// Grows a group and forgets it. Each new task is next to a member in its resource `mates` per cent
/// of the time, and otherwise one of a member's nearest neighbours.
pub fn blob<D: Domain>(run: &mut Run<D>, size: usize, mates: u32, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, pressing, members| {
        let size = run.rng.between(size.div_ceil(2), size + size / 2);
        let size = size.min(run.solution.scope().len());
        members.push(pressing.seed(run));
        for _ in 0..4 * size {
            if members.len() == size || run.spent() {
                break;
            }
            let member = run.rng.pick(members);
            let next = if run.rng.percent(mates) {
                mate(run, member, members)
            } else {
                let rank = run.rng.rank(REACH, 2);
                run.neighbours(member).iter().skip(rank).copied().find(|t| !members.contains(t))
            };
            members.extend(next);
            run.charge(work::SORTED + members.len() as u64);
        }
        pull_each(run, members);
    });
}

/// Returns the first task before or after `member` that is not one itself.
fn mate<D: Domain>(run: &mut Run<D>, member: Task, members: &[Task]) -> Option<Task> {
    let visit = seed::any_visit_of(run, member);
    let (home, at) = run.solution.locate(visit)?;
    let (before, after) = run.solution.visits(home).split_at(at);
    let new_task = |&visit| run.domain.task_of(visit).filter(|task| !members.contains(task));
    if run.rng.percent(50) {
        before.iter().rev().find_map(new_task)
    } else {
        after.iter().find_map(new_task)
    }
}
