//! Records how the best solution improves with time. It only listens, so it changes no run.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use super::Score;

/// Of improvements that follow each other within this factor of time, the last is kept.
const GRAIN: f64 = 1.03;

#[derive(Clone, Copy)]
pub struct Milestone {
    pub seconds: f64,
    pub work: u64,
    pub left_out: usize,
    pub resources: usize,
    pub score: Score,
}

/// All threads of a solve write to one, and another thread may read it meanwhile.
pub struct Trace {
    pub(super) started: Instant,
    milestones: Mutex<Vec<Milestone>>,
    set_aside: OnceLock<(usize, f64)>,
}

impl Trace {
    pub fn new(started: Instant) -> Self {
        Self { started, milestones: Mutex::default(), set_aside: OnceLock::new() }
    }

    /// Counts in the tasks that no run will see, by their prizes.
    pub fn set_aside(&self, prizes: impl Iterator<Item = Option<f64>>) {
        let add = |(required, cost), prize: Option<f64>| {
            (required + usize::from(prize.is_none()), cost + prize.unwrap_or(0.0))
        };
        self.set_aside.get_or_init(|| prizes.fold((0, 0.0), add));
    }

    pub fn milestones(&self) -> MutexGuard<'_, Vec<Milestone>> {
        self.milestones.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records a milestone if it is a new best.
    pub(super) fn offer(&self, mut new: Milestone) {
        let (required, cost) = self.set_aside.get().copied().unwrap_or_default();
        new.left_out += required;
        new.score.cost += cost;
        let mut milestones = self.milestones();
        match &mut milestones[..] {
            [.., last] if !new.score.beats(&last.score) => {}
            [.., before, last] if new.seconds < GRAIN * before.seconds => *last = new,
            _ => milestones.push(new),
        }
    }
}
