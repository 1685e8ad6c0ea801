//! Shares one wave's budget among the searches that decide it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::routing::{Prepared, Route};
use crate::search::{Budget, Job, Objective, Random};
use crate::term::Term;

/// What every wave of a day is decided with. The budget is that of one wave.
#[derive(Clone, Copy)]
pub struct Means<'a> {
    pub term: &'a Term,
    pub objective: Objective,
    pub seed: u64,
    pub budget: Budget,
    pub threads: usize,
    pub interrupt: &'a AtomicBool,
}

pub struct Effort<'a> {
    pub(super) means: Means<'a>,
    pub(super) rng: Random,
    started: Instant,
    pub work: u64,
    pub insertions: u64,
}

impl<'a> Effort<'a> {
    /// Each wave has random numbers of its own, so it is decided alike alone and in a replay.
    pub fn new(means: Means<'a>, wave: usize) -> Self {
        let rng = Random::new(means.seed.wrapping_add((wave as u64) << 48));
        Self { means, rng, started: Instant::now(), work: 0, insertions: 0 }
    }

    /// So much of the budget that is left.
    pub(super) fn part(&self, share: f64) -> Budget {
        let Budget { seconds, work, insertions } = self.means.budget;
        let left = |limit: u64, spent: u64| (share * limit.saturating_sub(spent) as f64) as u64;
        Budget {
            seconds: seconds
                .map(|all| share * (all - self.started.elapsed().as_secs_f64()).max(0.0)),
            work: work.map(|limit| left(limit, self.work)),
            insertions: insertions.map(|limit| left(limit, self.insertions)),
        }
    }

    /// The part of the budget that is left.
    pub(super) fn left(&self) -> f64 {
        if self.means.interrupt.load(Ordering::Relaxed) {
            return 0.0;
        }
        let both = self.part(1.0).as_work().zip(self.means.budget.as_work());
        both.map_or(1.0, |(left, all)| left / all.max(1.0))
    }

    /// For searches by a quick term that need not end with the budget, though they are paid from it.
    pub(super) fn on_the_side<T>(
        &mut self,
        term: &Term,
        search: impl FnOnce(&mut Effort) -> T,
    ) -> T {
        let means = Means {
            term,
            seed: self.rng.bits(),
            budget: Budget::default(),
            threads: 1,
            ..self.means
        };
        let mut aside = Effort::new(means, 0);
        let found = search(&mut aside);
        self.work += aside.work;
        self.insertions += aside.insertions;
        found
    }

    /// Runs the term's routing on a share of what is left.
    pub(super) fn search(
        &mut self,
        prepared: &Prepared,
        share: f64,
        start: &[Route],
    ) -> Vec<Route> {
        let Means { term, objective, threads, interrupt, .. } = self.means;
        let job = Job::new(term, objective, self.rng.bits(), self.part(share));
        let job = Job { threads, initial: prepared.assignment(start), ..job };
        let outcome = prepared.solve(&job, interrupt);
        self.work += outcome.work;
        self.insertions += outcome.insertions;
        prepared.routes(&outcome.assignment, start)
    }
}
