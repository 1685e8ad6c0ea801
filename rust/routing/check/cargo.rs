//! What is on board along a route.

use super::{Fault, exceeds};
use crate::routing::{Backhauls, Instance, Past, Role, Route, Stop};

/// Returns the load at departure and on leaving each stop, in each dimension.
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
    if let Some(past) = &instance.vehicles[route.vehicle].past {
        add_leftovers(past, &stops, &mut loads);
    }
    loads
}

/// Adds the goods that no stop accounts for to the present trip. Those that were collected count
/// from now on.
fn add_leftovers(past: &Past, stops: &[&Stop], loads: &mut [Vec<f64>]) {
    let (is_reload, done) = (|stop: &&Stop| stop.role == Role::Reload, past.calls.len());
    let Some((made, ahead)) = stops.split_at_checked(done) else { return };
    let first = made.iter().rposition(is_reload).map_or(0, |reload| reload + 1);
    let last = done + ahead.iter().position(is_reload).unwrap_or(ahead.len());
    for (from, amounts) in [(first, &past.undelivered), (done, &past.collected)] {
        for load in &mut loads[from..=last] {
            load.iter_mut().zip(amounts).for_each(|(load, amount)| *load += amount);
        }
    }
}

pub fn faults(instance: &Instance, route: &Route, loads: &[Vec<f64>]) -> Vec<Fault> {
    let mut faults = vec![];
    let trips = || route.stops.split(|&stop| instance.stops[stop].role == Role::Reload);
    let mut later = loads;
    for trip in trips() {
        let (on_trip, rest) = later.split_at(trip.len() + 1);
        for (dimension, &capacity) in instance.vehicles[route.vehicle].capacity.iter().enumerate() {
            let load = on_trip.iter().map(|load| load[dimension]).fold(0.0, f64::max);
            if exceeds(load, capacity) {
                faults.push(Fault::Overloaded { dimension, load, capacity });
            }
        }
        later = rest;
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
        faults.extend(trips().flat_map(|trip| backhaul_faults(instance, trip)));
    }
    faults
}

fn backhaul_faults(instance: &Instance, trip: &[usize]) -> Vec<Fault> {
    let has = |stop: usize, amounts: fn(&Stop) -> &[f64]| {
        let stop = &instance.stops[stop];
        stop.role == Role::Single && amounts(stop).iter().any(|&amount| amount > 0.0)
    };
    let pickups = |stops: &[usize], fault: fn(usize) -> Fault| {
        stops.iter().copied().filter(|&stop| has(stop, |stop| &stop.pickup)).map(fault).collect()
    };
    match trip.iter().rposition(|&stop| has(stop, |stop| &stop.demand)) {
        Some(last_delivery) => pickups(&trip[..last_delivery], |stop| Fault::EarlyPickup { stop }),
        None if instance.backhauls == Backhauls::Strict => {
            pickups(trip, |stop| Fault::OnlyPickups { stop })
        }
        None => vec![],
    }
}
