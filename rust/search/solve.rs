//! Runs a whole term, from start to finish.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use rayon::prelude::*;

use super::build::insert::insert;
use super::control::recombine::assemble;
use super::control::regions::REGION_TASKS;
use super::state::{Meter, Run, Solution};
use super::{
    Assignment, Budget, Domain, Guide, Objective, Random, Score, StepRecord, Task, WORK_PER_SECOND,
};
use crate::term::{Sort, Term};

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
    let regions = job.threads.min(domain.task_count() / REGION_TASKS);
    let mut run = if job.threads > 1 && (regions < 2 || !job.term.anneals()) {
        run_as_rivals(domain, job, interrupt)
    } else {
        let mut run = prepare(domain, job, job.seed, interrupt).with_threads(regions.max(1));
        run_term(&mut run, job.term);
        run
    };
    Outcome {
        assignment: run.solution.assignment(),
        score: run.score(),
        spent: run.spent(),
        insertions: run.meter.insertions,
        work: run.meter.work,
        records: run.into_records(),
    }
}

fn prepare<'a, D: Domain>(domain: &'a D, job: &Job, seed: u64, stop: &'a AtomicBool) -> Run<'a, D> {
    let mut budget = job.budget;
    if let Budget { seconds: None, work: None, insertions: None } = budget {
        budget.work = job.term.fills_budget().then_some(WORK_PER_SECOND);
    } else if let Budget { seconds: None, work: None, insertions: Some(insertions) } = budget {
        // Some steps can go round without an insertion.
        budget.work = Some(insertions.saturating_mul(20 * domain.effort().max(100)));
    }
    let tasks = first_order(domain);
    let mut solution = Solution::new(domain, tasks, &domain.supply());
    if !job.initial.is_empty() {
        solution.assign(&job.initial);
    }
    let meter = Meter::new(budget, job.started, stop);
    let steps = if job.profile { job.term.size() } else { 0 };
    Run::new(solution, job.objective, seed, meter).with_records(steps)
}

/// An Optimize term on its own starts from plain insertion.
fn run_term<D: Domain>(run: &mut Run<D>, term: &Term) {
    let scope = run.solution.scope();
    if scope.is_empty() {
        return;
    }
    let mut todo: Vec<Task> = scope.iter().copied().filter(|&t| run.solution.waits(t)).collect();
    if term.sort() == Sort::Build {
        run.build(term, &mut todo, None);
    } else {
        insert(run, &todo, 0, None);
        run.optimize(term);
    }
    // Some steps, such as TAILS, make room without a look at the tasks that were left out.
    let required = run.solution.waiting().iter().filter(|&&t| run.domain.prize(t).is_none());
    let left_out: Vec<Task> = required.take(LAST_TRIES).copied().collect();
    insert(run, &left_out, 0, None);
}

/// Each thread runs the whole term from its own seed. The best solution wins, and is then
/// recombined with what the others saw.
fn run_as_rivals<'a, D: Domain>(domain: &'a D, job: &Job, stop: &'a AtomicBool) -> Run<'a, D> {
    let mut random = Random::new(job.seed);
    let seeds: Vec<u64> =
        [job.seed].into_iter().chain((1..job.threads).map(|_| random.bits())).collect();
    let rival = |&seed: &u64| {
        let mut run = prepare(domain, job, seed, stop);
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

/// The order in which a term's first Build meets the tasks: the most remote first, each followed
/// by its near neighbours, so that early resources form around compact groups.
fn first_order<D: Domain>(domain: &D) -> Vec<Task> {
    let mut remote: Vec<Task> = (0..domain.task_count() as Task).collect();
    remote.sort_by(|&a, &b| {
        domain.guide().features(b).remoteness.total_cmp(&domain.guide().features(a).remoteness)
    });
    let (mut order, mut listed) = (Vec::<Task>::new(), vec![false; remote.len()]);
    for seed in remote {
        if !listed[seed as usize] {
            let group = [&seed].into_iter().chain(domain.guide().neighbours(seed).iter().take(10));
            order.extend(
                group.filter(|&&task| !std::mem::replace(&mut listed[task as usize], true)),
            );
        }
    }
    order.sort_by_key(|&task| std::cmp::Reverse(domain.importance(task)));
    order
}
