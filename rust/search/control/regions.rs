//! Several threads on one large solution: each anneals a region of its own.

use rayon::prelude::*;

use super::anneal::Cooling;
use crate::search::state::{Run, Solution};
use crate::search::{Assignment, Domain, Guide, Objective, Sequence, Task};

/// A region needs this many tasks to be worth a thread.
pub const REGION_TASKS: usize = 150;
/// How often the regions are drawn anew during one cooling.
const EPOCHS: u32 = 40;

/// Cools in epochs. In each, `cool` gets every region as a run of its own.
pub fn anneal_in_regions<D: Domain>(
    run: &mut Run<D>,
    cooling: Cooling,
    cool: impl Fn(&mut Run<D>, Cooling) + Sync,
) {
    run.keeping_best(|run, incumbent| {
        for epoch in 0..EPOCHS {
            if run.spent() {
                break;
            }
            let [start, end] = [epoch, epoch + 1].map(|at| f64::from(at) / f64::from(EPOCHS));
            let (stage, aim) = (cooling.stage(start, end), run.aim());
            run.within(1.0 / f64::from(EPOCHS - epoch), |run| {
                let mut regions = split(run);
                regions
                    .par_iter_mut()
                    .for_each(|region| region.aiming(aim, |region| cool(region, stage)));
                join(run, &regions);
            });
            incumbent.consider(run);
        }
    });
}

/// Deals the resources into regions by their distance from a random task. Waiting tasks follow
/// their neighbours, and spare resources are shared out.
fn split<'a, D: Domain>(run: &mut Run<'a, D>) -> Vec<Run<'a, D>> {
    let (domain, seed) = (run.domain, run.any_task());
    let mut parts = run.solution.assignment();
    let remoteness = |tasks: &[Task]| {
        tasks.iter().map(|&task| domain.sequence().link(seed, task)).sum::<f64>()
            / tasks.len() as f64
    };
    parts.sort_by(|a, b| remoteness(&a.1).total_cmp(&remoteness(&b.1)));
    let regions: Vec<_> = parts.chunks(parts.len().div_ceil(run.threads()).max(1)).collect();

    let mut owners = vec![None; domain.task_count()];
    for (owner, region) in regions.iter().enumerate() {
        region.iter().flat_map(|part| &part.1).for_each(|&t| owners[t as usize] = Some(owner));
    }
    for &task in run.solution.waiting() {
        let near = domain.guide().neighbours(task).iter().find_map(|&other| owners[other as usize]);
        owners[task as usize] = near.or(Some(0));
    }
    let mut spare = domain.supply();
    parts.iter().for_each(|(kind, _)| spare[*kind] -= 1);

    let found = |(owner, region): (usize, &&[(usize, Vec<Task>)])| {
        let scope = (0..owners.len() as Task).filter(|&t| owners[t as usize] == Some(owner));
        let share =
            |&count: &usize| count / regions.len() + usize::from(owner < count % regions.len());
        let mut supply: Vec<usize> = spare.iter().map(|count| share(count).min(8)).collect();
        region.iter().for_each(|(kind, _)| supply[*kind] += 1);
        let mut solution = Solution::new(domain, scope.collect(), &supply);
        solution.assign(region);
        let objective = match run.objective() {
            Objective::Cost => Objective::Cost,
            Objective::Resources { .. } => Objective::Resources { target: 0 },
        };
        Run::new(solution, objective, run.random.bits(), run.meter.clone())
    };
    regions.iter().enumerate().map(found).collect()
}

/// The regions ran side by side, so the meter moves on by the busiest alone.
fn join<D: Domain>(run: &mut Run<D>, regions: &[Run<D>]) {
    let whole: Assignment = regions.iter().flat_map(|part| part.solution.assignment()).collect();
    run.solution.assign(&whole);
    for region in regions {
        run.meter.work = run.meter.work.max(region.meter.work);
        run.meter.insertions = run.meter.insertions.max(region.meter.insertions);
    }
}
