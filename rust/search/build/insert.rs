//! Greedy insertion with incremental local optimisation (section 2.2.2).

use crate::search::improve::polish::{polish, rebuild_around};
use crate::search::state::{Run, probe};
use crate::search::{Domain, Place, Score, Task};

pub fn insert<D: Domain>(run: &mut Run<D>, todo: &[Task], level: u32, threshold: Option<Score>) {
    for (done, &task) in todo.iter().enumerate() {
        if is_over_threshold(run, threshold) || is_cut_short(run, threshold, done) {
            return;
        }
        probe::consider_usual(run, task);
        let place = probe::cheapest(run, task, run.forfeit(task), 0);
        settle(run, task, place, level);
    }
}

/// Returns whether a long rebuild must stop because the run is over. A first Build has no
/// threshold, and finishes unless the interrupt is urgent.
#[inline]
pub fn is_cut_short<D: Domain>(run: &Run<D>, threshold: Option<Score>, count: usize) -> bool {
    if threshold.is_some() {
        count % 64 == 63 && run.meter.is_overdue()
    } else {
        run.meter.interrupt.is_urgent()
    }
}

/// Returns whether the solution is over the threshold with tasks still to place. Local moves could
/// bring it back under, but seldom do.
pub fn is_over_threshold<D: Domain>(run: &Run<D>, threshold: Option<Score>) -> bool {
    threshold.is_some_and(|threshold| {
        Score { missing: 0, cost: run.solution.resource_cost(), ..run.penalised() } > threshold
    })
}

/// Pushes `task` and polishes around it. Without a place, it tries the last resorts: the
/// resources that were no candidates, and an empty one.
pub fn settle<D: Domain>(run: &mut Run<D>, task: Task, place: Option<Place>, level: u32) {
    let level = if run.spent() { 0 } else { level };
    let place = place.or_else(|| {
        probe::consider_nearest(run, task);
        probe::consider_the_rest(run);
        probe::cheapest(run, task, run.forfeit(task), 0)
    });
    let bound = place.map_or(run.forfeit(task), |place| place.cost);
    if level < 4 || !rebuild_around(run, task, bound) {
        let Some(place) = place.or_else(|| probe::cheapest_opening(run, task)) else { return };
        run.solution.push(task, place);
    }
    polish(run, task, level);
}
