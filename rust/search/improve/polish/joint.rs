//! The two moves of the paper's Figure 2, which link a task to one in another resource.

use super::{gains, try_recipes};
use crate::search::improve::recipe::{Recipe, Spot};
use crate::search::state::{Run, work};
use crate::search::{Domain, Sequence, Visit};

const LONGEST_CHAIN: usize = 3;

/// A new link that a move would make, from the task at `first` to the task at `second`.
pub struct Joint {
    pub first: Spot,
    pub second: Spot,
    /// The visits that would lose them as neighbours.
    pub after_first: Visit,
    pub before_second: Visit,
    /// The new link, less the two that it breaks.
    pub change: f64,
}

/// The 2-edge exchange makes the joint by having the two resources swap their tails.
#[inline]
pub fn exchange<D: Domain>(run: &mut Run<D>, joint: &Joint) -> bool {
    let recipes = Recipe::tails((joint.first.0, joint.first.1 + 1), joint.second);
    let closing_link = run.domain.sequence().link(joint.before_second, joint.after_first);
    gains(run, joint.change + closing_link) && try_recipes(run, recipes)
}

/// The 3-edge transfer moves a chain that starts at the joint's second visit, or ends at its first.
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
