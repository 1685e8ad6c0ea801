//! Finding places for a task. Every insertion that the meter counts is made here.

use crate::search::domain::Place;
use crate::search::state::{Run, work};
use crate::search::{Bid, Domain, Guide, Resource, Sequence, Task, Visit};

/// The paper's insertion costs 1000 for 100 tasks, whatever the objective: ten resources each.
/// One of those is empty.
const NEAREST_RESOURCES: usize = 9;

/// With no more resources than this, choosing among them costs more than trying them all.
const FEW_RESOURCES: usize = 5;

/// The resources that the next probe looks at.
pub(super) struct Candidates {
    ids: Vec<usize>,
    /// For each resource, and one more for none, the last look for candidates that met it.
    met_at: Vec<u64>,
    looks: u64,
}

impl Candidates {
    pub(super) fn new(resources: usize) -> Self {
        Self { ids: vec![], met_at: vec![0; resources + 1], looks: 0 }
    }
}

impl<D: Domain> Run<'_, D> {
    pub fn candidates(&self) -> &[usize] {
        &self.candidates.ids
    }

    pub fn keep_candidates(&mut self, stays: impl Fn(usize) -> bool) {
        self.candidates.ids.retain(|&id| stays(id));
    }

    /// Makes every resource that holds tasks a candidate.
    pub fn consider_all(&mut self) {
        self.candidates.ids.clear();
        self.candidates.ids.extend_from_slice(self.solution.busy());
    }

    /// Makes candidates of the resources just changed, and of those that hold one of the `near`
    /// nearest neighbours of `task`.
    #[inline]
    pub fn consider_near(&mut self, task: Task, near: usize) {
        if self.solution.busy().len() <= FEW_RESOURCES || !self.domain.guide().is_local() {
            return self.consider_all();
        }
        let neighbours = self.neighbours(task);
        let homes = neighbours.iter().take(near).map(|&other| self.solution.home_or_end(other));
        let changed =
            self.solution.changed().take(6).filter(|&id| !self.solution.visits(id).is_empty());
        let Candidates { ids, met_at, looks } = &mut self.candidates;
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
        self.meter.work += near.min(neighbours.len()) as u64;
    }

    /// Makes candidates of the few resources nearest to `task`.
    pub fn consider_nearest(&mut self, task: Task) {
        if self.solution.busy().len() <= NEAREST_RESOURCES || !self.domain.guide().is_local() {
            return self.consider_all();
        }
        self.consider_near(task, 40);
        self.candidates.ids.truncate(NEAREST_RESOURCES);
    }

    /// Makes candidates of the resources that hold tasks and were not candidates.
    pub fn consider_the_rest(&mut self) {
        let Candidates { ids, met_at, looks } = &mut self.candidates;
        *looks += 1;
        ids.drain(..).for_each(|id| met_at[id] = *looks);
        ids.extend(self.solution.busy().iter().filter(|&&id| met_at[id] != *looks));
    }

    /// Whether one more resource can be used without harming the score.
    #[inline]
    pub fn opening_is_free(&self) -> bool {
        let wanted = self.solution.in_use() + 1;
        match &self.acceptance.prices {
            Some(prices) => wanted <= prices.most_resources,
            None => self.objective.excess(wanted) == 0,
        }
    }

    /// An empty resource, of any kind that has one.
    pub fn any_spare(&mut self) -> Option<usize> {
        let index = self.rng.below(self.solution.spares().count());
        self.solution.spares().nth(index)
    }

    /// Adds to the candidates the empty resources that can be used at no harm.
    #[inline]
    pub fn consider_free_spares(&mut self) {
        let free = self.opening_is_free();
        let resources = self.solution.resources();
        self.candidates
            .ids
            .extend(self.solution.spares().filter(|&id| free || resources[id].in_use()));
    }

    /// The cheapest place below `bound` among the candidates. Each place is overlooked `skip`
    /// times in a thousand, which can only matter for the one that would win.
    #[inline]
    pub fn cheapest(&mut self, task: Task, bound: f64, skip: u32) -> Option<Place> {
        let mut bid = Bid::below(bound);
        self.meter.insertions += self.candidates.ids.len() as u64;
        loop {
            self.domain.probe_among(
                self.solution.resources(),
                &self.candidates.ids,
                task,
                &mut bid,
            );
            let positions = self.candidates.ids.len() * self.solution.mean_length();
            self.charge(
                work::SCAN
                    + work::PROBE * self.candidates.ids.len() as u64
                    + work::POSITION * positions as u64,
            );
            let best = bid.best()?;
            if skip == 0 || self.rng.below(1000) >= skip as usize {
                return Some(best);
            }
            bid = Bid::between(best.cost, bound);
        }
    }

    /// The cheapest place below `bound` in one resource.
    pub fn cheapest_in(&mut self, id: usize, task: Task, bound: f64) -> Option<Place> {
        self.meter.insertions += 1;
        self.glance(id, task, bound)
    }

    /// As `cheapest_in`, for local moves, which the paper does not count as insertions.
    pub fn glance(&mut self, id: usize, task: Task, bound: f64) -> Option<Place> {
        let mut bid = Bid::below(bound);
        self.domain.probe_among(self.solution.resources(), &[id], task, &mut bid);
        self.charge(work::SCAN + work::POSITION * self.solution.visits(id).len() as u64);
        bid.best()
    }

    /// The cheapest place below `bound` in a resource that is not part of the solution.
    pub fn cheapest_aside(&mut self, aside: &D::Resource, task: Task, bound: f64) -> Option<Place> {
        let mut bid = Bid::below(bound);
        self.domain.probe(aside, task, &mut bid);
        self.meter.insertions += 1;
        self.charge(work::SCAN + work::POSITION * aside.visits().len() as u64);
        bid.best()
    }

    /// The last resort: a place in an empty resource, though that harms the score.
    pub fn cheapest_opening(&mut self, task: Task) -> Option<Place> {
        if self.acceptance.prices.is_some() || self.domain.prize(task).is_some() {
            return None;
        }
        self.candidates.ids.clear();
        self.candidates.ids.extend(self.solution.spares());
        self.cheapest(task, f64::INFINITY, 0)
    }

    /// What pulling the task that starts at `position` would save, going by the links.
    #[inline]
    pub fn detour(&self, id: usize, position: usize) -> f64 {
        let (visits, sequence) = (self.solution.visits(id), self.domain.sequence());
        let saving = |first: usize, last: usize| {
            let (before, after) = self.around(id, first, last + 1);
            sequence.link(before, visits[first]) + sequence.link(visits[last], after)
                - sequence.link(before, after)
        };
        let second = self.domain.second_visit(visits[position]);
        match second.and_then(|visit| self.solution.locate(visit)) {
            None => saving(position, position),
            Some((_, next)) if next == position + 1 => {
                saving(position, next) + sequence.link(visits[position], visits[next])
            }
            Some((_, later)) => saving(position, position) + saving(later, later),
        }
    }

    /// The visits just outside the positions `start..end`.
    #[inline]
    pub fn around(&self, id: usize, start: usize, end: usize) -> (Visit, Visit) {
        let (visits, edge) = (self.solution.visits(id), self.domain.end());
        let at = |position: usize| visits.get(position).copied().unwrap_or(edge);
        (at(start.wrapping_sub(1)), at(end))
    }
}
