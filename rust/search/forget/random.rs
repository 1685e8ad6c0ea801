//! RANDOM: forgets any `size` tasks.

use super::{forget_and_rebuild, pull_each};
use crate::search::Domain;
use crate::search::state::Run;
use crate::term::Term;

pub fn random<D: Domain>(run: &mut Run<D>, size: usize, rebuild: &Term) {
    forget_and_rebuild(run, rebuild, |run, forgotten| {
        for _ in 0..size.min(run.solution.scope().len()) {
            forgotten.push(run.any_task());
        }
        forgotten.sort_unstable();
        forgotten.dedup();
        pull_each(run, forgotten);
    });
}
