//! The one way to make a smaller instance from some of an instance's stops and vehicles.
//!
//! Instances, stops and vehicles are taken apart here without `..`. So a new field does not compile
//! until this file says whether it holds an index that must be numbered anew.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Distances, Handling, Instance, Map, Matrix, OwnRule, Role, Route, Stop, Vehicle};

/// A smaller instance, with the way back to the whole.
#[derive(Clone)]
pub struct Subset {
    pub instance: Instance,
    pub stops: Numbering,
    pub vehicles: Vec<usize>,
    pub places: Numbering,
    pub profiles: Numbering,
}

/// Some items of the whole, numbered from 0 in the order in which they were added.
#[derive(Clone, Default)]
pub struct Numbering {
    /// The whole's index of each.
    pub whole: Vec<usize>,
    own: FxHashMap<usize, usize>,
}

impl Numbering {
    /// Returns the number of an item of the whole, which gets the next one if it is new.
    pub fn add(&mut self, item: usize) -> usize {
        *self.own.entry(item).or_insert_with(|| {
            self.whole.push(item);
            self.whole.len() - 1
        })
    }

    /// Returns the numbers of those `items` that have one.
    pub fn own(&self, items: &[usize]) -> Vec<usize> {
        items.iter().filter_map(|item| self.own.get(item).copied()).collect()
    }
}

impl Subset {
    /// Returns a route of the subset in the whole's indices.
    pub fn in_whole(&self, route: &Route) -> Route {
        let stops = route.stops.iter().map(|&stop| self.stops.whole[stop]).collect();
        Route { vehicle: self.vehicles[route.vehicle], stops }
    }

    /// Sites are numbered anew, so that the subset holds no trace of the places that it lacks.
    pub fn set_sites(&mut self, site_of_place: impl Fn(usize) -> usize) {
        let mut firsts = FxHashMap::default();
        let first = |(own, &place)| *firsts.entry(site_of_place(place)).or_insert(own);
        self.instance.sites = self.places.whole.iter().enumerate().map(first).collect();
    }
}

impl Instance {
    /// Returns the instance of just these stops and vehicles, which keep their order. A vehicle may
    /// be named several times. The stops that they depend on are added at the end: the other half
    /// of a pair, and a vehicle's locked stops and reloads.
    pub fn subset(&self, wanted: impl IntoIterator<Item = usize>, fleet: &[usize]) -> Subset {
        let Self {
            map,
            profiles,
            traffic,
            sites,
            stops,
            own_features,
            vehicles,
            backhauls,
            balance,
            rule,
        } = self;
        let mut numbers = Numbers::default();
        let locked = fleet.iter().flat_map(|&at| &vehicles[at].locked);
        let mut reloads = Vec::from_iter(fleet.iter().flat_map(|&at| &vehicles[at].reloads));
        reloads.sort_unstable();
        for stop in wanted.into_iter().chain(locked.chain(reloads).copied()) {
            numbers.stops.add(stop);
        }
        let mut own_stops = Vec::with_capacity(numbers.stops.whole.len());
        while let Some(&at) = numbers.stops.whole.get(own_stops.len()) {
            own_stops.push(numbers.stop(&stops[at]));
        }
        let own_vehicles = fleet.iter().map(|&at| numbers.vehicle(&vehicles[at])).collect();

        let among = |map: &Map| map.among(&numbers.places.whole, &NewPlaces::default());
        let instance = Self {
            map: among(map),
            profiles: numbers.profiles.whole.iter().map(|&at| among(&profiles[at])).collect(),
            traffic: traffic.as_ref().map(|traffic| traffic.among(&numbers.places.whole)),
            sites: vec![],
            stops: own_stops,
            own_features: own_features.among(numbers.stops.whole.iter().copied()),
            vehicles: own_vehicles,
            backhauls: *backhauls,
            balance: *balance,
            rule: rule_among(rule, fleet, &numbers.stops.whole),
        };
        let Numbers { stops, places, profiles, .. } = numbers;
        let mut subset = Subset { instance, stops, vehicles: fleet.to_vec(), places, profiles };
        if !sites.is_empty() {
            subset.set_sites(|place| self.site(place));
        }
        subset
    }

    /// Adds stops from elsewhere, among which each drop-off directly follows its pickup.
    /// `may_serve` gets the index of a vehicle, and the position of a stop among the new ones.
    pub fn append(&mut self, new: Vec<Stop>, may_serve: impl Fn(usize, usize) -> bool) {
        let first = self.stops.len();
        for (index, vehicle) in self.vehicles.iter_mut().enumerate() {
            let added = (0..new.len()).map(|at| may_serve(index, at));
            if vehicle.serves.is_some() || added.clone().any(|may| !may) {
                let known = (0..first).map(|at| vehicle.serves.as_ref().is_none_or(|may| may[at]));
                vehicle.serves = Some(known.chain(added).collect());
            }
        }
        for (at, mut stop) in (first..).zip(new) {
            match &mut stop.role {
                Role::Pickup { dropoff } => *dropoff = at + 1,
                Role::Dropoff { pickup } => *pickup = at - 1,
                Role::Single | Role::Reload => {}
            }
            self.stops.push(stop);
        }
        self.own_features = self.own_features.among(0..self.stops.len());
    }
}

/// What has been numbered so far. Vehicles that share a long list in the whole still do in the
/// subset, so each list is remembered by its address.
#[derive(Default)]
struct Numbers {
    stops: Numbering,
    places: Numbering,
    profiles: Numbering,
    serves: FxHashMap<*const bool, Option<Arc<[bool]>>>,
    handling: FxHashMap<*const (usize, Handling), OwnTimes>,
}

type OwnTimes = Arc<[(usize, Handling)]>;

impl Numbers {
    fn stop(&mut self, stop: &Stop) -> Stop {
        let mut stop = stop.clone();
        #[rustfmt::skip]
        let Stop {
            place, role,
            // Preferences and ties go by a vehicle's label and number, which are not indices.
            preferences: _, tie: _, demand: _, pickup: _, windows: _, loading: _, handling: _,
            prize: _, priority: _, weight: _, late_cost: _, rides: _, is_unloading: _,
            is_leftover: _,
        } = &mut stop;
        *place = self.places.add(*place);
        match role {
            Role::Pickup { dropoff: at } | Role::Dropoff { pickup: at } => {
                *at = self.stops.add(*at)
            }
            Role::Single | Role::Reload => {}
        }
        stop
    }

    /// All stops must have their numbers by now.
    fn vehicle(&mut self, vehicle: &Vehicle) -> Vehicle {
        let mut vehicle = vehicle.clone();
        #[rustfmt::skip]
        let Vehicle {
            start, end, profile, serves, handling, reloads, locked,
            label: _, number: _, count: _, capacity: _, shift: _, leaves_by: _, slowness: _,
            limits: _, prices: _, duration: _, fixed_cost: _, breaks: _, past: _,
        } = &mut vehicle;
        for place in start.iter_mut().chain(end) {
            *place = self.places.add(*place);
        }
        *profile = profile.map(|at| self.profiles.add(at));
        (*reloads, *locked) = (self.stops.own(reloads), self.stops.own(locked));
        let stops = &self.stops.whole;
        if let Some(all) = serves {
            let own = || Some(stops.iter().map(|&at| all[at]).collect::<Arc<[bool]>>());
            let unless_all = || own().filter(|may| may.contains(&false));
            *serves = self.serves.entry(all.as_ptr()).or_insert_with(unless_all).clone();
        }
        let own_time = |(own, at): (usize, &usize)| {
            let found = handling.binary_search_by_key(at, |&(stop, _)| stop).ok()?;
            Some((own, handling[found].1))
        };
        let own_times = || stops.iter().enumerate().filter_map(own_time).collect();
        *handling = self.handling.entry(handling.as_ptr()).or_insert_with(own_times).clone();
        vehicle
    }
}

/// Places that a map lacks, which are numbered after its own.
#[derive(Default)]
pub struct NewPlaces {
    pub points: Vec<[f64; 2]>,
    pub lengths: Border,
    pub times: Border,
}

/// For each new place, the roads to it from all places and from it to all, the new ones included.
pub type Border = Vec<(Vec<f64>, Vec<f64>)>;

impl Map {
    /// Returns the map of just these places, some of which may be `new`.
    pub(super) fn among(&self, places: &[usize], new: &NewPlaces) -> Map {
        let points = |all: &[[f64; 2]]| {
            let point = |&at: &usize| *all.get(at).unwrap_or_else(|| &new.points[at - all.len()]);
            places.iter().map(point).collect()
        };
        let matrix = |&Matrix { size, ref values }: &Matrix, border: &Border| {
            let road = |from: usize, to: usize| match (from < size, to < size) {
                (true, true) => values[from * size + to],
                (true, false) => border[to - size].0[from],
                (false, _) => border[from - size].1[to],
            };
            let mut roads = Vec::with_capacity(places.len() * places.len());
            for &from in places {
                roads.extend(places.iter().map(|&to| road(from, to)));
            }
            Matrix { size: places.len(), values: roads.into() }
        };
        let Self { distances, times, speed, rounding } = self;
        let distances = match distances {
            Distances::Plane(all) => Distances::Plane(points(all)),
            Distances::Globe(all) => Distances::Globe(points(all)),
            Distances::Matrix(all) => Distances::Matrix(matrix(all, &new.lengths)),
        };
        let times = times.as_ref().map(|all| matrix(all, &new.times));
        Map { distances, times, speed: *speed, rounding: *rounding }
    }
}

type SharedRule = Option<Arc<dyn OwnRule>>;

/// Returns a user's rule for an instance that has just these of the vehicles and stops.
pub fn rule_among(rule: &SharedRule, vehicles: &[usize], stops: &[usize]) -> SharedRule {
    rule.as_ref()?;
    let (vehicles, stops) = (vehicles.to_vec(), stops.to_vec());
    renumbered(rule, move |at| vehicles[at], move |at| Some(stops[at]))
}

/// Returns a user's rule for other numbers of the vehicles and stops. The two functions give the
/// numbers that the rule knows, and it is not shown a stop that has none.
pub fn renumbered(
    rule: &SharedRule,
    vehicle: impl Fn(usize) -> usize + Send + Sync + 'static,
    stop: impl Fn(usize) -> Option<usize> + Send + Sync + 'static,
) -> SharedRule {
    let rule = rule.clone()?;
    Some(Arc::new(move |own_vehicle, own_stops: &[usize]| {
        let stops: Vec<usize> = own_stops.iter().filter_map(|&at| stop(at)).collect();
        rule.price(vehicle(own_vehicle), &stops)
    }))
}

impl<F: Fn(usize, &[usize]) -> Option<f64> + Send + Sync> OwnRule for F {
    fn price(&self, vehicle: usize, stops: &[usize]) -> Option<f64> {
        self(vehicle, stops)
    }
}
