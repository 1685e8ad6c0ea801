//! Works out the formulas that read the run or a task. A term without any pays for none of this.

pub mod feedback;
pub mod tasks;
pub mod watch;

use std::sync::Arc;

use super::Run;
use crate::search::Domain;
use crate::term::{Formula, Name, Program, Step};
use feedback::Feedback;
use tasks::Tasks;
use watch::Watches;

/// A step's numbers are worked out so many times in a run, within these limits of work between two.
const REFRESHES: f64 = 200.0;
const PERIOD: (u64, u64) = (10_000, 1_000_000);

#[derive(Default)]
pub(super) struct Formulas {
    period: u64,
    /// By a step's slot: its numbers, and the work until which they hold.
    numbers: Vec<Option<(Arc<[u32]>, u64)>>,
    feedback: Option<Feedback>,
    tasks: Tasks,
    watches: Watches,
}

impl Formulas {
    pub(super) fn fork(&self) -> Self {
        let (feedback, tasks) = (self.feedback.as_ref().map(Feedback::fork), self.tasks.fork());
        Self { period: self.period, feedback, tasks, ..Self::default() }
    }
}

/// Has the run keep track of what the program reads. `work` is about the whole budget.
pub fn prepare<D: Domain>(run: &mut Run<D>, program: &Program, work: f64) {
    run.formulas = Formulas {
        period: ((work / REFRESHES) as u64).clamp(PERIOD.0, PERIOD.1),
        feedback: program.reads_feedback.then(Feedback::default),
        tasks: Tasks::new(program.reads_trouble),
        ..Formulas::default()
    };
}

/// The numbers of a step. Those of one that is called often are worked out only now and then.
pub fn numbers<D: Domain>(run: &mut Run<D>, step: &Step) -> Arc<[u32]> {
    if step.formulas.is_empty() {
        return step.numbers.clone();
    }
    if let Some(Some((numbers, until))) = run.formulas.numbers.get(step.slot)
        && run.meter.work < *until
        && !step.fills_budget
    {
        return numbers.clone();
    }
    let mut numbers = step.numbers.to_vec();
    for (at, formula) in &step.formulas {
        numbers[*at] = step.op.row().number(*at).settle(value(run, formula));
    }
    let (numbers, Formulas { period, numbers: known, .. }) =
        (Arc::from(numbers), &mut run.formulas);
    known.resize(known.len().max(step.slot + 1), None);
    known[step.slot] = Some((Arc::clone(&numbers), run.meter.work + *period));
    numbers
}

/// Whether the condition of a step holds just now.
pub fn holds<D: Domain>(run: &mut Run<D>, step: &Step) -> bool {
    let Some(condition) = &step.formula else { return step.numbers[0] > 0 };
    run.charge_links(condition.cost());
    value(run, condition) > 0.0
}

fn value<D: Domain>(run: &mut Run<D>, formula: &Formula) -> f64 {
    formula.value(&mut |name| match name {
        Name::Feature(feature) => feedback::read(run, *feature),
        Name::Own(_) => 0.0,
    })
}
