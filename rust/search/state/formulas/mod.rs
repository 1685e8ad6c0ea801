//! Works out the formulas that read the run or a task. A term without any pays for none of this.

pub mod feedback;
pub mod tasks;
pub mod watch;

use std::sync::Arc;

use super::Run;
use crate::search::Domain;
use crate::term::{Argument, Formula, Kind, Operation, Program, Step};
use feedback::Feedback;
use watch::Watches;

/// A step's numbers are worked out so many times in a run, within these limits of work between two.
const REFRESHES: f64 = 200.0;
const PERIOD: (u64, u64) = (10_000, 1_000_000);

#[derive(Default)]
pub struct Formulas {
    period: u64,
    /// For each slot, this holds its step as last worked out, and the work until which that holds.
    operations: Vec<Option<(Arc<Operation>, u64)>>,
    feedback: Option<Feedback>,
    /// Each task's traits, from 0 to 1. They are worked out on first use.
    traits: Vec<[f64; 5]>,
    /// Which tasks have lately been hard to place, if the term asks. Rebuilds may take those first,
    /// as squeaky-wheel optimisation does (Joslin and Clements, 1999).
    reads_trouble: bool,
    troubles: Vec<f32>,
    watches: Watches,
}

impl Formulas {
    /// Keeps track of what the program reads. `work` is about the whole budget.
    pub fn new(program: &Program, work: f64) -> Self {
        let period = ((work / REFRESHES) as u64).clamp(PERIOD.0, PERIOD.1);
        let feedback = program.reads_feedback.then(Feedback::default);
        Self { period, feedback, reads_trouble: program.reads_trouble, ..Self::default() }
    }

    /// Returns what holds in a region too, whose scores do not compare with those of the whole.
    pub(super) fn fork(&self) -> Self {
        let feedback = self.feedback.map(|whole| Feedback { best: None, ..whole });
        Self { period: self.period, feedback, reads_trouble: self.reads_trouble, ..Self::default() }
    }
}

/// Returns a step with its formulas worked out, or `None` if it has none. For a step that is called
/// often, that is done only now and then.
#[inline]
pub fn operation<D: Domain>(run: &mut Run<D>, step: &Step) -> Option<Arc<Operation>> {
    step.slot.map(|slot| match run.formulas.operations.get(slot) {
        Some(Some((known, until))) if run.meter.work < *until && !step.fills_budget => {
            known.clone()
        }
        _ => renew(run, step, slot),
    })
}

#[cold]
fn renew<D: Domain>(run: &mut Run<D>, step: &Step, slot: usize) -> Arc<Operation> {
    let operation = Arc::new(Operation::new(step.op, &numbers(run, step), &step.children));
    let Formulas { period, operations, .. } = &mut run.formulas;
    operations.resize(operations.len().max(slot + 1), None);
    operations[slot] = Some((operation.clone(), run.meter.work + *period));
    operation
}

/// Works out the arguments of a step just now. `T` is the struct of its operator.
pub fn arguments<T: Argument, D: Domain>(run: &mut Run<D>, step: &Step) -> T {
    T::read(&numbers(run, step), &step.children)
}

fn numbers<D: Domain>(run: &mut Run<D>, step: &Step) -> Vec<Formula> {
    let work_out = |(at, formula): (usize, &Formula)| match step.op.row().number(at) {
        number if number.kind == Kind::Whole => number.settle(value(run, formula)).into(),
        _ => formula.clone(),
    };
    step.numbers.iter().enumerate().map(work_out).collect()
}

/// Returns whether a condition holds just now.
pub fn holds<D: Domain>(run: &mut Run<D>, condition: &Formula) -> bool {
    run.charge_links(condition.cost());
    value(run, condition) > 0.0
}

fn value<D: Domain>(run: &mut Run<D>, formula: &Formula) -> f64 {
    formula.value_by(|feature| feedback::read(run, feature))
}
