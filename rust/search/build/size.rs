//! SIZE: the mix of the fleet. A Build opens the resource that is cheapest for one task, which is a
//! small one, and would never learn that fewer large ones cost less.

use crate::search::state::best::best_of;
use crate::search::state::{Rebuild, Run, probe, work};
use crate::search::{Domain, Resource};
use crate::term::Step;

/// A first build is tried with at most so many least sizes.
const TRIES: usize = 4;
/// A resource is offered at most so many other kinds.
const KINDS: usize = 12;

/// Has `build` open only resources from some size up: `chance` per cent of the rebuilds take a size
/// at random, and a Build that need meet no bar tries each and keeps the best.
pub fn size<D: Domain>(run: &mut Run<D>, chance: u32, build: &Step, mut rebuild: Rebuild) {
    if run.solution.kind_count() < 2 || rebuild.bar.is_some() && !run.rng.percent(chance) {
        return run.build(build, rebuild);
    }
    let mut sizes: Vec<f64> =
        run.solution.spares().map(|id| run.domain.size(run.solution.kind(id))).collect();
    run.charge_links(work::SORTED * sizes.len() as u64);
    sizes.sort_by(|a, b| b.total_cmp(a));
    sizes.dedup();
    if sizes.len() < 2 {
        return run.build(build, rebuild);
    }
    if rebuild.bar.is_some() {
        let least = run.rng.pick(&sizes[..sizes.len() - 1]);
        return from_size(run, least, build, rebuild);
    }
    let tries = sizes.len().min(TRIES);
    best_of(run, tries, |run, turn| {
        from_size(run, sizes[turn * (sizes.len() - 1) / (tries - 1)], build, rebuild.again());
    });
}

/// What it opens is then traded for the cheapest kind that holds the same.
fn from_size<D: Domain>(run: &mut Run<D>, least: f64, build: &Step, rebuild: Rebuild) {
    let known = run.solution.busy().len();
    probe::opening_from(run, least, |run| run.build(build, rebuild));
    for id in run.solution.busy().get(known..).unwrap_or_default().to_vec() {
        trade(run, id);
    }
}

fn trade<D: Domain>(run: &mut Run<D>, id: usize) {
    let (domain, visits) = (run.domain, run.solution.visits(id).to_vec());
    let (own, mut best) = (run.solution.kind(id), (run.solution.resources()[id].cost(), id));
    let is_smaller = |&spare: &usize| domain.size(run.solution.kind(spare)) < domain.size(own);
    for spare in Vec::from_iter(run.solution.spares().filter(is_smaller).take(KINDS)) {
        let mut trial = run.solution.resources()[spare].clone();
        run.charge(2 * work::FILL + work::FILLED * visits.len() as u64);
        if !trial.in_use() && domain.fill(&mut trial, &visits) && trial.cost() < best.0 {
            best = (trial.cost(), spare);
        }
    }
    if best.1 != id {
        let before = run.solution.checkpoint();
        let is_traded = run.solution.rewrite(&[(id, &[]), (best.1, &visits)]);
        run.solution.close(before, is_traded);
    }
}
