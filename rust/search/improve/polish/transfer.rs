//! The 3-edge transfer of the paper's Figure 2: a chain of visits moves to another resource.

use super::{Joint, Recipe, Spot, gains, try_recipes};
use crate::search::state::{Run, work};
use crate::search::{Domain, Sequence};

const LONGEST_CHAIN: usize = 3;

/// Makes the joint by moving a chain that starts at its second visit, or ends at its first.
#[inline]
pub fn transfer<D: Domain>(run: &mut Run<D>, joint: &Joint) -> bool {
    let Joint { first, second, after_first, before_second, change } = *joint;
    let domain = run.domain;
    let link = |from, to| domain.sequence().link(from, to);
    run.charge_links(LONGEST_CHAIN as u64 * work::LINKS);
    for end in second.1 + 1..run.solution.visits(second.0).len().min(second.1 + LONGEST_CHAIN) + 1 {
        let (last, next) = run.solution.around(second.0, end, end);
        let closing = link(last, after_first) + link(before_second, next);
        if gains(run, change + closing - link(last, next))
            && move_chain(run, second, end, (first.0, first.1 + 1))
        {
            return true;
        }
    }
    for start in (first.1 + 1).saturating_sub(LONGEST_CHAIN)..first.1 + 1 {
        let (previous, head) = run.solution.around(first.0, start, start);
        let closing = link(before_second, head) + link(previous, after_first);
        if gains(run, change + closing - link(previous, head))
            && move_chain(run, (first.0, start), first.1 + 1, second)
        {
            return true;
        }
    }
    false
}

fn move_chain<D: Domain>(run: &mut Run<D>, from: Spot, end: usize, to: Spot) -> bool {
    let mut chain = [0; LONGEST_CHAIN];
    let chain = &mut chain[..end - from.1];
    chain.copy_from_slice(&run.solution.visits(from.0)[from.1..end]);
    let recipes = [
        Recipe { head: to, middle: chain, tail: to },
        Recipe { head: from, middle: &[], tail: (from.0, end) },
    ];
    try_recipes(run, recipes)
}
