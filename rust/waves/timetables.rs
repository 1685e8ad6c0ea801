//! Gives each vehicle a timetable: the waves that it leaves with. Each route must then be back for
//! its vehicle's next departure, which makes the day an ordinary routing problem.

use super::searcher::Subproblem;
use super::{Searcher, WaveDay};
use crate::routing::subset::Subset;
use crate::routing::{Role, Route, Stop, Tie, Window};
use crate::search::Random;

/// The chance, in per cent, that a vehicle's idle time after a route goes to a further route.
/// Otherwise it lets that route grow.
const FURTHER_ROUTE: u32 = 70;
/// A change of timetables takes in at most so many vehicles, and so many orders that were left out.
const VEHICLES: usize = 4;
const LEFT_OUT: usize = 30;
/// The chance, in per cent, that such a change also hits each further vehicle, or drops an order.
const FURTHER_CHANGE: u32 = 15;

/// What a plan keeps of the one that it starts from.
#[derive(Clone, Default)]
pub struct Commitments {
    /// For each route, how many of its first stops must stay. It then keeps its wave too.
    pub locked: Vec<usize>,
    /// What the search gives up to keep an order on its route.
    pub change_cost: f64,
}

impl Commitments {
    pub(super) fn bind(&self) -> bool {
        self.change_cost > 0.0 || self.locked.iter().any(|&count| count > 0)
    }
}

/// One vehicle's departures in order, each with the index of the route that takes it so far.
type Timetable = Vec<(usize, Option<usize>)>;

pub struct Timetables<'a> {
    day: &'a WaveDay,
    routes: &'a [Route],
    /// The vehicles to plan for, each with its type. A type with as many vehicles as needed has a
    /// timetable for each route and for each wave.
    vehicles: Vec<(usize, Timetable)>,
    /// The orders to plan, and the routes that stay as they are.
    pub orders: Vec<usize>,
    others: Vec<Route>,
}

impl<'a> Timetables<'a> {
    /// Draws up timetables that hold all these routes, and have spare departures in the time that
    /// the vehicles stand idle.
    pub fn around(day: &'a WaveDay, routes: &'a [Route], rng: &mut Random) -> Self {
        let (waves, end, mut vehicles) = (&day.waves, day.waves.times.len(), vec![]);
        let leaves = |at: usize| waves.wave_and_type(routes[at].vehicle);
        for (kind, count) in waves.counts.iter().enumerate() {
            let mut own = Vec::from_iter((0..routes.len()).filter(|&at| leaves(at).1 == kind));
            own.sort_by_key(|&at| leaves(at).0);
            let on_duty = |from: usize, until: usize| {
                (from..until).filter(move |&wave| waves.is_on_duty(waves.departure(wave, kind)))
            };
            let Some(count) = count else {
                vehicles.extend(own.iter().map(|&at| (kind, vec![(leaves(at).0, Some(at))])));
                vehicles.extend(on_duty(0, end).map(|wave| (kind, vec![(wave, None)])));
                continue;
            };
            let comes_back = waves.comes_back(kind);
            let mut use_idle_time = |(back, timetable): &mut (usize, Timetable), until: usize| {
                let idle = Vec::from_iter(on_duty(*back, until));
                let may_leave = !idle.is_empty() && (comes_back || until == end);
                if may_leave && (timetable.is_empty() || rng.percent(FURTHER_ROUTE)) {
                    timetable.push((rng.pick(&idle), None));
                }
            };
            // Each vehicle has the wave that it is back for, and its timetable so far.
            let mut fleet = vec![(0, vec![]); day.orders.len().min(*count)];
            for at in own {
                let Some(longest_back) = fleet.iter_mut().min_by_key(|it| it.0) else { break };
                use_idle_time(longest_back, leaves(at).0);
                let away = waves.away(routes[at].vehicle, waves.timed(&routes[at]).timetable.end);
                longest_back.0 = away.end;
                longest_back.1.push((away.start, Some(at)));
            }
            for mut vehicle in fleet {
                use_idle_time(&mut vehicle, end);
                vehicles.push((kind, vehicle.1));
            }
        }
        Self { day, routes, vehicles, orders: (0..day.orders.len()).collect(), others: vec![] }
    }

    /// Keeps only a few vehicles and their orders, with some orders that were left out, and changes
    /// the timetable of at least one of those vehicles.
    pub fn changed(mut self, rng: &mut Random) -> Self {
        let day = self.day;
        rng.shuffle(&mut self.vehicles);
        let count = self.vehicles.len().min(rng.between(2, VEHICLES));
        let others = self.vehicles.drain(count..).flat_map(|(_, timetable)| timetable);
        self.others = others.filter_map(|(_, at)| Some(self.routes[at?].clone())).collect();
        for (at, (kind, timetable)) in self.vehicles.iter_mut().enumerate() {
            if at == 0 || rng.percent(FURTHER_CHANGE) {
                let wave = rng.below(day.waves.times.len());
                change(timetable, wave, day.waves.comes_back(*kind), rng);
            }
        }
        let mut left_out = day.left_out(self.routes);
        self.orders = day.left_out(&self.others);
        self.orders.retain(|order| left_out.binary_search(order).is_err());
        // An order may be in the way of several that count for more together.
        if !left_out.is_empty() && !self.orders.is_empty() && rng.percent(FURTHER_CHANGE) {
            self.orders.remove(rng.below(self.orders.len()));
        }
        rng.shuffle(&mut left_out);
        self.orders.extend(left_out.iter().take(LEFT_OUT));
        self
    }

    /// Searches with a share of the budget that is left, and returns the plan for the whole day. It
    /// is `None` if the checker times some route so that its vehicle is not back when it is needed.
    pub fn search(
        mut self,
        commitments: &Commitments,
        share: f64,
        searcher: &mut Searcher,
    ) -> Option<Vec<Route>> {
        let (day, waves, end) = (self.day, &self.day.waves, self.day.waves.times.len());
        let mut slots = vec![];
        for (kind, timetable) in &self.vehicles {
            for (at, &(wave, route)) in timetable.iter().enumerate() {
                let departure = waves.departure(wave, *kind);
                let back_for = timetable.get(at + 1).map_or(end, |next| next.0);
                let bound_to = route.filter(|_| commitments.bind());
                slots.push((Slot { kind: *kind, departure, back_for, bound_to }, route));
            }
        }
        slots.retain(|(slot, _)| waves.is_on_duty(slot.departure));
        if slots.is_empty() {
            return None;
        }
        slots.sort_unstable();
        let groups = Vec::from_iter(slots.chunk_by(|a, b| a.0 == b.0));
        let departures = Vec::from_iter(groups.iter().map(|alike| alike[0].0.departure));
        let mut subset = waves.instance.subset(day.stops_of(&self.orders), &departures);
        let Subset { instance, stops, .. } = &mut subset;
        let known = Vec::from_iter(stops.whole.iter().map(|&stop| waves.known(&[stop])));
        let mut start = vec![];
        for (index, (vehicle, alike)) in instance.vehicles.iter_mut().zip(groups).enumerate() {
            let Slot { kind, departure, back_for, bound_to } = alike[0].0;
            let is_unlimited = waves.counts[kind].is_none() && bound_to.is_none();
            vehicle.count = if is_unlimited { self.orders.len() } else { alike.len() };
            let next = waves.times.get(back_for).unwrap_or(&f64::INFINITY);
            vehicle.shift.closes = vehicle.shift.closes.min(*next);
            // Not even a reload may take on an order that comes in after the route has left.
            let wave = waves.wave_and_type(departure).0;
            let may = |at: usize| vehicle.serves.as_ref().is_none_or(|may| may[at]);
            vehicle.serves =
                Some((0..known.len()).map(|at| known[at] <= wave && may(at)).collect());
            for at in alike.iter().filter_map(|(_, route)| *route) {
                let own = stops.own(&self.routes[at].stops);
                if bound_to.is_some() {
                    vehicle.number = Some(at);
                    vehicle.locked = own[..commitments.locked[at]].to_vec();
                    for &stop in &own {
                        commit(&mut instance.stops[stop], &vehicle.locked, at, commitments);
                    }
                }
                start.push(Route { vehicle: index, stops: own });
            }
        }
        instance.stops.iter_mut().for_each(|stop| stop.loading = Window::WHENEVER);
        let problem = prepare_all_waves(day, subset, searcher);
        self.others.extend(searcher.solve(&problem, share, &start));
        (waves.sound(&self.others).len() == self.others.len()).then_some(self.others)
    }
}

/// Strikes `wave` from a timetable that has it. Otherwise it adds the wave, or moves the departure
/// before or after it there.
fn change(timetable: &mut Timetable, wave: usize, comes_back: bool, rng: &mut Random) {
    let at = timetable.partition_point(|&(other, _)| other < wave);
    if timetable.get(at).is_some_and(|&(other, _)| other == wave) {
        timetable.remove(at);
    } else if timetable.is_empty() || comes_back && rng.percent(50) {
        timetable.insert(at, (wave, None));
    } else {
        let neighbour = (at + rng.below(2)).clamp(1, timetable.len()) - 1;
        timetable[neighbour].0 = wave;
    }
}

/// A departure, and the wave that its vehicle must be back for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    kind: usize,
    departure: usize,
    back_for: usize,
    /// The route whose commitments it has to keep.
    bound_to: Option<usize>,
}

/// Ties a stop to the route of this number. The drop-off of a locked pickup must stay there.
fn commit(stop: &mut Stop, locked: &[usize], number: usize, commitments: &Commitments) {
    match stop.role {
        Role::Dropoff { pickup } if locked.contains(&pickup) => {
            stop.tie = Some(Tie { number, cost: f64::INFINITY });
            (stop.prize, stop.priority) = (None, u8::MAX);
        }
        Role::Single | Role::Pickup { .. } if commitments.change_cost > 0.0 => {
            stop.tie = Some(Tie { number, cost: commitments.change_cost });
        }
        _ => {}
    }
}

/// Prepares a problem that has the orders of all waves. Its rebuilds look at more neighbours than
/// usual, since most of an order's belong to other waves.
pub fn prepare_all_waves(day: &WaveDay, subset: Subset, searcher: &mut Searcher) -> Subproblem {
    let mut problem = searcher.prepare(subset);
    problem.prepared.look_further((day.waves.times.len() as f64).sqrt());
    problem
}
