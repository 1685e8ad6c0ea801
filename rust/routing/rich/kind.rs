//! A kind of vehicle: how it drives, how long its stops take, and what its routes cost.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Rich;
use super::nodes::{Node, Nodes};
use super::tally::{Leg, Tally};
use super::traffic::common_haste;
use crate::routing::roads::{ANYWHERE, Roads, hair, lenient};
use crate::routing::segment::{Segment, larger, positive};
use crate::routing::{Balance, Handling, Instance, Vehicle};

/// Its places and stops are nodes, and its limits are lenient.
#[derive(Clone)]
pub struct Kind {
    /// Without its lists of stops.
    pub vehicle: Vehicle,
    pub start: u32,
    pub end: u32,
    pub locked: Vec<u32>,
    pub reloads: Vec<u32>,
    /// For each node; empty if it may visit all.
    pub visits: Arc<[bool]>,
    /// For each node. A set-up that is paid for certain is part of the service here.
    pub handling: Arc<[Handling]>,
    /// The time for a unit of length, where no matrix has the times.
    pub pace: f64,
    /// Whether a route's duration has a limit or a price.
    pub duration_counts: bool,
    /// Whether that holds for its duration, or for its driving time in traffic.
    pub timing_counts: bool,
    /// Whether another such vehicle does all that a reload would, at no greater cost.
    pub can_be_relieved: bool,
    balance: Balance,
}

impl Kind {
    /// `places` has the place of each node, and gains the depots that it lacks.
    pub fn all(instance: &Instance, nodes: &Nodes, places: &mut Vec<usize>) -> Vec<Kind> {
        let mut depot_node = |place: usize| {
            let known = places[nodes.all.len()..].iter().position(|&other| other == place);
            let node = known.map_or(places.len(), |at| nodes.all.len() + at);
            places.extend(known.is_none().then_some(place));
            node as u32
        };
        let is_shared = shared_sites(instance);
        let handling_by = |time_of: &dyn Fn(usize) -> Handling| {
            let own = |node: &Node| match time_of(node.index) {
                both if node.stop.is_unloading || is_shared(node.stop.place) => both,
                Handling { setup, service } => Handling { setup: 0.0, service: setup + service },
            };
            nodes.all.iter().map(own).collect::<Arc<[_]>>()
        };
        let usual = handling_by(&|stop| instance.stops[stop].handling);
        // A day under way has a kind for each route, so those of one type share their lists.
        let (mut handlings, mut lists) = (FxHashMap::default(), FxHashMap::default());
        let mut next_locked = nodes.visits as u32..;
        let kind =
            |vehicle: &Vehicle| {
                let (Vehicle { limits, rates, .. }, balance) = (vehicle, instance.balance);
                let may_visit = |node: &Node| match &vehicle.serves {
                    _ if node.is_reload => vehicle.reloads.contains(&node.index),
                    serves => {
                        serves.as_ref().and_then(|may| may.get(node.index)).is_none_or(|&may| may)
                    }
                };
                let reloads = nodes.owners.len() as u32..nodes.visits as u32;
                let reloads: Vec<u32> = reloads.filter(|&at| may_visit(&nodes[at])).collect();
                let visits_all =
                    vehicle.serves.is_none() && nodes.owners.len() + reloads.len() == nodes.visits;
                let lists_key = (vehicle.serves.as_ref().map(|may| may.as_ptr()), reloads.clone());
                let map = vehicle.profile.map_or(&instance.map, |at| &instance.profiles[at]);
                let slowness = vehicle.slowness / common_haste(instance.traffic.as_ref());
                let is_home = |&stop: &usize| Some(instance.stops[stop].place) == vehicle.start;
                let duration_counts = limits.duration.is_finite()
                    || rates.duration + rates.overtime + balance.duration > 0.0;
                let driving_counts = limits.driving.is_finite() || rates.driving > 0.0;
                Kind {
                    can_be_relieved: vehicle.reloads.iter().all(is_home)
                        && vehicle.start == vehicle.end
                        && vehicle.leaves_by >= vehicle.shift.closes
                        && (rates.fixed == 0.0 && vehicle.locked.is_empty()),
                    start: depot_node(vehicle.start.unwrap_or(ANYWHERE)),
                    end: depot_node(vehicle.end.unwrap_or(ANYWHERE)),
                    locked: next_locked.by_ref().take(vehicle.locked.len()).collect(),
                    visits: Arc::clone(lists.entry(lists_key).or_insert_with(|| {
                        nodes.all.iter().take_while(|_| !visits_all).map(may_visit).collect()
                    })),
                    reloads,
                    handling: match vehicle.handling[..] {
                        [] => usual.clone(),
                        _ => Arc::clone(handlings.entry(vehicle.handling.as_ptr()).or_insert_with(
                            || handling_by(&|stop| instance.handling(vehicle, stop)),
                        )),
                    },
                    pace: slowness / map.speed,
                    duration_counts,
                    timing_counts: duration_counts || driving_counts && instance.traffic.is_some(),
                    vehicle: with_lenient_limits(Vehicle {
                        slowness,
                        serves: None,
                        handling: Arc::default(),
                        ..vehicle.clone()
                    }),
                    balance,
                }
            };
        instance.vehicles.iter().map(kind).collect()
    }

    /// For a part that keeps these nodes, with so many visits before and after. Reloads and depots
    /// keep their order at the end. `alike` is a kind of the part that drives as this one does.
    pub fn among(
        &self,
        kept: &[u32],
        (before, after): (usize, usize),
        alike: Option<&Kind>,
    ) -> Self {
        let (anew, kept) = (|node: u32| node + after as u32 - before as u32, &kept[..after]);
        let handling = || kept.iter().map(|&node| self.handling[node as usize]).collect();
        Self {
            vehicle: self.vehicle.clone(),
            start: anew(self.start),
            end: anew(self.end),
            locked: vec![],
            reloads: self.reloads.iter().copied().map(anew).collect(),
            visits: kept
                .iter()
                .filter_map(|&node| self.visits.get(node as usize).copied())
                .collect(),
            handling: alike.map_or_else(handling, |alike| alike.handling.clone()),
            ..*self
        }
    }

    #[inline]
    pub fn may_visit(&self, node: u32) -> bool {
        self.visits.get(node as usize).is_none_or(|&may| may)
    }

    #[inline]
    pub fn may_visit_all(&self, nodes: &[u32]) -> bool {
        self.visits.is_empty() || nodes.iter().all(|&node| self.visits[node as usize])
    }

    #[inline(always)]
    pub fn roads<'r>(&self, rich: &'r Rich) -> &'r Roads {
        self.vehicle.profile.map_or(&rich.geography.roads, |profile| &rich.profiles[profile])
    }

    #[inline(always)]
    pub fn leg(&self, rich: &Rich, from: u32, to: u32) -> Leg {
        let roads = self.roads(rich);
        let length = roads.length(from, to);
        let by_matrix =
            roads.times.as_ref().map(|times| times.between(from, to) * self.vehicle.slowness);
        Leg { length, time: by_matrix.unwrap_or(length * self.pace) }
    }

    #[inline]
    pub fn departure(&self) -> Segment {
        Segment::stop(self.vehicle.shift.opens, self.vehicle.leaves_by, 0.0)
    }

    #[inline]
    pub fn arrival(&self) -> Segment {
        Segment::stop(f64::MIN, self.vehicle.shift.closes, 0.0)
    }

    /// With its windows merged into one, and no set-up that might be skipped.
    #[inline(always)]
    pub fn stop(&self, rich: &Rich, node: u32) -> Segment {
        let Node { opens, closes, .. } = rich.nodes[node];
        Segment::stop(opens, closes, self.handling[node as usize].service)
    }

    /// That set-up, for a vehicle that comes from `from`. The end of a route has none.
    #[inline(always)]
    pub fn setup(&self, rich: &Rich, from: u32, to: u32) -> f64 {
        let is_due = rich.has.setups && rich.sites[from as usize] != rich.sites[to as usize];
        self.handling.get(to as usize).filter(|_| is_due).map_or(0.0, |time| time.setup)
    }

    /// The stop with that set-up.
    #[inline(always)]
    pub fn stop_from(&self, rich: &Rich, from: u32, node: u32) -> Segment {
        self.stop(rich, node).spend(self.setup(rich, from, node))
    }

    /// The tally with one more stop, but no drive to it.
    #[inline(always)]
    pub fn counting(&self, rich: &Rich, tally: Tally, node: u32) -> Tally {
        let service = self.handling[node as usize].service;
        if rich.has.reloads && rich.nodes[node].is_reload {
            return Tally {
                reloading: tally.reloading + service,
                reloads: tally.reloads + 1,
                ..tally
            };
        }
        let is_balanced = self.balance.load > 0.0 && !rich.nodes[node].stop.is_leftover;
        let load = if is_balanced { rich.nodes.goods(node)[0].handled() } else { 0.0 };
        let is_customer = !(rich.has.unloadings && rich.nodes[node].stop.is_unloading);
        Tally {
            handling: tally.handling + service,
            load: tally.load + load,
            fees: tally.fees + self.fee(rich, node),
            stops: tally.stops + usize::from(is_customer),
            ..tally
        }
    }

    /// What it costs that this kind serves the node, and not another; infinite if it must not.
    #[inline(always)]
    pub fn fee(&self, rich: &Rich, node: u32) -> f64 {
        if !rich.has.fees {
            return 0.0;
        }
        let (stop, Vehicle { label, number, .. }) = (&rich.nodes[node].stop, &self.vehicle);
        let unmet =
            stop.preferences.iter().filter(|it| label.is_none_or(|l| !it.labels.contains(&l)));
        let broken = stop.tie.filter(|tie| Some(tie.number) != *number);
        unmet.fold(broken.map_or(0.0, |tie| tie.cost), |sum, preference| sum + preference.cost)
    }

    /// The least that a route takes without any waiting, and with. Both hold the breaks that it
    /// cannot avoid.
    #[inline(always)]
    pub fn durations(&self, whole: Segment) -> (f64, f64) {
        let mut occupied = whole.occupied();
        for pause in &self.vehicle.breaks {
            let due = pause.window.closes;
            let is_sure = pause.required | (whole.latest < due) & (whole.ready > lenient(due));
            occupied += if is_sure { pause.length } else { 0.0 };
        }
        (occupied, larger(whole.duration(), occupied))
    }

    /// `None` if the route is over a limit that is never relaxed.
    #[inline(always)]
    pub fn cost(&self, tally: &Tally, duration: f64) -> Option<f64> {
        let Vehicle { rates, limits, .. } = &self.vehicle;
        let mut cost = rates.fixed + self.added_cost(&Tally::default(), tally);
        if self.duration_counts {
            cost += self.duration_cost(duration);
        }
        let allowed = (tally.driven.length <= limits.distance)
            & (tally.driven.time <= limits.driving)
            & (tally.fees < f64::INFINITY)
            & (tally.stops <= limits.stops)
            & (tally.reloads <= limits.reloads);
        allowed.then_some(cost)
    }

    /// But for the duration.
    #[inline(always)]
    pub fn added_cost(&self, held: &Tally, new: &Tally) -> f64 {
        let (rates, Leg { length, time }) = (&self.vehicle.rates, new.driven);
        let balance = self.balance.load * new.load * (2.0 * held.load + new.load);
        let at_stops = rates.handling * new.handling + balance + new.fees;
        rates.distance * length + rates.driving * time + at_stops
    }

    #[inline(always)]
    pub fn duration_cost(&self, duration: f64) -> f64 {
        let rates = &self.vehicle.rates;
        (rates.duration + self.balance.duration * duration) * duration
            + rates.overtime * positive(duration - rates.overtime_after)
    }

    /// The durations at which a route may be cheapest, if each further unit saves it so much.
    pub fn durations_worth_trying(&self, saving: f64) -> [f64; 4] {
        let Vehicle { rates, limits, .. } = &self.vehicle;
        let even = |rate: f64| (saving - rate) / (2.0 * self.balance.duration);
        [
            limits.duration,
            rates.overtime_after,
            even(rates.duration),
            even(rates.duration + rates.overtime),
        ]
    }

    /// What a unit more would cost a route of this duration.
    #[inline]
    pub fn per_duration(&self, duration: f64) -> f64 {
        let rates = &self.vehicle.rates;
        let overtime = if duration >= rates.overtime_after { rates.overtime } else { 0.0 };
        rates.duration + 2.0 * self.balance.duration * duration + overtime
    }

    #[inline]
    pub fn excess(&self, duration: f64) -> f64 {
        positive(duration - self.vehicle.limits.duration)
    }

    /// Whether drives and stops take both kinds the same time.
    #[inline]
    pub fn drives_like(&self, other: &Kind) -> bool {
        let driving = |Kind { vehicle, .. }: &Kind| (vehicle.profile, vehicle.slowness);
        driving(self) == driving(other) && Arc::ptr_eq(&self.handling, &other.handling)
    }

    /// Whether the rest of a route does too.
    #[inline]
    pub fn ends_like(&self, other: &Kind) -> bool {
        let ending = |kind: &Kind| (kind.end, kind.vehicle.shift.closes);
        ending(self) == ending(other) && self.drives_like(other)
    }

    /// Whether both may serve the same stops, in the same time.
    pub fn serves_like(&self, other: &Kind) -> bool {
        self.visits == other.visits
            && (Arc::ptr_eq(&self.handling, &other.handling) || self.handling == other.handling)
    }

    #[inline]
    pub fn reloads_like(&self, other: &Kind) -> bool {
        std::ptr::eq(self, other) || self.reloads == other.reloads
    }
}

/// The lists that some kinds have of how long stops take, each once.
pub fn handlings(kinds: &[Kind]) -> Vec<&[Handling]> {
    let mut lists: Vec<&[Handling]> = kinds.iter().map(|kind| &*kind.handling).collect();
    lists.sort_unstable_by_key(|list| list.as_ptr());
    lists.dedup_by_key(|list| list.as_ptr());
    lists
}

fn with_lenient_limits(mut vehicle: Vehicle) -> Vehicle {
    let Vehicle { limits, shift, leaves_by, capacity, .. } = &mut vehicle;
    *leaves_by = leaves_by.min(shift.closes);
    // These two are differences of times, and so are as noisy as the times are.
    let noise = hair(shift.opens.max(0.0)) - hair(0.0);
    (limits.duration, limits.driving) = (limits.duration + noise, limits.driving + noise);
    [&mut limits.distance, &mut limits.duration, &mut limits.driving, &mut shift.closes, leaves_by]
        .into_iter()
        .chain(capacity)
        .for_each(|limit| *limit = lenient(*limit));
    vehicle
}

/// Whether a place has its site in common with another.
fn shared_sites(instance: &Instance) -> impl Fn(usize) -> bool {
    let mut counts = vec![0; instance.sites.len()];
    instance.sites.iter().for_each(|&site| counts[site] += 1);
    move |place| instance.sites.get(place).is_some_and(|&site| counts[site] > 1)
}
