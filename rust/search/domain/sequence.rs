//! The ability of problems in which the order of the visits matters. Local moves rely on it.

use super::{Nothing, Resource, Visit};

/// The first `head_len` visits of `head`, then `middle`, then `tail` from `tail_start` on.
pub struct Splice<'a, R> {
    pub head: &'a R,
    pub head_len: usize,
    pub middle: &'a [Visit],
    pub tail: &'a R,
    pub tail_start: usize,
}

impl<R: Resource> Splice<'_, R> {
    pub fn visits(&self) -> impl Iterator<Item = Visit> {
        let head = &self.head.visits()[..self.head_len];
        head.iter().chain(self.middle).chain(&self.tail.visits()[self.tail_start..]).copied()
    }
}

pub trait Sequence<R> {
    fn exists(&self) -> bool {
        true
    }

    /// Returns what it costs, roughly, to have `to` follow `from`; `Visits::end` stands for either
    /// end of a resource. Local moves are tried only where they shorten the links.
    fn link(&self, from: Visit, to: Visit) -> f64;

    /// Returns whether a resource costs just the sum of its links.
    fn links_are_costs(&self) -> bool {
        false
    }

    /// Returns the first and the last time at which a visit may start.
    fn window(&self, _visit: Visit) -> Option<(f64, f64)> {
        None
    }

    /// Returns false only if `second` can never come after `first` in one resource.
    fn may_follow(&self, _first: Visit, _second: Visit) -> bool {
        true
    }

    /// Returns a quick guess, on the low side, at what the head's resource would pay for holding
    /// the splice, besides its links. It is `None` if `Domain::fill` is not worth asking, or if
    /// there is a penalty and it reaches `most`.
    fn least_penalty(&self, _splice: &Splice<R>, _most: f64) -> Option<f64> {
        Some(0.0)
    }
}

impl<R> Sequence<R> for Nothing {
    fn exists(&self) -> bool {
        false
    }

    fn link(&self, _from: Visit, _to: Visit) -> f64 {
        0.0
    }
}
