//! A plan that is kept ready to price one more order. Each route is a small instance of its own, so
//! a quote takes no longer than reading the plan once.

use std::sync::Arc;

use super::check::check_route;
use super::subset::{NewPlaces, Subset, rule_among};
use super::underway::turning_point;
use super::{Handling, Instance, OwnRule, Prepared, Route, Stop};

pub struct Live {
    /// The instance without its stops and vehicles, with the site of every place.
    roads: Instance,
    stops: usize,
    /// The type of each vehicle.
    types: Vec<usize>,
    /// One for each route, and last one for all the vehicles that are spare.
    candidates: Vec<Candidate>,
}

/// An order that the instance may not have, with the roads to it.
pub struct NewOrder {
    /// One stop, or a pickup and its drop-off. New places are numbered after the instance's.
    pub stops: Vec<Stop>,
    /// The site of each new place.
    pub sites: Vec<usize>,
    /// The new places on the instance's own map, and then on each profile.
    pub places: Vec<NewPlaces>,
    /// For each type of vehicle: whether it may serve the order, and how long each stop takes it.
    pub types: Vec<(bool, Vec<Handling>)>,
    /// The user's rule, which knows the order's stops by the numbers after the instance's.
    pub rule: Option<Arc<dyn OwnRule>>,
}

pub struct Offer {
    /// Which of the plan's routes it replaces, if any.
    pub replaces: Option<usize>,
    /// The order's stops are numbered after the instance's.
    pub route: Route,
    pub cost: f64,
}

/// A route that might take an order, or the spare vehicles that might start one.
struct Candidate {
    subset: Subset,
    /// In the subset's numbers, with its cost and the time at which each stop starts.
    route: Option<Route>,
    cost: f64,
    starts: Vec<f64>,
}

impl Live {
    /// `types` has the type of each vehicle, and `sites` the site of each place.
    pub fn new(instance: &Instance, routes: &[Route], types: &[usize], sites: Vec<usize>) -> Self {
        let (mut used, mut candidates) = (vec![0; instance.vehicles.len()], vec![]);
        for Route { vehicle, stops } in routes {
            used[*vehicle] += 1;
            candidates.push(Candidate::new(instance, &[*vehicle], stops, types));
        }
        let is_spare = |&at: &usize| used[at] < instance.vehicles[at].count;
        let spare: Vec<usize> = (0..used.len()).filter(is_spare).collect();
        if !spare.is_empty() {
            candidates.push(Candidate::new(instance, &spare, &[], types));
        }
        let roads = Instance {
            profiles: instance.profiles.clone(),
            traffic: instance.traffic.clone(),
            sites,
            ..Instance::new(instance.map.clone(), vec![], vec![])
        };
        Self { roads, stops: instance.stops.len(), types: types.to_vec(), candidates }
    }

    /// Finds the cheapest way to add the order that moves no stop, and makes none late, or later if
    /// it is. The checker has passed the offer, and gives its cost.
    pub fn quote(&self, order: &NewOrder) -> Option<Offer> {
        let insertion = |(index, candidate): (usize, &Candidate)| {
            let mut instance = self.with_order(candidate, order).instance;
            candidate.forbid_delays(&mut instance);
            let first = candidate.subset.instance.stops.len();
            let found = Prepared::bare(&instance).inserting(first, candidate.route.as_ref());
            found.map(|(route, cost)| (cost, index, route))
        };
        let mut found: Vec<_> = self.candidates.iter().enumerate().filter_map(insertion).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.into_iter().find_map(|(_, index, route)| {
            let candidate = &self.candidates[index];
            let subset = self.with_order(candidate, order);
            let report = check_route(&subset.instance, &route);
            report.faults.is_empty().then(|| Offer {
                replaces: candidate.route.is_some().then_some(index),
                route: subset.in_whole(&route),
                cost: report.cost - candidate.cost,
            })
        })
    }

    /// Returns the candidate's subset with the order's stops and places added.
    fn with_order(&self, candidate: &Candidate, order: &NewOrder) -> Subset {
        let (mut subset, roads) = (candidate.subset.clone(), &self.roads);
        let Subset { instance, stops, vehicles, places, profiles } = &mut subset;
        let (first, of_type) = (instance.stops.len(), |at: usize| &order.types[self.types[at]]);
        let mut new = order.stops.clone();
        for (at, stop) in (self.stops..).zip(&mut new) {
            stops.add(at);
            stop.place = places.add(stop.place);
        }
        instance.append(new, |vehicle, _| of_type(vehicles[vehicle]).0);
        for (vehicle, &at) in instance.vehicles.iter_mut().zip(&*vehicles) {
            let times = &of_type(at).1;
            if times.iter().zip(&order.stops).any(|(time, stop)| *time != stop.handling) {
                let own = (first..).zip(times.iter().copied());
                vehicle.handling = vehicle.handling.iter().copied().chain(own).collect();
            }
        }
        let profile = |&at: &usize| roads.profiles[at].among(&places.whole, &order.places[at + 1]);
        instance.map = roads.map.among(&places.whole, &order.places[0]);
        instance.profiles = profiles.whole.iter().map(profile).collect();
        instance.traffic = roads.traffic.as_ref().map(|traffic| traffic.among(&places.whole));
        instance.rule = rule_among(&order.rule, vehicles, &stops.whole);
        let sites = &roads.sites;
        subset.set_sites(|at| *sites.get(at).unwrap_or_else(|| &order.sites[at - sites.len()]));
        subset
    }
}

impl Candidate {
    fn new(whole: &Instance, vehicles: &[usize], stops: &[usize], types: &[usize]) -> Self {
        let turns = vehicles.iter().filter_map(|&at| turning_point(whole, &whole.vehicles[at]));
        let mut subset = whole.subset(stops.iter().copied().chain(turns), vehicles);
        // The order may prefer a type that no stop of the instance does.
        for (vehicle, &at) in subset.instance.vehicles.iter_mut().zip(vehicles) {
            (vehicle.count, vehicle.label) = (1, Some(types[at]));
        }
        if stops.is_empty() {
            return Self { subset, route: None, cost: 0.0, starts: vec![] };
        }
        let route = Route { vehicle: 0, stops: subset.stops.own(stops) };
        let report = check_route(&subset.instance, &route);
        let starts = report.timetable.visits.iter().map(|visit| visit.start).collect();
        Self { subset, route: Some(route), cost: report.cost, starts }
    }

    /// Makes the soft windows of the route's stops hard, at their present start if they are late.
    fn forbid_delays(&self, instance: &mut Instance) {
        for (&at, &start) in self.route.iter().flat_map(|route| &route.stops).zip(&self.starts) {
            let Stop { late_cost, windows, .. } = &mut instance.stops[at];
            if let (Some(_), Some(last)) = (late_cost.take(), windows.last_mut()) {
                last.closes = last.closes.max(start);
            }
        }
    }
}
