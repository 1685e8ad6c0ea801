//! Where and when the customers are: what guides the search in both routing domains.

use std::sync::OnceLock;

use super::OwnFeatures;
use super::neighbours::Neighbours;
use super::roads::{Lengths, Roads};
use super::segment::Segment;
use super::shortcuts::shortcuts;
use crate::search::{Breach, Guide, Task, Traits, Visit};

/// How many neighbours a near link is the mean over.
const NEAR: usize = 5;
/// What a unit of waiting or lateness counts for against one of driving, at each level above 0.
const TIME_WEIGHTS: [f64; 4] = [0.03, 0.1, 0.3, 1.0];

pub struct Geography {
    /// The tasks are its first nodes, and their second visits the next.
    pub roads: Roads,
    pub traits: Vec<Traits>,
    pub own_features: OwnFeatures,
    /// For each of those nodes.
    pub timings: Vec<Segment>,
    /// For each task; empty if none has two visits.
    seconds: Vec<Option<Visit>>,
    neighbours: Neighbours,
    /// Each is ranked on its first use.
    by_time: [OnceLock<Neighbours>; TIME_WEIGHTS.len()],
    mean_link: f64,
    near_link: f64,
    /// Found on first use, by time and by length.
    shortcuts: [OnceLock<Vec<bool>>; 2],
}

impl Geography {
    /// `tasks` has the size, the remoteness and the timing of each. A unit of length costs `rate`.
    pub fn new(roads: Roads, tasks: &[(f64, f64, Segment)], rate: f64) -> Self {
        let traits = |&(size, remoteness, stop): &(f64, f64, Segment)| Traits {
            size,
            remoteness,
            freedom: stop.latest - stop.opens(),
            refusals: 0,
        };
        let neighbours = Neighbours::new(&roads, tasks.len());
        let near_link = near_length(&roads, &neighbours, tasks.len()) * rate;
        Self {
            traits: tasks.iter().map(traits).collect(),
            timings: tasks.iter().map(|task| task.2).collect(),
            mean_link: roads.mean_length(tasks.len()) * rate,
            near_link,
            own_features: OwnFeatures::default(),
            seconds: vec![],
            by_time: Default::default(),
            shortcuts: Default::default(),
            neighbours,
            roads,
        }
    }

    /// Takes some of the tasks to be the second visits of others. `owners` has the task of each.
    pub fn pair(&mut self, owners: &[Task], seconds: Vec<Option<Visit>>) {
        for (task, second) in seconds.iter().enumerate() {
            let Some(second) = second.map(|visit| self.traits[visit as usize]) else { continue };
            let first = &mut self.traits[task];
            first.freedom = first.freedom.min(second.freedom);
            first.remoteness = first.remoteness.midpoint(second.remoteness);
        }
        self.traits.truncate(seconds.len());
        self.seconds = seconds;
        let candidates = |task: Task| {
            let near = self.visits(task).flat_map(|visit| self.neighbours.of(visit));
            let mut near: Vec<Task> = near.map(|&visit| owners[visit as usize]).collect();
            near.sort_unstable();
            near.dedup();
            near.retain(|&other| other != task);
            near
        };
        let candidates = (0..self.seconds.len() as Task).map(candidates).collect();
        let length = |from, to| self.roads.length(from, to);
        self.neighbours = Neighbours::chosen(candidates, |a, b| self.apart(a, b, length));
    }

    fn visits(&self, task: Task) -> impl Iterator<Item = Visit> {
        [task].into_iter().chain(self.seconds.get(task as usize).copied().flatten())
    }

    /// Two tasks are as far apart as their nearest visits, either way.
    fn apart(&self, one: Task, other: Task, arc: impl Fn(Visit, Visit) -> f64) -> f64 {
        let arcs = self.visits(one).flat_map(|a| self.visits(other).map(move |b| (a, b)));
        arcs.map(|(a, b)| arc(a, b).min(arc(b, a))).fold(f64::INFINITY, f64::min)
    }

    /// See `Domain::usual_rates`; for a unit of length that costs 1.
    pub fn usual_rates(&self) -> Breach {
        let count = self.traits.len();
        let mean_size = self.traits.iter().map(|task| task.size).sum::<f64>() / count as f64;
        let pace = near_pace(&self.roads, &self.neighbours, count);
        let usable = |rate: f64| if rate.is_normal() { rate } else { f64::INFINITY };
        Breach { load: usable(self.near_link / mean_size), time: usable(1.0 / pace) }
    }

    /// Whether a way through other tasks takes less time than the road between `task` and a depot,
    /// or, if `length_counts`, is shorter.
    pub fn has_shortcut(&self, task: Task, length_counts: bool) -> bool {
        let Lengths::Table(lengths) = &self.roads.lengths else { return false };
        let length = |from: usize, to: usize| self.roads.length(from as u32, to as u32);
        let time = |from: usize, to: usize| {
            let service = self.timings.get(from).map_or(0.0, |timing| timing.busy);
            let drive = self.roads.time(from as u32, to as u32, length(from, to));
            if length(from, to).is_finite() { service + drive } else { f64::INFINITY }
        };
        let (tasks, nodes, [quicker, shorter]) =
            (self.timings.len(), lengths.size(), &self.shortcuts);
        quicker.get_or_init(|| shortcuts(tasks, nodes, time))[task as usize]
            || length_counts
                && shorter.get_or_init(|| shortcuts(tasks, nodes, length))[task as usize]
    }

    /// False if `first` cannot be served before the window of `second` closes.
    #[inline]
    pub fn may_follow(&self, first: Visit, second: Visit) -> bool {
        let (first, second) = (&self.timings[first as usize], &self.timings[second as usize]);
        first.ready <= second.latest
    }

    pub fn window(&self, task: Task) -> (f64, f64) {
        let stop = self.timings[task as usize];
        (stop.opens(), stop.latest)
    }

    /// The drive, and the least waiting or lateness that it leads to (after Vidal et al., 2013).
    fn proximity(&self, from: Visit, to: Visit, weight: f64) -> f64 {
        let drive = self.roads.time(from, to, self.roads.length(from, to));
        let (from, to) = (self.timings[from as usize], self.timings[to as usize]);
        let wait = to.opens() - (from.latest + from.busy + drive);
        let lateness = from.ready + drive - to.latest;
        drive + weight * wait.max(lateness).max(0.0)
    }
}

impl Guide for Geography {
    #[inline]
    fn neighbours(&self, task: Task) -> &[Task] {
        self.neighbours.of(task)
    }

    #[inline]
    fn related(&self, task: Task, time: u32) -> &[Task] {
        let Some(level) = (time as usize).checked_sub(1) else { return self.neighbours.of(task) };
        let proximity = |from, to| self.proximity(from, to, TIME_WEIGHTS[level]);
        let rank = || self.neighbours.ranked_by(|a, b| self.apart(a, b, proximity));
        self.by_time[level].get_or_init(rank).of(task)
    }

    #[inline]
    fn is_local(&self) -> bool {
        true
    }

    #[inline]
    fn traits(&self, task: Task) -> Traits {
        self.traits[task as usize]
    }

    fn own_feature(&self, task: Task, name: &str) -> f64 {
        self.own_features.get(task as usize, name)
    }

    fn mean_link(&self) -> f64 {
        self.mean_link
    }

    fn near_link(&self) -> Option<f64> {
        [self.near_link, self.mean_link].into_iter().find(|&link| link > 0.0)
    }
}

/// Several orders at one address are no nearer than one, so arcs of no length do not count.
fn near_length(roads: &Roads, neighbours: &Neighbours, count: usize) -> f64 {
    let around = |task: Task| {
        let lengths = neighbours.of(task).iter().map(move |&other| roads.length(task, other));
        lengths.filter(|&length| 0.0 < length && length.is_finite()).take(NEAR)
    };
    let lengths = (0..count as Task).flat_map(around);
    let (sum, arcs) = lengths.fold((0.0, 0.0), |(sum, arcs), length| (sum + length, arcs + 1.0));
    sum / f64::max(arcs, 1.0)
}

/// The time for a unit of length, between neighbours.
fn near_pace(roads: &Roads, neighbours: &Neighbours, count: usize) -> f64 {
    let arcs = (0..count as Task).filter_map(|task| {
        let other = *neighbours.of(task).last()?;
        let length = roads.length(task, other);
        Some((length, roads.time(task, other, length))).filter(|arc| (arc.0 + arc.1).is_finite())
    });
    let (length, time) = arcs.fold((0.0, 0.0), |sums, arc| (sums.0 + arc.0, sums.1 + arc.1));
    time / length
}
