//! Records what each step of a term has done.

use crate::term::{Op, Step, Term};

/// What one step did over all its calls, the steps inside it included.
#[derive(Clone, Copy, Debug, Default)]
pub struct StepRecord {
    pub calls: u64,
    pub work: u64,
    /// The fall in cost; a Build has none.
    pub gain: f64,
}

/// Holds a record for each step of the term as it was written, or none if no profile is wanted.
#[derive(Default)]
pub struct Records(Vec<StepRecord>);

impl Records {
    pub fn new(steps: usize) -> Self {
        Self(vec![StepRecord::default(); steps])
    }

    pub fn blank(&self) -> Self {
        Self::new(self.0.len())
    }

    #[inline]
    pub fn book(&mut self, step: &Step, work: u64, gain: f64) {
        if let Some(record) = step.written.and_then(|index| self.0.get_mut(index)) {
            record.add(StepRecord { calls: 1, work, gain });
        }
    }

    /// Takes in those of one of so many threads.
    pub fn absorb(&mut self, other: Records, threads: usize) {
        for (ours, theirs) in self.0.iter_mut().zip(other.0) {
            ours.add(StepRecord { work: theirs.work / threads as u64, ..theirs });
        }
    }

    pub fn finish(mut self, term: &Term) -> Vec<StepRecord> {
        if !self.0.is_empty() {
            self.fill_in(term);
        }
        self.0
    }

    /// Gives an IF that was decided before the run the record of its branch, and likewise a HOLD.
    fn fill_in(&mut self, term: &Term) {
        let is_decided =
            matches!(term.op(), Op::If | Op::Hold | Op::Foresee) && self.0[term.index()].calls == 0;
        for child in term.children() {
            self.fill_in(child);
            if is_decided {
                let branch = self.0[child.index()];
                self.0[term.index()].add(branch);
            }
        }
    }
}

impl StepRecord {
    #[inline]
    fn add(&mut self, other: StepRecord) {
        self.calls += other.calls;
        self.work += other.work;
        self.gain += other.gain;
    }
}
