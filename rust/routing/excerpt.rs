//! Some of an instance's stops, numbered anew for a smaller instance.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Instance, Role, Rule, Stop, Vehicle};

pub struct Excerpt {
    /// The whole's stop for each of its own, and the other way round.
    pub stops: Vec<usize>,
    pub own: FxHashMap<usize, usize>,
}

impl Excerpt {
    /// With both stops of each pair, and all that its vehicles reload at or have locked.
    pub fn new(stops: Vec<usize>) -> Self {
        Self { own: stops.iter().copied().zip(0..).collect(), stops }
    }

    pub fn stops_of(&self, whole: &Instance) -> Vec<Stop> {
        let stop = |&at: &usize| {
            let mut stop = whole.stops[at].clone();
            if let Role::Pickup { dropoff: partner } | Role::Dropoff { pickup: partner } =
                &mut stop.role
            {
                *partner = self.own[partner];
            }
            stop
        };
        self.stops.iter().map(stop).collect()
    }

    pub fn vehicle(&self, vehicle: &Vehicle) -> Vehicle {
        let own_time = |(own, at): (usize, &usize)| {
            let found = vehicle.handling.binary_search_by_key(at, |&(stop, _)| stop).ok()?;
            Some((own, vehicle.handling[found].1))
        };
        let serves = vehicle.serves.as_ref().filter(|may| self.stops.iter().any(|&at| !may[at]));
        Vehicle {
            serves: serves.map(|may| self.stops.iter().map(|&at| may[at]).collect()),
            reloads: vehicle.reloads.iter().map(|at| self.own[at]).collect(),
            locked: vehicle.locked.iter().map(|at| self.own[at]).collect(),
            handling: self.stops.iter().enumerate().filter_map(own_time).collect(),
            ..vehicle.clone()
        }
    }
}

/// A user's rule for other numbers of the vehicles and stops. It does not see a stop that has none.
pub fn renumbered(
    rule: &Option<Arc<dyn Rule>>,
    vehicle: impl Fn(usize) -> usize + Send + Sync + 'static,
    stop: impl Fn(usize) -> Option<usize> + Send + Sync + 'static,
) -> Option<Arc<dyn Rule>> {
    rule.clone().map(|rule| Arc::new(Renumbered { rule, vehicle, stop }) as _)
}

struct Renumbered<V, S> {
    rule: Arc<dyn Rule>,
    vehicle: V,
    stop: S,
}

impl<V, S> Rule for Renumbered<V, S>
where
    V: Fn(usize) -> usize + Send + Sync,
    S: Fn(usize) -> Option<usize> + Send + Sync,
{
    fn price(&self, vehicle: usize, stops: &[usize]) -> Option<f64> {
        let stops: Vec<usize> = stops.iter().filter_map(|&at| (self.stop)(at)).collect();
        self.rule.price((self.vehicle)(vehicle), &stops)
    }
}
