//! One run of a term: a solution, a budget, and the rule by which changes are kept.

use super::fork::{Context, Outset};
use super::formulas::Formulas;
use super::meter::WorkRates;
use super::probe::Candidates;
use super::seed::Seeding;
use super::solution::Checkpoint;
use super::{Acceptance, Memory, Meter, Objective, Random, Records, Score, Solution};
use super::{Milestone, Trace};
use crate::search::{Domain, Guide, Priorities, Shared, Task};

pub struct Run<'a, D: Domain> {
    pub domain: &'a D,
    pub solution: Solution<'a, D>,
    pub objective: Objective,
    pub rng: Random,
    pub meter: Meter<'a>,
    pub acceptance: Acceptance,
    pub context: Context,
    /// Good resources seen, while a RECOMBINE is listening.
    pub memory: Option<Memory>,
    /// For each member of the POOL that is running, the kind that each task is in.
    pub donors: Vec<Vec<Option<usize>>>,
    pub records: Records,
    /// The run of a region has none.
    pub trace: Option<&'a Trace>,
    pub candidates: Candidates,
    pub seeding: Seeding,
    pub(super) formulas: Formulas,
    work_rates: WorkRates,
    lists: Vec<Vec<Task>>,
}

/// What a Build is asked to do.
pub struct Rebuild<'t> {
    /// The waiting tasks to place.
    pub todo: &'t mut [Task],
    /// Those of them that did not fit before this step.
    pub retried: &'t [Task],
    /// The Build may give up once it cannot meet this.
    pub threshold: Option<Score>,
}

impl<'t> Rebuild<'t> {
    /// Asks for all these tasks to be placed, at any cost.
    pub fn all(todo: &'t mut [Task]) -> Self {
        Self { todo, retried: &[], threshold: None }
    }

    /// Lends the same request to another Build.
    #[inline]
    pub fn again(&mut self) -> Rebuild<'_> {
        Rebuild { todo: self.todo, ..*self }
    }
}

/// An attempt is a change under way. Its acceptance threshold is drawn before it starts, so that a
/// rebuild can give up early.
#[must_use]
pub struct Attempt {
    checkpoint: Checkpoint,
    cost: f64,
    pub threshold: Score,
}

impl<'a, D: Domain> Run<'a, D> {
    pub fn new(solution: Solution<'a, D>, objective: Objective, outset: Outset<'a>) -> Self {
        let Outset { meter, seed, context, seeding, formulas, records } = outset;
        let domain = solution.domain;
        Self {
            domain,
            candidates: Candidates::new(solution.most_resources),
            solution,
            objective,
            rng: Random::new(seed),
            meter,
            acceptance: Acceptance::default(),
            context,
            memory: None,
            donors: vec![],
            records,
            trace: None,
            seeding,
            formulas,
            work_rates: WorkRates::new(domain.effort(), domain.task_count()),
            lists: vec![],
        }
    }

    #[inline]
    pub fn score(&self) -> Score {
        self.solution.score(self.objective)
    }

    /// Offers the present solution to the trace.
    #[inline(never)]
    pub fn show(&self) {
        let Some(trace) = self.trace.filter(|_| !self.score().is_violated) else { return };
        trace.offer(Milestone {
            seconds: trace.started.elapsed().as_secs_f64(),
            work: self.meter.work,
            left_out: self.solution.left_out_count(),
            resources: self.solution.in_use(),
            score: self.score(),
        });
    }

    /// Returns the score that steps go by: violations count only by their penalties, and limits and
    /// the tasks that may be left out by their prices.
    #[inline]
    pub fn penalised(&self) -> Score {
        let mut score = Score { is_violated: false, ..self.score() };
        if let Some(limits) = self.solution.shared.limits() {
            score.cost += limits.bias();
        }
        let Some(prices) = &self.acceptance.prices else { return score };
        let in_use = self.solution.in_use();
        let shirks = in_use < prices.fewest_resources && score.missing > self.acceptance.excused;
        Score {
            missing: 0,
            excess: in_use.saturating_sub(prices.most_resources) + usize::from(shirks),
            cost: score.cost + self.solution.left_out().map(|task| prices.price(task)).sum::<f64>(),
            ..score
        }
    }

    /// Returns what leaving a task out costs at present.
    #[inline]
    pub fn forfeit(&self, task: Task) -> f64 {
        let price = || self.acceptance.prices.as_ref().map(|prices| prices.price(task));
        self.domain.priorities().prize(task).or_else(price).unwrap_or(f64::INFINITY)
    }

    /// Returns whether more is left out than is excused.
    #[inline]
    pub fn is_slipping(&self) -> bool {
        self.score().missing > self.acceptance.excused
    }

    /// Returns what a small change to the solution costs. Temperatures and slack are given in this.
    pub fn near_link(&self) -> f64 {
        self.domain.guide().near_link().unwrap_or_else(|| self.solution.cost_per_task())
    }

    /// Returns other tasks, the most related first.
    #[inline]
    pub fn neighbours(&self, task: Task) -> &'a [Task] {
        self.domain.guide().related(task, self.seeding.aim.time)
    }

    pub fn begin(&mut self) -> Attempt {
        let slack = self.acceptance.draw_slack(&mut self.rng);
        self.begin_with(slack)
    }

    pub fn begin_with(&mut self, slack: f64) -> Attempt {
        let score = self.penalised();
        let threshold = Score { cost: score.cost + slack, ..score };
        Attempt { checkpoint: self.solution.checkpoint(), cost: score.cost, threshold }
    }

    /// Says whether the attempt was accepted.
    pub fn accept_or_restore(&mut self, attempt: Attempt) -> bool {
        let score = self.penalised();
        let is_accepted = score <= attempt.threshold;
        if is_accepted {
            if score.beats(&Score { cost: attempt.cost, ..attempt.threshold }) {
                self.seeding.last_gain = self.seeding.last_seed;
            }
            if let Some(memory) = &mut self.memory {
                let score = Score { is_violated: false, ..self.solution.score(self.objective) };
                self.meter.work += memory.note_changes(&self.solution, score);
            }
            self.solution.commit(attempt.checkpoint);
        } else {
            self.solution.restore(attempt.checkpoint);
        }
        is_accepted
    }

    /// Judges an attempt as `accept_or_restore` does, but undoes it anyway unless it is feasible.
    pub fn finish(&mut self, attempt: Attempt, is_feasible: bool) -> bool {
        if is_feasible {
            return self.accept_or_restore(attempt);
        }
        self.solution.restore(attempt.checkpoint);
        false
    }

    /// Runs `steps` with one setting of the run replaced, and then puts the former one back.
    pub fn with<T>(
        &mut self,
        field: fn(&mut Self) -> &mut T,
        new: T,
        steps: impl FnOnce(&mut Self),
    ) {
        let outer = std::mem::replace(field(self), new);
        steps(self);
        *field(self) = outer;
    }

    /// Runs `steps` under another rule of acceptance.
    pub fn accepting(&mut self, acceptance: Acceptance, steps: impl FnOnce(&mut Self)) {
        self.with(|run| &mut run.acceptance, acceptance, steps);
    }

    /// Books work on resources, which some domains make dearer than others.
    #[inline]
    pub fn charge(&mut self, work: u64) {
        self.meter.work += self.work_rates.for_resources(work + self.solution.take_work());
    }

    /// Books work that looks only at links.
    #[inline]
    pub fn charge_links(&mut self, work: u64) {
        self.meter.work += self.work_rates.for_links(work);
    }

    /// Returns whether the current step must end.
    #[inline]
    pub fn spent(&mut self) -> bool {
        self.charge(0);
        self.meter.spent()
    }

    /// Runs `steps` on a fraction of the remaining budget.
    pub fn within<T>(&mut self, fraction: f64, steps: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.meter.narrow(fraction);
        let result = steps(self);
        self.meter.widen(outer);
        result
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
