//! Knows which resource holds which task, and can undo every change.

mod edits;
mod inventory;
mod measures;
mod trail;

use std::cell::Cell;
use std::ops::Deref;

use super::work;
use crate::search::{BestInsertion, Domain, Limits, Objective, Place, Priorities, Relaxation};
use crate::search::{Resource, Score, Shared, Task, Violation, Visit, Visits};
use inventory::{Inventory, remove};
use trail::Trail;

/// The home of a task that waits for a place.
const WAITING: u32 = u32::MAX;
/// The home of a task that another thread looks after.
const ELSEWHERE: u32 = u32::MAX - 1;

/// A solution as plain data: the kind and the visits of each resource that holds any.
pub type Assignment = Vec<(usize, Vec<Visit>)>;

/// A checkpoint must be committed or restored, the innermost first.
#[must_use]
pub struct Checkpoint {
    totals: Totals,
    waiting_from: usize,
    relaxations: u32,
}

#[derive(Clone, Copy, Default)]
struct Totals {
    cost: f64,
    forfeited: f64,
    missing: u128,
    left_out: usize,
    in_use: usize,
    /// The fixed costs of the resources in use, which are part of `cost`.
    fixed: f64,
    violated: usize,
}

pub struct Solution<'a, D: Domain> {
    pub domain: &'a D,
    /// Most fleets are far larger than any plan needs, so an empty one is made when its turn comes.
    resources: Vec<D::Resource>,
    inventory: Inventory,
    homes: Vec<u32>,
    /// Where each visit was last seen, in its home or among the waiting. It is only a hint, and
    /// must be checked.
    positions: Vec<Cell<u32>>,
    scope: Vec<Task>,
    waiting: Vec<Task>,
    totals: Totals,
    /// The rates of penalties, and how often they have been set.
    rates: Violation,
    relaxations: u32,
    trail: Trail<D::Resource>,
    /// An operator that moves a visit in this must move it back before the solution changes.
    pub shared: D::Shared,
    /// What a resource held before the change that is under way, if anything is shared.
    held: Vec<Visit>,
    /// The waiting tasks at each open checkpoint, end to end.
    waited: Vec<Task>,
    scratch: Vec<Task>,
    /// Work done since `take_work`.
    work: u64,
}

/// Operators may read the inventory, but only the solution changes it.
impl<D: Domain> Deref for Solution<'_, D> {
    type Target = Inventory;

    fn deref(&self) -> &Inventory {
        &self.inventory
    }
}

impl<'a, D: Domain> Solution<'a, D> {
    /// Makes a solution in which the tasks of `scope` wait, with `supply` resources of each kind.
    pub fn new(domain: &'a D, scope: Vec<Task>, supply: &[usize]) -> Self {
        let (inventory, resources) = Inventory::new(domain, supply, scope.len());
        let in_use = || (0..resources.len()).filter(|&id| resources[id].in_use());
        let mut solution = Self {
            domain,
            totals: Totals {
                cost: resources.iter().map(Resource::cost).sum(),
                in_use: in_use().count(),
                fixed: in_use().map(|id| inventory.fixed_cost_of(id)).sum(),
                ..Totals::default()
            },
            rates: Violation::FORBIDDEN,
            relaxations: 0,
            trail: Trail::new(inventory.most_resources),
            shared: D::Shared::new(domain),
            held: vec![],
            resources,
            inventory,
            homes: vec![ELSEWHERE; domain.task_count()],
            positions: vec![Cell::new(0); domain.end() as usize],
            scope: scope.clone(),
            waiting: vec![],
            waited: vec![],
            scratch: vec![],
            work: 0,
        };
        scope.into_iter().rev().for_each(|task| solution.start_waiting(task));
        solution
    }

    pub fn resources(&self) -> &[D::Resource] {
        &self.resources
    }

    /// Offers `best` the places for a task in these resources.
    #[inline]
    pub fn probe(&mut self, among: &[usize], task: Task, best: &mut BestInsertion) {
        self.shared.probe(self.domain, &self.resources, among, task, best);
    }

    #[inline]
    pub fn visits(&self, id: usize) -> &[Visit] {
        self.resources[id].visits()
    }

    #[inline]
    pub fn tasks(&self, id: usize) -> impl Iterator<Item = Task> {
        self.domain.tasks_in(self.visits(id))
    }

    /// Returns the first resource of a kind, if it holds tasks. A kind that is favoured seldom has
    /// more.
    #[inline]
    pub fn busy_one(&self, kind: usize) -> Option<usize> {
        self.first(kind).filter(|&id| !self.visits(id).is_empty())
    }

    #[inline]
    pub fn home(&self, task: Task) -> Option<usize> {
        let home = self.homes[task as usize];
        (home < ELSEWHERE).then_some(home as usize)
    }

    /// Returns the home of a task, or `most_resources` if it has none.
    #[inline]
    pub fn home_or_end(&self, task: Task) -> usize {
        (self.homes[task as usize] as usize).min(self.most_resources)
    }

    /// Returns the resource and position of a task's visit.
    #[inline]
    pub fn locate(&self, visit: Visit) -> Option<(usize, usize)> {
        let home = self.home(self.domain.task_of(visit)?)?;
        let (visits, position) = (self.visits(home), &self.positions[visit as usize]);
        if visits.get(position.get() as usize) != Some(&visit) {
            visits.iter().zip(0..).for_each(|(&visit, at)| self.positions[visit as usize].set(at));
        }
        Some((home, position.get() as usize))
    }

    /// Returns the tasks that this solution is about.
    pub fn scope(&self) -> &[Task] {
        &self.scope
    }

    pub fn waiting(&self) -> &[Task] {
        &self.waiting
    }

    pub fn left_out_count(&self) -> usize {
        self.totals.left_out
    }

    #[inline]
    pub fn waits(&self, task: Task) -> bool {
        self.homes[task as usize] == WAITING
    }

    pub fn in_use(&self) -> usize {
        self.totals.in_use
    }

    /// Returns the cost without the prizes missed.
    pub fn resource_cost(&self) -> f64 {
        if D::Shared::EXISTS { self.totals.cost + self.shared.cost() } else { self.totals.cost }
    }

    /// Returns what is paid just for using the resources.
    pub fn fixed_cost(&self) -> f64 {
        self.totals.fixed
    }

    #[inline]
    pub fn score(&self, objective: Objective) -> Score {
        let Totals { forfeited, missing, in_use, violated, .. } = self.totals;
        let is_violated = violated > 0 || self.shared.limits().is_some_and(Limits::is_exceeded);
        let excess = objective.excess(in_use);
        Score { is_violated, missing, excess, cost: self.resource_cost() + forfeited }
    }

    /// Gives every resource these rates of penalties.
    pub fn relax(&mut self, rates: Violation) {
        (self.rates, self.relaxations) = (rates, self.relaxations.wrapping_add(1));
        for resource in &mut self.resources {
            let before = resource.penalty();
            self.domain.relaxation().relax(resource, rates);
            self.totals.cost += resource.penalty() - before;
        }
        self.work += 3 * self.resources.len() as u64;
    }

    pub fn is_relaxed(&self) -> bool {
        self.rates != Violation::FORBIDDEN
    }

    /// Puts a waiting task in a place found by probing.
    #[inline]
    pub fn push(&mut self, task: Task, place: Place) {
        let domain = self.domain;
        let Place { resource: id, position, .. } = place;
        self.change(id, |resource, shared| shared.push(domain, resource, task, position));
        self.stop_waiting(task);
        self.homes[task as usize] = id as u32;
        self.work += work::PUSH;
    }

    #[must_use]
    fn pull_picked(&mut self, id: usize, goes: impl Fn(usize, Visit) -> bool) -> bool {
        let (domain, mut stay) = (self.domain, std::mem::take(&mut self.scratch));
        let already_waiting = self.waiting.len();
        stay.clear();
        for (position, &visit) in self.resources[id].visits().iter().enumerate() {
            if !goes(position, visit) {
                stay.push(visit);
            } else if let Some(task) = domain.task_of(visit)
                && (task == visit || !self.waiting[already_waiting..].contains(&task))
            {
                self.waiting.push(task);
            }
        }
        if domain.has_further_visits() {
            let pulled = &self.waiting[already_waiting..];
            stay.retain(|&visit| domain.task_of(visit).is_none_or(|task| !pulled.contains(&task)));
        }
        let feasible = self.refill(id, &stay);
        if feasible {
            for index in already_waiting..self.waiting.len() {
                self.count_as_waiting(self.waiting[index]);
            }
        } else {
            self.waiting.truncate(already_waiting);
        }
        self.scratch = stay;
        feasible
    }

    /// Gives an empty resource these visits of waiting tasks, if it can hold them.
    #[must_use]
    pub fn adopt(&mut self, id: usize, visits: &[Visit]) -> bool {
        let feasible = self.refill(id, visits);
        if feasible {
            for task in self.domain.tasks_in(visits).rev() {
                self.stop_waiting(task);
                self.homes[task as usize] = id as u32;
            }
        }
        feasible
    }

    /// Rewrites resources that end up with just the tasks that they had between them. After
    /// `false`, restore a checkpoint.
    #[must_use]
    pub fn rearrange(&mut self, contents: &[(usize, &[Visit])]) -> bool {
        let domain = self.domain;
        let fits = contents.iter().all(|&(id, visits)| {
            self.work += work::FILL + work::FILLED * visits.len() as u64;
            self.change(id, |resource, _| domain.fill(resource, visits))
        });
        // Only now: a restore would not mend the homes of tasks in a resource not yet reached.
        for &(id, visits) in contents.iter().filter(|_| fits) {
            domain.tasks_in(visits).for_each(|task| self.homes[task as usize] = id as u32);
        }
        fits
    }

    /// Counts tasks from outside the scope as left out.
    pub fn leave_out(&mut self, tasks: &[Task]) {
        self.scope.extend_from_slice(tasks);
        tasks.iter().for_each(|&task| self.start_waiting(task));
    }

    pub fn assignment(&self) -> Assignment {
        self.busy().iter().map(|&id| (self.inventory.kind(id), self.visits(id).to_vec())).collect()
    }

    /// Replaces the whole solution. The tasks of a resource that does not fit wait. If some
    /// resource cannot be cleared, nothing changes.
    pub fn assign(&mut self, assignment: &[(usize, Vec<Visit>)]) {
        let before = self.checkpoint();
        let is_empty = (self.busy().to_vec().into_iter().rev()).all(|id| self.clear(id));
        self.close(before, is_empty);
        if !is_empty {
            return;
        }
        // Listed so that each task is found at the end when its turn comes.
        let wanted = assignment.iter().flat_map(|(_, visits)| self.domain.tasks_in(visits));
        let mut ranks = vec![0; self.homes.len()];
        wanted.zip(1u32..).for_each(|(task, rank)| ranks[task as usize] = rank);
        self.waiting.sort_unstable_by_key(|&task| (ranks[task as usize], task));
        for (kind, visits) in assignment.iter().rev() {
            if let Some(id) = self.spare(*kind) {
                let _or_they_wait = self.adopt(id, visits);
            }
        }
    }

    #[inline]
    pub fn checkpoint(&mut self) -> Checkpoint {
        let waiting_from = self.waited.len();
        self.waited.extend_from_slice(&self.waiting);
        self.trail.open();
        Checkpoint { totals: self.totals, waiting_from, relaxations: self.relaxations }
    }

    /// Returns the resources changed since the innermost checkpoint.
    pub fn changed(&self) -> impl Iterator<Item = usize> {
        self.trail.entries().iter().map(|entry| entry.id)
    }

    pub fn has_changed(&self, id: usize) -> bool {
        self.trail.touched(id)
    }

    pub fn commit(&mut self, checkpoint: Checkpoint) {
        self.waited.truncate(checkpoint.waiting_from);
        self.trail.commit();
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        for entry in self.trail.unwind() {
            let (id, resource) = (entry.id, &mut self.resources[entry.id]);
            std::mem::swap(resource, &mut entry.resource);
            if D::Shared::EXISTS {
                let (kind, undone) = (self.inventory.kind(id), entry.resource.visits());
                self.shared.report_change(self.domain, kind, undone, resource.visits());
            }
            let was_empty = entry.resource.visits().is_empty();
            self.inventory.update(id, was_empty, resource.visits().is_empty());
            let tasks = self.domain.tasks_in(resource.visits());
            tasks.for_each(|task| self.homes[task as usize] = id as u32);
        }
        self.waiting.clear();
        self.waiting.extend(self.waited.drain(checkpoint.waiting_from..));
        self.waiting.iter().for_each(|&task| self.homes[task as usize] = WAITING);
        self.totals = checkpoint.totals;
        if checkpoint.relaxations != self.relaxations {
            self.relax(self.rates);
        }
    }

    /// Commits the checkpoint if the changes are to be kept, and otherwise restores it.
    pub fn close(&mut self, checkpoint: Checkpoint, keep: bool) {
        if keep { self.commit(checkpoint) } else { self.restore(checkpoint) }
    }

    /// Returns the work that changes have taken since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.shared.take_work()
    }

    /// Fills a resource, or leaves it as it is. The caller keeps homes up to date.
    #[must_use]
    fn refill(&mut self, id: usize, visits: &[Visit]) -> bool {
        let domain = self.domain;
        self.work += work::FILL + work::FILLED * visits.len() as u64;
        let mut before = std::mem::take(&mut self.waited);
        let start = before.len();
        before.extend_from_slice(self.visits(id));
        let feasible = self.change(id, |resource, _| {
            let feasible = domain.fill(resource, visits);
            if !feasible {
                let _as_it_was = domain.fill(resource, &before[start..]);
            }
            feasible
        });
        if !feasible {
            self.work += self.resources[id].upkeep();
        }
        before.truncate(start);
        self.waited = before;
        feasible
    }

    #[inline]
    fn change<T>(&mut self, id: usize, edit: impl FnOnce(&mut D::Resource, &D::Shared) -> T) -> T {
        let resource = &mut self.resources[id];
        self.trail.save(id, resource);
        let (cost, in_use, was_empty) =
            (resource.cost(), resource.in_use(), resource.visits().is_empty());
        self.totals.violated -= usize::from(resource.penalty() > 0.0);
        if D::Shared::EXISTS {
            resource.visits().clone_into(&mut self.held);
        }
        let result = edit(resource, &self.shared);
        self.work += resource.upkeep();
        if D::Shared::EXISTS {
            let kind = self.inventory.kind(id);
            self.shared.report_change(self.domain, kind, &self.held, resource.visits());
        }
        self.totals.violated += usize::from(resource.penalty() > 0.0);
        self.totals.cost += resource.cost() - cost;
        if resource.in_use() != in_use {
            let sign = if in_use { -1 } else { 1 };
            self.totals.in_use = self.totals.in_use.wrapping_add_signed(sign);
            self.totals.fixed += sign as f64 * self.inventory.fixed_cost_of(id);
        }
        self.inventory.update(id, was_empty, resource.visits().is_empty());
        if was_empty {
            self.keep_a_spare(self.inventory.kind(id));
        }
        result
    }

    #[cold]
    fn keep_a_spare(&mut self, kind: usize) {
        if self.inventory.add_spare(kind) {
            let mut empty = self.domain.empty(kind);
            self.domain.relaxation().relax(&mut empty, self.rates);
            self.resources.push(empty);
        }
    }

    fn start_waiting(&mut self, task: Task) {
        self.positions[task as usize].set(self.waiting.len() as u32);
        self.waiting.push(task);
        self.count_as_waiting(task);
    }

    #[inline]
    fn count_as_waiting(&mut self, task: Task) {
        self.homes[task as usize] = WAITING;
        match self.domain.priorities().prize(task) {
            Some(prize) => self.totals.forfeited += prize,
            None => {
                self.totals.missing += self.domain.priorities().importance(task);
                self.totals.left_out += 1;
            }
        }
    }

    #[inline]
    fn stop_waiting(&mut self, task: Task) {
        let hint = self.positions[task as usize].get() as usize;
        if self.waiting.get(hint) == Some(&task) {
            self.waiting.swap_remove(hint);
            if let Some(&moved) = self.waiting.get(hint) {
                self.positions[moved as usize].set(hint as u32);
            }
        } else {
            remove(&mut self.waiting, task);
        }
        match self.domain.priorities().prize(task) {
            Some(prize) => self.totals.forfeited -= prize,
            None => {
                self.totals.missing -= self.domain.priorities().importance(task);
                self.totals.left_out -= 1;
            }
        }
    }
}
