//! ROUTES: forgets all the tasks of `count` neighbouring resources.

use super::forget_and_rebuild;
use crate::search::Domain;
use crate::search::state::Run;
use crate::term::Step;

pub fn routes<D: Domain>(run: &mut Run<D>, count: usize, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, pressing, forgotten| {
        let seed = pressing.seed(run);
        let (before, mut cleared) = (run.solution.waiting().len(), 0);
        for &task in [seed].iter().chain(run.neighbours(seed)) {
            if let Some(home) = run.solution.home(task).filter(|_| cleared < count) {
                let _or_it_stays = run.solution.clear(home);
                cleared += 1;
            }
        }
        forgotten.extend_from_slice(&run.solution.waiting()[before..]);
        run.rng.shuffle(forgotten);
    });
}
