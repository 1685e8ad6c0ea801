//! What is on board along a route.

use super::{Fault, exceeds};
use crate::routing::{Backhauls, Instance, Role, Route, Stop};

/// At departure and on leaving each stop, in each dimension.
pub fn loads(instance: &Instance, route: &Route) -> Vec<Vec<f64>> {
    let dimensions = instance.vehicles[route.vehicle].capacity.len();
    let stops: Vec<&Stop> = route.stops.iter().map(|&at| &instance.stops[at]).collect();
    let mut loads = vec![vec![0.0; dimensions]; stops.len() + 1];
    for dimension in 0..dimensions {
        let mut to_deliver = 0.0;
        for (position, stop) in stops.iter().enumerate().rev() {
            let is_reload = stop.role == Role::Reload;
            to_deliver = if is_reload { 0.0 } else { to_deliver + stop.demand[dimension] };
            loads[position][dimension] = to_deliver;
        }
        let (mut collected, mut riding) = (0.0, vec![]);
        for ((stop, &index), load) in stops.iter().zip(&route.stops).zip(&mut loads[1..]) {
            match stop.role {
                Role::Single => collected += stop.pickup[dimension],
                Role::Pickup { .. } => riding.push(index),
                Role::Dropoff { pickup } => riding.retain(|&other| other != pickup),
                Role::Reload => collected = 0.0,
            }
            let amounts = riding.iter().map(|&pickup| instance.stops[pickup].pickup[dimension]);
            load[dimension] += amounts.fold(collected, |sum, amount| sum + amount);
        }
    }
    loads
}

pub fn faults(instance: &Instance, route: &Route, loads: &[Vec<f64>]) -> Vec<Fault> {
    let mut faults = vec![];
    for (dimension, &capacity) in instance.vehicles[route.vehicle].capacity.iter().enumerate() {
        let load = loads.iter().map(|load| load[dimension]).fold(0.0, f64::max);
        faults.extend(exceeds(load, capacity).then_some(Fault::Overloaded {
            dimension,
            load,
            capacity,
        }));
    }
    for (position, &stop) in route.stops.iter().enumerate() {
        match instance.stops[stop].role {
            Role::Pickup { dropoff } if !route.stops.contains(&dropoff) => {
                faults.push(Fault::NotDroppedOff { stop });
            }
            Role::Dropoff { pickup } if !route.stops[..position].contains(&pickup) => {
                faults.push(Fault::NotPickedUp { stop });
            }
            _ => {}
        }
    }
    if instance.backhauls != Backhauls::Mixed {
        let trips = route.stops.split(|&stop| instance.stops[stop].role == Role::Reload);
        faults.extend(trips.filter_map(|trip| backhaul_fault(instance, trip)));
    }
    faults
}

fn backhaul_fault(instance: &Instance, trip: &[usize]) -> Option<Fault> {
    let has = |stop: usize, amounts: fn(&Stop) -> &[f64]| {
        let stop = &instance.stops[stop];
        stop.role == Role::Single && amounts(stop).iter().any(|&amount| amount > 0.0)
    };
    let first_pickup = trip.iter().position(|&stop| has(stop, |stop| &stop.pickup))?;
    let stop = trip[first_pickup];
    match trip.iter().rposition(|&stop| has(stop, |stop| &stop.demand)) {
        Some(last_delivery) if last_delivery > first_pickup => Some(Fault::EarlyPickup { stop }),
        None if instance.backhauls == Backhauls::Strict => Some(Fault::OnlyPickups { stop }),
        _ => None,
    }
}

/// All that a route delivers or picks up, in the first dimension.
pub fn handled(instance: &Instance, route: &Route) -> f64 {
    route.stops.iter().map(|&at| instance.stops[at].demand[0] + instance.stops[at].pickup[0]).sum()
}
