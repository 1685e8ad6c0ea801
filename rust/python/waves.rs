//! Days with waves, on their way in and out.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::problem::Problem;
use super::solvable::{Contents, Solvable};
use super::terms::{Named, named, term_from};
use crate::routing::{Instance, Route};
use crate::search::{Budget, Job, Objective, Outcome, Score};
use crate::term::Features;
use crate::waves::{Atlas, Day, Dispatcher, Effort, Fleet, Means, Played, Trip, hindsight};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct WavesRecord {
    times: Vec<f64>,
    /// Of each place, or of none.
    points: Vec<[f64; 2]>,
    geographic: bool,
    counts: Vec<Option<usize>>,
}

/// The day is made by the first call that needs it.
pub struct Waves {
    instance: Instance,
    record: WavesRecord,
    day: OnceLock<Day>,
}

#[pyfunction]
pub fn with_waves(py: Python, problem: &Problem, record: WavesRecord) -> PyResult<Problem> {
    let instance = problem.instance()?.clone();
    Ok(problem.derived(py, Waves { instance, record, day: OnceLock::new() }))
}

#[pyfunction]
pub fn dispatch(py: Python, record: Dispatch) -> PyResult<Problem> {
    for problem in record.history.iter().chain([&record.day]) {
        waves_of(problem.get())?;
    }
    Ok(record.day.clone_ref(py).get().derived(py, record))
}

/// For the first stop of each order, the waves at which it is due and has its last chance.
pub fn last_chances(py: Python, day: &Problem) -> PyResult<Vec<(usize, usize, Option<usize>)>> {
    let waves = waves_of(day)?;
    day.run(py, || waves.day().last_chances().collect())
}

/// The features of each order that a term gives a price, at each wave.
pub fn outlooks(py: Python, problem: &Problem, term: &str, work: u64) -> PyResult<Vec<Named>> {
    let Some(dispatch) = problem.get::<Dispatch>() else { return Ok(vec![]) };
    let (term, budget) = (term_from(term)?, Budget { work: Some(work), ..Budget::default() });
    let job = Job::new(&term, Objective::Cost, 1, budget);
    let played = problem.run(py, || dispatch.play(&job, &AtomicBool::new(false)))?;
    Ok(played.outlooks.iter().map(|outlook| named(&outlook.features)).collect())
}

fn waves_of(problem: &Problem) -> PyResult<&Waves> {
    problem.get().ok_or_else(|| PyTypeError::new_err("only a day with waves can be dispatched"))
}

impl Waves {
    fn day(&self) -> &Day {
        let (instance, WavesRecord { times, points, geographic, counts }) =
            (&self.instance, &self.record);
        let atlas = || Atlas::new(&instance.map, points, *geographic);
        self.day.get_or_init(|| Day::new(instance.clone(), atlas(), times.clone(), counts.clone()))
    }
}

impl Solvable for Waves {
    fn instance(&self) -> Option<&Instance> {
        Some(&self.instance)
    }

    fn solve(&self, job: Job, start: Contents, stop: &AtomicBool) -> (Outcome, Contents) {
        let (day, job) = (self.day(), &job);
        let types = day.types();
        let trip = |(unit, stops)| Trip {
            wave: unit / types,
            route: Route { vehicle: unit % types, stops },
        };
        let start: Vec<Trip> = start.into_iter().map(trip).collect();
        let mut effort = Effort::new(means(job, stop), 0);
        let trips = hindsight(day, &start, &mut effort);
        outcome(
            day,
            Played { trips, work: effort.work, insertions: effort.insertions, outlooks: vec![] },
        )
    }
}

/// Each problem is a day with waves.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Dispatch {
    pub day: Py<Problem>,
    pub history: Vec<Py<Problem>>,
    /// The first to decide, and the first not to.
    waves: (usize, usize),
    /// The stops that have left before, and see `Fleet`.
    gone: Vec<usize>,
    out: Vec<(usize, usize)>,
}

impl Dispatch {
    pub fn play(&self, job: &Job, stop: &AtomicBool) -> Played {
        let history: Vec<&Day> = self.history.iter().map(day_of).collect();
        let (waves, fleet) = (self.waves.0..self.waves.1, Fleet { out: self.out.clone() });
        Dispatcher { day: day_of(&self.day), history: &history }.play(
            waves,
            &self.gone,
            fleet,
            means(job, stop),
        )
    }
}

impl Solvable for Dispatch {
    fn instance(&self) -> Option<&Instance> {
        self.day.get().solvable.instance()
    }

    fn solve(&self, job: Job, _: Contents, stop: &AtomicBool) -> (Outcome, Contents) {
        outcome(day_of(&self.day), self.play(&job, stop))
    }
}

fn day_of(problem: &Py<Problem>) -> &Day {
    waves_of(problem.get()).expect("`dispatch` has seen to that").day()
}

fn means<'a>(job: &Job<'a>, interrupt: &'a AtomicBool) -> Means<'a> {
    let Job { term, objective, seed, budget, threads, .. } = *job;
    Means { term, objective, seed, budget, threads, interrupt }
}

/// Python numbers the types of vehicle wave by wave.
fn outcome(day: &Day, Played { trips, work, insertions, .. }: Played) -> (Outcome, Contents) {
    let (missing, cost) = day.tally(&trips);
    let outcome = Outcome {
        assignment: vec![],
        score: Score { is_breached: false, missing: missing as u128, excess: 0, cost },
        insertions,
        work,
        spent: true,
        records: vec![],
        features: Features::default(),
    };
    let content = |Trip { wave, route }| (wave * day.types() + route.vehicle, route.stops);
    (outcome, trips.into_iter().map(content).collect())
}
