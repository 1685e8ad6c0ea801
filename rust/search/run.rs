//! The state of one run of a term, and the ways of exploring that operators share.

use super::memory::Memory;
use super::meter::Meter;
use super::solution::{Checkpoint, Solution};
use super::standard::Standard;
use super::{Domain, Objective, Random, Score, Task};

/// Some resources, and the tasks that each holds.
type Changes = Vec<(usize, Vec<Task>)>;

pub struct Run<'a, D: Domain> {
    pub domain: &'a D,
    pub objective: Objective,
    pub solution: Solution<'a, D>,
    pub random: Random,
    pub meter: Meter<'a>,
    pub standard: Standard,
    /// Good resources seen, while a RECOMBINE is listening.
    pub memory: Option<Memory>,
    /// One record for each step of the term, if asked for.
    pub records: Vec<StepRecord>,
    /// How many threads an annealing step may split its work between.
    pub threads: usize,
    /// The resources that the next probe looks at.
    pub candidates: Vec<usize>,
    /// For each resource, and one more for none, the last look for candidates that met it.
    pub met_at: Vec<u64>,
    pub looks: u64,
    /// Where steps start, if not just anywhere.
    pub focus: Vec<Task>,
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
        domain: &'a D,
        solution: Solution<'a, D>,
        objective: Objective,
        seed: u64,
        meter: Meter<'a>,
    ) -> Self {
        Self {
            domain,
            objective,
            met_at: vec![0; solution.resources().len() + 1],
            looks: 0,
            focus: vec![],
            solution,
            random: Random::new(seed),
            meter,
            standard: Standard::default(),
            memory: None,
            records: vec![],
            threads: 1,
            candidates: vec![],
            lists: vec![],
        }
    }

    #[inline]
    pub fn score(&self) -> Score {
        self.solution.score(self.objective)
    }

    #[inline]
    pub fn charge(&mut self, work: u64) {
        self.meter.work += (work + self.solution.take_work()) * self.domain.effort();
    }

    /// Whether the current step must end.
    #[inline]
    pub fn spent(&mut self) -> bool {
        self.charge(0);
        self.meter.spent()
    }

    /// Runs `steps` on a fraction of the remaining budget.
    pub fn within(&mut self, fraction: f64, steps: impl FnOnce(&mut Self)) {
        let deadline = self.meter.after(fraction);
        let outer = std::mem::replace(&mut self.meter.deadline, deadline);
        steps(self);
        self.meter.deadline = outer;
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

    /// A task in focus, or else of the solution's scope, which is never empty while steps run.
    pub fn any_task(&mut self) -> Task {
        self.random.pick(if self.focus.is_empty() { self.solution.scope() } else { &self.focus })
    }

    /// Tries `count` alternatives from the same start, and ends in the best.
    pub fn best_of(&mut self, count: usize, mut alternative: impl FnMut(&mut Self, usize)) {
        let mut best: Option<(Score, Changes)> = None;
        for index in 0..count {
            let start = self.solution.checkpoint();
            alternative(self, index);
            let score = self.judge();
            let wins = best.as_ref().is_none_or(|(best, _)| score.beats(best));
            let is_last = index + 1 == count || self.spent();
            if wins && is_last {
                return self.solution.commit(start);
            }
            if wins {
                let changes =
                    self.solution.changed().map(|id| (id, self.solution.tasks(id).into()));
                best = Some((score, changes.collect()));
            }
            self.solution.restore(start);
            if is_last {
                break;
            }
        }
        if let Some((_, changes)) = best {
            let changes: Vec<_> = changes.iter().map(|(id, tasks)| (*id, &tasks[..])).collect();
            self.solution.rewrite(&changes);
        }
    }

    /// Lets `walk` wander, and ends in the best solution that it showed to the `Record`.
    pub fn keeping_best(&mut self, walk: impl FnOnce(&mut Self, &mut Record)) {
        let mut record = Record { best: self.score(), at: Some(self.solution.checkpoint()) };
        walk(self, &mut record);
        record.consider(self);
        record.at.into_iter().for_each(|best| self.solution.restore(best));
    }
}

/// The best solution of a walk, held as a checkpoint: a new best costs only what changed.
pub struct Record {
    pub best: Score,
    at: Option<Checkpoint>,
}

impl Record {
    /// Whether the run's solution is a new best.
    #[inline]
    pub fn consider<D: Domain>(&mut self, run: &mut Run<D>) -> bool {
        let wins = run.score().beats(&self.best);
        if wins {
            self.best = run.score();
            self.at.take().into_iter().for_each(|old| run.solution.commit(old));
            self.at = Some(run.solution.checkpoint());
        }
        wins
    }
}
