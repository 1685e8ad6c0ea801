//! Runs a whole term, from start to finish.

use std::time::Instant;

use rayon::prelude::*;

use super::control::recombine::{assemble, remembering};
use super::control::regions::REGION_TASKS;
use super::state::fork::{Context, Outset, Stage};
use super::state::formulas::Formulas;
use super::state::{Meter, Rebuild, Records, Run, Solution, Trace};
use super::survey::{Survey, supply};
use super::{Assignment, Budget, Domain, Objective, Priorities, Random, Score, Shared, StepRecord};
use super::{Interrupt, Task, WORK_PER_SECOND};
use crate::term::{Feature, Features, Program, Term};

#[derive(Clone)]
pub struct Job<'a> {
    pub term: &'a Term,
    pub objective: Objective,
    pub seed: u64,
    /// Each thread has this budget. Without any limit, a term that needs one gets a second's work.
    pub budget: Budget,
    /// When the wall clock started.
    pub started: Instant,
    pub threads: usize,
    /// A solution to start from.
    pub initial: Assignment,
    /// Whether to record what each step of the term does.
    pub profile: bool,
    pub trace: Option<&'a Trace>,
}

impl<'a> Job<'a> {
    pub fn new(term: &'a Term, objective: Objective, seed: u64, budget: Budget) -> Self {
        let (started, threads, initial, profile, trace) = (Instant::now(), 1, vec![], false, None);
        Self { term, objective, seed, budget, started, threads, initial, profile, trace }
    }
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub assignment: Assignment,
    pub score: Score,
    pub insertions: u64,
    pub work: u64,
    pub records: Vec<StepRecord>,
    /// The features of the problem, as the term's formulas read them.
    pub features: Features,
}

/// Returns every feature of the problem, where each of so many threads has this budget.
pub fn features(domain: &impl Domain, budget: Budget, threads: usize) -> Features {
    let (mut features, tasks) = (domain.features(), domain.task_count());
    let work = budget.as_work().unwrap_or(WORK_PER_SECOND as f64);
    let sharing = threads.min(tasks / REGION_TASKS).max(1);
    features.set(Feature::Tasks, tasks as f64);
    // Less would not even make a first solution, and formulas take its logarithm.
    let effort = (work * sharing as f64 / 1000.0 / tasks.max(1) as f64).max(1.0);
    features.set(Feature::Effort, effort);
    features.completed()
}

/// Runs the job's term. Setting `interrupt` ends the run early, with the best solution so far.
/// Whatever the term, the tasks that no resource can hold are set aside first.
pub fn solve<D: Domain>(domain: &D, job: &Job, interrupt: &Interrupt) -> Outcome {
    let (survey, features) =
        (Survey::of(domain, &job.initial), features(domain, job.budget, job.threads));
    let program = Program::new(job.term, &features);
    if let Some(trace) = job.trace {
        trace.set_aside(survey.hopeless.iter().map(|&task| domain.priorities().prize(task)));
    }
    let start = |seed: u64| prepare(domain, &survey, job, &program, seed, interrupt);
    let regions = job.threads.min(survey.tasks.len() / REGION_TASKS);
    let mut run = if job.threads > 1 && (regions < 2 || !program.uses_threads || D::Shared::EXISTS)
    {
        run_as_rivals(job, &program, start)
    } else {
        let mut run = start(job.seed);
        run.context.threads = regions.max(1);
        run_program(&mut run, &program);
        run
    };
    run.show();
    run.solution.leave_out(&survey.hopeless);
    run.charge(0);
    Outcome {
        assignment: run.solution.assignment(),
        score: run.score(),
        insertions: run.meter.insertions,
        work: run.meter.work,
        records: run.records.finish(job.term),
        features,
    }
}

fn prepare<'a, D: Domain>(
    domain: &'a D,
    survey: &Survey,
    job: &Job<'a>,
    program: &Program,
    seed: u64,
    stop: &'a Interrupt,
) -> Run<'a, D> {
    let mut budget = job.budget;
    if let Budget { seconds: None, work: None, insertions: None } = budget {
        budget.work = job.term.needs_budget().then_some(WORK_PER_SECOND);
    } else if let Budget { seconds: None, work: None, insertions: Some(insertions) } = budget {
        // Some steps can go round without an insertion.
        budget.work = Some(insertions.saturating_mul(20 * domain.effort().max(100)));
    }
    let mut solution = Solution::new(domain, survey.tasks.clone(), &supply(domain));
    if !job.initial.is_empty() {
        solution.assign(&job.initial);
    }
    let context = Context {
        tasks: survey.tasks.len(),
        needs_bridges: survey.needs_bridges,
        threads: 1,
        stage: Stage::WHOLE,
        learned_rates: None,
    };
    let outset = Outset {
        meter: Meter::new(budget, job.started, stop),
        seed,
        context,
        seeding: Default::default(),
        formulas: Formulas::new(program, budget.as_work().unwrap_or(0.0)),
        records: Records::new(if job.profile { job.term.size() } else { 0 }),
    };
    let mut run = Run::new(solution, job.objective, outset);
    run.trace = job.trace;
    run
}

fn run_program<D: Domain>(run: &mut Run<D>, program: &Program) {
    let scope = run.solution.scope();
    if !scope.is_empty() {
        let waits = |&task: &Task| run.solution.waits(task);
        let mut todo: Vec<Task> = scope.iter().copied().filter(waits).collect();
        run.build(&program.root, Rebuild::all(&mut todo));
    }
}

/// Has each thread run the whole term from its own seed. The best solution wins, and is then
/// recombined with what the others saw.
fn run_as_rivals<'a, D: Domain>(
    job: &Job,
    program: &Program,
    start: impl Fn(u64) -> Run<'a, D> + Sync,
) -> Run<'a, D> {
    let mut random = Random::new(job.seed);
    let seeds: Vec<u64> =
        [job.seed].into_iter().chain((1..job.threads).map(|_| random.bits())).collect();
    let rival = |&seed: &u64| {
        let mut run = start(seed);
        let memory =
            remembering(&mut run, 0.01, |run| run.within(0.98, |run| run_program(run, program)));
        (run, memory)
    };
    let mut rivals: Vec<_> = seeds.par_iter().map(rival).collect();
    rivals.sort_by(|(a, _), (b, _)| a.score().order(&b.score()));
    let (mut winner, mut pooled) = rivals.remove(0);
    for (_, memory) in rivals {
        pooled.absorb(memory);
    }
    assemble(&mut winner, pooled);
    winner
}
