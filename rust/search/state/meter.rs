//! Counts what a run spends, and says when to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// About what one core of a 2 GHz server does in a second.
pub const WORK_PER_SECOND: u64 = 350_000_000;

/// What things cost in units of work. The weights are fixed, so that work repeats exactly.
pub mod work {
    /// Any step, whatever else it does.
    pub const STEP: u64 = 300;
    /// Looking for a task's place, each resource tried, and each position in it.
    pub const SCAN: u64 = 50;
    pub const PROBE: u64 = 8;
    pub const POSITION: u64 = 1;
    pub const PUSH: u64 = 120;
    /// Filling a resource, and each task in it.
    pub const FILL: u64 = 80;
    pub const FILLED: u64 = 8;
    pub const SORTED: u64 = 20;
    /// Handing over to a step, or a like piece of bookkeeping.
    pub const CALL: u64 = 10;
    /// Judging one local move by its links, which takes as long in any domain.
    pub const LINKS: u64 = 20;
    /// Making a problem of a region: for each task, and for each pair of tasks.
    pub const SET_UP: u64 = 3000;
    pub const PAIR: u64 = 5;
}

/// Turns weights into work, for one domain. Its rates are in hundredths.
#[derive(Clone, Copy)]
pub(super) struct WorkRates {
    links: u64,
    resources: u64,
}

impl WorkRates {
    /// Makes the rates, which rise from 300 to 1,000 tasks since the distances then outgrow the
    /// processor's cache.
    pub fn new(effort: u64, tasks: usize) -> Self {
        let links = 100 + (tasks.clamp(300, 1000) as u64 - 300) / 14;
        Self { links, resources: effort * links / 100 }
    }

    #[inline]
    pub fn for_links(self, weight: u64) -> u64 {
        weight * self.links / 100
    }

    #[inline]
    pub fn for_resources(self, weight: u64) -> u64 {
        weight * self.resources / 100
    }
}

/// About what an insertion takes, with the local moves that follow it.
const WORK_PER_INSERTION: f64 = 200.0;
/// The clock is read once in this much work.
const POLL: u64 = 10_000;

/// A run ends at the first limit that it meets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    pub seconds: Option<f64>,
    pub work: Option<u64>,
    pub insertions: Option<u64>,
}

impl Budget {
    /// Returns about how much work it allows, or `None` if it has no limit.
    pub fn as_work(&self) -> Option<f64> {
        let limits = [
            self.seconds.map(|seconds| seconds * WORK_PER_SECOND as f64),
            self.work.map(|work| work as f64),
            self.insertions.map(|insertions| insertions as f64 * WORK_PER_INSERTION),
        ];
        limits.into_iter().flatten().reduce(f64::min)
    }
}

/// Lets another thread end a run early.
#[derive(Default)]
pub struct Interrupt {
    is_asked: AtomicBool,
    is_urgent: AtomicBool,
}

impl Interrupt {
    /// Ends the run with its best solution, as soon as it has a first one.
    pub fn ask(&self) {
        self.is_asked.store(true, Ordering::Relaxed);
    }

    /// Ends even the first Build of a run that has been asked to end. That leaves tasks out.
    pub fn insist(&self) {
        self.is_urgent.store(true, Ordering::Relaxed);
    }

    pub fn is_asked(&self) -> bool {
        self.is_asked.load(Ordering::Relaxed)
    }

    pub fn is_urgent(&self) -> bool {
        self.is_urgent.load(Ordering::Relaxed)
    }
}

/// Points in a run are fractions of its budget, from 0 to 1.
#[derive(Clone)]
pub struct Meter<'a> {
    pub insertions: u64,
    pub work: u64,
    deadline: f64,
    /// Whether an UNTIL is ending, so that no step inside it gets its deadline back.
    is_halted: bool,
    budget: Budget,
    started: Instant,
    pub interrupt: &'a Interrupt,
    progress: f64,
    next_poll: u64,
}

impl<'a> Meter<'a> {
    pub fn new(budget: Budget, started: Instant, interrupt: &'a Interrupt) -> Self {
        Self {
            insertions: 0,
            work: 0,
            deadline: 1.0,
            is_halted: false,
            budget,
            started,
            interrupt,
            progress: 0.0,
            next_poll: 0,
        }
    }

    #[inline]
    pub fn progress(&mut self) -> f64 {
        if self.work >= self.next_poll {
            self.poll();
        }
        self.progress
    }

    #[inline]
    pub fn spent(&mut self) -> bool {
        self.progress() >= self.deadline
    }

    /// Returns whether the whole run must end. Unlike `spent`, asking leaves the meter as it is, so
    /// a loop inside one step can ask without changing any run that has budget left.
    pub fn is_overdue(&self) -> bool {
        self.measure() >= 1.0
    }

    /// Returns where the current step must end.
    pub fn deadline(&self) -> f64 {
        self.deadline
    }

    /// Returns about how much work fits before the deadline. Against the clock, that goes by the
    /// pace since the meter read `work` at `progress`.
    pub fn work_left(&mut self, work: u64, progress: f64) -> f64 {
        let now = self.progress();
        let Budget { seconds, work: limit, .. } = self.budget;
        let by_clock = seconds.map(|seconds| 2.0 * seconds * WORK_PER_SECOND as f64);
        let whole = if now > progress {
            (self.work - work) as f64 / (now - progress)
        } else {
            limit.map(|limit| limit as f64).into_iter().chain(by_clock).fold(f64::MAX, f64::min)
        };
        whole * (self.deadline - now)
    }

    /// Leaves the current step a fraction of what it has left, and returns the former deadline.
    #[must_use]
    pub(super) fn narrow(&mut self, fraction: f64) -> f64 {
        let (now, outer) = (self.progress(), self.deadline);
        self.deadline = (now + fraction * (outer - now)).min(outer);
        outer
    }

    pub(super) fn widen(&mut self, outer: f64) {
        if !self.is_halted {
            self.deadline = outer;
        }
    }

    /// Ends every step, until `resume`.
    pub(super) fn halt(&mut self) {
        (self.is_halted, self.deadline) = (true, 0.0);
    }

    pub(super) fn resume(&mut self, deadline: f64) {
        (self.is_halted, self.deadline) = (false, deadline);
    }

    #[cold]
    fn poll(&mut self) {
        (self.progress, self.next_poll) = (self.measure(), self.work + POLL);
    }

    #[cold]
    fn measure(&self) -> f64 {
        let part = |used: u64, limit: u64| used as f64 / limit.max(1) as f64;
        let Budget { seconds, work, insertions } = self.budget;
        let parts = [
            seconds.map(|limit| self.started.elapsed().as_secs_f64() / limit.max(1e-9)),
            work.map(|limit| part(self.work, limit)),
            insertions.map(|limit| part(self.insertions, limit)),
            self.interrupt.is_asked().then_some(1.0),
        ];
        parts.into_iter().flatten().fold(0.0, f64::max)
    }
}
