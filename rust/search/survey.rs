//! Takes a first look at the tasks, before any is placed.

use std::cmp::Reverse;

use super::{Assignment, BestInsertion, Choice, Domain, Guide, Priorities, Pruning, Sequence};
use super::{Task, Visits};

/// Missing roads are looked for between so many tasks and a few neighbours of each.
const SAMPLE: usize = 200;
/// The size of the groups in which the first Build meets the tasks.
const GROUP: usize = 10;

pub struct Survey {
    /// The tasks to search for, in the order in which a term's first Build meets them.
    pub tasks: Vec<Task>,
    /// The tasks that no resource can ever hold. Left in, they would draw the search's effort.
    pub hopeless: Vec<Task>,
    /// Whether some tasks may have to be placed several at a time.
    pub needs_bridges: bool,
}

impl Survey {
    /// Surveys the tasks. One that the `initial` solution holds is never hopeless.
    pub fn of<D: Domain>(domain: &D, initial: &Assignment) -> Self {
        let (empties, mut is_placed) = (empties(domain), vec![false; domain.task_count()]);
        let placed = initial.iter().flat_map(|(_, visits)| domain.tasks_in(visits));
        placed.for_each(|task| is_placed[task as usize] = true);
        let mut survey =
            Self { tasks: vec![], hopeless: vec![], needs_bridges: lacks_roads(domain) };
        for task in first_order(domain) {
            let fits = fits_alone(domain, &empties, task);
            let needs_company = !fits && domain.pruning().may_fit_in_company(task);
            survey.needs_bridges |= needs_company;
            let has_hope = fits || needs_company || is_placed[task as usize];
            if has_hope { survey.tasks.push(task) } else { survey.hopeless.push(task) }
        }
        survey
    }
}

/// Counts the resources of each kind.
pub fn supply(domain: &impl Domain) -> Vec<usize> {
    domain.kinds().iter().map(|kind| kind.count).collect()
}

/// Returns an empty resource of each kind, if there is any of it.
pub fn empties<D: Domain>(domain: &D) -> Vec<Option<D::Resource>> {
    let kinds = supply(domain).into_iter().enumerate();
    kinds.map(|(kind, count)| (count > 0).then(|| domain.empty(kind))).collect()
}

pub fn fits_alone<D: Domain>(domain: &D, empties: &[Option<D::Resource>], task: Task) -> bool {
    let fits = |empty: &D::Resource| {
        let mut best = BestInsertion::below(f64::INFINITY);
        domain.probe(empty, task, &mut best);
        best.found().is_some()
    };
    match domain.pruning().choice(task) {
        Some(Choice { favoured, families: [] }) => {
            favoured.iter().flat_map(|&kind| &empties[kind]).any(fits)
        }
        _ => empties.iter().flatten().any(fits),
    }
}

fn lacks_roads<D: Domain>(domain: &D) -> bool {
    let (count, sequence) = (domain.task_count(), domain.sequence());
    (0..count as Task).step_by(count / SAMPLE + 1).any(|task| {
        let mut near = domain.guide().neighbours(task).iter().take(GROUP);
        near.any(|&other| (sequence.link(task, other) + sequence.link(other, task)).is_infinite())
    })
}

/// Orders the tasks: the most important first, then those that fewest resources may take, and then
/// the most remote. Each is followed by its near neighbours, so that early resources form around
/// compact groups.
fn first_order<D: Domain>(domain: &D) -> Vec<Task> {
    let traits = |task: Task| domain.guide().traits(task);
    let mut remote: Vec<Task> = (0..domain.task_count() as Task).collect();
    remote.sort_by(|&a, &b| traits(b).remoteness.total_cmp(&traits(a).remoteness));
    let (mut order, mut listed) = (Vec::<Task>::new(), vec![false; remote.len()]);
    for seed in remote {
        if !listed[seed as usize] {
            let near = domain.guide().neighbours(seed).iter().take(GROUP);
            let is_new = |&&task: &&Task| !std::mem::replace(&mut listed[task as usize], true);
            order.extend([&seed].into_iter().chain(near).filter(is_new));
        }
    }
    order.sort_by_key(|&task| {
        Reverse((domain.priorities().importance(task), traits(task).refusals))
    });
    order
}
