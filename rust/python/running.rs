//! Runs searches on threads of their own, while the calling thread listens for Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyTimeoutError};
use pyo3::prelude::*;
use rayon::prelude::*;

use super::problem::{Contents, Problem};
use super::terms::{Named, named, term_from};
use crate::search::{Budget, Job, Objective};

const LISTEN_EVERY: Duration = Duration::from_millis(10);
/// Terms and searches nest, and some systems give a thread little stack.
const STACK_BYTES: usize = 32 << 20;

/// Seconds, work and insertions.
type Limits = (Option<f64>, Option<u64>, Option<u64>);

fn budget((seconds, work, insertions): Limits) -> Budget {
    Budget { seconds, work, insertions }
}

/// Resources count only if there is a target for them.
fn objective(target: Option<usize>) -> Objective {
    target.map_or(Objective::Cost, |target| Objective::Resources { target })
}

/// Returns what `work` made, and the exception of a signal if one cut it short. `must_stop` can
/// cut it short too. The pool lives for one call, so a process that forks inherits no threads.
fn supervised<T: Send>(
    py: Python,
    threads: usize,
    must_stop: impl Fn() -> bool + Sync,
    work: impl FnOnce(&AtomicBool) -> T + Send,
) -> PyResult<(T, Option<PyErr>)> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyOSError::new_err(error.to_string()))?;
    let (stop, mut made, mut signal) = (AtomicBool::new(false), None, None);
    py.detach(|| {
        pool.in_place_scope(|scope| {
            let (running, finished) = mpsc::channel::<()>();
            scope.spawn(|_| {
                made = Some(work(&stop));
                drop(running);
            });
            while finished.recv_timeout(LISTEN_EVERY) == Err(RecvTimeoutError::Timeout) {
                if signal.is_none() {
                    signal = Python::attach(|py| py.check_signals().err());
                }
                if signal.is_some() || must_stop() {
                    stop.store(true, Ordering::Relaxed);
                }
            }
        });
    });
    Ok((made.expect("the scope passes on any panic"), signal))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    term: String,
    target: Option<usize>,
    seed: u64,
    limits: Limits,
    threads: usize,
    initial: Contents,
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
}

/// Ctrl-C ends the search with the best solution so far.
#[pyfunction]
pub fn solve(py: Python, problem: &Problem, request: Request) -> PyResult<Solved> {
    let Request { term, target, seed, limits, threads, initial } = request;
    let term = term_from(&term)?;
    let job =
        Job { threads, profile: true, ..Job::new(&term, objective(target), seed, budget(limits)) };
    let search = |stop: &AtomicBool| problem.solve(job, initial, stop);
    let ((outcome, contents), signal) =
        supervised(py, threads, || problem.failure.happened(), search)?;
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
            steps: outcome.records.iter().map(|step| (step.calls, step.work, step.gain)).collect(),
        }),
    }
}

/// A problem, a term, a target for resources, a seed and the limits.
type Run = (Py<Problem>, String, Option<usize>, u64, Limits);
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
    let failures = || runs.iter().map(|run| &run.0.get().failure);
    let started = Instant::now();
    let must_stop =
        || started.elapsed().as_secs_f64() > patience || failures().any(|f| f.happened());
    let run_all = |stop: &AtomicBool| {
        let run = |((problem, _, target, seed, limits), term): (&Run, _)| {
            let job = Job::new(term, objective(*target), *seed, budget(*limits));
            let (outcome, contents) = problem.get().solve(job, vec![], stop);
            let (score, used) = (outcome.score, contents.len());
            let measure =
                (score.missing as f64, used, score.cost, outcome.insertions, outcome.work);
            (!stop.load(Ordering::Relaxed)).then_some(measure)
        };
        runs.par_iter().zip(&terms).with_max_len(1).map(run).collect::<Option<Vec<_>>>()
    };
    let (measures, signal) = supervised(py, threads, must_stop, run_all)?;
    let raised: Vec<_> = failures().filter_map(|failure| failure.raise().err()).collect();
    raised.into_iter().chain(signal).next().map_or(Ok(()), Err)?;
    measures.ok_or_else(|| PyTimeoutError::new_err("the batch ran out of time"))
}
