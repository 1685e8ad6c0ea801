//! POOL: several solutions that take turns, and lend each other parts through GRAFT. None ever
//! replaces another, so they stay unlike for long.

use crate::search::state::best::keeping_best;
use crate::search::state::{Run, work};
use crate::search::{Assignment, Domain, Score};
use crate::term::op;

/// Lets the members take turns until the deadline. The worst are dropped one by one, from `first`
/// members down to `last`.
pub fn pool<D: Domain>(run: &mut Run<D>, arguments: &op::Pool) {
    let op::Pool { n: first, last, stay, ref step, .. } = *arguments;
    let (start, end) = (run.meter.progress(), run.meter.deadline());
    let outer = std::mem::take(&mut run.donors);
    keeping_best(run, |run, incumbent| {
        let (mut members, mut turn): (Vec<(Score, Assignment)>, usize) = (vec![], 0);
        while !run.spent() {
            let elapsed = (run.meter.progress() - start) / (end - start);
            let size = f64::from(first) * libm::pow(f64::from(last) / f64::from(first), elapsed);
            let size = (size.round() as usize).min(first as usize);
            if members.len() > size {
                let worst = (0..members.len()).max_by(|&a, &b| members[a].0.order(&members[b].0));
                let worst = worst.expect("there are members");
                members.swap_remove(worst);
                run.donors.swap_remove(worst);
            }
            let at = turn % size.max(members.len());
            match members.get(at) {
                Some((_, assignment)) => run.solution.assign(assignment),
                None if turn > 0 => build_anew(run),
                None => {}
            }
            for _ in 0..stay {
                run.optimize(step);
                incumbent.consider(run);
                if run.spent() {
                    break;
                }
            }
            let (member, kinds) = ((run.score(), run.solution.assignment()), kinds_of_tasks(run));
            if at < members.len() {
                (members[at], run.donors[at]) = (member, kinds);
            } else {
                members.push(member);
                run.donors.push(kinds);
            }
            turn += 1;
        }
    });
    run.donors = outer;
}

fn build_anew<D: Domain>(run: &mut Run<D>) {
    run.solution.assign(&[]);
    let mut todo = run.solution.waiting().to_vec();
    run.rng.shuffle(&mut todo);
    run.place(&mut todo);
}

fn kinds_of_tasks<D: Domain>(run: &mut Run<D>) -> Vec<Option<usize>> {
    let mut kinds = vec![None; run.domain.task_count()];
    for &id in run.solution.busy() {
        for task in run.solution.tasks(id) {
            kinds[task as usize] = Some(run.solution.kind(id));
        }
    }
    run.charge_links(work::STEP + 2 * work::CALL * kinds.len() as u64);
    kinds
}
