//! Forks the run of a region from that of the whole, and joins it again.

use super::formulas::Formulas;
use super::seed::Seeding;
use super::{Meter, Records, Run};
use crate::search::{Domain, Violation};

/// What a run knows of the whole solve, of which it may have only a region and a stage.
#[derive(Clone, Copy)]
pub struct Context {
    pub tasks: usize,
    /// Whether some tasks may have to be placed several at a time.
    pub needs_bridges: bool,
    /// How many threads a step of this run may split its work between.
    pub threads: usize,
    pub stage: Stage,
    /// The rates of penalties that the last walk arrived at, as multiples of the usual ones.
    pub learned_rates: Option<Violation>,
}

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

    /// Returns the part between two points of this one, which reaches `overlap` of the way to both
    /// ends.
    pub fn part(self, from: f64, to: f64, overlap: f64) -> Self {
        Self { from: self.at(from * (1.0 - overlap)), to: self.at(to + overlap * (1.0 - to)) }
    }

    pub fn is_last(self) -> bool {
        self.to > 1.0 - 1e-9
    }
}

/// What a run starts with, besides its solution.
pub struct Outset<'a> {
    pub meter: Meter<'a>,
    pub seed: u64,
    pub context: Context,
    pub seeding: Seeding,
    pub formulas: Formulas,
    pub records: Records,
}

impl<'a> Outset<'a> {
    /// Returns what the run of a region takes over from that of the whole.
    pub fn fork<D: Domain>(run: &mut Run<'a, D>, stage: Stage) -> Self {
        Self {
            meter: run.meter.clone(),
            seed: run.rng.bits(),
            context: Context { threads: 1, stage, ..run.context },
            seeding: run.seeding.fork(),
            formulas: run.formulas.fork(),
            records: run.records.blank(),
        }
    }
}

/// What the run of a region gives back.
pub struct Join {
    work: u64,
    insertions: u64,
    learned_rates: Option<Violation>,
    records: Records,
}

impl Join {
    pub fn of<D: Domain>(run: Run<D>) -> Self {
        let Meter { work, insertions, .. } = run.meter;
        Self { work, insertions, learned_rates: run.context.learned_rates, records: run.records }
    }

    /// Regions run side by side, so the meter moves on by the busiest alone.
    pub fn onto<D: Domain>(self, run: &mut Run<D>) {
        run.meter.work = run.meter.work.max(self.work);
        run.meter.insertions = run.meter.insertions.max(self.insertions);
        run.context.learned_rates = self.learned_rates;
        run.records.absorb(self.records, run.context.threads);
    }
}
