//! SIZE: the mix of the fleet. A Build opens the resource that is cheapest for one task, which is a
//! small one, and would never learn that fewer large ones cost less.

use crate::search::state::best::best_of;
use crate::search::state::{Rebuild, Run, work};
use crate::search::{Domain, Resource};
use crate::term::op;

/// At most so many lower limits on the size are tried.
const TRIES: usize = 4;
/// A resource is offered at most so many other kinds.
const KINDS: usize = 12;

/// Opens only resources from some size up, for each size in turn, and then only the smallest. A
/// first solution says little of which is best, so each is improved by `step` for its part of `share`.
pub fn size<D: Domain>(run: &mut Run<D>, arguments: &op::Size, mut rebuild: Rebuild) {
    let op::Size { share, build, step } = arguments;
    let mut sizes = Vec::from_iter(run.solution.spares().map(|id| run.solution.size(id)));
    run.charge_links(work::SORTED * sizes.len() as u64);
    sizes.sort_by(|a, b| b.total_cmp(a));
    sizes.dedup();
    if sizes.len() < 2 {
        return run.build(build, rebuild);
    }
    let (last, steps) = (sizes.len() - 1, sizes.len().min(TRIES) - 1);
    let upward = (0..=steps).map(|step| (sizes[step * last / steps], sizes[0]));
    let ranges = Vec::from_iter(upward.chain([(sizes[last], sizes[last])]));
    let (tries, start) = (ranges.len(), run.meter.progress());
    let end = start + share * (run.meter.deadline() - start);
    best_of(run, tries, |run, turn| {
        if turn > 0 && run.meter.progress() > end {
            return;
        }
        let build_and_improve = |run: &mut Run<D>| {
            run.build(build, Rebuild { threshold: None, ..rebuild.again() });
            let (now, deadline) = (run.meter.progress(), run.meter.deadline());
            if now < end {
                let part = (end - now) / (deadline - now) / (tries - turn) as f64;
                run.within(part, |run| run.optimize(step));
            }
        };
        run.with(|run| &mut run.candidates.sizes, Some(ranges[turn]), build_and_improve);
        run.solution.busy().to_vec().into_iter().for_each(|id| trade(run, id));
    });
}

/// Moves a resource's visits to the cheapest smaller kind that can hold them.
fn trade<D: Domain>(run: &mut Run<D>, id: usize) {
    let (domain, visits) = (run.domain, run.solution.visits(id).to_vec());
    let mut best = (run.solution.resources()[id].cost(), id);
    let is_smaller = |&spare: &usize| run.solution.size(spare) < run.solution.size(id);
    for spare in Vec::from_iter(run.solution.spares().filter(is_smaller).take(KINDS)) {
        let mut trial = run.solution.resources()[spare].clone();
        run.charge(2 * work::FILL + work::FILLED * visits.len() as u64);
        if !trial.in_use() && domain.fill(&mut trial, &visits) && trial.cost() < best.0 {
            best = (trial.cost(), spare);
        }
    }
    if best.1 != id {
        run.solution.try_rewrite(&[(id, &[]), (best.1, &visits)]);
    }
}
