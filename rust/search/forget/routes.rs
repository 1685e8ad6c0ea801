//! ROUTES: forgets all the tasks of `count` neighbouring resources.

use super::forget_and_rebuild;
use crate::search::Domain;
use crate::search::state::Run;
use crate::term::Step;

pub fn routes<D: Domain>(run: &mut Run<D>, count: usize, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, pressing, forgotten| {
        let seed = pressing.seed(run);
        let mut cleared = 0;
        for &task in [seed].iter().chain(run.neighbours(seed)) {
            if let Some(home) = run.solution.home(task).filter(|_| cleared < count) {
                let before = run.solution.waiting().len();
                if run.solution.clear(home) {
                    forgotten.extend_from_slice(&run.solution.waiting()[before..]);
                }
                cleared += 1;
            }
        }
        run.rng.shuffle(forgotten);
    });
}
