//! A resource that any domain may use, if it need not keep anything for each of its visits.

use super::{Resource, Violation, Visit};

#[derive(Default)]
pub struct Holder<S = ()> {
    pub kind: usize,
    pub visits: Vec<Visit>,
    pub cost: f64,
    /// The capacity that is left. It is less than 0 if the resource is overloaded.
    pub room: f64,
    /// Whatever else the domain knows of it.
    pub state: S,
}

impl<S: Clone> Clone for Holder<S> {
    fn clone(&self) -> Self {
        Self { visits: self.visits.clone(), state: self.state.clone(), ..*self }
    }

    /// Keeps the list's memory, so that the trail does not allocate.
    fn clone_from(&mut self, other: &Self) {
        self.visits.clone_from(&other.visits);
        self.state.clone_from(&other.state);
        (self.kind, self.cost, self.room) = (other.kind, other.cost, other.room);
    }
}

impl<S: Clone + Send + Sync> Resource for Holder<S> {
    fn visits(&self) -> &[Visit] {
        &self.visits
    }

    fn cost(&self) -> f64 {
        self.cost
    }

    fn violation(&self) -> Violation {
        Violation { load: (-self.room).max(0.0), time: 0.0 }
    }
}
