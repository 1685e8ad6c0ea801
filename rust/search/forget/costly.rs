//! COSTLY: forgets the tasks with the largest detours around a seed (after Ropke and Pisinger,
//! 2006).

use super::{forget_and_rebuild, pull_each};
use crate::search::state::{Run, work};
use crate::search::{Domain, Task};
use crate::term::Step;

pub fn costly<D: Domain>(run: &mut Run<D>, size: usize, focus: u32, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, pressing, forgotten| {
        let seed = pressing.seed(run);
        let area = run.neighbours(seed).iter().take(size.saturating_mul(3)).chain([&seed]);
        let detour = |&task: &Task| {
            let (home, position) = run.solution.locate(task)?;
            Some((run.solution.detour(home, position), task))
        };
        let mut ranked: Vec<_> = area.filter_map(detour).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        run.charge(6 * work::CALL * ranked.len() as u64);
        for _ in 0..size.min(ranked.len()) {
            forgotten.push(ranked.remove(run.rng.rank(ranked.len(), focus)).1);
        }
        pull_each(run, forgotten);
    });
}
