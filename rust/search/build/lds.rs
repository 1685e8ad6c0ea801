//! Limited discrepancy search (Harvey and Ginsberg, 1995; section 2.3.1), and FORALL.

use super::insert::{insert, is_over_threshold, settle};
use crate::search::state::best::best_of;
use crate::search::state::{Rebuild, Run, probe};
use crate::search::{Domain, Guide, Place, Score, Task};
use crate::term::{Step, op};

/// One unit of the threshold is this part of the mean link: about the paper's 0.1 on class R1.
const THRESHOLD_UNIT: f64 = 1.0 / 340.0;

/// Inserts greedily, but tries both of the two best resources where they are close. Each
/// complete solution is improved by `at_leaf`, and the best is kept.
pub fn lds<D: Domain>(run: &mut Run<D>, it: &op::Lds, rebuild: Rebuild, at_leaf: Option<&Step>) {
    let closeness = f64::from(it.l) * THRESHOLD_UNIT * run.domain.guide().mean_link();
    let search = LdsSearch { level: it.i, closeness, at_leaf, threshold: rebuild.threshold };
    search.descend(run, rebuild.todo, it.n);
}

struct LdsSearch<'a> {
    level: u32,
    closeness: f64,
    at_leaf: Option<&'a Step>,
    threshold: Option<Score>,
}

impl LdsSearch<'_> {
    fn descend<D: Domain>(&self, run: &mut Run<D>, mut todo: &[Task], discrepancies: u32) {
        while let [task, rest @ ..] = todo
            && discrepancies > 0
            && !run.spent()
            && !is_over_threshold(run, self.threshold)
        {
            let places = self.close_places(run, *task);
            if places[1].is_some() {
                return best_of(run, 2, |run, branch| {
                    settle(run, *task, places[branch], self.level);
                    self.descend(run, rest, discrepancies - 1);
                });
            }
            settle(run, *task, places[0], self.level);
            todo = rest;
        }
        insert(run, todo, self.level, self.threshold);
        if let Some(step) = self.at_leaf {
            run.optimize(step);
        }
    }

    /// Returns the best place, and the best in another resource if that is within the threshold.
    fn close_places<D: Domain>(&self, run: &mut Run<D>, task: Task) -> [Option<Place>; 2] {
        probe::consider_usual(run, task);
        let (insertions, forfeit) = (run.meter.insertions, run.forfeit(task));
        let Some(best) = probe::cheapest(run, task, forfeit, 0) else { return [None, None] };
        // The second look is at the same resources, so together they count once.
        run.meter.insertions = insertions + 1;
        run.candidates.ids.retain(|&id| id != best.resource);
        let second = probe::cheapest(run, task, forfeit.min(best.cost + self.closeness), 0);
        [Some(best), second]
    }
}
