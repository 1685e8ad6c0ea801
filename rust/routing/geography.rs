//! Knows where and when the customers are, and guides the search by that in both routing domains.

use std::sync::OnceLock;

use super::addresses::Addresses;
use super::neighbours::Neighbours;
use super::roads::{Lengths, Roads};
use super::segment::Segment;
use super::shortcuts::shortcuts;
use super::{OwnFeatures, typical};
use crate::search::{Guide, Task, Traits, Violation, Visit};

/// With only one address, a near link is this part of the way there.
const LONE_LINK: f64 = 0.01;
/// One end of a pair is a hub if its crowd is more than so many times that of the other.
const HUB: usize = 2;
/// What a unit of waiting or lateness counts for against one of driving, at each level above 0.
const TIME_WEIGHTS: [f64; 4] = [0.03, 0.1, 0.3, 1.0];

pub struct Geography {
    /// The tasks are its first nodes, and their second visits the next.
    pub roads: Roads,
    pub traits: Vec<Traits>,
    pub own_features: OwnFeatures,
    /// The window and the service of each visit.
    pub timings: Vec<Segment>,
    /// The second visit of each task. This is empty if no task has two.
    seconds: Vec<Option<Visit>>,
    /// The crowd of each visit, as `Addresses::crowds` gives it.
    crowds: Vec<Option<u32>>,
    /// Whether each visit is at a hub. This is empty if none is.
    hubs: Vec<bool>,
    neighbours: Neighbours,
    /// The neighbours ranked with each of the `TIME_WEIGHTS`, made on first use.
    by_time: [OnceLock<Neighbours>; TIME_WEIGHTS.len()],
    mean_link: f64,
    near_link: f64,
    /// Which tasks have a shortcut by time, and which by length, found on first use.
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
        let timings: Vec<Segment> = tasks.iter().map(|task| task.2).collect();
        let (nearest, mean_length) =
            (Neighbours::new(&roads, tasks.len()), roads.mean_length(tasks.len()));
        let addresses = Addresses::new(&roads, &nearest, &timings, mean_length);
        let crowds = addresses.crowds();
        let neighbours = if crowds.is_empty() { nearest } else { addresses.neighbours(&roads) };
        let lone = || LONE_LINK * typical::mean(tasks.iter().map(|task| task.1));
        let near_length =
            Some(addresses.near_length(&roads, &neighbours)).filter(|&length| length > 0.0);
        Self {
            traits: tasks.iter().map(traits).collect(),
            mean_link: mean_length * rate,
            near_link: near_length.unwrap_or_else(lone) * rate,
            timings,
            crowds,
            own_features: OwnFeatures::default(),
            seconds: vec![],
            hubs: vec![],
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
        if !self.crowds.is_empty() {
            let mut sizes = vec![0; self.crowds.len()];
            self.crowds.iter().flatten().for_each(|&crowd| sizes[crowd as usize] += 1);
            let size =
                |visit: Visit| self.crowds[visit as usize].map_or(0, |crowd| sizes[crowd as usize]);
            self.hubs = vec![false; self.crowds.len()];
            for (first, second) in
                (0..).zip(&seconds).filter_map(|(first, second)| Some((first, (*second)?)))
            {
                self.hubs[first as usize] = size(first) > HUB * size(second);
                self.hubs[second as usize] = size(second) > HUB * size(first);
            }
        }
        if !self.hubs.contains(&true) {
            self.hubs.clear();
        }
        self.seconds = seconds;
        let candidates = |task: Task| {
            let near = self.visits(task).flat_map(|visit| self.neighbours.of(visit));
            let mut near: Vec<Task> = near.map(|&visit| owners[visit as usize]).collect();
            near.sort_unstable();
            near.dedup();
            near.retain(|&other| other != task);
            let length = |from, to| self.roads.length(from, to);
            near.sort_by_cached_key(|&other| self.apart(task, other, length).to_bits());
            near.truncate(Neighbours::most(&self.roads));
            near
        };
        self.neighbours = Neighbours::from_lists((0..self.seconds.len() as Task).map(candidates));
    }

    /// Lists the visits that tell where a task is. An end at a hub does not, since so many pairs
    /// share it.
    fn visits(&self, task: Task) -> impl Iterator<Item = Visit> {
        let second = self.seconds.get(task as usize).copied().flatten();
        [task].into_iter().chain(second).filter(|&visit| !self.is_hub(visit))
    }

    /// Returns the part of the visits that are in crowds.
    pub fn shared(&self) -> f64 {
        self.crowds.iter().flatten().count() as f64 / self.timings.len().max(1) as f64
    }

    /// Returns how far apart two tasks are, going by their nearest visits in either direction.
    fn apart(&self, one: Task, other: Task, arc: impl Fn(Visit, Visit) -> f64) -> f64 {
        let arcs = self.visits(one).flat_map(|a| self.visits(other).map(move |b| (a, b)));
        arcs.map(|(a, b)| arc(a, b).min(arc(b, a))).fold(f64::INFINITY, f64::min)
    }

    /// Returns the rates of `Relaxation::usual_rates`, where a unit of length costs 1.
    pub fn usual_rates(&self) -> Violation {
        let count = self.traits.len();
        let mean_size = self.traits.iter().map(|task| task.size).sum::<f64>() / count as f64;
        let pace = near_pace(&self.roads, &self.neighbours, count);
        let usable = |rate: f64| if rate.is_normal() { rate } else { f64::INFINITY };
        Violation { load: usable(self.near_link / mean_size), time: usable(1.0 / pace) }
    }

    /// Returns whether a way through other tasks takes less time than the road between `task` and a
    /// depot, or, if `length_counts`, is shorter.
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

    /// Returns false if `first` cannot be served before the window of `second` closes.
    #[inline]
    pub fn may_follow(&self, first: Visit, second: Visit) -> bool {
        let (first, second) = (&self.timings[first as usize], &self.timings[second as usize]);
        first.ready <= second.latest
    }

    pub fn window(&self, task: Task) -> (f64, f64) {
        let stop = self.timings[task as usize];
        (stop.opens(), stop.latest)
    }

    /// Returns the drive, and the least waiting or lateness that it leads to (after Vidal et al.,
    /// 2013).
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

    #[inline]
    fn crowd(&self, visit: Visit) -> Option<u32> {
        self.crowds.get(visit as usize).copied().flatten()
    }

    fn is_hub(&self, visit: Visit) -> bool {
        self.hubs.get(visit as usize) == Some(&true)
    }

    fn has_hubs(&self) -> bool {
        !self.hubs.is_empty()
    }

    fn mean_link(&self) -> f64 {
        self.mean_link
    }

    fn near_link(&self) -> Option<f64> {
        [self.near_link, self.mean_link].into_iter().find(|&link| link > 0.0)
    }
}

/// Returns the time for a unit of length, between neighbours.
fn near_pace(roads: &Roads, neighbours: &Neighbours, count: usize) -> f64 {
    let arcs = (0..count as Task).filter_map(|task| {
        let other = *neighbours.of(task).last()?;
        let length = roads.length(task, other);
        Some((length, roads.time(task, other, length))).filter(|arc| (arc.0 + arc.1).is_finite())
    });
    let (length, time) = arcs.fold((0.0, 0.0), |sums, arc| (sums.0 + arc.0, sums.1 + arc.1));
    time / length
}
