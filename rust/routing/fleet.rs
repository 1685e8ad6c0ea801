//! Vehicles that differ only in name are searched as one kind. Every empty route of every kind is
//! tried for each task, so a fleet that lists its vehicles one by one would be slow.

use super::{Instance, Route, Vehicle};

pub struct Fleet {
    /// For each kind, the instance's vehicles that it stands for, each with its count.
    members: Vec<Vec<(usize, usize)>>,
    kinds: Vec<usize>,
}

impl Fleet {
    /// Merges vehicles that are alike, and also returns the instance to search if that differs.
    /// Nothing is merged under a user's rule, which may tell any two vehicles apart.
    pub fn of(instance: &Instance) -> (Self, Option<Instance>) {
        let (mut alike, mut fleet) = (vec![], Self { members: vec![], kinds: vec![] });
        for (index, vehicle) in instance.vehicles.iter().enumerate() {
            let one = Vehicle { count: 1, ..vehicle.clone() };
            let may_merge =
                instance.rule.is_none() && one.locked.is_empty() && one.number.is_none();
            let known = may_merge.then(|| alike.iter().position(|other| *other == one)).flatten();
            let kind = known.unwrap_or(alike.len());
            if known.is_none() {
                alike.push(one);
                fleet.members.push(vec![]);
            }
            fleet.members[kind].push((index, vehicle.count));
            fleet.kinds.push(kind);
        }
        for (kind, members) in alike.iter_mut().zip(&fleet.members) {
            kind.count = members.iter().fold(0, |sum, &(_, count)| count.saturating_add(sum));
        }
        let is_changed = alike.len() < instance.vehicles.len();
        (fleet, is_changed.then(|| Instance { vehicles: alike, ..instance.clone() }))
    }

    /// Returns the first vehicle that a kind stands for.
    pub fn vehicle(&self, kind: usize) -> usize {
        self.members[kind][0].0
    }

    pub fn kinds(&self) -> usize {
        self.members.len()
    }

    pub fn kind(&self, vehicle: usize) -> usize {
        self.kinds[vehicle]
    }

    /// Turns the kinds of `routes` into vehicles. Where it can, a route gets the one that had a stop
    /// of it in `earlier`.
    pub fn name_vehicles(&self, routes: &mut [Route], earlier: &[Route], stops: usize) {
        let mut carriers = vec![None; stops];
        for route in earlier {
            route.stops.iter().for_each(|&stop| carriers[stop] = Some(route.vehicle));
        }
        let mut spare = self.members.clone();
        let mut take = |kind: usize, wanted: Option<usize>| {
            let suits = |&&mut (vehicle, count): &&mut (usize, usize)| {
                count > 0 && wanted.is_none_or(|wanted| wanted == vehicle)
            };
            let (vehicle, count) = spare[kind].iter_mut().find(suits)?;
            *count -= 1;
            Some(*vehicle)
        };
        let kept = |route: &Route| {
            let mut former = route.stops.iter().filter_map(|&stop| carriers[stop]);
            former.find_map(|vehicle| take(route.vehicle, Some(vehicle)))
        };
        let kept: Vec<_> = routes.iter().map(kept).collect();
        for (route, kept) in routes.iter_mut().zip(kept) {
            let vehicle = kept.or_else(|| take(route.vehicle, None));
            route.vehicle = vehicle.expect("a solution keeps to the supply of each kind");
        }
    }
}
