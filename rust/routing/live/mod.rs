//! A plan that is kept ready to price one more order. Each route is a small problem of its own, so
//! a quote takes no longer than reading the plan once.

mod order;
mod piece;

pub use order::{Border, Order};

use super::check::check_route;
use super::{Instance, Map, Prepared, Route, Traffic};
use piece::Piece;

pub struct Live {
    /// The instance's own, and then its profiles.
    maps: Vec<Map>,
    traffic: Option<Traffic>,
    sites: Vec<usize>,
    stops: usize,
    /// The routes, and last the vehicles that are spare.
    pieces: Vec<Piece>,
}

pub struct Offer {
    /// Which of the plan's routes it replaces, if any.
    pub replaces: Option<usize>,
    /// The order's stops are numbered after the instance's.
    pub route: Route,
    pub cost: f64,
}

impl Live {
    /// `types` has that of each vehicle, and `sites` that of each place.
    pub fn new(instance: &Instance, routes: &[Route], types: &[usize], sites: Vec<usize>) -> Self {
        let mut spare: Vec<usize> = instance.vehicles.iter().map(|kind| kind.count).collect();
        routes
            .iter()
            .for_each(|route| spare[route.vehicle] = spare[route.vehicle].saturating_sub(1));
        let spares: Vec<usize> = (0..spare.len()).filter(|&vehicle| spare[vehicle] > 0).collect();
        let piece = |route: &Route| Piece::new(instance, &[route.vehicle], &route.stops, types);
        let mut pieces: Vec<Piece> = routes.iter().map(piece).collect();
        pieces.extend((!spares.is_empty()).then(|| Piece::new(instance, &spares, &[], types)));
        let maps = [&instance.map].into_iter().chain(&instance.profiles).cloned().collect();
        Self { maps, traffic: instance.traffic.clone(), sites, stops: instance.stops.len(), pieces }
    }

    /// The cheapest way to add the order that moves no stop, and makes none late, or later if it
    /// is. The checker has passed it, and gives its cost.
    pub fn quote(&self, order: &Order) -> Option<Offer> {
        let insertion = |(index, piece): (usize, &Piece)| {
            let mut instance = piece.with(order, self);
            piece.keep_promises(&mut instance);
            let (route, cost) =
                Prepared::bare(&instance).inserting(piece.guest(), piece.route())?;
            Some((cost, index, route))
        };
        let mut found: Vec<_> = self.pieces.iter().enumerate().filter_map(insertion).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.into_iter().find_map(|(_, index, route)| {
            let piece = &self.pieces[index];
            let report = check_route(&piece.with(order, self), &route);
            report.faults.is_empty().then(|| Offer {
                replaces: piece.route().map(|_| index),
                route: piece.in_the_whole(&route, self.stops),
                cost: report.cost - piece.cost,
            })
        })
    }
}
