//! Assembles a better solution from the resources of those seen on the way.

use super::partition::{Column, Problem, cheapest_partition};
use crate::search::state::{Memory, Run};
use crate::search::{Assignment, Domain, Objective, Resource, Visits};
use crate::term::Term;

pub fn recombine<D: Domain>(run: &mut Run<D>, share: f64, margin: u32, step: &Term) {
    let margin = f64::from(margin) / 1000.0;
    let memory = run.remembering(margin, |run| run.within(share, |run| run.optimize(step)));
    assemble(run, memory);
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
        supply: run.domain.supply(),
        most: match run.objective() {
            Objective::Cost => usize::MAX,
            Objective::Resources { target } => busy.len().max(target),
        },
        cost_to_beat: shares.iter().sum(),
    };
    if let Some(chosen) = cheapest_partition(&problem, shares, &mut run.meter) {
        let parts = chosen.iter().map(|&at| (seen[at].kind, seen[at].visits.clone()));
        let assignment: Assignment = parts.collect();
        run.keeping_best(|run, _| run.solution.assign(&assignment));
        run.remember();
    }
}
