//! Finds places for a task. Every insertion that the meter counts is made here.

use super::{Run, Solution, work};
use crate::search::{BestInsertion, Choice, Domain, Guide, Place, Pruning, Resource, Task, Visits};

/// An insertion tries so many resources and an empty one. That is the paper's rate of 1,000
/// insertions for 100 tasks.
const NEAREST_RESOURCES: usize = 9;

/// With no more resources than this, choosing among them costs more than trying them all.
const FEW_RESOURCES: usize = 5;

/// The resources that the next probe looks at.
pub struct Candidates {
    pub ids: Vec<usize>,
    /// For each resource, and one more for none, the last look for candidates that met it.
    met_at: Vec<u64>,
    looks: u64,
    /// The least and the greatest size that may be opened. Any other resource is opened only as a
    /// last resort.
    pub sizes: Option<(f64, f64)>,
}

impl Candidates {
    pub(super) fn new(resources: usize) -> Self {
        Self { ids: vec![], met_at: vec![0; resources + 1], looks: 0, sizes: None }
    }
}

/// Makes every resource that holds tasks a candidate.
pub fn consider_all<D: Domain>(run: &mut Run<D>) {
    run.candidates.ids.clear();
    run.candidates.ids.extend_from_slice(run.solution.busy());
}

/// Makes candidates of the resources just changed, and of those that hold one of the `near`
/// nearest neighbours of `task`.
#[inline]
pub fn consider_near<D: Domain>(run: &mut Run<D>, task: Task, near: usize) {
    if run.solution.busy().len() <= FEW_RESOURCES || !run.domain.guide().is_local() {
        return consider_all(run);
    }
    let (neighbours, near) = (run.neighbours(task), run.domain.pruning().reach(near));
    let homes = neighbours.iter().take(near).map(|&other| run.solution.home_or_end(other));
    let changed = run.solution.changed().take(6).filter(|&id| !run.solution.visits(id).is_empty());
    let Candidates { ids, met_at, looks, .. } = &mut run.candidates;
    *looks += 1;
    *met_at.last_mut().expect("there is a slot for no resource") = *looks;
    ids.resize(near.min(neighbours.len()) + 7, 0);
    let (met_at, slots, look) = (&mut met_at[..], &mut ids[..], *looks);
    // Each is written, and counted only if new: whether it is cannot be predicted.
    let count = homes.chain(changed).fold(0, |count, id| {
        slots[count] = id;
        count + usize::from(std::mem::replace(&mut met_at[id], look) != look)
    });
    ids.truncate(count);
    run.meter.work += near.min(neighbours.len()) as u64;
}

/// Makes candidates of the few resources nearest to `task`.
pub fn consider_nearest<D: Domain>(run: &mut Run<D>, task: Task) {
    if run.solution.busy().len() <= NEAREST_RESOURCES || !run.domain.guide().is_local() {
        return consider_all(run);
    }
    consider_near(run, task, 40);
    run.candidates.ids.truncate(NEAREST_RESOURCES);
}

/// Makes candidates of the nearest resources, and of the empty ones that cost the objective nothing.
pub fn consider_usual<D: Domain>(run: &mut Run<D>, task: Task) {
    consider_nearest(run, task);
    consider_free_spares(run, task);
}

/// Makes candidates of the resources that hold tasks and were not candidates.
pub fn consider_the_rest<D: Domain>(run: &mut Run<D>) {
    let Candidates { ids, met_at, looks, .. } = &mut run.candidates;
    *looks += 1;
    ids.drain(..).for_each(|id| met_at[id] = *looks);
    ids.extend(run.solution.busy().iter().filter(|&&id| met_at[id] != *looks));
}

/// Returns whether one more resource can be used without harming the score.
#[inline]
pub fn opening_is_free<D: Domain>(run: &Run<D>) -> bool {
    let wanted = run.solution.in_use() + 1;
    match &run.acceptance.prices {
        Some(prices) => wanted <= prices.most_resources,
        None => run.objective.excess(wanted) == 0,
    }
}

/// Returns an empty resource, of any kind that has one.
pub fn any_spare<D: Domain>(run: &mut Run<D>) -> Option<usize> {
    let index = run.rng.below(openable(run).count());
    openable(run).nth(index)
}

/// Returns an empty resource of each kind that has the right size.
pub fn openable<D: Domain>(run: &Run<D>) -> impl Iterator<Item = usize> {
    run.solution.spares().filter(|&id| has_size(&run.solution, id, run.candidates.sizes))
}

#[inline]
fn has_size<D: Domain>(solution: &Solution<D>, id: usize, sizes: Option<(f64, f64)>) -> bool {
    sizes.is_none_or(|(least, most)| (least..=most).contains(&solution.size(id)))
}

/// Adds to the candidates the empty resources that can be used at no harm, and those that `task`
/// favours.
#[inline]
pub fn consider_free_spares<D: Domain>(run: &mut Run<D>, task: Task) {
    let (free, sizes, solution) = (opening_is_free(run), run.candidates.sizes, &run.solution);
    let suits =
        |&id: &usize| free && has_size(solution, id, sizes) || solution.resources()[id].in_use();
    let ids = &mut run.candidates.ids;
    let Some(Choice { favoured, families }) = run.domain.pruning().choice(task) else {
        return ids.extend(solution.spares().filter(suits));
    };
    for id in favoured.iter().take(FEW_RESOURCES).filter_map(|&kind| solution.busy_one(kind)) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    let (spare, known) = (|&kind: &usize| solution.spare(kind).filter(suits), ids.len());
    ids.extend(favoured.iter().filter_map(spare));
    let favourites = known..ids.len();
    for family in families {
        // The members take turns.
        let (last, first) = family.split_at(run.meter.insertions as usize % family.len());
        let found = first.iter().chain(last).find_map(spare);
        ids.extend(found.filter(|id| !ids[favourites.clone()].contains(id)));
    }
}

/// Returns the cheapest place below `bound` among the candidates. Each place is overlooked `skip`
/// times in a thousand, which can only matter for the one that would win.
#[inline]
pub fn cheapest<D: Domain>(run: &mut Run<D>, task: Task, bound: f64, skip: u32) -> Option<Place> {
    let mut best = BestInsertion::below(bound);
    let count = run.candidates.ids.len() as u64;
    run.meter.insertions += count;
    loop {
        run.solution.probe(&run.candidates.ids, task, &mut best);
        let positions = count * run.solution.mean_length() as u64;
        run.charge(work::SCAN + work::PROBE * count + work::POSITION * positions + best.work());
        let found = best.found()?;
        if skip == 0 || run.rng.below(1000) >= skip as usize {
            return Some(found);
        }
        best = BestInsertion::between(found.cost, bound);
    }
}

/// Returns the cheapest place below `bound` in one resource.
pub fn cheapest_in<D: Domain>(
    run: &mut Run<D>,
    id: usize,
    task: Task,
    bound: f64,
) -> Option<Place> {
    run.meter.insertions += 1;
    cheapest_uncounted(run, id, task, bound)
}

/// Looks as `cheapest_in` does, but counts no insertion, since the paper does not count local
/// moves.
pub fn cheapest_uncounted<D: Domain>(
    run: &mut Run<D>,
    id: usize,
    task: Task,
    bound: f64,
) -> Option<Place> {
    let mut best = BestInsertion::below(bound);
    run.solution.probe(&[id], task, &mut best);
    run.charge(work::SCAN + work::POSITION * run.solution.visits(id).len() as u64 + best.work());
    best.found()
}

/// Returns the cheapest place below `bound` in a resource that is not part of the solution.
pub fn cheapest_aside<D: Domain>(
    run: &mut Run<D>,
    aside: &D::Resource,
    task: Task,
    bound: f64,
) -> Option<Place> {
    let mut best = BestInsertion::below(bound);
    run.domain.probe(aside, task, &mut best);
    run.meter.insertions += 1;
    run.charge(work::SCAN + work::POSITION * aside.visits().len() as u64 + best.work());
    best.found()
}

/// Pushes a task into its cheapest place in a resource that is not part of the solution, and says
/// whether it has one.
pub fn push_aside<D: Domain>(run: &mut Run<D>, aside: &mut D::Resource, task: Task) -> bool {
    run.charge(work::PUSH);
    let Some(place) = cheapest_aside(run, aside, task, f64::INFINITY) else { return false };
    run.domain.push(aside, task, place.position);
    true
}

/// Returns a place in an empty resource, though that harms the score. It is the last resort.
pub fn cheapest_opening<D: Domain>(run: &mut Run<D>, task: Task) -> Option<Place> {
    if run.acceptance.prices.is_some() || !run.domain.is_required(task) {
        return None;
    }
    run.candidates.ids.clear();
    run.candidates.ids.extend(run.solution.spares());
    cheapest(run, task, f64::INFINITY, 0)
}

/// Pulls these tasks, and puts each in the first resource of its kind. Those that do not fit wait.
pub fn move_all<D: Domain>(run: &mut Run<D>, moves: impl Iterator<Item = (Task, usize)> + Clone) {
    moves.clone().for_each(|(task, _)| _ = run.solution.pull(task));
    for (task, kind) in moves {
        let id = run.solution.first(kind).filter(|_| run.solution.waits(task));
        if let Some(place) = id.and_then(|id| cheapest_uncounted(run, id, task, f64::INFINITY)) {
            run.solution.push(task, place);
        }
    }
}
