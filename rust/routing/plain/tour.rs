//! One route, with what it takes to judge any position in constant time (Savelsbergh, 1992).
//!
//! A relaxed route may be overloaded or late. A late vehicle pays for the time and gets it back, so
//! that one delay is penalised once (the time warp of Nagata, Bräysy and Dullaert, 2010).

use super::Plain;
use crate::search::{Breach, Resource, Task, Visit};

/// The vector scan reads this many gaps at a time, so the arrays run on past the last gap.
pub const LANES: usize = 4;

/// Gap `g` lies between `nodes[g]` and `nodes[g + 1]`; pushing there gives position `g`.
///
/// Invariant: with `len` tasks, `nodes` has `len + 1 + LANES` entries, all of them nodes of the
/// `owner`, and `length` has `len + LANES`. So have `leave` and `latest` if the owner is timed, and
/// `overdue` if the tour is late. Gaps past the last have a length of minus infinity, so that no
/// task is ever worth putting there.
pub struct Tour {
    /// The domain that filled it. While it is 0, the invariant need not hold.
    owner: u64,
    /// The depot, the tasks, then the depot again.
    pub(super) nodes: Vec<u32>,
    pub(super) length: Vec<f64>,
    /// The earliest departure from the node before the gap.
    pub(super) leave: Vec<f64>,
    /// The latest arrival at the node after the gap.
    pub(super) latest: Vec<f64>,
    /// By how much driving through the gap misses `latest`.
    pub(super) overdue: Vec<f64>,
    /// The demand before the gap. A timed tour does without, as its windows refuse most splices.
    carried: Vec<f64>,
    pub(super) len: usize,
    pub(super) load: f64,
    distance: f64,
    pub(super) breach: Breach,
    pub(super) rates: Breach,
    penalty: f64,
}

impl Resource for Tour {
    #[inline]
    fn visits(&self) -> &[Visit] {
        &self.nodes[1..self.len + 1]
    }

    #[inline]
    fn cost(&self) -> f64 {
        self.distance + self.penalty
    }

    #[inline]
    fn breach(&self) -> Breach {
        self.breach
    }

    #[inline]
    fn penalty(&self) -> f64 {
        self.penalty
    }
}

impl Clone for Tour {
    fn clone(&self) -> Self {
        let mut copy = Self::blank();
        copy.clone_from(self);
        copy
    }

    /// Keeps the arrays' memory, so that the trail does not allocate.
    #[inline]
    fn clone_from(&mut self, other: &Self) {
        self.owner = other.owner;
        self.nodes.clone_from(&other.nodes);
        self.length.clone_from(&other.length);
        if other.leave.is_empty() {
            self.carried.clone_from(&other.carried);
        } else {
            self.leave.clone_from(&other.leave);
            self.latest.clone_from(&other.latest);
        }
        if other.is_late() {
            self.overdue.clone_from(&other.overdue);
        }
        (self.len, self.load, self.distance) = (other.len, other.load, other.distance);
        (self.breach, self.rates, self.penalty) = (other.breach, other.rates, other.penalty);
    }
}

impl Tour {
    /// It must be filled before any other use.
    pub(super) fn blank() -> Self {
        Self {
            owner: 0,
            nodes: vec![],
            length: vec![],
            leave: vec![],
            latest: vec![],
            overdue: vec![],
            carried: vec![],
            len: 0,
            load: 0.0,
            distance: 0.0,
            breach: Breach::NONE,
            rates: Breach::FORBIDDEN,
            penalty: 0.0,
        }
    }

    /// Panics unless the tour is whole and is `plain`'s.
    #[inline]
    pub(super) fn assert_of(&self, plain: &Plain) {
        assert!(self.owner == plain.id, "the tour belongs to another instance");
    }

    #[inline]
    pub(super) fn is_late(&self) -> bool {
        self.breach.time > 0.0
    }

    pub(super) fn relax(&mut self, rates: Breach) {
        (self.rates, self.penalty) = (rates, self.breach.penalty(rates));
    }

    /// What `demand` more would add to the penalty.
    #[inline]
    pub(super) fn fine_for(&self, plain: &Plain, demand: f64) -> f64 {
        let added = self.load + demand - plain.capacity - self.breach.load;
        if added > 0.0 { added * self.rates.load } else { 0.0 }
    }

    /// The demand of the first `count` tasks.
    #[inline]
    pub(super) fn load_before(&self, plain: &Plain, count: usize) -> f64 {
        if plain.is_timed { plain.demand(&self.visits()[..count]) } else { self.carried[count] }
    }

    #[must_use]
    pub(super) fn fill(&mut self, plain: &Plain, tasks: &[Task]) -> bool {
        self.owner = 0;
        self.len = tasks.len();
        self.nodes.clear();
        self.nodes.push(plain.depot);
        self.nodes.extend_from_slice(tasks);
        self.nodes.extend_from_slice(&[plain.depot; LANES]);
        self.distance = plain.geography.roads.along(&self.nodes[..self.len + 2], &mut self.length);
        self.length.extend_from_slice(&[f64::NEG_INFINITY; LANES - 1]);
        if plain.is_timed {
            self.load = plain.demand(tasks);
            self.lay_times(plain);
        } else {
            self.lay_loads(plain);
        }
        self.owner = plain.id;
        self.settle_penalty(plain);
        let is_feasible = self.cost().is_finite();
        if !is_feasible {
            (self.breach, self.penalty) = (Breach::NONE, 0.0);
        }
        is_feasible
    }

    /// Splits a gap in two.
    #[inline]
    pub(super) fn push(&mut self, plain: &Plain, task: Task, gap: usize) {
        self.assert_of(plain);
        assert!(gap <= self.len && task < plain.depot, "no such gap or task");
        let (there, onward) =
            plain.geography.roads.arcs(task).via(self.nodes[gap], self.nodes[gap + 1]);
        let demand = plain.stops[task as usize].demand;
        self.distance += there + onward - std::mem::replace(&mut self.length[gap], there);
        self.load += demand;
        self.len += 1;
        self.nodes.insert(gap + 1, task);
        self.length.insert(gap + 1, onward);
        if !plain.is_timed {
            self.carried.insert(gap + 1, self.carried[gap]);
            self.carried[gap + 1..].iter_mut().for_each(|carried| *carried += demand);
        } else if self.is_late() || self.rates.time.is_finite() && !self.is_in_time(plain, gap) {
            self.lay_times(plain);
        } else {
            self.shift_times(plain, gap);
        }
        self.settle_penalty(plain);
    }

    #[inline]
    fn settle_penalty(&mut self, plain: &Plain) {
        self.breach.load = (self.load - plain.capacity).max(0.0);
        self.penalty = self.breach.penalty(self.rates);
    }

    #[inline]
    fn lay_loads(&mut self, plain: &Plain) {
        let mut load = 0.0;
        self.carried.clear();
        self.carried.extend(self.nodes[..self.len + 1].iter().map(|&node| {
            load += plain.stops[node as usize].demand;
            load
        }));
        self.load = load;
    }

    fn lay_times(&mut self, plain: &Plain) {
        let (depot, gaps) = (&plain.stops[plain.depot as usize], self.len + 1);
        self.leave.resize(self.len + LANES, 0.0);
        self.latest.resize(self.len + LANES, 0.0);
        self.leave[gaps..].fill(f64::INFINITY);
        self.latest[gaps..].fill(f64::MAX);
        // Each pass waits for its own last result, so the two take no longer together than alone.
        let (mut leave, mut latest, mut lateness) = (depot.opens, depot.closes, 0.0);
        for (forth, back) in (0..gaps).zip((0..gaps).rev()) {
            (self.leave[forth], self.latest[back]) = (leave, latest);
            let next = &plain.stops[self.nodes[forth + 1] as usize];
            let arrival = leave + self.drive(plain, forth);
            lateness += positive(arrival - next.closes);
            leave = next.leave(arrival);
            let previous = &plain.stops[self.nodes[back] as usize];
            latest = previous.latest(latest - self.drive(plain, back));
        }
        self.breach.time = lateness;
        if self.is_late() {
            self.overdue.clear();
            for gap in 0..gaps {
                let arrival = self.leave[gap] + self.drive(plain, gap);
                self.overdue.push(positive(arrival - self.latest[gap]));
            }
            self.overdue.extend_from_slice(&[0.0; LANES - 1]);
        }
    }

    /// Whether the task that has just split `gap` makes nobody late.
    #[inline]
    fn is_in_time(&self, plain: &Plain, gap: usize) -> bool {
        let stop = &plain.stops[self.nodes[gap + 1] as usize];
        let arrival = self.leave[gap] + self.drive(plain, gap);
        arrival <= stop.closes
            && stop.leave(arrival) + self.drive(plain, gap + 1) <= self.latest[gap]
    }

    /// Passes along the delay from the task that has just split `gap`, only as far as it reaches.
    #[inline]
    fn shift_times(&mut self, plain: &Plain, gap: usize) {
        self.leave.insert(gap + 1, f64::NAN);
        self.latest.insert(gap, f64::NAN);
        let mut leave = self.leave[gap];
        for next in gap + 1..self.len + 1 {
            leave =
                plain.stops[self.nodes[next] as usize].leave(leave + self.drive(plain, next - 1));
            if std::mem::replace(&mut self.leave[next], leave) == leave {
                break;
            }
        }
        let mut latest = self.latest[gap + 1];
        for next in (1..gap + 2).rev() {
            latest =
                plain.stops[self.nodes[next] as usize].latest(latest - self.drive(plain, next));
            if std::mem::replace(&mut self.latest[next - 1], latest) == latest {
                break;
            }
        }
    }

    #[inline]
    fn drive(&self, plain: &Plain, gap: usize) -> f64 {
        plain.geography.roads.time(self.nodes[gap], self.nodes[gap + 1], self.length[gap])
    }
}

/// As the processor's own maximum of the value and 0, which has no case for NaN.
#[inline]
pub fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}
