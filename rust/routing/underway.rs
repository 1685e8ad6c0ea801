//! A day under way, as a problem that the search can take although it knows of no past.
//!
//! The stops that a vehicle has made stay on its route, since their goods still count. But they move
//! to where the vehicle now is, and take no time but the moment at which each was left. So no past
//! is too slow or too quick for the roads.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::check::check_route;
use super::subset::renumbered;
use super::{Handling, Instance, Past, Rides, Role, Route, Stop, Sum, Vehicle, Window};

/// Returns what is left of the day, or `None` if no vehicle has a past. The stops keep their
/// numbers, and some locked ones are added.
pub fn remaining(instance: &Instance) -> Option<Instance> {
    instance.vehicles.iter().any(|vehicle| vehicle.past.is_some()).then_some(())?;
    let mut rest = Rest { whole: instance, stops: instance.stops.clone(), added: vec![] };
    let vehicle = |(index, vehicle): (usize, &Vehicle)| match &vehicle.past {
        Some(past) => rest.vehicle(index, past),
        None => vehicle.clone(),
    };
    let mut vehicles: Vec<Vehicle> = instance.vehicles.iter().enumerate().map(vehicle).collect();
    forget_own_times(instance, &mut vehicles);
    let (Rest { stops, added, .. }, known) = (rest, instance.stops.len());
    let original = move |stop: usize| stop.checked_sub(known).map_or(Some(stop), |at| added[at]);
    Some(Instance {
        map: instance.map.clone(),
        profiles: instance.profiles.clone(),
        traffic: instance.traffic.clone(),
        sites: instance.sites.clone(),
        own_features: instance.own_features.clone(),
        rule: renumbered(&instance.rule, |vehicle| vehicle, original),
        stops,
        vehicles,
        ..*instance
    })
}

/// The reload by which a vehicle that is heading home goes out again, unless that is locked.
pub fn turning_point(instance: &Instance, vehicle: &Vehicle) -> Option<usize> {
    vehicle.past.as_ref().filter(|past| past.calls.len() == vehicle.locked.len())?;
    let home = vehicle.homeward()?;
    instance.stops.iter().rposition(|stop| (stop.role, stop.place) == (Role::Reload, home))
}

struct Rest<'a> {
    whole: &'a Instance,
    stops: Vec<Stop>,
    /// The whole's stop that each new one stands for.
    added: Vec<Option<usize>>,
}

impl Rest<'_> {
    fn vehicle(&mut self, index: usize, past: &Past) -> Vehicle {
        let (whole, mut vehicle) = (self.whole, self.whole.vehicles[index].clone());
        let (done, promised) = whole.vehicles[index].locked.split_at(past.calls.len());
        if past.is_broken || past.resumes > vehicle.shift.closes {
            vehicle.count = 0;
        }
        let (home, turn) = (vehicle.homeward(), turning_point(whole, &vehicle));
        let last = &whole.stops[done[done.len() - 1]];
        let place = home.unwrap_or(last.place);
        let is_unloading = home.is_none() && last.is_unloading;

        let driven = check_route(whole, &Route { vehicle: index, stops: done.to_vec() });
        let legs = done.len() + usize::from(home.is_some());
        vehicle.limits[Sum::Distance] -= driven.lengths[..legs].iter().sum::<f64>();
        vehicle.limits[Sum::Driving] -= driven.times[..legs].iter().sum::<f64>();
        vehicle.limits[Sum::Stops] += f64::from(!is_unloading);
        (vehicle.start, vehicle.shift.opens, vehicle.leaves_by) =
            (None, past.departure, past.departure);

        vehicle.locked = self.made(done, past, place, home.is_some());
        // Leftovers get off here and on again, so they are on board for the whole trip.
        let leftovers = past.undelivered.iter().zip(&past.collected).map(|(a, b)| a + b);
        let waiting = Stop {
            windows: moment(past.resumes),
            demand: past.undelivered.clone(),
            pickup: leftovers.collect(),
            is_leftover: true,
            is_unloading,
            ..Stop::new(place, 0.0)
        };
        vehicle.locked.push(self.add(waiting, None));
        vehicle.locked.extend(turn.iter().chain(promised));
        // What is left of it says how long the route took, if nothing follows.
        vehicle.past.take_if(|_| !promised.is_empty());
        vehicle
    }

    /// Moves the stops that are done to `place`, and returns them. Only the rides that are still
    /// under way keep their limits.
    fn made(&mut self, done: &[usize], past: &Past, place: usize, is_homeward: bool) -> Vec<usize> {
        let is_reload = |&at: &usize| self.whole.stops[at].role == Role::Reload;
        let last_trip = done.iter().rposition(is_reload).unwrap_or(0);
        let made = |(position, &at): (usize, &usize)| {
            let (mut stop, call) = (self.stops[at].clone(), past.calls[position]);
            let is_riding = match stop.role {
                Role::Pickup { dropoff } => !done[position..].contains(&dropoff),
                _ => position >= last_trip && !is_homeward,
            };
            let onward = if is_riding { stop.rides.onward } else { f64::INFINITY };
            (stop.place, stop.late_cost) = (place, None);
            (stop.rides, stop.handling) = (Rides { onward, ..Rides::ENDLESS }, Handling::default());
            if stop.role == Role::Reload {
                (stop.windows, stop.handling.service) = (moment(call.start), call.end - call.start);
                return self.add(stop, Some(at));
            }
            self.stops[at] = Stop { windows: moment(call.end), ..stop };
            at
        };
        done.iter().enumerate().map(made).collect()
    }

    fn add(&mut self, stop: Stop, original: Option<usize>) -> usize {
        self.added.push(original);
        self.stops.push(stop);
        self.stops.len() - 1
    }
}

fn moment(time: f64) -> Vec<Window> {
    vec![Window { opens: time, closes: time }]
}

/// Drops the vehicles' own times at the stops that have been made. Vehicles that shared a list
/// still do.
fn forget_own_times(instance: &Instance, vehicles: &mut [Vehicle]) {
    let mut is_made = vec![false; instance.stops.len()];
    for vehicle in &instance.vehicles {
        vehicle.locked[..vehicle.done()].iter().for_each(|&stop| is_made[stop] = true);
    }
    let mut lists = FxHashMap::<_, Arc<[_]>>::default();
    for Vehicle { handling, .. } in vehicles {
        let left = || handling.iter().copied().filter(|&(stop, _)| !is_made[stop]).collect();
        *handling = lists.entry(handling.as_ptr()).or_insert_with(left).clone();
    }
}
