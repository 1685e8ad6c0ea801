//! BORDER: forgets tasks wherever two resources touch.

use super::{forget_and_rebuild, pull_each};
use crate::search::Domain;
use crate::search::state::{Run, work};
use crate::term::Step;

/// A task is on the border if the other resource has one of so many of its neighbours.
const NEAR: usize = 6;

/// Forgets tasks all along the border of two resources. Two full ones can trade tasks at two places
/// far apart, where neither trade fits by itself.
pub fn border<D: Domain>(run: &mut Run<D>, size: usize, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, pressing, forgotten| {
        let seed = pressing.seed(run);
        let (home, skipped) = (run.solution.home(seed), run.rng.rank(3 * NEAR, 2));
        let homes = run.neighbours(seed).iter().skip(skipped).map(|&task| run.solution.home(task));
        let other = homes.into_iter().find(|&other| other != home).flatten();
        let Some((home, other)) = home.zip(other) else { return };
        for (own, facing) in [(home, other), (other, home)] {
            let touches = |&task: &_| {
                let mut near = run.neighbours(task).iter().take(NEAR);
                near.any(|&next| run.solution.home(next) == Some(facing))
            };
            forgotten.extend(run.solution.tasks(own).filter(touches));
            run.charge_links((NEAR * run.solution.visits(own).len()) as u64 + work::CALL);
        }
        run.rng.shuffle(forgotten);
        forgotten.truncate(run.rng.between(2, 2 * size));
        pull_each(run, forgotten);
    });
}
