//! Runs searches on threads of their own, while the calling thread listens for Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyTimeoutError};
use pyo3::prelude::*;
use rayon::prelude::*;

use super::callback::Failure;
use super::exit::attach;
use super::panics::in_core;
use super::problem::Problem;
use super::solvable::Contents;
use super::terms::{Named, named, term_from};
use crate::search::{Budget, Interrupt, Job, Milestone, Objective, Trace};

const LISTEN_EVERY: Duration = Duration::from_millis(10);
/// Ctrl-C waits this long for a first solution. After that the tasks still to be placed are
/// left out, and a user's code is no longer called.
const GRACE: Duration = Duration::from_secs(1);
/// Terms and searches nest, and some systems give a thread little stack.
const STACK_BYTES: usize = 32 << 20;

/// Resources count only if there is a target for them.
fn objective(target: Option<usize>) -> Objective {
    target.map_or(Objective::Cost, |target| Objective::Resources { target })
}

/// Returns what `work` made, and the exception that cut it short, from a signal or from `must_stop`.
/// The pool lives for one call, so a process that forks inherits no threads.
fn supervised<T: Send>(
    py: Python,
    threads: usize,
    failures: &[&Failure],
    must_stop: impl Fn(Python) -> PyResult<bool> + Sync,
    work: impl FnOnce(&Interrupt) -> T + Send,
) -> PyResult<(T, Option<PyErr>)> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyOSError::new_err(error.to_string()))?;
    let (stop, mut made, mut signal) = (Interrupt::default(), None, None);
    in_core(py, || {
        pool.in_place_scope(|scope| {
            let (running, finished) = mpsc::channel::<()>();
            scope.spawn(|_| {
                made = Some(work(&stop));
                drop(running);
            });
            let mut last_asked = Instant::now();
            while finished.recv_timeout(LISTEN_EVERY) == Err(RecvTimeoutError::Timeout) {
                if signal.is_some() && last_asked.elapsed() > GRACE {
                    stop.insist();
                    failures.iter().for_each(|failure| failure.cut_off());
                } else if signal.is_none() {
                    let asked = attach(|py| py.check_signals().and_then(|()| must_stop(py)));
                    if !matches!(asked, Ok(false)) {
                        stop.ask();
                    }
                    (signal, last_asked) = (asked.err(), Instant::now());
                }
            }
        });
    })?;
    Ok((made.expect("the scope passes on any panic"), signal))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    term: String,
    target: Option<usize>,
    seed: u64,
    limits: Budget,
    threads: usize,
    initial: Contents,
    /// Gets the best so far, if there is one, and says whether to stop.
    listener: Py<PyAny>,
}

/// Seconds, work, the required tasks left out, the resources in use, and the cost.
type MilestoneRecord = (f64, u64, usize, usize, f64);

fn milestone_record(it: &Milestone) -> MilestoneRecord {
    (it.seconds, it.work, it.left_out, it.resources, it.score.cost)
}

#[derive(IntoPyObject)]
pub struct Solved {
    contents: Contents,
    /// The importance of the required tasks that are left out.
    missing: u128,
    cost: f64,
    insertions: u64,
    work: u64,
    interrupted: bool,
    /// Calls, work and gain for each step of the term.
    steps: Vec<(u64, u64, f64)>,
    features: Named,
    trace: Vec<MilestoneRecord>,
}

/// Runs a term on a problem. Ctrl-C ends the search with the best solution so far.
#[pyfunction]
pub fn solve(py: Python, problem: &Problem, request: Request) -> PyResult<Solved> {
    let Request { term, target, seed, limits, threads, initial, listener } = request;
    let term = term_from(&term)?;
    let job = Job::new(&term, objective(target), seed, limits);
    let trace = Trace::new(job.started);
    let job = Job { threads, profile: true, trace: Some(&trace), ..job };
    let must_stop = |py: Python| {
        let best = trace.milestones().last().map(milestone_record);
        Ok(problem.failure.happened() || listener.call1(py, (best,))?.extract(py)?)
    };
    let search = |stop: &Interrupt| problem.solvable.solve(job, initial, stop);
    let ((outcome, contents), signal) =
        supervised(py, threads, &[&problem.failure], must_stop, search)?;
    let trace = trace.milestones().iter().map(milestone_record).collect();
    problem.failure.raise()?;
    match signal {
        Some(error) if !error.is_instance_of::<PyKeyboardInterrupt>(py) => Err(error),
        _ => Ok(Solved {
            contents,
            missing: outcome.score.missing,
            cost: outcome.score.cost,
            insertions: outcome.insertions,
            work: outcome.work,
            interrupted: signal.is_some(),
            features: named(&outcome.features),
            trace,
            steps: outcome.records.iter().map(|step| (step.calls, step.work, step.gain)).collect(),
        }),
    }
}

/// A problem, a term, a target for resources, a seed and the limits.
type Run = (Py<Problem>, String, Option<usize>, u64, Budget);
/// The importance of the tasks left out, the resources used, the cost, insertions and work.
type Measure = (f64, usize, f64, u64, u64);

/// Makes every run. Raises `TimeoutError` if that takes more than `patience` seconds.
#[pyfunction]
pub fn run_batch(
    py: Python,
    runs: Vec<Run>,
    threads: usize,
    patience: f64,
) -> PyResult<Vec<Measure>> {
    let terms = runs.iter().map(|run| term_from(&run.1)).collect::<PyResult<Vec<_>>>()?;
    let failures = Vec::from_iter(runs.iter().map(|run| &run.0.get().failure));
    let started = Instant::now();
    let must_stop = |_: Python| {
        Ok(started.elapsed().as_secs_f64() > patience || failures.iter().any(|f| f.happened()))
    };
    let run_all = |stop: &Interrupt| {
        let run = |((problem, _, target, seed, limits), term): (&Run, _)| {
            let job = Job::new(term, objective(*target), *seed, *limits);
            let (outcome, contents) = problem.get().solvable.solve(job, vec![], stop);
            let (score, used) = (outcome.score, contents.len());
            let measure =
                (score.missing as f64, used, score.cost, outcome.insertions, outcome.work);
            (!stop.is_asked()).then_some(measure)
        };
        runs.par_iter().zip(&terms).with_max_len(1).map(run).collect::<Option<Vec<_>>>()
    };
    let (measures, signal) = supervised(py, threads, &failures, must_stop, run_all)?;
    let raised: Vec<_> = failures.iter().filter_map(|failure| failure.raise().err()).collect();
    raised.into_iter().chain(signal).next().map_or(Ok(()), Err)?;
    measures.ok_or_else(|| PyTimeoutError::new_err("the batch ran out of time"))
}
