//! Regret insertion (Potvin and Rousseau, 1993).

use super::insert::{insert, settle};
use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Place, Priorities, Task};

/// Tasks compete in batches of this size, which keeps a large build from taking quadratic time.
const BATCH: usize = 100;

/// A waiting task, and its best place in each resource, the cheapest first.
struct Options {
    task: Task,
    places: Vec<Place>,
}

pub fn regret<D: Domain>(run: &mut Run<D>, todo: &[Task], depth: usize) {
    for batch in todo.chunks(BATCH) {
        if run.spent() {
            insert(run, batch, 0, None);
        } else {
            place_batch(run, batch, depth);
        }
    }
}

fn place_batch<D: Domain>(run: &mut Run<D>, batch: &[Task], depth: usize) {
    let mut open: Vec<_> = batch.iter().map(|&task| Options::new(run, task)).collect();
    while let Some(index) = most_urgent(run, &open, depth) {
        if run.meter.is_overdue() {
            return insert(run, &Vec::from_iter(open.iter().map(|it| it.task)), 0, None);
        }
        let Options { task, places } = open.swap_remove(index);
        let busy = run.solution.busy().len();
        settle(run, task, places.first().copied(), 0);
        let Some(changed) = run.solution.home(task) else { continue };
        for options in &mut open {
            if run.solution.busy().len() == busy {
                options.revise(run, changed);
            } else {
                *options = Options::new(run, options.task);
            }
        }
    }
}

/// Returns the task with the fewest places, up to `depth`; among those, the one with most to lose.
fn most_urgent<D: Domain>(run: &mut Run<D>, open: &[Options], depth: usize) -> Option<usize> {
    run.charge(2 * work::CALL * open.len() as u64);
    let urgency = |options: &Options| {
        let best = &options.places[..depth.min(options.places.len())];
        let loss: f64 = best.iter().map(|place| place.cost - best[0].cost).sum();
        (run.domain.priorities().importance(options.task), depth - best.len(), loss)
    };
    let ranked = open.iter().map(urgency).enumerate();
    ranked.reduce(|most, next| if next.1 > most.1 { next } else { most }).map(|(index, _)| index)
}

impl Options {
    fn new<D: Domain>(run: &mut Run<D>, task: Task) -> Self {
        let mut options = Self { task, places: vec![] };
        probe::consider_usual(run, task);
        for index in 0..run.candidates.ids.len() {
            options.revise(run, run.candidates.ids[index]);
        }
        options
    }

    fn revise<D: Domain>(&mut self, run: &mut Run<D>, id: usize) {
        self.places.retain(|place| place.resource != id);
        if let Some(place) = probe::cheapest_in(run, id, self.task, run.forfeit(self.task)) {
            let rank = self.places.partition_point(|other| other.cost <= place.cost);
            self.places.insert(rank, place);
        }
    }
}
