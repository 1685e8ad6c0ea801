//! Works out the features of the run, such as `stalled`.

use crate::search::state::Run;
use crate::search::{Domain, Score};
use crate::term::{Feature, Role, Step};

/// How much the latest step counts in `accepted`.
const LATEST: f64 = 0.01;

/// How the steps have fared.
#[derive(Clone, Copy, Default)]
pub(super) struct Feedback {
    pub best: Option<Score>,
    /// The point of the budget at which that was found.
    pub gained_at: f64,
    /// The part of the latest steps that left the cost as it was.
    pub idle: f64,
}

/// Takes note of a step that has ended, and of the fall in cost that it brought.
#[inline]
pub fn note<D: Domain>(run: &mut Run<D>, step: &Step, gain: f64) {
    let Some(feedback) = &mut run.formulas.feedback else { return };
    let score = run.solution.score(run.objective);
    if matches!(step.op.row().role, Role::Rebuild | Role::Move) {
        let is_idle = gain.abs() <= 1e-10 * score.cost.abs();
        feedback.idle += LATEST * (f64::from(is_idle) - feedback.idle);
    }
    note_solution(run);
}

/// Takes note of the solution. Call it when that has changed other than by a step of this run.
pub fn note_solution<D: Domain>(run: &mut Run<D>) {
    let score = run.score();
    if let Some(feedback) = &mut run.formulas.feedback
        && feedback.best.is_none_or(|best| score.beats(&best))
    {
        (feedback.best, feedback.gained_at) = (Some(score), run.meter.progress());
    }
}

pub(super) fn read<D: Domain>(run: &mut Run<D>, feature: Feature) -> f64 {
    let feedback = run.formulas.feedback.as_ref();
    match feature {
        Feature::Elapsed => run.meter.progress().min(1.0),
        Feature::Stalled => stalled_since(run, run.formulas.watches.innermost_start()),
        Feature::Accepted => feedback.map_or(0.0, |feedback| 1.0 - feedback.idle),
        Feature::LeftOut => run.solution.left_out_count() as f64,
        Feature::Crowded => f64::from(run.solution.is_crowded()),
        _ => 0.0,
    }
}

/// Returns the part of the budget spent without a new best solution, counted from `start` at the
/// earliest.
pub(super) fn stalled_since<D: Domain>(run: &mut Run<D>, start: f64) -> f64 {
    let gained_at = run.formulas.feedback.as_ref().map_or(0.0, |feedback| feedback.gained_at);
    (run.meter.progress() - gained_at.max(start)).clamp(0.0, 1.0)
}
