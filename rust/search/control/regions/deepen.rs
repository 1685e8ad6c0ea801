//! DEEPEN: what to do with more time than one cooling can use.
//!
//! However slowly it cools, a large solution freezes with flaws here and there, and a second
//! cooling of the whole has as many elsewhere. Cooling a small part anew, and assembling the best
//! from its old and its new resources, mends them one by one.

use super::visit::RegionTask;
use super::{Rounds, go_round};
use crate::search::state::Run;
use crate::search::{Domain, Shared};
use crate::term::op;

/// The least and the most of the budget that the whole solution gets, if regions get any.
const FIRST: (f64, f64) = (0.3, 0.7);

/// Runs the step on the whole solution, and then on regions. `enough` and `dwell` are thousands of
/// units of work for each task. The more regions a solution has, the longer a cooling of the whole
/// goes on gaining.
pub fn deepen<D: Domain>(run: &mut Run<D>, arguments: &op::Deepen) {
    let op::Deepen { enough, n: size, dwell, ref step } = *arguments;
    let (enough, dwell) = (1000 * u64::from(enough), 1000 * u64::from(dwell));
    let (work, now) = (run.meter.work, run.meter.progress());
    let available = run.meter.work_left(work, now) * run.context.threads as f64;
    let tasks = run.solution.scope().len() as f64;
    let first = enough as f64 * tasks * (tasks / size as f64).max(1.0) / available;
    if first > FIRST.1 || !step.fills_budget || D::Shared::EXISTS {
        return run.optimize(step);
    }
    run.within(first.max(FIRST.0), |run| run.optimize(step));
    let sizes = (2 * size / 3, 3 * size / 2);
    go_round(run, Rounds { sizes, dwell, overlap: 1.0 }, RegionTask { step, recombines: true });
}
