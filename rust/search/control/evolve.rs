//! A small population of solutions that exchange resources (after Nagata and Kobayashi, 2010).

use super::reduce::{Goal, Pressure, work_in};
use crate::search::state::best::keeping_best;
use crate::search::state::{Run, seed, work};
use crate::search::{Assignment, Domain, Guide, Score, Task, Visit, Visits};
use crate::term::{Step, op};

/// A child is repaired more gently than a resource is closed, since it should stay like its
/// parents.
const REPAIR: Pressure = Pressure { temperature: 0.3, rise: 1.0 };

struct Member {
    score: Score,
    assignment: Assignment,
    /// For each visit, the one after it.
    successors: Vec<Visit>,
}

/// Founds a population from the current solution by `found`. Then breeds children, each improved
/// by `raise` on an equal part of the remaining budget.
pub fn evolve<D: Domain>(run: &mut Run<D>, arguments: &op::Evolve) {
    let op::Evolve { share, n: size, children, kin, ref found, ref raise } = *arguments;
    keeping_best(run, |run, incumbent| {
        let (mut members, mut is_crowded) = (vec![], false);
        let start = run.solution.assignment();
        run.within(share, |run| {
            while members.len() < size && !is_crowded && !run.spent() {
                run.solution.assign(&start);
                run.within(1.0 / (size - members.len()) as f64, |run| run.optimize(found));
                incumbent.consider(run);
                members.push(Member::of(run));
                is_crowded = members.len() == 1 && run.solution.is_crowded();
            }
        });
        // The resources of solutions that leave out different tasks do not combine.
        if is_crowded {
            return run.optimize(found);
        }
        for left in (1..=children).rev() {
            if members.is_empty() || run.spent() {
                break;
            }
            let first = run.rng.below(members.len());
            let second = (first + 1 + run.rng.below(members.len() - 1)) % members.len();
            let part = 1.0 / f64::from(left);
            let (base, donor) = (&members[first], &members[second]);
            let novel = run.within(part, |run| {
                let novel = cross(run, base, donor);
                seed::focused(run, &novel, |run| repair(run, base, innermost_step(raise)));
                novel
            });
            if run.score().missing <= base.score.missing {
                seed::focused(run, &novel, |run| run.within(part, |run| run.optimize(raise)));
            }
            incumbent.consider(run);
            admit(&mut members, Member::of(run), kin * run.solution.scope().len() as f64);
        }
    });
}

/// Starts from `base`, and swaps some neighbouring resources for those of `donor`. Returns the
/// tasks of the resources that neither has.
fn cross<D: Domain>(run: &mut Run<D>, base: &Member, donor: &Member) -> Vec<Task> {
    let differs = |&task: &Task| base.successors[task as usize] != donor.successors[task as usize];
    let differences: Vec<Task> = run.solution.scope().iter().copied().filter(differs).collect();
    let seed =
        if differences.is_empty() { seed::any_task(run) } else { run.rng.pick(&differences) };
    let donated = resources_near(run, &donor.assignment, seed);
    let mut given = vec![false; run.domain.end() as usize];
    for &visit in donated.iter().flat_map(|(_, visits)| visits) {
        given[visit as usize] = run.domain.task_of(visit).is_some();
    }

    // The resources that the donated leave least of make way for them.
    let mut kept = base.assignment.clone();
    kept.iter_mut().for_each(|(_, visits)| visits.retain(|&visit| !given[visit as usize]));
    let mut order: Vec<usize> = (0..kept.len()).collect();
    order.sort_by_key(|&index| 100 * kept[index].1.len() / base.assignment[index].1.len());
    order.iter().take(donated.len()).for_each(|&index| kept[index].1.clear());
    kept.retain(|(_, visits)| run.domain.tasks_in(visits).next().is_some());
    kept.extend(donated);
    run.solution.assign(&kept);

    let mut todo = run.solution.waiting().to_vec();
    if base.score.excess == 0 {
        run.place(&mut todo);
    }
    // The rest has been improved before, as part of a parent.
    let held = run.solution.busy().iter().map(|&id| run.solution.visits(id));
    let novel =
        held.filter(|visits| ![base, donor].iter().any(|one| one.holds(run.domain, visits)));
    let tasks = novel.flat_map(|visits| run.domain.tasks_in(visits));
    tasks.chain(todo).collect()
}

/// Works in the tasks that a child leaves out and its parent did not.
fn repair<D: Domain>(run: &mut Run<D>, base: &Member, step: &Step) {
    if run.score().missing > base.score.missing {
        let most = if base.score.excess == 0 { usize::MAX } else { base.assignment.len() };
        let goal = Goal { most_resources: most, missing: base.score.missing };
        work_in(run, goal, REPAIR, step, |_| true);
    }
}

/// Returns what a term repeats, if it fills its budget.
fn innermost_step(step: &Step) -> &Step {
    match &step.children[..] {
        [.., last] if step.fills_budget && !last.is_build => innermost_step(last),
        _ => step,
    }
}

/// Returns up to half of the resources, those nearest to `seed`.
fn resources_near<D: Domain>(run: &mut Run<D>, donor: &Assignment, seed: Task) -> Assignment {
    let mut ranks = vec![usize::MAX; run.domain.end() as usize];
    for (rank, &task) in [seed].iter().chain(run.domain.guide().neighbours(seed)).enumerate() {
        ranks[task as usize] = rank;
    }
    let mut nearest = donor.clone();
    nearest.sort_by_cached_key(|(_, held)| held.iter().map(|&visit| ranks[visit as usize]).min());
    nearest.truncate(run.rng.between(1, (donor.len() / 2).clamp(1, 15)));
    nearest
}

/// Lets a child take the place of a worse relative, or of the worst member if it has no relative.
fn admit(members: &mut [Member], child: Member, kin: f64) {
    let difference = |member: &Member| {
        member.successors.iter().zip(&child.successors).filter(|(a, b)| a != b).count()
    };
    let nearest = (0..members.len()).min_by_key(|&index| difference(&members[index]));
    let relative = nearest.filter(|&at| (difference(&members[at]) as f64) < kin);
    let worst = (0..members.len()).max_by(|&a, &b| members[a].score.order(&members[b].score));
    if let Some(rival) = relative.or(worst).filter(|&at| child.score.beats(&members[at].score)) {
        members[rival] = child;
    }
}

impl Member {
    /// Returns whether a resource of this member ends in just these visits.
    fn holds(&self, domain: &impl Domain, visits: &[Visit]) -> bool {
        let links = visits.iter().zip(visits.iter().skip(1).chain(&[Visit::MAX]));
        let mut links = links.filter(|&(&visit, _)| domain.task_of(visit).is_some());
        links.all(|(&visit, &next)| self.successors[visit as usize] == next)
    }

    fn of<D: Domain>(run: &mut Run<D>) -> Self {
        let assignment = run.solution.assignment();
        let mut successors = vec![Visit::MAX; run.domain.end() as usize];
        for pair in assignment.iter().flat_map(|(_, visits)| visits.windows(2)) {
            successors[pair[0] as usize] = pair[1];
        }
        run.charge(10 * work::CALL * successors.len() as u64);
        Self { score: run.score(), assignment, successors }
    }
}
