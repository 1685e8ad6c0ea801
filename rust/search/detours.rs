//! Works out what tasks would add to a solution, without changing it.

use super::survey::{empties, supply};
use super::{Assignment, BestInsertion, Domain, Resource, Task, Visit, Visits};

/// Returns for each task the cost of its cheapest place among these resources or in an empty one,
/// or infinity if it has none. A task that is in a resource is first taken out.
pub fn detours<D: Domain>(domain: &D, assignment: &Assignment, tasks: &[Task]) -> Vec<f64> {
    let filled = |kind: usize, visits: &[Visit]| filled(domain, kind, visits);
    let held = assignment.iter().filter_map(|(kind, visits)| Some((*kind, filled(*kind, visits)?)));
    let (held, empties): (Vec<_>, _) = (held.collect(), empties(domain));
    let detour = |&task: &Task| {
        let mut best = BestInsertion::below(f64::INFINITY);
        empties.iter().flatten().for_each(|empty| domain.probe(empty, task, &mut best));
        for (kind, resource) in &held {
            if !resource.visits().contains(&task) {
                domain.probe(resource, task, &mut best);
                continue;
            }
            let mut others = resource.visits().to_vec();
            others.retain(|&visit| domain.task_of(visit) != Some(task));
            if let Some(without) = filled(*kind, &others) {
                domain.probe(&without, task, &mut best);
            }
        }
        best.bound()
    };
    tasks.iter().map(detour).collect()
}

/// Finds the resource where a waiting task is cheapest. Returns its kind, all that it then holds,
/// and what the task adds.
pub fn insertion<D: Domain>(
    domain: &D,
    assignment: &Assignment,
    task: Task,
) -> Option<(usize, Vec<Visit>, f64)> {
    let supply = supply(domain);
    let held = assignment.iter().filter(|(kind, _)| supply[*kind] > 0);
    let (kinds, mut resources): (Vec<usize>, Vec<_>) =
        held.filter_map(|(kind, visits)| Some((*kind, filled(domain, *kind, visits)?))).unzip();
    let mut best = BestInsertion::below(f64::INFINITY);
    domain.probe_among(&resources, &Vec::from_iter(0..resources.len()), task, &mut best);
    let place = best.found()?;
    domain.push(&mut resources[place.resource], task, place.position);
    Some((kinds[place.resource], resources[place.resource].visits().to_vec(), place.cost))
}

fn filled<D: Domain>(domain: &D, kind: usize, visits: &[Visit]) -> Option<D::Resource> {
    let mut resource = domain.empty(kind);
    domain.fill(&mut resource, visits).then_some(resource)
}
