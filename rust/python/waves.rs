//! Days with waves, on their way in and out. Python numbers departures as `Waves` does.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use super::callback::Failure;
use super::exit::attach;
use super::problem::Problem;
use super::solvable::{Contents, Solvable, as_contents, as_routes};
use super::terms::{Named, named, term_from};
use crate::routing::{Instance, Prepared};
use crate::search::{Budget, Interrupt, Job, Objective, Outcome, Score};
use crate::term::{Features, Need};
use crate::waves::{self, ArcLookup, Commitments, Dispatcher, Played, Searcher};
use crate::waves::{VehiclesOut, Waves};

#[pyclass(frozen)]
pub struct WaveDay {
    /// The routing problem whose vehicles are the types, which keeps the user's rule alive.
    routing: Py<Problem>,
    lazy: Arc<LazyDay>,
}

/// The rules of a day. Its orders are timed by the first call that needs them, which `check` does not.
struct LazyDay {
    by_type: Instance,
    waves: Arc<Waves>,
    points: Vec<[f64; 2]>,
    geographic: bool,
    failure: Failure,
    timed: OnceLock<waves::WaveDay>,
}

#[pymethods]
impl WaveDay {
    /// `points` has the coordinates of each place, or of none.
    #[new]
    fn new(
        py: Python,
        routing: Py<Problem>,
        times: Vec<f64>,
        counts: Vec<Option<usize>>,
        points: Vec<[f64; 2]>,
        geographic: bool,
    ) -> PyResult<Self> {
        let (by_type, failure) = (routing.get().instance()?.clone(), routing.get().failure.clone());
        let waves = routing.get().run(py, || Waves::new(&by_type, times, counts))?.into();
        let timed = OnceLock::new();
        let lazy = Arc::new(LazyDay { by_type, waves, points, geographic, failure, timed });
        Ok(Self { routing, lazy })
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.routing)
    }

    /// Returns the problem of planning the whole day, with `Commitments` to its initial plan.
    fn hindsight(&self, py: Python, locked: Vec<usize>, change_cost: f64) -> Problem {
        self.problem(py, Task::Hindsight(Commitments { locked, change_cost }))
    }

    /// Returns the problem of deciding the waves from `first` up to `end` in turn. The stops that
    /// are `gone` have left before, on routes whose departures and ends are in `out`.
    fn dispatch(
        &self,
        py: Python,
        history: Vec<Py<Self>>,
        first: usize,
        end: usize,
        gone: Vec<usize>,
        out: Vec<(usize, f64)>,
    ) -> Problem {
        self.problem(py, Task::Dispatch { history, waves: first..end, gone, out })
    }

    fn is_on_duty(&self, departure: usize) -> bool {
        self.lazy.waves.is_on_duty(departure)
    }

    /// Returns the first wave that can use the vehicle of a route that ends at `end`.
    fn back_for(&self, departure: usize, end: f64) -> usize {
        self.lazy.waves.away(departure, end).end
    }

    fn with_first_waves(
        &self,
        py: Python,
        routes: Contents,
        given: Vec<Option<usize>>,
    ) -> PyResult<Contents> {
        let work = || self.lazy.waves.with_first_waves(as_routes(routes), &given);
        self.routing.get().run(py, work).map(as_contents)
    }

    fn last_chances(&self, py: Python, now: usize) -> PyResult<Vec<(Vec<usize>, usize)>> {
        let signal = OnceLock::new();
        let is_signalled =
            || attach(|py| py.check_signals()).is_err_and(|it| signal.set(it).is_ok());
        let work = || self.lazy.timed(&is_signalled).map(|day| day.last_chances(now));
        let found = self.routing.get().run(py, work)?;
        found.ok_or_else(|| signal.into_inner().unwrap_or(PyKeyboardInterrupt::new_err(())))
    }
}

impl WaveDay {
    fn problem(&self, py: Python, task: Task) -> Problem {
        self.routing.get().derived(py, WaveProblem { day: self.lazy.clone(), task })
    }
}

impl LazyDay {
    /// It is `None`, and nothing is kept, if `must_stop` says so or the user's rule has raised.
    fn timed(&self, must_stop: &dyn Fn() -> bool) -> Option<&waves::WaveDay> {
        if self.timed.get().is_none() {
            let arcs = ArcLookup::new(&self.by_type.map, &self.points, self.geographic);
            let must_stop = || must_stop() || self.failure.happened();
            let day = waves::WaveDay::new(self.waves.clone(), arcs, &must_stop)?;
            return Some(self.timed.get_or_init(|| day));
        }
        self.timed.get()
    }
}

struct WaveProblem {
    day: Arc<LazyDay>,
    task: Task,
}

enum Task {
    Hindsight(Commitments),
    Dispatch {
        history: Vec<Py<WaveDay>>,
        waves: Range<usize>,
        gone: Vec<usize>,
        out: Vec<(usize, f64)>,
    },
}

impl WaveProblem {
    fn play(&self, job: &Job, start: Contents, interrupt: &Interrupt) -> Played {
        let is_interrupted = || interrupt.is_asked();
        let Some(day) = self.day.timed(&is_interrupted) else {
            return Played { routes: as_routes(start), ..Played::default() };
        };
        match &self.task {
            Task::Hindsight(commitments) => {
                let mut searcher = Searcher::new(job, interrupt, 0, job.started);
                let routes = waves::hindsight(day, &as_routes(start), commitments, &mut searcher);
                let Searcher { work, insertions, .. } = searcher;
                Played { routes, work, insertions, priced: vec![] }
            }
            Task::Dispatch { history, waves, gone, out } => {
                let history = history.iter().filter_map(|it| it.get().lazy.timed(&is_interrupted));
                let (history, mut fleet) = (&Vec::from_iter(history), VehiclesOut::new(&day.waves));
                for &(departure, end) in out {
                    fleet.take(departure, end);
                }
                Dispatcher { day, history, job, interrupt }.play(waves.clone(), gone, fleet)
            }
        }
    }
}

impl Solvable for WaveProblem {
    fn solve(&self, job: Job, start: Contents, stop: &Interrupt) -> (Outcome, Contents) {
        let Played { routes, work, insertions, .. } = self.play(&job, start, stop);
        let worst = Score { is_violated: false, missing: u128::MAX, excess: 0, cost: 0.0 };
        let outcome = Outcome {
            assignment: vec![],
            score: self.day.timed.get().map_or(worst, |day| day.score(&routes, job.objective)),
            insertions,
            work,
            records: vec![],
            features: Features::default(),
        };
        (outcome, as_contents(routes))
    }

    fn abilities(&self) -> Vec<Need> {
        Prepared::bare(&self.day.by_type).abilities()
    }

    fn instance(&self) -> Option<&Instance> {
        Some(&self.day.waves.instance)
    }
}

/// Replays a day with so much work for each wave, and returns the features of each order at each
/// wave at which the term gave it a price.
#[pyfunction]
pub fn order_features(py: Python, day: &Problem, term: &str, work: u64) -> PyResult<Vec<Named>> {
    let Some(problem) = day.get::<WaveProblem>() else { return Ok(vec![]) };
    let (term, budget) = (term_from(term)?, Budget { work: Some(work), ..Budget::default() });
    let job = Job::new(&term, Objective::Cost, 1, budget);
    let played = day.run(py, || problem.play(&job, vec![], &Interrupt::default()))?;
    Ok(played.priced.iter().map(named).collect())
}
