//! Tabu search (Glover, 1986) with a pull and a push as its move (section 6.4).

use crate::search::state::best::keeping_best;
use crate::search::state::seed::Pressing;
use crate::search::state::{Run, probe};
use crate::search::{Domain, Place, Score, Task};

/// How many tasks compete for each move.
const SAMPLE: usize = 16;

pub fn tabu<D: Domain>(run: &mut Run<D>, moves: u32, tenure: u32) {
    let mut free_at = vec![0; run.domain.task_count()];
    keeping_best(run, |run, incumbent| {
        for turn in 0..moves {
            if run.spent() {
                break;
            }
            let mut best: Option<(Score, Task, Place)> = None;
            for _ in 0..SAMPLE {
                let task = Pressing::draw(run).seed(run);
                let Some((score, place)) = try_move(run, task) else { continue };
                let allowed = turn >= free_at[task as usize] || score.beats(&incumbent.best);
                if allowed && best.is_none_or(|(best, ..)| score.beats(&best)) {
                    best = Some((score, task, place));
                }
            }
            if let Some((_, task, place)) = best
                && run.solution.relocate(task, place)
            {
                free_at[task as usize] = turn + 1 + tenure;
                incumbent.consider(run);
            }
        }
    });
}

/// Returns the best place for `task` in another resource, and the score after moving it there.
fn try_move<D: Domain>(run: &mut Run<D>, task: Task) -> Option<(Score, Place)> {
    let home = run.solution.home(task);
    probe::consider_usual(run, task);
    run.candidates.ids.retain(|&id| Some(id) != home);
    let place = probe::cheapest(run, task, f64::INFINITY, 0)?;
    let before = run.solution.checkpoint();
    let score = run.solution.relocate(task, place).then(|| run.score());
    run.solution.restore(before);
    Some((score?, place))
}
