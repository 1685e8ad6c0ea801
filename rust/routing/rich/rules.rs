//! Which rules an instance has. What it has none of is not worked out.

use super::kind::{Kind, handlings};
use super::nodes::Nodes;
use crate::routing::{Balance, Distances, Instance, Rides, Role, Stop, Vehicle, Window};

#[derive(Clone, Copy)]
pub struct Has {
    /// Anything but deliveries from the start of the route.
    pub rising_loads: bool,
    pub collections: bool,
    pub reloads: bool,
    pub releases: bool,
    pub rides: bool,
    pub unloadings: bool,
    /// Preferences or ties.
    pub fees: bool,
    /// Breaks that allow only some load.
    pub light_breaks: bool,
    /// Set-ups that can be skipped.
    pub setups: bool,
    pub soft_windows: bool,
    pub matrix: bool,
    pub traffic: bool,
    /// Whether tours keep `Moments` for the traffic.
    pub moments: bool,
    /// Without, nobody ever waits or is late, and tours keep no segments.
    pub times: bool,
    /// Rules that no segment can hold, so that a route must be priced as a whole.
    pub full_prices: bool,
    /// Whether the scan's costs are the whole truth, and not only bounds.
    pub exact_scan: bool,
    pub one_way_to_drive: bool,
}

impl Has {
    pub fn of(instance: &Instance, nodes: &Nodes, kinds: &[Kind]) -> Self {
        let any = |is_so: &dyn Fn(&Stop) -> bool| nodes.all.iter().any(|node| is_so(&node.stop));
        let any_vehicle = |is_so: fn(&Vehicle) -> bool| instance.vehicles.iter().any(is_so);
        let maps = || [&instance.map].into_iter().chain(&instance.profiles);
        let collections = any(&|s| s.role == Role::Single && s.pickup.iter().any(|&x| x > 0.0));
        let rising_loads = collections || any(&|stop| stop.role != Role::Single);
        let releases = any(&|stop| stop.loading != Window::WHENEVER);
        let rides = any(&|stop| stop.rides != Rides::ENDLESS);
        let setups = handlings(kinds).into_iter().flatten().any(|time| time.setup > 0.0);
        let traffic = instance.traffic.is_some();
        let full_prices = any(&|stop| stop.windows.len() > 1 || stop.late_cost.is_some())
            || any_vehicle(|vehicle| !vehicle.breaks.is_empty())
            || rides
            || traffic && (setups || releases || any(&|stop| stop.role != Role::Single))
            || traffic
                && any_vehicle(|vehicle| {
                    vehicle.limits.duration.min(vehicle.limits.driving).is_finite()
                })
            || instance.rule.is_some();

        let dawn = instance.vehicles.iter().map(|v| v.shift.opens).fold(f64::INFINITY, f64::min);
        // Travel times can be missing or overflow, which only a timed tour notices.
        let times = any(&|s| s.windows[0].opens > dawn || s.windows[0].closes.is_finite())
            || any_vehicle(|v| v.shift.closes.min(v.leaves_by).is_finite() || v.slowness > 1e50)
            || maps().any(|map| map.times.is_some() || map.speed < 1e-50)
            || full_prices
            || traffic
            || releases
            || setups;
        let scan_misses = any_vehicle(|v| v.rates.overtime > 0.0 || v.limits.driving.is_finite())
            || times && kinds.iter().any(|kind| kind.duration_counts)
            || traffic
            || instance.balance != Balance::default();
        Self {
            reloads: any(&|stop| stop.role == Role::Reload),
            fees: any(&|stop| !stop.preferences.is_empty() || stop.tie.is_some()),
            unloadings: any(&|stop| stop.is_unloading),
            light_breaks: any_vehicle(|v| v.breaks.iter().any(|pause| !pause.max_load.is_empty())),
            soft_windows: any(&|stop| stop.late_cost.is_some_and(|rate| rate > 0.0)),
            matrix: instance.map.times.is_some()
                || matches!(instance.map.distances, Distances::Matrix(_)),
            exact_scan: !(scan_misses || rising_loads || releases || setups || full_prices),
            one_way_to_drive: kinds.iter().all(|kind| kind.drives_like(&kinds[0])),
            moments: traffic && !(setups || releases),
            traffic,
            rising_loads,
            collections,
            releases,
            rides,
            setups,
            times,
            full_prices,
        }
    }
}
