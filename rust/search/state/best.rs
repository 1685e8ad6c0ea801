//! Lets an operator try several solutions and end in the best.

use super::Run;
use super::solution::Checkpoint;
use crate::search::{Domain, Score, Visit};

/// Some resources, and the visits that each holds.
type Changes = Vec<(usize, Vec<Visit>)>;

/// Tries `count` alternatives from the same start, and ends in the best.
pub fn best_of<'a, D: Domain>(
    run: &mut Run<'a, D>,
    count: usize,
    mut alternative: impl FnMut(&mut Run<'a, D>, usize),
) {
    let mut best: Option<(Score, Changes)> = None;
    for index in 0..count {
        let start = run.solution.checkpoint();
        alternative(run, index);
        let score = run.penalised();
        let wins = best.as_ref().is_none_or(|(best, _)| score.beats(best));
        let is_last = index + 1 == count || run.spent();
        if wins && is_last {
            return run.solution.commit(start);
        }
        if wins {
            let changes = run.solution.changed().map(|id| (id, run.solution.visits(id).into()));
            best = Some((score, changes.collect()));
        }
        run.solution.restore(start);
        if is_last {
            break;
        }
    }
    if let Some((_, changes)) = best {
        let changes: Vec<_> = changes.iter().map(|(id, visits)| (*id, &visits[..])).collect();
        run.solution.try_rewrite(&changes);
    }
}

/// Lets `walk` wander, and ends in the best solution that it showed to the `Incumbent`.
pub fn keeping_best<D: Domain>(run: &mut Run<D>, walk: impl FnOnce(&mut Run<D>, &mut Incumbent)) {
    run.show();
    let mut incumbent = Incumbent { best: run.score(), at: Some(run.solution.checkpoint()) };
    walk(run, &mut incumbent);
    incumbent.consider(run);
    if let Some(best) = incumbent.at {
        run.solution.restore(best);
    }
}

/// The best solution of a walk, held as a checkpoint: a new best costs only what changed.
pub struct Incumbent {
    pub best: Score,
    at: Option<Checkpoint>,
}

impl Incumbent {
    /// Takes the run's solution if it is a new best, and says whether it was.
    #[inline]
    pub fn consider<D: Domain>(&mut self, run: &mut Run<D>) -> bool {
        let wins = run.score().beats(&self.best);
        if wins {
            self.take(run);
        }
        wins
    }

    /// Takes the run's solution at any cost, unless it is worse in some other way.
    pub fn follow<D: Domain>(&mut self, run: &mut Run<D>) {
        if run.score().rivals(&self.best) {
            self.take(run);
        }
    }

    /// Takes the run back to the best solution.
    pub fn revert<D: Domain>(&mut self, run: &mut Run<D>) {
        if let Some(best) = self.at.take() {
            run.solution.restore(best);
        }
        self.at = Some(run.solution.checkpoint());
    }

    fn take<D: Domain>(&mut self, run: &mut Run<D>) {
        self.best = run.score();
        run.show();
        if let Some(old) = self.at.take() {
            run.solution.commit(old);
        }
        self.at = Some(run.solution.checkpoint());
    }
}
