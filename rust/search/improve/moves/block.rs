//! A block is a task's visit with the rest of its crowd. A move that cut through it would seldom gain,
//! and there are so many such moves that a walk would drown in them.

use std::ops::Range;

use crate::search::improve::recipe::Spot;
use crate::search::state::{Run, seed};
use crate::search::{Domain, Sequence, Visit, Visits};

pub struct Block {
    pub first: Spot,
    pub last: Spot,
}

impl Block {
    #[inline]
    pub fn of<D: Domain>(run: &mut Run<D>, visit: Visit) -> Option<Self> {
        Some(Self::at(run, run.solution.locate(visit)?))
    }

    #[inline]
    pub fn at<D: Domain>(run: &mut Run<D>, (id, at): Spot) -> Self {
        let span = seed::crowd_around(run, id, at);
        Self { first: (id, span.start), last: (id, span.end - 1) }
    }

    #[inline]
    pub fn beyond(&self) -> Spot {
        (self.last.0, self.last.1 + 1)
    }

    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.first.1..self.last.1 + 1
    }

    #[inline]
    pub fn visits<'r, D: Domain>(&self, run: &'r Run<D>) -> &'r [Visit] {
        &run.solution.visits(self.first.0)[self.span()]
    }

    #[inline]
    pub fn ends<D: Domain>(&self, run: &Run<D>) -> (Visit, Visit) {
        let visits = run.solution.visits(self.first.0);
        (visits[self.first.1], visits[self.last.1])
    }

    #[inline]
    pub fn around<D: Domain>(&self, run: &Run<D>) -> (Visit, Visit) {
        run.solution.around(self.first.0, self.first.1, self.last.1 + 1)
    }

    /// Returns what taking it out would save, going by the links to it and from it.
    #[inline]
    pub fn detour<D: Domain>(&self, run: &Run<D>) -> f64 {
        let ((before, after), (first, last)) = (self.around(run), self.ends(run));
        let sequence = run.domain.sequence();
        sequence.link(before, first) + sequence.link(last, after) - sequence.link(before, after)
    }

    /// Returns whether each of its visits is a whole task, and so can go to another resource by
    /// itself.
    #[inline]
    pub fn can_go<D: Domain>(&self, run: &Run<D>) -> bool {
        let is_whole = |&visit: &Visit| {
            run.domain.task_of(visit) == Some(visit) && run.domain.second_visit(visit).is_none()
        };
        self.visits(run).iter().all(is_whole)
    }
}
