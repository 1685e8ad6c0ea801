//! Holds one route. A relaxed one may be overloaded or late.

use super::Plain;
use crate::routing::scan::{Track, copy};
use crate::search::{Resource, Task, Violation, Visit};

/// Pushing into gap `g` of the track gives position `g`.
pub struct Tour {
    pub(super) track: Track,
    /// The demand before each gap. A timed tour keeps none, since its windows refuse most splices
    /// before the load is asked.
    carried: Vec<f64>,
    pub(super) load: f64,
    distance: f64,
    violation: Violation,
    pub(super) rates: Violation,
    penalty: f64,
}

impl Resource for Tour {
    #[inline]
    fn visits(&self) -> &[Visit] {
        self.track.stops()
    }

    #[inline]
    fn cost(&self) -> f64 {
        self.distance + self.penalty
    }

    #[inline]
    fn violation(&self) -> Violation {
        self.violation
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
        self.track.copy(&other.track);
        copy(&mut self.carried, &other.carried);
        (self.load, self.distance) = (other.load, other.distance);
        (self.violation, self.rates, self.penalty) = (other.violation, other.rates, other.penalty);
    }
}

impl Tour {
    /// Makes a tour that must be filled before any other use.
    pub(super) fn blank() -> Self {
        Self {
            track: Track::default(),
            carried: vec![],
            load: 0.0,
            distance: 0.0,
            violation: Violation::NONE,
            rates: Violation::FORBIDDEN,
            penalty: 0.0,
        }
    }

    pub(super) fn relax(&mut self, rates: Violation) {
        (self.rates, self.penalty) = (rates, self.violation.penalty(rates));
    }

    /// Returns what `demand` more would add to the penalty.
    #[inline]
    pub(super) fn penalty_for(&self, plain: &Plain, demand: f64) -> f64 {
        let added = self.load + demand - plain.capacity - self.violation.load;
        if added > 0.0 { added * self.rates.load } else { 0.0 }
    }

    /// Returns the demand of the first `count` tasks.
    #[inline]
    pub(super) fn load_before(&self, plain: &Plain, count: usize) -> f64 {
        if plain.is_timed { plain.demand(&self.visits()[..count]) } else { self.carried[count] }
    }

    #[must_use]
    pub(super) fn fill(&mut self, plain: &Plain, tasks: &[Task]) -> bool {
        self.distance =
            self.track.lay(&plain.geography.roads, plain.depot, [tasks, &[]], plain.depot);
        if plain.is_timed {
            self.load = plain.demand(tasks);
            self.lay_times(plain);
        } else {
            self.lay_loads(plain, tasks);
        }
        self.settle_penalty(plain);
        let is_feasible = self.cost().is_finite();
        if !is_feasible {
            (self.violation, self.penalty) = (Violation::NONE, 0.0);
        }
        is_feasible
    }

    #[inline]
    pub(super) fn push(&mut self, plain: &Plain, task: Task, gap: usize) {
        let demand = plain.stops[task as usize].demand;
        self.distance += self.track.insert(&plain.geography.roads, gap, task);
        self.load += demand;
        if !plain.is_timed {
            self.carried.insert(gap + 1, self.carried[gap]);
            self.carried[gap + 1..].iter_mut().for_each(|carried| *carried += demand);
        } else if self.track.is_late()
            || self.rates.time.is_finite() && !self.is_in_time(plain, gap)
        {
            self.lay_times(plain);
        } else {
            self.shift_times(plain, gap);
        }
        self.settle_penalty(plain);
    }

    #[inline]
    fn settle_penalty(&mut self, plain: &Plain) {
        self.violation.load = (self.load - plain.capacity).max(0.0);
        self.penalty = self.violation.penalty(self.rates);
    }

    #[inline]
    fn lay_loads(&mut self, plain: &Plain, tasks: &[Task]) {
        let mut load = 0.0;
        self.carried.clear();
        self.carried.push(load);
        self.carried.extend(tasks.iter().map(|&task| {
            load += plain.stops[task as usize].demand;
            load
        }));
        self.load = load;
    }

    /// Works out the earliest departure and the latest arrival for each gap.
    fn lay_times(&mut self, plain: &Plain) {
        let (track, depot) = (&mut self.track, plain.segment(plain.depot));
        track.size_times();
        // Each pass waits for its own last result, so the two take no longer together than alone.
        let (mut leave, mut latest, mut lateness) = (depot.ready, depot.latest, 0.0);
        for (forth, back) in (0..track.len() + 1).zip((0..track.len() + 1).rev()) {
            (track.leave[forth], track.latest[back]) = (leave, latest);
            let (next, arrival) =
                (plain.segment(track.after(forth)), leave + plain.drive(track, forth));
            lateness += next.lateness(arrival);
            leave = next.departure(arrival);
            latest = plain.segment(track.before(back)).deadline(latest - plain.drive(track, back));
        }
        self.violation.time = lateness;
        if lateness > 0.0 {
            track.note_lateness(|track, gap| plain.drive(track, gap));
        }
    }

    /// Returns whether the task that has just split `gap` makes nobody late.
    #[inline]
    fn is_in_time(&self, plain: &Plain, gap: usize) -> bool {
        let (track, stop) = (&self.track, plain.segment(self.track.after(gap)));
        let arrival = track.leave[gap] + plain.drive(track, gap);
        arrival <= stop.latest
            && stop.departure(arrival) + plain.drive(track, gap + 1) <= track.latest[gap]
    }

    /// Passes along the delay from the task that has just split `gap`, only as far as it reaches.
    #[inline]
    fn shift_times(&mut self, plain: &Plain, gap: usize) {
        let track = &mut self.track;
        track.leave.insert(gap + 1, f64::NAN);
        track.latest.insert(gap, f64::NAN);
        let mut leave = track.leave[gap];
        for next in gap + 1..track.len() + 1 {
            leave =
                plain.segment(track.before(next)).departure(leave + plain.drive(track, next - 1));
            if std::mem::replace(&mut track.leave[next], leave) == leave {
                break;
            }
        }
        let mut latest = track.latest[gap + 1];
        for next in (1..gap + 2).rev() {
            latest = plain.segment(track.before(next)).deadline(latest - plain.drive(track, next));
            if std::mem::replace(&mut track.latest[next - 1], latest) == latest {
                break;
            }
        }
    }
}
