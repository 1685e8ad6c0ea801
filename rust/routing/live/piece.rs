//! One route of a plan, or its spare vehicles, with just the stops and places that they need.

use super::{Live, Order};
use crate::routing::check::check_route;
use crate::routing::excerpt::{Excerpt, renumbered};
use crate::routing::underway::turning_point;
use crate::routing::{Backhauls, Balance, Instance, OwnFeatures, Role, Route, Stop, Vehicle};

pub struct Piece {
    stops: Vec<Stop>,
    vehicles: Vec<Vehicle>,
    backhauls: Backhauls,
    balance: Balance,
    /// In its own numbers, with when each stop starts. It has none if the vehicles are spare.
    route: Route,
    starts: Vec<f64>,
    pub cost: f64,
    /// The whole's number for each of its own.
    whole: Numbers,
}

struct Numbers {
    stops: Vec<usize>,
    vehicles: Vec<usize>,
    places: Vec<usize>,
    maps: Vec<usize>,
}

impl Piece {
    pub fn new(whole: &Instance, vehicles: &[usize], route: &[usize], types: &[usize]) -> Self {
        let fleet = || vehicles.iter().map(|&at| &whole.vehicles[at]);
        let partner = |&at: &usize| match whole.stops[at].role {
            Role::Pickup { dropoff: partner } | Role::Dropoff { pickup: partner } => Some(partner),
            _ => None,
        };
        let mut stops: Vec<usize> = route.iter().filter_map(partner).collect();
        stops.extend(route.iter().chain(fleet().flat_map(|vehicle| &vehicle.reloads)));
        stops.extend(fleet().filter_map(|vehicle| turning_point(whole, vehicle)));
        stops.sort_unstable();
        stops.dedup();
        let (excerpt, mut places, mut maps) = (Excerpt::new(stops), vec![], vec![]);
        let mut stops = excerpt.stops_of(whole);
        stops.iter_mut().for_each(|stop| stop.place = number(&mut places, stop.place));
        let vehicle = |(&index, vehicle): (&usize, &Vehicle)| Vehicle {
            count: 1,
            label: Some(types[index]),
            start: vehicle.start.map(|place| number(&mut places, place)),
            end: vehicle.end.map(|place| number(&mut places, place)),
            profile: number(&mut maps, vehicle.profile.map_or(0, |at| at + 1)).checked_sub(1),
            ..excerpt.vehicle(vehicle)
        };
        let own_vehicles = vehicles.iter().zip(fleet()).map(vehicle).collect();
        let report = (!route.is_empty())
            .then(|| check_route(whole, &Route { vehicle: vehicles[0], stops: route.to_vec() }));
        Self {
            stops,
            vehicles: own_vehicles,
            backhauls: whole.backhauls,
            balance: whole.balance,
            route: Route { vehicle: 0, stops: route.iter().map(|at| excerpt.own[at]).collect() },
            starts: report.iter().flat_map(|it| &it.timetable.visits).map(|at| at.start).collect(),
            cost: report.map_or(0.0, |report| report.cost),
            whole: Numbers { stops: excerpt.stops, vehicles: vehicles.to_vec(), places, maps },
        }
    }

    pub fn route(&self) -> Option<&Route> {
        Some(&self.route).filter(|route| !route.stops.is_empty())
    }

    /// The number that an order's first stop gets.
    pub fn guest(&self) -> usize {
        self.stops.len()
    }

    pub fn with(&self, order: &Order, live: &Live) -> Instance {
        let (mut places, first) = (self.whole.places.clone(), self.guest());
        let guest = |stop: &Stop| Stop {
            place: number(&mut places, stop.place),
            role: match stop.role {
                Role::Pickup { .. } => Role::Pickup { dropoff: first + 1 },
                Role::Dropoff { .. } => Role::Dropoff { pickup: first },
                role => role,
            },
            ..stop.clone()
        };
        let stops = self.stops.iter().cloned().chain(order.stops.iter().map(guest)).collect();
        let site = |at: usize| {
            live.sites.get(at).copied().unwrap_or_else(|| order.sites[at - live.sites.len()])
        };
        let mut sites = vec![];
        let mut maps = self.whole.maps.iter().map(|&at| order.map(at, &live.maps[at], &places));
        Instance {
            map: maps.next().expect("a piece has a vehicle"),
            profiles: maps.collect(),
            traffic: live.traffic.as_ref().map(|traffic| traffic.among(&places)),
            sites: places.iter().map(|&place| number(&mut sites, site(place))).collect(),
            vehicles: self.vehicles.iter().map(|vehicle| self.serving(vehicle, order)).collect(),
            rule: order.rule.as_ref().and_then(|_| {
                let (vehicles, stops) = (self.whole.vehicles.clone(), self.whole_stops(live.stops));
                renumbered(&order.rule, move |at| vehicles[at], move |at| Some(stops[at]))
            }),
            own_features: OwnFeatures::default(),
            backhauls: self.backhauls,
            balance: self.balance,
            stops,
        }
    }

    /// Takes away the option of being late.
    pub fn keep_promises(&self, instance: &mut Instance) {
        for (&at, &start) in self.route.stops.iter().zip(&self.starts) {
            let Stop { late_cost, windows, .. } = &mut instance.stops[at];
            if let Some(last) = late_cost.take().and(windows.last_mut()) {
                last.closes = last.closes.max(start);
            }
        }
    }

    /// For a whole with so many stops.
    pub fn in_the_whole(&self, route: &Route, stops: usize) -> Route {
        let (vehicle, numbers) = (self.whole.vehicles[route.vehicle], self.whole_stops(stops));
        Route { vehicle, stops: route.stops.iter().map(|&at| numbers[at]).collect() }
    }

    fn whole_stops(&self, count: usize) -> Vec<usize> {
        self.whole.stops.iter().copied().chain([count, count + 1]).collect()
    }

    fn serving(&self, vehicle: &Vehicle, order: &Order) -> Vehicle {
        let (may_serve, times) = &order.types[vehicle.label.expect("each has its type")];
        let mut vehicle = vehicle.clone();
        if vehicle.serves.is_some() || !may_serve {
            let known = |at: usize| vehicle.serves.as_ref().is_none_or(|may| may[at]);
            vehicle.serves = Some((0..self.guest()).map(known).chain([*may_serve; 2]).collect());
        }
        if times.iter().zip(&order.stops).any(|(time, stop)| *time != stop.handling) {
            let own = (self.guest()..).zip(times.iter().copied());
            vehicle.handling = vehicle.handling.iter().copied().chain(own).collect();
        }
        vehicle
    }
}

/// Its position among those `known`, which it joins if it is new.
fn number(known: &mut Vec<usize>, item: usize) -> usize {
    known.iter().position(|&other| other == item).unwrap_or_else(|| {
        known.push(item);
        known.len() - 1
    })
}
