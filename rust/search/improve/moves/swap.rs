//! SWAP: two tasks trade resources, and each takes a place beside a neighbour, which need not be the
//! one that the other left (SWAP* of Vidal, 2022). A crowd goes as one task.

use super::beyond_noise;
use super::block::Block;
use super::link::Linker;
use crate::search::improve::recipe::Recipe;
use crate::search::state::{Run, seed, work};
use crate::search::{Domain, Sequence, Visit};

/// A gap of a resource, and what the incoming block adds to the links there.
#[derive(Clone, Copy)]
struct Opening {
    gap: usize,
    cost: f64,
}

/// Offers one task to a near resource, for each of whose tasks it might be traded.
pub fn swap<D: Domain>(run: &mut Run<D>, near: usize, heat: f64) {
    run.charge_links(4 * work::LINKS);
    let (task, slack) = (seed::any_task(run), heat * run.acceptance.draw_slack(&mut run.rng));
    let Some(ours) = Block::of(run, task).filter(|stay| stay.can_go(run)) else { return };
    let homes = run.neighbours(task).iter().take(near).skip(run.rng.rank(near, 2));
    let mut others = homes.filter_map(|&next| run.solution.home(next));
    let Some(other) = others.find(|&id| id != ours.first.0) else { return };
    run.meter.insertions += 1;
    let mut linker = Linker { slack: beyond_noise(run, slack), run, chain: 1 };
    let limit = linker.limit(ours.first.0, other) + ours.detour(linker.run);
    let count = linker.run.solution.visits(other).len();
    let start = linker.run.rng.below(count);
    let mut at = start;
    while at < start + count {
        let theirs = Block::at(linker.run, (other, at % count));
        at += theirs.last.1 + 1 - at % count;
        if trade(&mut linker, [&ours, &theirs], near, limit).is_some() {
            break;
        }
    }
}

fn trade<D: Domain>(
    linker: &mut Linker<D>,
    [ours, theirs]: [&Block; 2],
    near: usize,
    limit: f64,
) -> Option<()> {
    let run = &mut *linker.run;
    let coming = if theirs.can_go(run) { entry(run, theirs, ours, near) } else { None }?;
    let room = Some(limit + theirs.detour(run) - coming.cost).filter(|&room| room > 0.0)?;
    let going = entry(run, ours, theirs, near).filter(|going| going.cost < room)?;
    let here = traded(run, theirs.visits(run), ours, coming);
    let there = traded(run, ours.visits(run), theirs, going);
    let recipes = [recipe(ours, coming, &here), recipe(theirs, going, &there)];
    linker.apply(recipes, room - going.cost).then_some(())
}

/// Finds the gap for `incoming`, beside its nearest neighbour in the resource that `leaving`
/// leaves.
fn entry<D: Domain>(
    run: &mut Run<D>,
    incoming: &Block,
    leaving: &Block,
    near: usize,
) -> Option<Opening> {
    let ((first, last), id) = (incoming.ends(run), leaving.first.0);
    run.charge_links(near as u64);
    let mut neighbours = run.neighbours(first).iter().take(near);
    let &neighbour = neighbours.find(|&&next| run.solution.home(next) == Some(id))?;
    let (beside, sequence) = (Block::of(run, neighbour)?, run.domain.sequence());
    run.charge_links(2 * work::LINKS);
    let left = leaving.span();
    let entries = [beside.first.1, beside.beyond().1].map(|gap| {
        let gap = if (left.start..=left.end).contains(&gap) { left.clone() } else { gap..gap };
        let (before, after) = run.solution.around(id, gap.start, gap.end);
        let added = sequence.link(before, first) + sequence.link(last, after);
        Opening { gap: gap.start, cost: added - sequence.link(before, after) }
    });
    entries.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// Returns the visits between the entry and the place that is left, after the trade.
fn traded<D: Domain>(run: &Run<D>, new: &[Visit], leaving: &Block, entry: Opening) -> Vec<Visit> {
    let (visits, left) = (run.solution.visits(leaving.first.0), leaving.span());
    if entry.gap <= left.start {
        [new, &visits[entry.gap..left.start]].concat()
    } else {
        [&visits[left.end..entry.gap], new].concat()
    }
}

fn recipe<'m>(leaving: &Block, entry: Opening, middle: &'m [Visit]) -> Recipe<'m> {
    let (id, left) = (leaving.first.0, leaving.span());
    Recipe { head: (id, entry.gap.min(left.start)), middle, tail: (id, entry.gap.max(left.end)) }
}
