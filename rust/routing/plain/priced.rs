//! Plain routing in which some customers are optional.

use super::Plain;
use super::tour::Tour;
use crate::routing::{Instance, Scan, Stop, features};
use crate::search::{Bid, Breach, Domain, Guide, Nothing, Sequence, Task};
use crate::term::Features;

/// A type of its own, so that a search without prizes never asks for one.
pub struct Priced {
    plain: Plain,
    prizes: Vec<Option<f64>>,
}

impl Priced {
    /// `None` unless the instance is plain but for its prizes.
    pub fn new(instance: &Instance, scan: Scan) -> Option<Self> {
        let stops =
            instance.stops.iter().map(|stop| Stop { prize: None, ..stop.clone() }).collect();
        let plain = Plain::new(&Instance { stops, ..instance.clone() }, scan)?;
        let prizes = instance.stops.iter().map(|stop| stop.prize).collect();
        Some(Self { plain: Plain { features: features::of(instance), ..plain }, prizes })
    }
}

impl Domain for Priced {
    type Resource = Tour;
    type Shared = Nothing;

    #[inline]
    fn prize(&self, task: Task) -> Option<f64> {
        self.prizes[task as usize]
    }

    fn part(&self, tasks: &[Task]) -> Option<Self> {
        let prizes = tasks.iter().map(|&task| self.prize(task)).collect();
        Some(Self { plain: self.plain.part(tasks)?, prizes })
    }

    #[inline]
    fn task_count(&self) -> usize {
        self.plain.task_count()
    }

    fn supply(&self) -> Vec<usize> {
        self.plain.supply()
    }

    fn empty(&self, kind: usize) -> Tour {
        self.plain.empty(kind)
    }

    fn probe(&self, tour: &Tour, task: Task, bid: &mut Bid) {
        self.plain.probe(tour, task, bid);
    }

    #[inline]
    fn probe_among(&self, tours: &[Tour], among: &[usize], task: Task, bid: &mut Bid) {
        self.plain.probe_among(tours, among, task, bid);
    }

    #[inline]
    fn push(&self, tour: &mut Tour, task: Task, position: usize) {
        self.plain.push(tour, task, position);
    }

    fn fill(&self, tour: &mut Tour, tasks: &[Task]) -> bool {
        self.plain.fill(tour, tasks)
    }

    fn relax(&self, tour: &mut Tour, rates: Breach) {
        self.plain.relax(tour, rates);
    }

    fn usual_rates(&self) -> Breach {
        self.plain.usual_rates()
    }

    fn may_fit_in_company(&self, task: Task) -> bool {
        self.plain.may_fit_in_company(task)
    }

    fn fewest_resources(&self, tasks: &[Task]) -> usize {
        self.plain.fewest_resources(tasks)
    }

    fn features(&self) -> Features {
        self.plain.features()
    }

    #[inline]
    fn guide(&self) -> &impl Guide {
        self.plain.guide()
    }

    #[inline]
    fn sequence(&self) -> &impl Sequence<Tour> {
        self.plain.sequence()
    }
}
