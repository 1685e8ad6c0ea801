//! What keeps each vehicle from serving an order alone.

use super::{Fault, check_route, is_allowed};
use crate::routing::{Instance, Route};

/// Returns the different lists of faults that these vehicles have with `stops`, or one empty list
/// if some vehicle has none. Thousands of orders may be asked about, so a vehicle that is not
/// allowed is not checked further.
pub fn obstacles(instance: &Instance, vehicles: &[usize], stops: &[usize]) -> Vec<Vec<Fault>> {
    let (mut found, mut barred) = (vec![], None);
    for &vehicle in vehicles {
        let is_barred = |&&stop: &&usize| !is_allowed(instance, &instance.vehicles[vehicle], stop);
        if let Some(&stop) = stops.iter().find(is_barred) {
            barred = Some(vec![Fault::NotAllowed { stop }]);
            continue;
        }
        let faults = check_route(instance, &Route { vehicle, stops: stops.to_vec() }).faults;
        if faults.is_empty() {
            return vec![faults];
        }
        if !found.contains(&faults) {
            found.push(faults);
        }
    }
    found.extend(barred);
    found
}
