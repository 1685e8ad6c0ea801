//! What a stop adds to a route: its goods, the room that they take, and its part of each sum.

use crate::routing::segment::larger;
use crate::routing::{Instance, Role, Stop, Sum, Sums};

/// What one stop does to the load, in one dimension.
#[derive(Clone, Copy, Default)]
pub struct Goods {
    pub delivered: f64,
    pub collected: f64,
    /// Taken on for another stop, or if negative, brought from one.
    pub passed_on: f64,
}

/// Where a new stop would have a new reload.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reload {
    Nowhere,
    Before,
    After,
}

/// What a new stop needs room for. The scan knows of that in the first dimension.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    Delivery,
    Collection,
    Pair,
    AfterReload,
    BeforeReload,
}

impl Goods {
    pub fn at(instance: &Instance, index: usize, dimension: usize) -> Self {
        let (stop, none) = (&instance.stops[index], Goods::default());
        let (delivered, taken) = (stop.demand[dimension], stop.pickup[dimension]);
        match stop.role {
            Role::Single => Goods { delivered, collected: taken, ..none },
            Role::Pickup { .. } => Goods { passed_on: taken, ..none },
            Role::Dropoff { pickup } => {
                Goods { passed_on: -instance.stops[pickup].pickup[dimension], ..none }
            }
            Role::Reload => none,
        }
    }

    /// The most that is on board for this stop at one time.
    pub fn largest(self) -> f64 {
        self.delivered.max(self.collected).max(self.passed_on)
    }

    pub fn handled(self) -> f64 {
        self.delivered + self.collected + larger(self.passed_on, 0.0)
    }
}

impl Room {
    pub fn for_single(goods: Goods) -> Self {
        if goods.collected > goods.delivered { Room::Collection } else { Room::Delivery }
    }

    pub fn need(self, goods: Goods) -> f64 {
        match self {
            Room::Collection => goods.collected,
            Room::Pair => goods.passed_on,
            _ => goods.delivered,
        }
    }

    /// Whether it comes with a new reload, which must not leave its trip overloaded.
    pub fn cuts(self) -> bool {
        matches!(self, Room::AfterReload | Room::BeforeReload)
    }
}

/// What a stop adds to each sum, whichever vehicle makes it. `Kind::counting` adds the rest.
pub fn amounts_at(stop: &Stop, goods: Goods) -> Sums {
    let is_reload = stop.role == Role::Reload;
    Sums::of(|sum| match sum {
        Sum::Distance | Sum::Driving | Sum::Service | Sum::Reloading | Sum::Fees => 0.0,
        Sum::Stops => f64::from(!is_reload && !stop.is_unloading),
        Sum::Reloads => f64::from(is_reload),
        Sum::Load => f64::from(!stop.is_leftover) * goods.handled(),
    })
}
