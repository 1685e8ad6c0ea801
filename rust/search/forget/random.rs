//! RANDOM: forgets any `size` tasks.

use super::{forget_and_rebuild, pull_each};
use crate::search::Domain;
use crate::search::state::{Run, seed};
use crate::term::Step;

pub fn random<D: Domain>(run: &mut Run<D>, size: usize, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, _, forgotten| {
        for _ in 0..size.min(run.solution.scope().len()) {
            forgotten.push(seed::any_task(run));
        }
        forgotten.sort_unstable();
        forgotten.dedup();
        pull_each(run, forgotten);
    });
}
