//! Assembles a better solution from the resources of those seen on the way.

use super::partition::{Column, Problem};
use crate::search::state::best::keeping_best;
use crate::search::state::{Memory, Run};
use crate::search::survey::supply;
use crate::search::{Assignment, Domain, Resource, Visits};
use crate::term::Step;

pub fn recombine<D: Domain>(run: &mut Run<D>, share: f64, margin: u32, step: &Step) {
    let margin = f64::from(margin) / 1000.0;
    let memory = remembering(run, margin, |run| run.within(share, |run| run.optimize(step)));
    assemble(run, memory);
}

/// Runs `steps`, and returns the resources of the solutions within `margin` of their best.
pub fn remembering<D: Domain>(
    run: &mut Run<D>,
    margin: f64,
    steps: impl FnOnce(&mut Run<D>),
) -> Memory {
    let outer = run.memory.replace(Memory::new(run.score(), margin));
    steps(run);
    remember(run);
    std::mem::replace(&mut run.memory, outer).expect("steps leave the memory in place")
}

/// Shows the memory, if there is one, the whole solution.
fn remember<D: Domain>(run: &mut Run<D>) {
    if let Some(memory) = &mut run.memory {
        run.meter.work += memory.note_all(&run.solution, run.solution.score(run.objective));
    }
}

/// Replaces the solution if the memory holds a better way to place the same tasks.
pub fn assemble<D: Domain>(run: &mut Run<D>, memory: Memory) {
    let (domain, mut seen) = (run.domain, memory.into_columns());
    seen.retain(|one| domain.tasks_in(&one.visits).all(|task| run.solution.home(task).is_some()));
    let columns: Vec<Column> = (seen.iter())
        .map(|one| (one, domain.tasks_in(&one.visits).collect()))
        .map(|(one, tasks)| Column { kind: one.kind, tasks, cost: one.cost })
        .collect();
    let busy = run.solution.busy();
    let mut shares = vec![0.0; run.domain.task_count()];
    for &id in busy {
        let share = run.solution.resources()[id].cost() / run.solution.tasks(id).count() as f64;
        run.solution.tasks(id).for_each(|task| shares[task as usize] = share);
    }
    let problem = Problem {
        columns: &columns,
        tasks: busy.iter().flat_map(|&id| run.solution.tasks(id)).collect(),
        supply: supply(domain),
        most: run.objective.most_resources(busy.len()),
        cost_to_beat: shares.iter().sum(),
    };
    if let Some(chosen) = problem.solve(shares, &mut run.meter) {
        let parts = chosen.iter().map(|&at| (seen[at].kind, seen[at].visits.clone()));
        let assignment: Assignment = parts.collect();
        keeping_best(run, |run, _| run.solution.assign(&assignment));
        remember(run);
    }
}
