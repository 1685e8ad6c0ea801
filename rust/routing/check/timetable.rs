//! When a route does what. Each departure worth trying is driven through, stop by stop. The best
//! timetable has the least cost of lateness, then the shortest duration.

use super::{Fault, exceeds};
use crate::routing::{Customer, Instance, Route, Vehicle};

#[derive(Clone, Debug, Default)]
pub struct Timetable {
    pub departure: f64,
    pub visits: Vec<Visit>,
    pub pauses: Vec<Pause>,
    pub end: f64,
    pub late_cost: f64,
    /// When the vehicle reached the next customer, if it took a break there.
    reached: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub arrival: f64,
    pub start: f64,
    /// How long after its last window the service starts.
    pub late: f64,
}

/// A break, taken on the way to the visit at `before`, or to the end.
#[derive(Clone, Copy, Debug)]
pub struct Pause {
    pub before: usize,
    pub start: f64,
    pub end: f64,
}

/// The best timetable; or, if there is none, one without breaks and what is wrong with it.
/// `times` has the travel time to each customer and then to the end.
pub fn best(instance: &Instance, route: &Route, times: &[f64]) -> (Timetable, Option<Fault>) {
    let vehicle = &instance.vehicles[route.vehicle];
    let customers: Vec<_> = route.customers.iter().map(|&at| &instance.customers[at]).collect();
    let drive = Drive { vehicle, customers, times };
    let runs = drive.departures().into_iter().flat_map(|departure| drive.from(departure));
    let best = runs.reduce(|best, next| if is_better(&next, &best) { next } else { best });
    best.map_or_else(|| drive.regardless(route), |best| (best, None))
}

fn is_better(one: &Timetable, other: &Timetable) -> bool {
    if (one.late_cost - other.late_cost).abs() > 1e-7 * (1.0 + other.late_cost) {
        return one.late_cost < other.late_cost;
    }
    one.end - one.departure < other.end - other.departure - 1e-9
}

struct Drive<'a> {
    vehicle: &'a Vehicle,
    customers: Vec<&'a Customer>,
    times: &'a [f64],
}

impl Drive<'_> {
    /// The best departure is the start of the shift, or one at which the vehicle, never waiting,
    /// meets the edge of some window. Where duration has no price or limit, only the first window
    /// is tried.
    fn departures(&self) -> Vec<f64> {
        let Vehicle { shift, breaks, .. } = self.vehicle;
        let mut rests = vec![0.0];
        for first in 0..breaks.len() {
            rests
                .extend((first..breaks.len()).map(|last| {
                    breaks[first..=last].iter().map(|pause| pause.length).sum::<f64>()
                }));
        }
        let mut departures = vec![shift.opens, self.customers[0].windows[0].opens - self.times[0]];
        let mut meet =
            |edge: f64, busy: f64| departures.extend(rests.iter().map(|r| edge - busy - r));
        let mut busy = 0.0;
        let matters = self.vehicle.time_cost > 0.0 || self.vehicle.max_duration.is_finite();
        for (index, time) in self.times.iter().enumerate().filter(|_| matters || !breaks.is_empty())
        {
            for edge in breaks.iter().flat_map(|pause| [pause.window.opens, pause.window.closes]) {
                meet(edge, busy);
                meet(edge, busy + time);
            }
            busy += time;
            let Some(customer) = self.customers.get(index) else { break };
            customer.windows.iter().flat_map(|w| [w.opens, w.closes]).for_each(|e| meet(e, busy));
            busy += customer.service;
        }
        departures.retain(|&at| at.is_finite() && shift.opens <= at && at <= shift.closes);
        departures.sort_by(f64::total_cmp);
        departures.dedup();
        departures
    }

    /// The feasible timetables from one departure that no other from it beats.
    fn from(&self, departure: f64) -> Vec<Timetable> {
        let breaks = &self.vehicle.breaks;
        let behind = breaks.iter().take_while(|b| !exceeds(b.window.closes, departure)).count();
        let start = Timetable { departure, end: departure, ..Timetable::default() };
        let mut ways = vec![(behind, start)];
        for (index, &time) in self.times.iter().enumerate() {
            ways = ways.into_iter().flat_map(|(done, way)| self.travel(way, done, time)).collect();
            if let Some(customer) = self.customers.get(index) {
                ways.retain_mut(|(_, way)| serve(way, customer));
            }
            ways.sort_by(|a, b| b.0.cmp(&a.0).then(a.1.end.total_cmp(&b.1.end)));
            let mut cheapest = vec![f64::INFINITY; breaks.len() + 1];
            ways.retain(|(done, way)| {
                let least = cheapest[*done].min(way.late_cost);
                way.late_cost < std::mem::replace(&mut cheapest[*done], least)
            });
        }
        ways.retain(|(done, way)| {
            let missed = breaks.get(*done).is_some_and(|b| exceeds(way.end, b.window.closes));
            !missed && !exceeds(way.end, self.vehicle.shift.closes)
        });
        ways.into_iter().map(|(_, way)| way).collect()
    }

    /// Drives one arc with no break, and with each number of the next breaks.
    fn travel(&self, mut way: Timetable, done: usize, time: f64) -> Vec<(usize, Timetable)> {
        let (mut ways, mut to_drive) = (vec![], time);
        let mut count = done;
        for pause in &self.vehicle.breaks[done..] {
            let start = way.end.max(pause.window.opens);
            if exceeds(start, pause.window.closes) {
                break;
            }
            ways.push((count, Timetable { end: way.end + to_drive, ..way.clone() }));
            if to_drive <= start - way.end {
                way.reached.get_or_insert(way.end + to_drive);
            }
            to_drive = (to_drive - (start - way.end)).max(0.0);
            (way.end, count) = (start + pause.length, count + 1);
            way.pauses.push(Pause { before: way.visits.len(), start, end: way.end });
        }
        way.end += to_drive;
        ways.push((count, way));
        ways
    }

    /// Drives on however late it gets, and names the first thing that goes wrong.
    fn regardless(&self, route: &Route) -> (Timetable, Option<Fault>) {
        let shift = self.vehicle.shift;
        let mut way =
            Timetable { departure: shift.opens, end: shift.opens, ..Timetable::default() };
        let mut fault = None;
        for ((customer, &index), time) in
            self.customers.iter().zip(&route.customers).zip(self.times)
        {
            way.end += time;
            let (arrival, closes) = (way.end, customer.windows[customer.windows.len() - 1].closes);
            if !serve(&mut way, customer) {
                fault = fault.or(Some(Fault::Late { customer: index, arrival, closes }));
            }
        }
        way.end += self.times[self.customers.len()];
        let back_late = Fault::BackLate { arrival: way.end, closes: shift.closes };
        let fault = fault.or(exceeds(way.end, shift.closes).then_some(back_late));
        (way, fault.or(Some(Fault::NoTimeForBreaks)))
    }
}

/// Serves a customer as soon as a window allows, and says whether that keeps the rules.
fn serve(way: &mut Timetable, customer: &Customer) -> bool {
    let arrival = way.end;
    let window = customer.windows.iter().find(|window| !exceeds(arrival, window.closes));
    let start = window.map_or(arrival, |window| arrival.max(window.opens));
    let closes = customer.windows[customer.windows.len() - 1].closes;
    let late = if window.is_some() { 0.0 } else { arrival - closes };
    way.visits.push(Visit { arrival: way.reached.take().unwrap_or(arrival), start, late });
    way.end = start + customer.service;
    way.late_cost += late * customer.late_cost.unwrap_or(0.0);
    window.is_some() || customer.late_cost.is_some()
}
