//! Searches regions as problems of their own, and puts what is found back into the whole.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::divide::Region;
use crate::search::control::recombine::recombine;
use crate::search::state::fork::{Join, Outset, Stage};
use crate::search::state::{Run, Solution, work};
use crate::search::{Assignment, Domain, Objective, Task, Visit, Visits};
use crate::term::Step;

/// A region may use so many of the spare resources of each kind.
const SPARES: usize = 8;

/// The part of a visit that is left to the step if RECOMBINE follows, and that one's margin.
const RECOMBINING: (f64, u32) = (0.96, 15);

/// What is done in each region.
#[derive(Clone, Copy)]
pub struct RegionTask<'s> {
    pub step: &'s Step,
    pub recombines: bool,
}

/// All that a region's run starts from. Its tasks have their numbers in the whole.
struct RegionStart<'a, 'r> {
    tasks: &'r [Task],
    assignment: Assignment,
    supply: Vec<usize>,
    outset: Outset<'a>,
}

/// Returns the work, for each task, of making a problem of so many tasks. A large one gets no table
/// of pairs.
pub fn set_up(tasks: usize) -> u64 {
    work::SET_UP + work::PAIR * tasks.min(1500) as u64
}

/// Searches these regions side by side, until the deadline.
pub fn visit<D: Domain>(run: &mut Run<D>, regions: &[Region], stage: Stage, search: RegionTask) {
    let starts: Vec<_> = (0..regions.len()).map(|turn| start(run, regions, turn, stage)).collect();
    let (domain, objective, in_use) = (run.domain, run.objective, run.solution.in_use());
    let apart = |(turn, start): (usize, RegionStart<'_, '_>)| {
        // Resources that are free to use go to one region, so that they are not used twice.
        let objective = |used: usize| match objective {
            Objective::Resources { target } if turn == 0 || target < in_use => {
                Objective::Resources { target: (used + target).saturating_sub(in_use) }
            }
            Objective::Resources { .. } => Objective::Resources { target: used },
            Objective::Cost => Objective::Cost,
        };
        search_apart(domain, start, objective, search)
    };
    let found: Vec<_> = starts.into_par_iter().enumerate().map(apart).collect();
    for (region, (assignment, join)) in regions.iter().zip(found) {
        join.onto(run);
        put_back(run, region, &assignment);
    }
}

fn start<'a, 'r, D: Domain>(
    run: &mut Run<'a, D>,
    regions: &'r [Region],
    turn: usize,
    stage: Stage,
) -> RegionStart<'a, 'r> {
    let Region { resources, tasks } = &regions[turn];
    let content = |&id: &usize| (run.solution.kind(id), run.solution.visits(id).to_vec());
    let assignment: Assignment = resources.iter().map(content).collect();
    let share = |spare: usize| (spare + regions.len() - 1 - turn) / regions.len();
    let mut supply: Vec<_> = run.solution.spare_counts().map(|n| share(n).min(SPARES)).collect();
    assignment.iter().for_each(|(kind, _)| supply[*kind] += 1);
    RegionStart { tasks, assignment, supply, outset: Outset::fork(run, stage) }
}

/// Searches one region, in a domain of its own if there is one. Its distances then fit the
/// processor's cache, its neighbours are all in the region, and its near link is the local one.
fn search_apart<D: Domain>(
    domain: &D,
    RegionStart { tasks, mut assignment, supply, outset }: RegionStart,
    objective: impl Fn(usize) -> Objective,
    RegionTask { step, recombines }: RegionTask,
) -> (Assignment, Join) {
    let part = domain.part(tasks);
    let (mut scope, kept) = (tasks.to_vec(), domain.visits_of_part(tasks));
    if part.is_some() {
        let anew: FxHashMap<Visit, Visit> = kept.iter().copied().zip(0..).collect();
        scope = (0..tasks.len() as Task).collect();
        assignment.iter_mut().flat_map(|(_, held)| held).for_each(|visit| *visit = anew[visit]);
    }
    let mut solution = Solution::new(part.as_ref().unwrap_or(domain), scope, &supply);
    solution.assign(&assignment);
    let objective = objective(solution.in_use());
    let mut run = Run::new(solution, objective, outset);
    run.charge_links(tasks.len() as u64 * set_up(tasks.len()));
    if recombines {
        recombine(&mut run, RECOMBINING.0, RECOMBINING.1, step);
    } else {
        run.optimize(step);
    }
    let mut found = run.solution.assignment();
    if part.is_some() {
        for visit in found.iter_mut().flat_map(|(_, held)| held) {
            *visit = kept[*visit as usize];
        }
    }
    (found, Join::of(run))
}

/// Puts a region's result into the whole solution, unless that makes anything but the cost worse.
/// The cost may rise, since a region may be left warm.
fn put_back<D: Domain>(run: &mut Run<D>, region: &Region, assignment: &Assignment) {
    let attempt = run.begin_with(f64::INFINITY);
    let solution = &mut run.solution;
    let is_whole = region.resources.iter().all(|&id| solution.clear(id))
        && (assignment.iter().rev())
            .all(|(kind, held)| solution.spare(*kind).is_some_and(|id| solution.adopt(id, held)));
    run.finish(attempt, is_whole);
}
