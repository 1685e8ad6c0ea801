//! Runs a whole term, from start to finish.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use rayon::prelude::*;

use super::build::insert::insert;
use super::control::recombine::assemble;
use super::control::regions::REGION_TASKS;
use super::rescue::rescue_the_rest;
use super::state::{Meter, Run, Solution};
use super::survey::Survey;
use super::{
    Assignment, Budget, Domain, Objective, Random, Score, StepRecord, Task, WORK_PER_SECOND,
};
use crate::term::{Op, Sort, Term};

/// How many left-out tasks get one more try at the end. The budget may be spent by then.
const LAST_TRIES: usize = 100;

#[derive(Clone)]
pub struct Job<'a> {
    pub term: &'a Term,
    pub objective: Objective,
    pub seed: u64,
    /// For each thread. Without any limit, a term that fills its budget gets a second's work.
    pub budget: Budget,
    /// When the wall clock started.
    pub started: Instant,
    pub threads: usize,
    /// A solution to start from.
    pub initial: Assignment,
    /// Whether to record what each step of the term does.
    pub profile: bool,
}

impl<'a> Job<'a> {
    pub fn new(term: &'a Term, objective: Objective, seed: u64, budget: Budget) -> Self {
        let started = Instant::now();
        Self { term, objective, seed, budget, started, threads: 1, initial: vec![], profile: false }
    }
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub assignment: Assignment,
    pub score: Score,
    pub insertions: u64,
    pub work: u64,
    /// Whether the budget ran out, or the run was interrupted.
    pub spent: bool,
    pub records: Vec<StepRecord>,
}

/// Setting `interrupt` ends the run early, with the best solution so far.
pub fn solve<D: Domain>(domain: &D, job: &Job, interrupt: &AtomicBool) -> Outcome {
    let survey = Survey::of(domain);
    let start = |seed: u64| prepare(domain, &survey, job, seed, interrupt);
    let regions = job.threads.min(survey.tasks.len() / REGION_TASKS);
    let mut run = if job.threads > 1 && (regions < 2 || !job.term.anneals()) {
        run_as_rivals(job, start)
    } else {
        let mut run = start(job.seed).with_threads(regions.max(1));
        run_term(&mut run, job.term);
        run
    };
    run.solution.leave_out(&survey.hopeless);
    Outcome {
        assignment: run.solution.assignment(),
        score: run.score(),
        spent: run.spent(),
        insertions: run.meter.insertions,
        work: run.meter.work,
        records: run.into_records(),
    }
}

fn prepare<'a, D: Domain>(
    domain: &'a D,
    survey: &Survey,
    job: &Job,
    seed: u64,
    stop: &'a AtomicBool,
) -> Run<'a, D> {
    let mut budget = job.budget;
    if let Budget { seconds: None, work: None, insertions: None } = budget {
        budget.work = job.term.fills_budget().then_some(WORK_PER_SECOND);
    } else if let Budget { seconds: None, work: None, insertions: Some(insertions) } = budget {
        // Some steps can go round without an insertion.
        budget.work = Some(insertions.saturating_mul(20 * domain.effort().max(100)));
    }
    let mut solution = Solution::new(domain, survey.tasks.clone(), &domain.supply());
    if !job.initial.is_empty() {
        solution.assign(&job.initial);
    }
    let meter = Meter::new(budget, job.started, stop);
    let steps = if job.profile { job.term.size() } else { 0 };
    let mut run = Run::new(solution, job.objective, seed, meter).with_records(steps);
    run.whole.needs_bridges = survey.needs_bridges;
    run
}

/// An Optimize term on its own starts from plain insertion.
fn run_term<D: Domain>(run: &mut Run<D>, term: &Term) {
    let scope = run.solution.scope();
    if scope.is_empty() {
        return;
    }
    let mut todo: Vec<Task> = scope.iter().copied().filter(|&t| run.solution.waits(t)).collect();
    if term.sort() == Sort::Build {
        first_build(run, term, &mut todo);
    } else {
        insert(run, &todo, 0, None);
        rescue_the_rest(run);
        run.optimize(term);
    }
    // Some steps, such as TAILS, make room without a look at the tasks that were left out.
    let required = run.solution.waiting().iter().filter(|&&t| run.domain.prize(t).is_none());
    let left_out: Vec<Task> = required.take(LAST_TRIES).copied().collect();
    insert(run, &left_out, 0, None);
}

/// As `Run::build`, but the first plan is completed before anything improves it.
fn first_build<D: Domain>(run: &mut Run<D>, term: &Term, todo: &mut [Task]) {
    if let (Op::Do, [start, step]) = (term.op(), term.children()) {
        first_build(run, start, todo);
        run.optimize(step);
        run.record(term.index(), 0, 0.0);
    } else {
        run.build(term, todo, None);
        rescue_the_rest(run);
    }
}

/// Each thread runs the whole term from its own seed. The best solution wins, and is then
/// recombined with what the others saw.
fn run_as_rivals<'a, D: Domain>(job: &Job, start: impl Fn(u64) -> Run<'a, D> + Sync) -> Run<'a, D> {
    let mut random = Random::new(job.seed);
    let seeds: Vec<u64> =
        [job.seed].into_iter().chain((1..job.threads).map(|_| random.bits())).collect();
    let rival = |&seed: &u64| {
        let mut run = start(seed);
        let memory = run.remembering(0.01, |run| run.within(0.98, |run| run_term(run, job.term)));
        (run, memory)
    };
    let mut rivals: Vec<_> = seeds.par_iter().map(rival).collect();
    rivals.sort_by(|(a, _), (b, _)| a.score().order(&b.score()));
    let (mut winner, mut pooled) = rivals.remove(0);
    rivals.into_iter().for_each(|(_, memory)| pooled.absorb(memory));
    assemble(&mut winner, pooled);
    winner
}
