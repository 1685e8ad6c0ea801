//! What the run of a region takes over from the run of the whole, and what it gives back.

use super::{Aim, Run};
use crate::search::state::{Meter, Objective, Solution};
use crate::search::{Breach, Domain};

/// The part of a longer cooling that a run is for, from 0 to 1.
#[derive(Clone, Copy)]
pub struct Stage {
    pub from: f64,
    pub to: f64,
}

impl Stage {
    pub const WHOLE: Stage = Stage { from: 0.0, to: 1.0 };

    pub fn at(self, elapsed: f64) -> f64 {
        self.from + elapsed * (self.to - self.from)
    }

    /// The part between two points of this one, which reaches `overlap` of the way to both ends.
    pub fn part(self, from: f64, to: f64, overlap: f64) -> Self {
        Self { from: self.at(from * (1.0 - overlap)), to: self.at(to + overlap * (1.0 - to)) }
    }

    pub fn is_last(self) -> bool {
        self.to > 1.0 - 1e-9
    }
}

/// What is known of the whole problem, of which a run may have only a region.
#[derive(Clone, Copy)]
pub struct Whole {
    pub tasks: usize,
    /// Whether some tasks may have to be placed several at a time.
    pub needs_bridges: bool,
}

pub struct Legacy<'a> {
    meter: Meter<'a>,
    seed: u64,
    aim: Aim,
    stage: Stage,
    rates: Option<Breach>,
    whole: Whole,
    steps: usize,
}

pub struct Lessons {
    work: u64,
    insertions: u64,
    rates: Option<Breach>,
    records: Vec<super::StepRecord>,
}

impl<'a, D: Domain> Run<'a, D> {
    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn legacy(&mut self, stage: Stage) -> Legacy<'a> {
        let (meter, seed, steps) = (self.meter.clone(), self.rng.bits(), self.records.len());
        let (rates, whole) = (self.learned_rates, self.whole);
        Legacy { meter, seed, aim: self.aim(), stage, rates, whole, steps }
    }

    pub fn heir(solution: Solution<'a, D>, objective: Objective, legacy: Legacy<'a>) -> Self {
        let Legacy { meter, seed, aim, stage, rates, whole, steps } = legacy;
        let mut run = Self::new(solution, objective, seed, meter).with_records(steps);
        (run.seeding.aim, run.stage, run.learned_rates) = (aim, stage, rates);
        run.whole = whole;
        run
    }

    pub fn into_lessons(self) -> Lessons {
        let Meter { work, insertions, .. } = self.meter;
        Lessons { work, insertions, rates: self.learned_rates, records: self.records }
    }

    /// Regions run side by side, so the meter moves on by the busiest alone.
    pub fn learn(&mut self, lessons: Lessons) {
        self.meter.work = self.meter.work.max(lessons.work);
        self.meter.insertions = self.meter.insertions.max(lessons.insertions);
        self.learned_rates = lessons.rates;
        for (ours, theirs) in self.records.iter_mut().zip(lessons.records) {
            ours.calls += theirs.calls;
            ours.work += theirs.work / self.threads as u64;
            ours.gain += theirs.gain;
        }
    }
}
