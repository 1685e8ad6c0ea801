//! Gives each chain its cheapest place: a resource of its own, or the end of one that can start anew.

use std::cmp::Reverse;

use super::chains::{fits, visits_of};
use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Guide, Priorities, Pruning, Resource, Sequence, Task, Visit, Visits};

/// A chain is tried in so many empty resources, and at the end of so many in use, which take turns.
const TRIED: usize = 12;
/// It may follow one of so many loose visits, the nearest.
const LOOSE: usize = 4;

/// A chain at the end of a resource: what it adds, and all that the resource then holds.
struct End {
    id: usize,
    cost: f64,
    visits: Vec<Visit>,
}

/// Places the chains. The hardest to place go first, or the earliest where one chain can follow
/// another. If there may be no room for all, the most important go before those.
pub fn deal<D: Domain>(run: &mut Run<D>, mut chains: Vec<Vec<Task>>) {
    let domain = run.domain;
    let refusals = |&task: &Task| domain.guide().traits(task).refusals;
    chains.sort_by_cached_key(|chain| Reverse((chain.iter().map(refusals).max(), chain.len())));
    if domain.has_further_visits() {
        let due =
            |chain: &Vec<Task>| domain.sequence().window(chain[0]).map_or(0.0, |window| window.1);
        chains.sort_by(|a, b| due(a).total_cmp(&due(b)));
    }
    let importance = |&task: &Task| domain.priorities().importance(task);
    let first = chains.first().map(|chain| importance(&chain[0]));
    let is_ranked = chains.iter().flatten().any(|task| Some(importance(task)) != first);
    if is_ranked && chains.len() > run.solution.spare_counts().sum() {
        chains.sort_by_cached_key(|chain| Reverse(chain.iter().map(importance).sum::<u128>()));
    }
    for (turn, chain) in chains.into_iter().enumerate() {
        let choices = chain.iter().filter_map(|&task| domain.pruning().choice(task));
        let favoured = choices.flat_map(|choice| choice.favoured);
        let mut empty = Vec::from_iter(favoured.filter_map(|&kind| run.solution.spare(kind)));
        empty.sort_unstable();
        empty.dedup();
        empty.truncate(TRIED);
        empty.extend(probe::openable(run).take(TRIED));
        let mut place = cheapest(empty.iter().filter_map(|&id| cheapest_end(run, id, &chain, &[])));
        // A loose visit seldom costs less than a resource that is free.
        let is_free = |place: &End| run.solution.fixed_cost_of(place.id) == 0.0;
        if domain.has_pairs() || domain.has_further_visits() && !place.as_ref().is_some_and(is_free)
        {
            let all = run.solution.busy();
            let next = (0..TRIED.min(all.len())).map(|at| all[(turn * TRIED + at) % all.len()]);
            let busy = Vec::from_iter(next);
            let loose = nearest_loose(run, chain[0]);
            let ends = busy.iter().filter_map(|&id| cheapest_end(run, id, &chain, &loose));
            place = cheapest(place.into_iter().chain(ends));
        }
        if let Some(End { id, visits, .. }) = place {
            run.solution.try_rewrite(&[(id, &visits)]);
        }
    }
}

fn nearest_loose<D: Domain>(run: &mut Run<D>, task: Task) -> Vec<Visit> {
    let away = |visit| (run.domain.sequence().link(visit, task), visit);
    let mut loose = Vec::from_iter(run.domain.loose_visits().map(away));
    run.charge_links(work::SORTED * loose.len() as u64);
    loose.sort_by(|a, b| a.0.total_cmp(&b.0));
    loose.into_iter().take(LOOSE).map(|(_, visit)| visit).collect()
}

fn cheapest(ends: impl Iterator<Item = End>) -> Option<End> {
    ends.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

fn cheapest_end<D: Domain>(
    run: &mut Run<D>,
    id: usize,
    chain: &[Task],
    loose: &[Visit],
) -> Option<End> {
    let (domain, mut trial) = (run.domain, run.solution.resources()[id].clone());
    let (held, new, before) = (trial.visits().to_vec(), visits_of(domain, chain), trial.cost());
    let needs_joint = !held.is_empty() && new.len() == chain.len();
    let joints = if needs_joint { loose.iter().copied().map(Some).collect() } else { vec![None] };
    let contents = joints.into_iter().map(|joint| [&held[..], joint.as_slice(), &new].concat());
    cheapest(contents.filter_map(|visits| {
        fits(run, &mut trial, &visits).then(|| End { id, cost: trial.cost() - before, visits })
    }))
}
