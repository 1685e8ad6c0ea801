//! The paper's greedy optimisation: a resource takes in near tasks that cost less there.

use super::{gains, if_better};
use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Guide, Task};

/// How many neighbours of each of its tasks a resource is offered.
const OFFERS: usize = 3;

pub fn attract<D: Domain>(run: &mut Run<D>, id: usize) {
    run.with_list(|run, near| {
        for task in run.solution.tasks(id) {
            let neighbours = run.domain.guide().neighbours(task).iter().take(OFFERS);
            near.extend(neighbours.filter(|&&other| run.solution.home(other) != Some(id)));
        }
        near.sort_unstable();
        near.dedup();
        near.iter().for_each(|&task| offer(run, id, task));
    });
}

fn offer<D: Domain>(run: &mut Run<D>, id: usize, task: Task) {
    let Some((home, position)) = run.solution.locate(task) else { return };
    run.charge_links(3 * work::LINKS);
    let saving = run.solution.detour(home, position);
    let place = probe::cheapest_uncounted(run, id, task, saving);
    if let Some(place) = place.filter(|place| gains(run, place.cost - saving)) {
        if_better(run, |run| run.solution.relocate(task, place));
    }
}
