//! Gives each chain its cheapest place: a resource of its own, or the end of one that can start anew.

use std::cmp::Reverse;

use super::chains::{fits, visits_of};
use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Guide, Resource, Sequence, Task, Visit, Visits};

/// A chain is tried in so many empty resources, and at the end of so many of the latest in use.
const HOSTS: usize = 12;
/// It may follow one of so many loose visits, the nearest.
const LOOSE: usize = 4;

/// The hardest to place go first; or the earliest, where one chain can follow another.
pub fn deal<D: Domain>(run: &mut Run<D>, mut chains: Vec<Vec<Task>>) {
    let domain = run.domain;
    let refusals = |&task: &Task| domain.guide().traits(task).refusals;
    chains.sort_by_cached_key(|chain| Reverse((chain.iter().map(refusals).max(), chain.len())));
    if domain.has_further_visits() {
        let due =
            |chain: &Vec<Task>| domain.sequence().window(chain[0]).map_or(0.0, |window| window.1);
        chains.sort_by(|a, b| due(a).total_cmp(&due(b)));
    }
    for chain in chains {
        let busy =
            run.solution.busy().iter().rev().take(HOSTS * usize::from(domain.has_further_visits()));
        let hosts = Vec::from_iter(probe::openable(run).take(HOSTS).chain(busy.copied()));
        let loose = nearest_loose(run, chain[0]);
        let places =
            hosts.into_iter().filter_map(|id| Some((cheapest_end(run, id, &chain, &loose)?, id)));
        if let Some(((_, visits), id)) = places.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) {
            run.solution.try_rewrite(&[(id, &visits)]);
        }
    }
}

fn nearest_loose<D: Domain>(run: &mut Run<D>, task: Task) -> Vec<Visit> {
    let mut loose: Vec<Visit> = run.domain.loose_visits().collect();
    run.charge_links(work::SORTED * loose.len() as u64);
    // The bits of a float that is not negative sort as it does.
    loose.sort_by_cached_key(|&visit| run.domain.sequence().link(visit, task).to_bits());
    loose.truncate(LOOSE);
    loose
}

/// What `chain` adds at the end of a resource, and all that this then holds.
fn cheapest_end<D: Domain>(
    run: &mut Run<D>,
    id: usize,
    chain: &[Task],
    loose: &[Visit],
) -> Option<(f64, Vec<Visit>)> {
    let (domain, mut trial) = (run.domain, run.solution.resources()[id].clone());
    let (held, new, before) = (trial.visits().to_vec(), visits_of(domain, chain), trial.cost());
    let needs_joint = !held.is_empty() && new.len() == chain.len();
    let joints = if needs_joint { loose.iter().copied().map(Some).collect() } else { vec![None] };
    let contents = joints.into_iter().map(|joint| [&held[..], joint.as_slice(), &new].concat());
    let priced = contents.filter_map(|visits| {
        fits(run, &mut trial, &visits).then(|| (trial.cost() - before, visits))
    });
    priced.min_by(|a, b| a.0.total_cmp(&b.0))
}
