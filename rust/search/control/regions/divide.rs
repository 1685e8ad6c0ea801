//! Divides a solution into regions of neighbouring resources.

use crate::search::state::{Run, work};
use crate::search::{Domain, Task};

/// Two resources are the closer, the more of so many neighbours of each task they share.
const NEIGHBOURS: usize = 6;

#[derive(Default)]
pub struct Region {
    pub resources: Vec<usize>,
    /// The tasks of the resources, and the waiting ones nearby.
    pub tasks: Vec<Task>,
}

/// Returns at most `count` regions of about equal size. Between them, they have every task in
/// scope.
pub fn divide<D: Domain>(run: &mut Run<D>, count: usize) -> Vec<Region> {
    let mut free = run.solution.busy().to_vec();
    run.rng.shuffle(&mut free);
    let mut left: usize = free.iter().map(|&id| run.solution.tasks(id).count()).sum();
    run.charge(work::CALL * (NEIGHBOURS * left / 2 + count * free.len()) as u64);
    let mut owners = vec![None; run.solution.resources().len()];
    let mut regions: Vec<Region> = vec![];
    while regions.is_empty() || left > 0 {
        let size = left / (count - regions.len());
        let region = grow(run, &mut free, size, &mut owners, regions.len());
        left -= region.tasks.len();
        regions.push(region);
    }
    for &task in run.solution.waiting() {
        let near = run.neighbours(task).iter().find_map(|&near| owners[run.solution.home(near)?]);
        regions[near.unwrap_or(0)].tasks.push(task);
    }
    regions
}

/// Keeps taking the free resource that is closest to those taken, or failing that the next one.
fn grow<D: Domain>(
    run: &Run<D>,
    free: &mut Vec<usize>,
    size: usize,
    owners: &mut [Option<usize>],
    owner: usize,
) -> Region {
    let (mut region, mut closeness) = (Region::default(), vec![0u32; owners.len()]);
    let mut border: Vec<usize> = vec![];
    while region.tasks.is_empty() || region.tasks.len() < size {
        let closest = (0..border.len()).max_by_key(|&at| closeness[border[at]]);
        let next = closest.map(|at| border.swap_remove(at));
        let any = || std::iter::from_fn(|| free.pop()).find(|&id| owners[id].is_none());
        let Some(id) = next.or_else(any) else { break };
        owners[id] = Some(owner);
        region.resources.push(id);
        region.tasks.extend(run.solution.tasks(id));
        let near = |task: Task| run.neighbours(task).iter().take(NEIGHBOURS);
        let homes = run.solution.tasks(id).flat_map(near);
        for home in homes.filter_map(|&task| run.solution.home(task)) {
            if owners[home].is_none() {
                if closeness[home] == 0 {
                    border.push(home);
                }
                closeness[home] += 1;
            }
        }
    }
    region
}
