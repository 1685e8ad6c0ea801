//! Greedy insertion with incremental local optimisation (section 2.2.2).

use crate::search::improve::polish::{polish, rebuild_around};
use crate::search::state::{Run, probe};
use crate::search::{Domain, Place, Score, Task};

pub fn insert<D: Domain>(run: &mut Run<D>, todo: &[Task], level: u32, bar: Option<Score>) {
    for &task in todo {
        if is_hopeless(run, bar) {
            return;
        }
        consider_resources(run, task);
        let place = probe::cheapest(run, task, run.forfeit(task), 0);
        settle(run, task, place, level);
    }
}

/// Whether the solution is over the bar with tasks still to place. Local moves could bring it
/// back under, but seldom do.
pub fn is_hopeless<D: Domain>(run: &Run<D>, bar: Option<Score>) -> bool {
    bar.is_some_and(|bar| {
        Score { missing: 0, cost: run.solution.resource_cost(), ..run.penalised() } > bar
    })
}

/// The nearest resources, and the empty ones that cost the objective nothing.
pub fn consider_resources<D: Domain>(run: &mut Run<D>, task: Task) {
    probe::consider_nearest(run, task);
    probe::consider_free_spares(run, task);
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
