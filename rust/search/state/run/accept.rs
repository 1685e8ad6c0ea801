//! Keeping or undoing what steps do.

use super::Run;
use crate::search::state::solution::Checkpoint;
use crate::search::state::{Acceptance, Memory, Prices};
use crate::search::{Domain, Score, Task, Visit};

/// Some resources, and the visits that each holds.
type Changes = Vec<(usize, Vec<Visit>)>;

/// A step under way. Its bar is drawn before it starts, so that a rebuild can give up early.
#[must_use]
pub struct Step {
    checkpoint: Checkpoint,
    cost: f64,
    pub bar: Score,
}

impl<D: Domain> Run<'_, D> {
    /// The score that steps go by: breaches count only by their penalties, and the tasks that may be
    /// left out by their prices.
    #[inline]
    pub fn penalised(&self) -> Score {
        let score = Score { is_breached: false, ..self.score() };
        let Some(prices) = &self.acceptance.prices else { return score };
        let required = self.solution.waiting().iter().filter(|&&t| self.domain.prize(t).is_none());
        let in_use = self.solution.in_use();
        let shirks = in_use < prices.fewest_resources && score.missing > self.acceptance.excused;
        Score {
            missing: 0,
            excess: in_use.saturating_sub(prices.most_resources) + usize::from(shirks),
            cost: score.cost + required.map(|&task| prices.price(task)).sum::<f64>(),
            ..score
        }
    }

    /// What leaving a task out costs at present.
    #[inline]
    pub fn forfeit(&self, task: Task) -> f64 {
        let price = || self.acceptance.prices.as_ref().map(|prices| prices.price(task));
        self.domain.prize(task).or_else(price).unwrap_or(f64::INFINITY)
    }

    /// Whether the solution may well leave this task out.
    #[inline]
    pub fn is_optional(&self, task: Task) -> bool {
        self.domain.prize(task).is_some() || self.is_in_triage()
    }

    #[inline]
    pub fn is_in_triage(&self) -> bool {
        self.prices().is_some_and(|prices| prices.is_triage)
    }

    /// By how much the next step may raise the cost.
    #[inline]
    pub fn draw_slack(&mut self) -> f64 {
        let temperature = self.acceptance.temperature;
        if temperature > 0.0 { temperature * self.rng.exponential() } else { 0.0 }
    }

    pub fn begin(&mut self) -> Step {
        let slack = self.draw_slack();
        self.begin_with(slack)
    }

    pub fn begin_with(&mut self, slack: f64) -> Step {
        let score = self.penalised();
        let bar = Score { cost: score.cost + slack, ..score };
        Step { checkpoint: self.solution.checkpoint(), cost: score.cost, bar }
    }

    /// Says whether the step was accepted.
    pub fn accept_or_restore(&mut self, step: Step) -> bool {
        let score = self.penalised();
        let is_accepted = score <= step.bar;
        if is_accepted {
            if score.beats(&Score { cost: step.cost, ..step.bar }) {
                self.seeding.note_gain();
            }
            if let Some(memory) = &mut self.memory {
                let score = Score { is_breached: false, ..self.solution.score(self.objective) };
                self.meter.work += memory.note_changes(&self.solution, score);
            }
            self.solution.commit(step.checkpoint);
        } else {
            self.abandon(step);
        }
        is_accepted
    }

    pub fn abandon(&mut self, step: Step) {
        self.solution.restore(step.checkpoint);
    }

    /// Whether no step around this one has relaxed the rule of acceptance.
    pub fn is_strict(&self) -> bool {
        self.acceptance.temperature == 0.0 && self.acceptance.prices.is_none()
    }

    /// Runs `steps` under another rule of acceptance.
    pub fn accepting(&mut self, acceptance: Acceptance, steps: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.acceptance, acceptance);
        steps(self);
        self.acceptance = outer;
    }

    pub fn set_temperature(&mut self, temperature: f64) {
        self.acceptance.temperature = temperature;
    }

    #[inline]
    pub fn prices(&self) -> Option<&Prices> {
        self.acceptance.prices.as_ref()
    }

    /// Whether more is left out than is excused.
    #[inline]
    pub fn is_slipping(&self) -> bool {
        self.score().missing > self.acceptance.excused
    }

    /// From now on, only what is left out at present is excused.
    pub fn excuse_missing(&mut self) {
        self.acceptance.excused = self.score().missing;
    }

    pub fn end_prices(&mut self) {
        self.acceptance.prices = None;
    }

    /// Lets `change` at the prices, if there is one, and shows it the waiting tasks.
    #[inline]
    pub fn adjust_prices(&mut self, change: impl FnOnce(&mut Prices, &[Task])) {
        if let Some(prices) = &mut self.acceptance.prices {
            change(prices, self.solution.waiting());
        }
    }

    /// Runs `steps`, and returns the resources of the solutions within `margin` of their best.
    pub fn remembering(&mut self, margin: f64, steps: impl FnOnce(&mut Self)) -> Memory {
        let outer = self.memory.replace(Memory::new(self.score(), margin));
        steps(self);
        self.remember();
        std::mem::replace(&mut self.memory, outer).expect("steps leave the memory in place")
    }

    /// Shows the memory, if there is one, the whole solution.
    pub fn remember(&mut self) {
        if let Some(memory) = &mut self.memory {
            self.meter.work += memory.note_all(&self.solution, self.solution.score(self.objective));
        }
    }

    /// Tries `count` alternatives from the same start, and ends in the best.
    pub fn best_of(&mut self, count: usize, mut alternative: impl FnMut(&mut Self, usize)) {
        let mut best: Option<(Score, Changes)> = None;
        for index in 0..count {
            let start = self.solution.checkpoint();
            alternative(self, index);
            let score = self.penalised();
            let wins = best.as_ref().is_none_or(|(best, _)| score.beats(best));
            let is_last = index + 1 == count || self.spent();
            if wins && is_last {
                return self.solution.commit(start);
            }
            if wins {
                let changes =
                    self.solution.changed().map(|id| (id, self.solution.visits(id).into()));
                best = Some((score, changes.collect()));
            }
            self.solution.restore(start);
            if is_last {
                break;
            }
        }
        if let Some((_, changes)) = best {
            let changes: Vec<_> = changes.iter().map(|(id, visits)| (*id, &visits[..])).collect();
            let start = self.solution.checkpoint();
            let replayed = self.solution.rewrite(&changes);
            self.solution.close(start, replayed);
        }
    }

    /// Lets `walk` wander, and ends in the best solution that it showed to the `Incumbent`.
    pub fn keeping_best(&mut self, walk: impl FnOnce(&mut Self, &mut Incumbent)) {
        let mut incumbent = Incumbent { best: self.score(), at: Some(self.solution.checkpoint()) };
        walk(self, &mut incumbent);
        incumbent.consider(self);
        if let Some(best) = incumbent.at {
            self.solution.restore(best);
        }
    }
}

/// The best solution of a walk, held as a checkpoint: a new best costs only what changed.
pub struct Incumbent {
    pub best: Score,
    at: Option<Checkpoint>,
}

impl Incumbent {
    /// Whether the run's solution is a new best.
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
        if let Some(old) = self.at.take() {
            run.solution.commit(old);
        }
        self.at = Some(run.solution.checkpoint());
    }
}
