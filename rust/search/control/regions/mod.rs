//! REGIONS, THREADS and DEEPEN search a solution as many small ones (after Taillard and Voss, 2002).
//! Resources that share anything cannot be searched apart.

mod deepen;
mod divide;
mod visit;

pub use deepen::deepen;

use crate::search::state::Run;
use crate::search::state::best::keeping_best;
use crate::search::state::fork::Stage;
use crate::search::state::formulas::{feedback, watch};
use crate::search::{Domain, Shared};
use crate::term::Step;
use divide::divide;
use visit::{RegionTask, set_up, visit};

/// A region needs this many tasks to be worth a thread.
pub const REGION_TASKS: usize = 150;
/// With fewer resources, too few of its tasks have their neighbours in the region.
const FEWEST_RESOURCES: usize = 4;
/// The least and the most work for each task between two drawings of the threads' regions.
const DWELL: (u64, u64) = (30_000, 200_000);
/// Only a new drawing lets tasks cross a border, so even a short walk should have so many.
const DRAWINGS: f64 = 6.0;

#[derive(Clone, Copy)]
pub struct Rounds {
    /// Each round draws from this range about how many tasks its regions have.
    pub sizes: (usize, usize),
    /// The work that a visit spends on each task.
    pub dwell: u64,
    /// How much of a cooling each visit goes through, beyond its own part.
    pub overlap: f64,
}

/// Gives each thread a region, if `step` goes on for long enough.
pub fn threads<D: Domain>(run: &mut Run<D>, step: &Step) {
    if run.context.threads == 1 || !step.fills_budget {
        return run.optimize(step);
    }
    let size = run.solution.scope().len().div_ceil(run.context.threads);
    let (work, now) = (run.meter.work, run.meter.progress());
    let dwell = (run.meter.work_left(work, now) / (DRAWINGS * size as f64)) as u64;
    let dwell = dwell.clamp(DWELL.0, DWELL.1);
    regions(run, Rounds { sizes: (size, size), dwell, overlap: 0.0 }, step);
}

pub fn regions<D: Domain>(run: &mut Run<D>, rounds: Rounds, step: &Step) {
    if D::Shared::EXISTS || region_count(run, rounds.sizes.0) < 2 {
        return run.optimize(step);
    }
    go_round(run, rounds, RegionTask { step, recombines: false });
}

/// Searches regions until the deadline, and draws them anew for each round.
fn go_round<D: Domain>(run: &mut Run<D>, rounds: Rounds, search: RegionTask) {
    let (start, end) = (run.meter.progress(), run.meter.deadline());
    let first_work = run.meter.work;
    keeping_best(run, |run, incumbent| {
        while !run.spent() {
            let done = (run.meter.progress() - start) / (end - start);
            let (least, most) = rounds.sizes;
            let size = if least < most { run.rng.between(least, most) } else { least }.max(1);
            let round_work =
                (rounds.dwell + set_up(size)) as f64 * run.solution.scope().len() as f64;
            let work_left = run.meter.work_left(first_work, start) * run.context.threads as f64;
            let part = 1.0 / (work_left / round_work).round().max(1.0);
            let stage = run.context.stage.part(done, done + part * (1.0 - done), rounds.overlap);
            run.within(part, |run| round(run, size, stage, search));
            incumbent.consider(run);
            feedback::note_solution(run);
            watch::look(run);
            if part == 1.0 {
                break;
            }
        }
    });
}

fn round<D: Domain>(run: &mut Run<D>, size: usize, stage: Stage, search: RegionTask) {
    let count = region_count(run, size).max(1);
    let regions = divide(run, count);
    let mut left = run.solution.scope().len();
    for batch in regions.chunks(run.context.threads) {
        let tasks: usize = batch.iter().map(|region| region.tasks.len()).sum();
        if !run.spent() {
            run.within(tasks as f64 / left as f64, |run| visit(run, batch, stage, search));
        }
        left -= tasks;
    }
}

/// Returns the number of regions. Where it can, it takes a multiple of the threads, so that none is
/// idle.
fn region_count<D: Domain>(run: &Run<D>, size: usize) -> usize {
    let (threads, most) = (run.context.threads, run.solution.busy().len() / FEWEST_RESOURCES);
    let wanted = ((run.solution.scope().len() + size / 2) / size).max(1).next_multiple_of(threads);
    if wanted <= most || most < threads { wanted.min(most) } else { most - most % threads }
}
