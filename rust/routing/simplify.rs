//! Takes out the rules that no route can come up against. Each would slow the search, and some
//! would keep a day from the fast plain domain.

use std::borrow::Cow;

use super::{Distances, Instance, Map, Rides, Speeds, Stop, Sum, Sums, Vehicle, Window};

/// Returns an instance in which every route is as feasible, and costs as much, as in this one.
pub fn simplified(instance: &Instance) -> Cow<'_, Instance> {
    let (mut simple, fleet) = (Cow::Borrowed(instance), &instance.vehicles);
    let has_hours = |it: &Stop| it.rides != Rides::ENDLESS || it.loading != Window::WHENEVER;
    let has_limits = |it: &Vehicle| {
        !it.breaks.is_empty() || it.duration.limit.is_finite() || it.limits != Sums::UNLIMITED
    };
    if instance.traffic.is_none()
        && !fleet.iter().any(has_limits)
        && !instance.stops.iter().any(has_hours)
    {
        return simple;
    }
    let (longest, mut day) =
        (LongestRoute::of(instance), Window { opens: f64::MAX, closes: f64::MIN });
    for (index, vehicle) in fleet.iter().enumerate() {
        let (opens, closes) = (vehicle.shift.opens, longest.end(instance, vehicle));
        day = Window { opens: day.opens.min(opens), closes: day.closes.max(closes) };
        let mut own = vehicle.clone();
        // A break that need not be taken can still save driving, if it falls in a jam.
        let edge = |it: Window| if vehicle.driving_counts() { it.opens } else { it.closes };
        while own.breaks.pop_if(|it| !it.required && edge(it.window) >= closes).is_some() {}
        let most = [
            (Sum::Distance, longest.distance),
            (Sum::Driving, closes - opens),
            (Sum::Stops, instance.stops.len() as f64),
        ];
        for (sum, _) in most.into_iter().filter(|&(sum, most)| vehicle.limits[sum] >= most) {
            own.limits[sum] = f64::INFINITY;
        }
        if own.duration.limit >= closes - opens {
            own.duration.limit = f64::INFINITY;
        }
        if own != *vehicle {
            simple.to_mut().vehicles[index] = own;
        }
    }
    for (index, stop) in instance.stops.iter().enumerate().filter(|(_, stop)| has_hours(stop)) {
        let loosened =
            |limit: f64| if limit >= day.closes - day.opens { f64::INFINITY } else { limit };
        let rides =
            Rides { inward: loosened(stop.rides.inward), onward: loosened(stop.rides.onward) };
        let is_ready = stop.loading.opens <= day.opens && stop.loading.closes >= day.closes;
        let loading = if is_ready { Window::WHENEVER } else { stop.loading };
        if (rides, loading) != (stop.rides, stop.loading) {
            let own = &mut simple.to_mut().stops[index];
            (own.rides, own.loading) = (rides, loading);
        }
    }
    let is_usual = |Speeds { changes, factors }: &Speeds| {
        let first = changes.partition_point(|&change| change <= day.opens);
        let last = changes.partition_point(|&change| change < day.closes);
        factors[first..=last.max(first)].iter().all(|&factor| factor == 1.0)
    };
    if instance.traffic.as_ref().is_some_and(|traffic| traffic.speeds.iter().all(is_usual)) {
        simple.to_mut().traffic = None;
    }
    simple
}

/// Bounds on any route, from a route that would take the longest arc to every stop and reload.
struct LongestRoute {
    distance: f64,
    /// Its time on the road at the slowest speed, and its time at the stops.
    driving: f64,
    handling: f64,
    /// After this, no vehicle waits for a window or for goods.
    last_opening: f64,
    has_rides: bool,
}

impl LongestRoute {
    fn of(instance: &Instance) -> Self {
        let has_reloads = instance.vehicles.iter().any(|it| !it.reloads.is_empty());
        let calls = (instance.stops.len() * (1 + usize::from(has_reloads)) + 1) as f64;
        let arcs = [&instance.map].into_iter().chain(&instance.profiles).map(longest_arc);
        let (length, time) = arcs.fold((0.0, 0.0), |a: (f64, f64), b| (a.0.max(b.0), a.1.max(b.1)));
        let speeds = instance.traffic.iter().flat_map(|it| it.speeds.iter());
        let slowest = speeds.flat_map(|it| &it.factors).fold(1.0, |a, &b| f64::min(a, b));
        let own_times = instance.vehicles.iter().flat_map(|it| it.handling.iter().map(|own| own.1));
        let handlings = instance.stops.iter().map(|stop| stop.handling).chain(own_times);
        let windows = instance.stops.iter().flat_map(|it| it.windows.iter().chain([&it.loading]));
        Self {
            distance: calls * length,
            driving: calls * time / slowest,
            handling: calls * largest(handlings.map(|it| it.setup + it.service)),
            has_rides: instance.stops.iter().any(|stop| stop.rides != Rides::ENDLESS),
            last_opening: windows.fold(f64::MIN, |last, window| last.max(window.opens)),
        }
    }

    /// The time by which a vehicle's route is over, unless it is put off for nothing.
    fn end(&self, instance: &Instance, vehicle: &Vehicle) -> f64 {
        let mut free = self.last_opening.max(vehicle.shift.opens);
        if vehicle.duration_counts(instance) || vehicle.driving_counts() || self.has_rides {
            // It may pay to wait until the traffic is over.
            let speeds = instance.traffic.iter().flat_map(|it| it.speeds.iter());
            free = speeds.filter_map(|it| it.changes.last()).fold(free, |a, &b| a.max(b));
        }
        let busy = self.driving * vehicle.slowness + self.handling;
        let last_required = vehicle.breaks.iter().rposition(|it| it.required);
        for (index, pause) in vehicle.breaks.iter().enumerate() {
            if Some(index) <= last_required || pause.window.closes < free + busy {
                // It may also pay to leave once the break's window has closed.
                let Window { opens, closes } = pause.window;
                let edge = if closes.is_finite() { closes } else { opens };
                free = free.max(edge) + pause.length;
            }
        }
        vehicle.shift.closes.min(free + busy)
    }
}

/// A length and a time that no arc with a road exceeds, even if it is rounded up.
fn longest_arc(map: &Map) -> (f64, f64) {
    let length = 0.5
        + match &map.distances {
            Distances::Matrix(matrix) => largest(matrix.values.iter().copied()),
            Distances::Globe(degrees) => 112.0 * (span(degrees, 0) + span(degrees, 1)),
            Distances::Plane(points) => libm::hypot(span(points, 0), span(points, 1)),
        };
    let time = map.times.as_ref().map(|matrix| 0.5 + largest(matrix.values.iter().copied()));
    (length, time.unwrap_or(length / map.speed))
}

fn span(points: &[[f64; 2]], axis: usize) -> f64 {
    let values = points.iter().map(|point| point[axis]);
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}

/// The largest of the finite values, or 0.
fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.filter(|value| value.is_finite()).fold(0.0, f64::max)
}
