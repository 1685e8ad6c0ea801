//! Level 4: where a task does not fit, build the resource anew with that task first.

use super::if_better;
use crate::search::state::{Run, probe};
use crate::search::{Domain, Guide, Resource, Task};

/// Says whether a rebuilt resource now holds `task`, at a cost below `bound`.
pub fn rebuild_around<D: Domain>(run: &mut Run<D>, task: Task, mut bound: f64) -> bool {
    let mut best = None;
    probe::consider_nearest(run, task);
    for id in run.candidates.ids.clone() {
        if probe::cheapest_uncounted(run, id, task, f64::INFINITY).is_none()
            && let Some(new) = rebuilt(run, id, task)
            && let added = new.cost() - run.solution.resources()[id].cost()
            && added < bound
        {
            (bound, best) = (added, Some((id, new)));
        }
    }
    best.is_some_and(|(id, new)| if_better(run, |run| run.solution.rewrite(&[(id, new.visits())])))
}

/// Returns the resource with `task` and all that it held, if they fit. The tightest go first, while
/// there is still room to choose.
fn rebuilt<D: Domain>(run: &mut Run<D>, id: usize, task: Task) -> Option<D::Resource> {
    let (domain, mut others) = (run.domain, Vec::from_iter(run.solution.tasks(id)));
    let freedom = |&task: &Task| domain.guide().traits(task).freedom;
    others.sort_by(|a, b| freedom(a).total_cmp(&freedom(b)));
    let mut new = domain.empty(run.solution.kind(id));
    others.insert(0, task);
    others.into_iter().all(|next| probe::push_aside(run, &mut new, next)).then_some(new)
}
