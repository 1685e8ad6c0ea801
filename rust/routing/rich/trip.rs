//! One route of one vehicle, with the stretches before and after each position.

use std::ops::Range;

use super::clock::Clock;
use super::schedule::best_timing;
use super::{Kind, Rich, Stop};
use crate::search::{Bid, Resource, Splice, Task};

#[derive(Default)]
pub struct Trip {
    kind: usize,
    /// The locked customers, then the tasks.
    customers: Vec<u32>,
    locked: usize,
    /// One before each customer, and one after the last.
    gaps: Vec<Gap>,
    load: Vec<f64>,
    distance: f64,
    cost: f64,
}

#[derive(Clone, Copy)]
struct Gap {
    from: u32,
    to: Option<u32>,
    length: f64,
    time: f64,
    /// From the depot until leaving `from`, and from reaching `to` until the end.
    before: Clock,
    after: Clock,
}

impl Resource for Trip {
    #[inline]
    fn tasks(&self) -> &[Task] {
        &self.customers[self.locked..]
    }

    #[inline]
    fn cost(&self) -> f64 {
        self.cost
    }

    fn in_use(&self) -> bool {
        !self.customers.is_empty()
    }
}

impl Clone for Trip {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Keeps the arrays' memory, so that the trail does not allocate.
    fn clone_from(&mut self, other: &Self) {
        self.customers.clone_from(&other.customers);
        self.gaps.clone_from(&other.gaps);
        self.load.clone_from(&other.load);
        (self.kind, self.locked) = (other.kind, other.locked);
        (self.distance, self.cost) = (other.distance, other.cost);
    }
}

impl Trip {
    pub(super) fn new(rich: &Rich, kind: usize) -> Self {
        let customers = rich.kinds[kind].locked.clone();
        let mut trip = Self { kind, locked: customers.len(), customers, ..Self::default() };
        // Python has checked the locked stops.
        let _feasible = trip.refresh(rich);
        trip
    }

    /// Unless `in_full`, the offers go by merged windows and no breaks.
    #[inline]
    pub(super) fn probe(&self, rich: &Rich, task: Task, bid: &mut Bid, in_full: bool) {
        let (kind, stop) = (&rich.kinds[self.kind], &rich.stops[task as usize]);
        let mut loads = self.load.iter().zip(&stop.customer.demand).zip(&kind.vehicle.capacity);
        if loads.any(|((load, demand), most)| load + demand > *most) || !kind.may_serve(stop) {
            return;
        }
        let (visit, arcs) = (stop.clock(), rich.geography.roads.arcs(task));
        // What the route would add with no detour at all, leaving time aside.
        let least_added = kind.cost(self.distance, 0.0) - self.cost;
        for (position, gap) in self.gaps[self.locked..].iter().enumerate() {
            let (there, onward) = arcs.via(gap.from, gap.to.unwrap_or(task));
            let detour = there + onward - gap.length;
            // One branch, which is seldom taken, costs less than three that cannot be predicted.
            let is_promising = (least_added + kind.vehicle.distance_cost * detour < bid.bound())
                & (gap.before.ready <= visit.latest)
                & (visit.ready <= gap.after.latest);
            if !is_promising {
                continue;
            }
            let there = rich.geography.roads.time(gap.from, task, there);
            let onward = rich.geography.roads.time(task, gap.to.unwrap_or(task), onward);
            let whole = gap.before.spend(there).then(visit);
            let whole = whole.and_then(|clock| clock.spend(onward).then(gap.after));
            let cost = whole
                .and_then(|all| kind.cost_within_limits(self.distance + detour, all.duration()));
            let Some(mut added) = cost.map(|cost| cost - self.cost) else { continue };
            if in_full && added < bid.bound() {
                added = self.added_by(rich, task, position, bid.bound()).unwrap_or(f64::INFINITY);
            }
            bid.offer(position, added);
        }
    }

    pub(super) fn push(&mut self, rich: &Rich, task: Task, position: usize) {
        self.customers.insert(self.locked + position, task);
        let _as_probed = self.refresh(rich);
    }

    #[must_use]
    pub(super) fn fill(&mut self, rich: &Rich, tasks: &[Task]) -> bool {
        self.customers.truncate(self.locked);
        self.customers.extend_from_slice(tasks);
        let kind = &rich.kinds[self.kind];
        tasks.iter().all(|&task| kind.may_serve(&rich.stops[task as usize])) && self.refresh(rich)
    }

    /// Works everything out from the customers, and says whether the route is feasible.
    #[must_use]
    fn refresh(&mut self, rich: &Rich) -> bool {
        let kind = &rich.kinds[self.kind];
        let duration = self.lay_gaps(rich, kind);
        self.distance = self.gaps.iter().map(|gap| gap.length).sum();
        self.load.clear();
        self.load.extend((0..kind.vehicle.capacity.len()).map(|dimension| {
            let demand = |&node: &u32| rich.stops[node as usize].customer.demand[dimension];
            self.customers.iter().map(demand).sum::<f64>()
        }));
        let fits = self.load.iter().zip(&kind.vehicle.capacity).all(|(load, most)| load <= most);
        let cost = match duration.filter(|_| fits) {
            _ if self.customers.is_empty() => Some(0.0),
            Some(duration) if rich.is_simple => kind.cost_within_limits(self.distance, duration),
            Some(_) => {
                let home = self.gaps[self.customers.len()].time;
                let legs = self.legs(0..self.customers.len());
                full_price(rich, self.kind, (legs, home), self.distance, f64::INFINITY)
            }
            None => None,
        };
        self.cost = cost.unwrap_or(self.cost);
        cost.is_some()
    }

    /// The route's least duration going by merged windows, unless even those are missed.
    fn lay_gaps(&mut self, rich: &Rich, kind: &Kind) -> Option<f64> {
        let shift = kind.vehicle.shift;
        let mut before = Some(Clock::stop(shift.opens, shift.closes, 0.0));
        let mut after = Clock::stop(f64::MIN, shift.closes, 0.0);
        let mut from = kind.start;
        self.gaps.clear();
        for &node in &self.customers {
            let (length, time) = rich.leg(from, Some(node));
            self.gaps.push(Gap { from, to: Some(node), length, time, before: before?, after });
            (from, before) = (node, before?.spend(time).then(rich.stops[node as usize].clock()));
        }
        // An unused vehicle does not drive from its start to its end.
        let (length, time) = rich.leg(from, kind.end.filter(|_| !self.customers.is_empty()));
        self.gaps.push(Gap { from, to: kind.end, length, time, before: before?, after });
        let whole = before?.spend(time).then(after)?;
        for (index, &node) in self.customers.iter().enumerate().rev() {
            after =
                rich.stops[node as usize].clock().spend(self.gaps[index + 1].time).then(after)?;
            self.gaps[index].after = after;
        }
        Some(whole.duration())
    }

    /// What `task` would add at `position` by all rules, if that can be less than `bound`.
    #[inline(never)]
    pub(super) fn added_by(
        &self,
        rich: &Rich,
        task: Task,
        position: usize,
        bound: f64,
    ) -> Option<f64> {
        let (at, last) = (self.locked + position, self.customers.len());
        let gap = &self.gaps[at];
        let (there, onward) = (rich.leg(gap.from, Some(task)), rich.leg(task, gap.to));
        let next = self.customers.get(at).map(|&next| (next, onward.1));
        let legs = self.legs(0..at).chain([(task, there.1)]).chain(next);
        let legs = legs.chain(self.legs(last.min(at + 1)..last));
        let home = if at == last { onward.1 } else { self.gaps[last].time };
        let distance = self.distance + (there.0 + onward.0 - gap.length);
        Some(full_price(rich, self.kind, (legs, home), distance, self.cost + bound)? - self.cost)
    }

    /// Some of the customers, each with the drive to it.
    #[inline]
    fn legs(&self, span: Range<usize>) -> impl Iterator<Item = (u32, f64)> + Clone {
        self.customers[span.clone()].iter().zip(&self.gaps[span]).map(|(&to, gap)| (to, gap.time))
    }
}

/// The cost of a route by all rules. The user's rule is asked last, and only of a route that can
/// stay below `bound`.
#[inline]
fn full_price(
    rich: &Rich,
    kind: usize,
    (legs, home): (impl Iterator<Item = (u32, f64)> + Clone, f64),
    distance: f64,
    bound: f64,
) -> Option<f64> {
    let (late_cost, duration) = best_timing(rich, &rich.kinds[kind], legs.clone(), home)?;
    let cost = rich.kinds[kind].cost_within_limits(distance, duration)? + late_cost;
    let Some(rule) = &rich.rule else { return Some(cost) };
    if cost >= bound {
        return None;
    }
    let customers: Vec<_> = legs.map(|(node, _)| rich.stops[node as usize].index).collect();
    Some(cost + rule.price(kind, &customers)?)
}

/// Tests the timing by merged windows, then the load.
pub(super) fn may_hold(rich: &Rich, splice: &Splice<Trip>) -> bool {
    let kind = &rich.kinds[splice.head.kind];
    let fits = |(dimension, most): (usize, &f64)| {
        let demand = |task: Task| rich.stops[task as usize].customer.demand[dimension];
        splice.tasks().map(demand).sum::<f64>() <= *most
    };
    let in_time = || least_duration(rich, splice).is_some_and(|d| d <= kind.vehicle.max_duration);
    splice.tasks().next().is_none()
        || in_time() && kind.vehicle.capacity.iter().enumerate().all(fits)
}

/// Of as much of the splice as is known: a tail that ends its day elsewhere or at another time
/// tells nothing.
fn least_duration(rich: &Rich, splice: &Splice<Trip>) -> Option<f64> {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let (first, last) = (&head.gaps[head.locked + head_len], &tail.gaps[tail.locked + tail_start]);
    let ending =
        |trip: &Trip| (rich.kinds[trip.kind].end, rich.kinds[trip.kind].vehicle.shift.closes);
    let ends_alike = ending(head) == ending(tail);
    let unknown = tail.tasks().get(tail_start).filter(|_| !ends_alike);
    let (mut node, mut clock) = (first.from, first.before);
    for &task in middle.iter().chain(unknown) {
        clock =
            clock.spend(rich.leg(node, Some(task)).1).then(rich.stops[task as usize].clock())?;
        node = task;
    }
    if ends_alike {
        clock = clock.spend(rich.leg(node, last.to).1).then(last.after)?;
    }
    Some(clock.duration())
}

impl Stop {
    #[inline]
    fn clock(&self) -> Clock {
        Clock::stop(self.opens, self.closes, self.customer.service)
    }
}

impl Kind {
    #[inline]
    pub(super) fn may_serve(&self, stop: &Stop) -> bool {
        self.vehicle.serves.as_ref().is_none_or(|serves| serves[stop.index])
    }

    #[inline]
    fn cost(&self, distance: f64, duration: f64) -> f64 {
        let vehicle = &self.vehicle;
        vehicle.fixed_cost + vehicle.distance_cost * distance + vehicle.time_cost * duration
    }

    #[inline]
    fn cost_within_limits(&self, distance: f64, duration: f64) -> Option<f64> {
        let allowed =
            distance <= self.vehicle.max_distance && duration <= self.vehicle.max_duration;
        allowed.then(|| self.cost(distance, duration))
    }
}
