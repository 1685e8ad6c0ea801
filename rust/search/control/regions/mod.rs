//! REGIONS: searches a large solution as many small ones (after Taillard and Voss, 2002).

mod divide;
mod visit;

use crate::search::Domain;
use crate::search::state::{Run, Stage};
use divide::divide;
use visit::{set_up, visit};

/// A region needs this many tasks to be worth a thread.
pub const REGION_TASKS: usize = 150;
/// With fewer resources, too few of its tasks have their neighbours in the region.
const FEWEST_RESOURCES: usize = 4;

#[derive(Clone, Copy)]
pub struct Rounds {
    /// About how many tasks a region has.
    pub size: usize,
    /// The work that a visit spends on each task.
    pub dwell: u64,
    /// How much of a cooling each visit goes through, beyond its own part.
    pub overlap: f64,
}

/// Goes round the solution until the deadline, and draws the regions anew for each round.
pub fn regions<D: Domain>(run: &mut Run<D>, rounds: Rounds, search: impl Fn(&mut Run<D>) + Sync) {
    if region_count(run, rounds.size) < 2 {
        return search(run);
    }
    let (start, end) = (run.meter.progress(), run.meter.deadline());
    let first_work = run.meter.work;
    run.keeping_best(|run, incumbent| {
        while !run.spent() {
            let done = (run.meter.progress() - start) / (end - start);
            let round_work =
                (rounds.dwell + set_up(rounds.size)) as f64 * run.solution.scope().len() as f64;
            let work_left = run.meter.work_left(first_work, start) * run.threads() as f64;
            let part = 1.0 / (work_left / round_work).round().max(1.0);
            let stage = run.stage().part(done, done + part * (1.0 - done), rounds.overlap);
            run.within(part, |run| round(run, rounds.size, stage, &search));
            incumbent.consider(run);
            if part == 1.0 {
                break;
            }
        }
    });
}

fn round<D: Domain>(
    run: &mut Run<D>,
    size: usize,
    stage: Stage,
    search: &(impl Fn(&mut Run<D>) + Sync),
) {
    let count = region_count(run, size).max(1);
    let regions = divide(run, count);
    let mut left = run.solution.scope().len();
    for batch in regions.chunks(run.threads()) {
        let tasks: usize = batch.iter().map(|region| region.tasks.len()).sum();
        if !run.spent() {
            run.within(tasks as f64 / left as f64, |run| visit(run, batch, stage, search));
        }
        left -= tasks;
    }
}

/// Where it can be, a multiple of the threads, so that none is idle.
fn region_count<D: Domain>(run: &Run<D>, size: usize) -> usize {
    let (threads, most) = (run.threads(), run.solution.busy().len() / FEWEST_RESOURCES);
    let wanted = ((run.solution.scope().len() + size / 2) / size).max(1).next_multiple_of(threads);
    if wanted <= most || most < threads { wanted.min(most) } else { most - most % threads }
}
