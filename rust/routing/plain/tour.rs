//! One route, with what it takes to judge any position in constant time (Savelsbergh, 1992).

use super::Plain;
use crate::search::{Resource, Splice, Task};

/// The vector scan reads this many gaps at a time, so the arrays run on past the last gap.
pub const LANES: usize = 4;

/// Gap `g` lies between `nodes[g]` and `nodes[g + 1]`; pushing there gives position `g`.
///
/// Invariant: with `len` tasks, `nodes` has `len + 1 + LANES` entries, all of them nodes of the
/// `owner`, and the other arrays have `len + LANES`. Gaps past the last are never feasible.
#[derive(Default)]
pub struct Tour {
    /// The domain that filled it. While it is 0, the invariant need not hold.
    owner: u64,
    /// The depot, the tasks, then the depot again.
    pub(super) nodes: Vec<u32>,
    /// The earliest departure from the node before the gap.
    pub(super) leave: Vec<f64>,
    /// The latest arrival at the node after the gap.
    pub(super) latest: Vec<f64>,
    pub(super) length: Vec<f64>,
    pub(super) len: usize,
    pub(super) load: f64,
    distance: f64,
}

impl Resource for Tour {
    #[inline]
    fn tasks(&self) -> &[Task] {
        &self.nodes[1..self.len + 1]
    }

    #[inline]
    fn cost(&self) -> f64 {
        self.distance
    }
}

impl Clone for Tour {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Keeps the arrays' memory, so that the trail does not allocate.
    fn clone_from(&mut self, other: &Self) {
        self.owner = other.owner;
        self.nodes.clone_from(&other.nodes);
        self.leave.clone_from(&other.leave);
        self.latest.clone_from(&other.latest);
        self.length.clone_from(&other.length);
        (self.len, self.load, self.distance) = (other.len, other.load, other.distance);
    }
}

impl Tour {
    /// Panics unless the tour is whole and is `plain`'s.
    #[inline]
    pub(super) fn assert_of(&self, plain: &Plain) {
        assert!(self.owner == plain.id, "the tour belongs to another instance");
    }

    #[must_use]
    pub(super) fn fill(&mut self, plain: &Plain, tasks: &[Task]) -> bool {
        self.owner = 0;
        let (depot, len) = (&plain.stops[plain.depot as usize], tasks.len());
        self.nodes.clear();
        self.nodes.push(plain.depot);
        self.nodes.extend_from_slice(tasks);
        self.nodes.extend_from_slice(&[plain.depot; LANES]);
        for array in [&mut self.leave, &mut self.latest, &mut self.length] {
            array.resize(len + LANES, 0.0);
        }
        self.leave[len + 1..].fill(f64::INFINITY);
        self.latest[len + 1..].fill(f64::MAX);

        let (mut leave, mut load, mut distance, mut on_time) = (depot.opens, 0.0, 0.0, true);
        for (gap, pair) in self.nodes[..len + 2].windows(2).enumerate() {
            let (length, stop) =
                (plain.geography.roads.length(pair[0], pair[1]), &plain.stops[pair[1] as usize]);
            (self.leave[gap], self.length[gap]) = (leave, length);
            let arrival = leave + plain.geography.roads.time(pair[0], pair[1], length);
            on_time &= arrival <= stop.closes;
            (leave, load, distance) = (stop.leave(arrival), load + stop.demand, distance + length);
        }
        let mut latest = depot.closes;
        for gap in (0..len + 1).rev() {
            self.latest[gap] = latest;
            latest = plain.stops[self.nodes[gap] as usize].latest(latest - self.drive(plain, gap));
        }
        (self.len, self.load, self.distance) = (len, load, distance);
        self.owner = plain.id;
        on_time && load <= plain.capacity && distance.is_finite()
    }

    /// Splits a gap in two, and passes the change along only as far as it reaches.
    #[inline]
    pub(super) fn push(&mut self, plain: &Plain, task: Task, gap: usize) {
        self.assert_of(plain);
        assert!(gap <= self.len && task < plain.depot, "no such gap or task");
        let there = plain.geography.roads.length(self.nodes[gap], task);
        let onward = plain.geography.roads.length(task, self.nodes[gap + 1]);
        self.distance += there + onward - std::mem::replace(&mut self.length[gap], there);
        self.load += plain.stops[task as usize].demand;
        self.len += 1;
        self.nodes.insert(gap + 1, task);
        self.length.insert(gap + 1, onward);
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

pub(super) fn may_hold(plain: &Plain, splice: &Splice<Tour>) -> bool {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let drive =
        |from, to| plain.geography.roads.time(from, to, plain.geography.roads.length(from, to));
    let demand =
        |tasks: &[Task]| tasks.iter().map(|&t| plain.stops[t as usize].demand).sum::<f64>();
    let (mut node, mut leave) = (head.nodes[head_len], head.leave[head_len]);
    for &task in middle {
        let (stop, arrival) = (&plain.stops[task as usize], leave + drive(node, task));
        if arrival > stop.closes {
            return false;
        }
        (node, leave) = (task, stop.leave(arrival));
    }
    let load = || match std::ptr::eq(head, tail) {
        true if head_len <= tail_start => {
            head.load - demand(&head.tasks()[head_len..tail_start]) + demand(middle)
        }
        _ => {
            demand(&head.tasks()[..head_len]) + demand(middle) + demand(&tail.tasks()[tail_start..])
        }
    };
    leave + drive(node, tail.nodes[tail_start + 1]) <= tail.latest[tail_start]
        && load() <= plain.capacity
}
