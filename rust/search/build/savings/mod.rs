//! The savings build (Clarke and Wright, 1964), with Gaskell's (1967) weight on the new link.
//!
//! Links only propose joins. What a join really saves is asked of the domain, and one that saves
//! less than its links promised waits until those that promise more have had their turn.

mod chains;
mod deal;

use std::collections::BinaryHeap;

use super::insert::insert;
use crate::search::state::best::best_of;
use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Sequence, Task, Visits};
use crate::term::op;
use chains::{Chains, Spoke};

/// A task may be joined to one of this many neighbours.
const PARTNERS: usize = 24;
/// A first plan that is cut short is all stubs, so it may take this much work for each task even if
/// the budget runs out. Checking the plan takes about as long.
const GRACE: u64 = 4000;
/// A join that falls short of its promise by less than this part of it is made at once.
const SHORTFALL: f64 = 0.1;

/// Where two builds compete, each may take this part of what is left of the budget. The second
/// looks at the meter after every so many tasks.
const PART: f64 = 0.5;
const HANDFUL: usize = 16;

/// A proposal that `second` should follow `first`.
#[derive(Clone, Copy)]
struct Proposal {
    score: f64,
    first: Task,
    second: Task,
}

/// Joins the required tasks into chains, and gives each chain a resource. Those that are left over,
/// the optional ones and pairs without a hub are placed greedily. Where the links say too little
/// of the cost, plain insertion may do better, and is then taken. So it is if the joins would take
/// too long.
pub fn savings<D: Domain>(run: &mut Run<D>, todo: &[Task], weights: &op::Savings) {
    if run.domain.sequence().links_are_costs() {
        let chains = joined(run, todo, weights).0;
        return complete(run, chains, todo);
    }
    // Pairs are slower to insert than to join.
    let has_pairs = run.domain.has_pairs();
    let part = if has_pairs { 1.0 } else { PART };
    let (chains, is_whole) = run.within(part, |run| joined(run, todo, weights));
    if !(is_whole || has_pairs) && run.solution.in_use() == 0 {
        return insert(run, todo, 0, None);
    }
    let mut chains = Some(chains);
    best_of(run, 2, |run, _| match chains.take() {
        Some(chains) => complete(run, chains, todo),
        None => run.within(PART, |run| {
            for some in todo.chunks(HANDFUL) {
                if !run.spent() {
                    insert(run, some, 0, None);
                }
            }
        }),
    });
}

/// Returns the chains, and whether there was time to try every join.
fn joined<D: Domain>(
    run: &mut Run<D>,
    todo: &[Task],
    weights: &op::Savings,
) -> (Vec<Vec<Task>>, bool) {
    let grace = if run.solution.in_use() == 0 { GRACE * todo.len() as u64 } else { 0 };
    let assured = run.meter.work + grace;
    let mut chains = Chains::new(run, todo);
    let mut joins = best_joins(run, &chains, todo, weights).into_iter().peekable();
    let mut put_off = BinaryHeap::new();
    while !run.spent() || run.meter.work < assured {
        let rival = put_off.peek().map_or(i64::MIN, |&(score, _, _)| score);
        if let Some(Proposal { score, first, second }) =
            joins.next_if(|join| ordered(join.score) >= rival)
        {
            let Some(joined) = chains.joined(run, first, second) else { continue };
            let promise = saving(run, first, second, 1.0) + joined.fixed_cost;
            if joined.saving >= promise - SHORTFALL * promise.abs() {
                chains.keep(joined);
            } else if joined.saving > 0.0 {
                put_off.push((ordered(score - (promise - joined.saving)), first, second));
            }
        } else if let Some((_, first, second)) = put_off.pop() {
            let Some(joined) = chains.joined(run, first, second) else { continue };
            if joined.saving > 0.0 {
                chains.keep(joined);
            }
        } else {
            break;
        }
    }
    (chains.into_tasks(), joins.peek().is_none())
}

fn complete<D: Domain>(run: &mut Run<D>, chains: Vec<Vec<Task>>, todo: &[Task]) {
    deal::deal(run, chains);
    let mut rest: Vec<Task> =
        todo.iter().copied().filter(|&task| run.solution.waits(task)).collect();
    run.place(&mut rest);
}

/// Returns an integer in the float's order.
fn ordered(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

/// Returns what a join saves by the links, with the new one weighed by `shape`. It is 0 if the two
/// cannot be joined.
fn saving<D: Domain>(run: &Run<D>, first: Task, second: Task, shape: f64) -> f64 {
    let (domain, sequence) = (run.domain, run.domain.sequence());
    let spokes = Spoke::of(domain, first).zip(Spoke::of(domain, second));
    let spokes =
        spokes.filter(|(a, b)| a.goes_with(*b, domain) && sequence.may_follow(a.visit, b.visit));
    spokes.map_or(0.0, |(a, b)| {
        sequence.link(a.visit, a.hub) + sequence.link(b.hub, b.visit)
            - shape * sequence.link(a.visit, b.visit)
    })
}

/// Lists the joins, the most promising first. A crowd is first joined each to the next: in any
/// other order it would fall into many chains, whose ends are not among each other's few
/// neighbours.
fn best_joins<D: Domain>(
    run: &mut Run<D>,
    chains: &Chains<D>,
    todo: &[Task],
    &op::Savings { shape, idle }: &op::Savings,
) -> Vec<Proposal> {
    let (guide, mut joins) = (run.domain.guide(), vec![]);
    let crowd = |task: Task| guide.crowd(task).filter(|_| !guide.is_hub(task));
    let ahead = guide.mean_link();
    for &first in todo.iter().filter(|&&task| chains.holds(task)) {
        for (rank, &second) in guide.neighbours(first).iter().take(PARTNERS).enumerate() {
            let score = saving(run, first, second, shape);
            if score > 0.0 && chains.holds(second) {
                let is_next = rank == 0 && crowd(first).is_some() && crowd(first) == crowd(second);
                let score = if is_next { score + ahead } else { score };
                joins.push(Proposal { score, first, second });
            }
        }
    }
    // Joining a morning task to an evening one spends the whole day.
    let apart = |join: &Proposal| windows_apart(run, join.first, join.second);
    let usual = joins.iter().map(apart).sum::<f64>() / joins.len() as f64;
    if usual > 0.0 {
        let rate = idle * run.domain.guide().mean_link() / usual;
        joins.iter_mut().for_each(|join| join.score -= rate * apart(join));
    }
    joins.sort_by(|a, b| b.score.total_cmp(&a.score));
    run.charge_links(2 * work::SORTED * joins.len() as u64);
    joins
}

/// Returns how far the starts of two windows lie apart, and their ends. An open end counts for
/// nothing.
fn windows_apart<D: Domain>(run: &Run<D>, first: Task, second: Task) -> f64 {
    let sequence = run.domain.sequence();
    let window = |task| sequence.window(Spoke::of(run.domain, task)?.visit);
    let Some((one, other)) = window(first).zip(window(second)) else { return 0.0 };
    let gaps = [one.0 - other.0, one.1 - other.1].map(f64::abs);
    gaps.into_iter().filter(|&gap| gap < 1e100).sum()
}
