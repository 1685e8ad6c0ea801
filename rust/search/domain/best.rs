//! Keeps the cheapest place that is offered for one task.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub resource: usize,
    pub position: usize,
    pub cost: f64,
}

/// Keeps the first of the cheapest offers that cost more than `floor` and less than `bound`.
#[derive(Clone, Debug, PartialEq)]
pub struct BestInsertion {
    floor: f64,
    bound: f64,
    resource: usize,
    found: Option<Place>,
    work: u64,
}

impl BestInsertion {
    pub fn between(floor: f64, bound: f64) -> Self {
        Self { floor, bound, resource: 0, found: None, work: 0 }
    }

    pub fn below(bound: f64) -> Self {
        Self::between(f64::NEG_INFINITY, bound)
    }

    #[inline]
    pub fn floor(&self) -> f64 {
        self.floor
    }

    /// Falls with each offer taken. A domain need not make offers that reach it.
    #[inline]
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Names the resource that the next offers are in.
    #[inline]
    pub fn turn_to(&mut self, resource: usize) {
        self.resource = resource;
    }

    #[inline]
    pub fn offer(&mut self, position: usize, cost: f64) {
        if self.floor < cost && cost < self.bound {
            self.bound = cost;
            self.found = Some(Place { resource: self.resource, position, cost });
        }
    }

    /// Books what a domain did beyond looking at each position once.
    #[inline]
    pub fn charge(&mut self, work: u64) {
        self.work += work;
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub fn found(&self) -> Option<Place> {
        self.found
    }
}
