//! One run of a term: all that an operator may use.

mod accept;
mod aim;
mod legacy;
mod place;
mod trouble;

pub use accept::Incumbent;
pub use aim::Aim;
pub use legacy::{Legacy, Lessons, Stage, Whole};

use super::meter::Tariff;
use super::{Acceptance, Memory, Meter, Objective, Random, Score, Solution};
use crate::search::{Breach, Domain, Guide, Task};
use aim::Seeding;
use place::Candidates;

pub struct Run<'a, D: Domain> {
    pub domain: &'a D,
    pub solution: Solution<'a, D>,
    pub rng: Random,
    pub meter: Meter<'a>,
    /// The rates of penalties that the last walk arrived at, as multiples of the usual ones.
    pub learned_rates: Option<Breach>,
    pub whole: Whole,
    tariff: Tariff,
    objective: Objective,
    acceptance: Acceptance,
    /// Good resources seen, while a RECOMBINE is listening.
    memory: Option<Memory>,
    /// One record for each step of the term, if asked for.
    records: Vec<StepRecord>,
    threads: usize,
    stage: Stage,
    candidates: Candidates,
    seeding: Seeding,
    troubles: Vec<f32>,
    lists: Vec<Vec<Task>>,
}

/// What one step of a term did over all its calls, the steps inside it included.
#[derive(Clone, Copy, Debug, Default)]
pub struct StepRecord {
    pub calls: u64,
    pub work: u64,
    /// The fall in cost; a Build has none.
    pub gain: f64,
}

impl<'a, D: Domain> Run<'a, D> {
    pub fn new(
        solution: Solution<'a, D>,
        objective: Objective,
        seed: u64,
        meter: Meter<'a>,
    ) -> Self {
        Self {
            domain: solution.domain(),
            candidates: Candidates::new(solution.resources().len()),
            tariff: Tariff::new(solution.domain().effort(), solution.domain().task_count()),
            whole: Whole { tasks: solution.scope().len(), needs_bridges: false },
            solution,
            rng: Random::new(seed),
            meter,
            learned_rates: None,
            objective,
            acceptance: Acceptance::default(),
            memory: None,
            records: vec![],
            threads: 1,
            stage: Stage::WHOLE,
            seeding: Seeding::default(),
            troubles: vec![],
            lists: vec![],
        }
    }

    /// Keeps a record for each of so many steps.
    pub fn with_records(self, steps: usize) -> Self {
        Self { records: vec![StepRecord::default(); steps], ..self }
    }

    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// How many threads a step may split its work between.
    pub fn threads(&self) -> usize {
        self.threads
    }

    #[inline]
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// Books a call of the step at `index`, which began when the meter read `work_before`.
    #[inline]
    pub fn record(&mut self, index: usize, work_before: u64, gain: f64) {
        if let Some(record) = self.records.get_mut(index) {
            record.calls += 1;
            record.work += self.meter.work - work_before;
            record.gain += gain;
        }
    }

    pub fn into_records(self) -> Vec<StepRecord> {
        self.records
    }

    #[inline]
    pub fn score(&self) -> Score {
        self.solution.score(self.objective)
    }

    /// Books work on resources, which some domains make dearer than others.
    #[inline]
    pub fn charge(&mut self, work: u64) {
        self.meter.work += self.tariff.for_resources(work + self.solution.take_work());
    }

    /// Books work that looks only at links.
    #[inline]
    pub fn charge_links(&mut self, work: u64) {
        self.meter.work += self.tariff.for_links(work);
    }

    /// What a small change to the solution costs. Temperatures and slack are given in this.
    pub fn near_link(&self) -> f64 {
        self.domain.guide().near_link().unwrap_or_else(|| self.solution.cost_per_task())
    }

    /// Whether the current step must end.
    #[inline]
    pub fn spent(&mut self) -> bool {
        self.charge(0);
        self.meter.spent()
    }

    /// Runs `steps` on a fraction of the remaining budget.
    pub fn within(&mut self, fraction: f64, steps: impl FnOnce(&mut Self)) {
        let outer = self.meter.narrow(fraction);
        steps(self);
        self.meter.widen(outer);
    }

    /// Lends an empty list, so that steps need not allocate.
    #[inline]
    pub fn with_list<T>(&mut self, steps: impl FnOnce(&mut Self, &mut Vec<Task>) -> T) -> T {
        let mut list = self.lists.pop().unwrap_or_default();
        list.clear();
        let result = steps(self, &mut list);
        self.lists.push(list);
        result
    }
}
