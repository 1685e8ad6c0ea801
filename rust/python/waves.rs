//! Days with waves, on their way in and out.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use pyo3::prelude::*;

use super::problem::{Contents, Problem};
use crate::routing::{Instance, Route};
use crate::search::{Job, Outcome, Score};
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
    record: WavesRecord,
    day: OnceLock<Day>,
}

impl Waves {
    pub fn new(record: WavesRecord) -> Self {
        Self { record, day: OnceLock::new() }
    }

    pub fn day(&self, instance: &Instance) -> &Day {
        let WavesRecord { times, points, geographic, counts } = &self.record;
        let atlas = || Atlas::new(&instance.map, points, *geographic);
        self.day.get_or_init(|| Day::new(instance.clone(), atlas(), times.clone(), counts.clone()))
    }

    pub fn hindsight(
        &self,
        day: &Day,
        job: &Job,
        start: Contents,
        stop: &AtomicBool,
    ) -> (Outcome, Contents) {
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

    pub fn solve(&self, job: &Job, stop: &AtomicBool) -> (Outcome, Contents) {
        outcome(day_of(&self.day), self.play(job, stop))
    }
}

fn day_of(problem: &Py<Problem>) -> &Day {
    problem.get().day().expect("`Problem::dispatch` has seen to that")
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
