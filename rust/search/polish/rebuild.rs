//! Level 4: when a task fits nowhere, build a resource anew with that task first.

use super::if_better;
use crate::search::{Domain, Task, run::Run};

/// Says whether some near resource now holds `task` and all that it held before.
pub fn rebuild_around<D: Domain>(run: &mut Run<D>, task: Task) -> bool {
    run.consider_nearest(task);
    run.candidates.clone().into_iter().any(|id| {
        let mut tasks = run.solution.tasks(id).to_vec();
        // The tightest go first, while there is still room to choose.
        let room =
            |&task: &Task| run.domain.features(task).closes - run.domain.features(task).opens;
        tasks.sort_by(|a, b| room(a).total_cmp(&room(b)));
        if_better(run, |run| {
            run.solution.clear(id);
            [task].into_iter().chain(tasks).all(|next| {
                let place = run.cheapest_in(id, next, f64::INFINITY);
                place.map(|place| run.solution.push(next, place)).is_some()
            })
        })
    })
}
