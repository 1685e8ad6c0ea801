//! Seeded instances for the Rust tests and benchmarks.

use routewright::routing::{Distances, Handling, Instance, Map, Rounding, Stop, Vehicle, Window};
use routewright::search::Random;

/// Customers spread evenly at any size, with room for about `per_route` on a route.
pub fn scattered(customers: usize, per_route: usize, seed: u64) -> Instance {
    let (mut random, side) = (Random::new(seed), 10.0 * (customers as f64).sqrt());
    let horizon = 1.5 * side + 30.0 * per_route as f64;
    let mut points = vec![[side / 2.0; 2]];
    points.extend((0..customers).map(|_| [(); 2].map(|()| (side * random.unit()).round())));
    let customer = |place| {
        let opens = (horizon - 1.5 * side) * random.unit();
        let closes = (opens + horizon * random.unit() * random.unit()).max(side);
        let demand = random.between(1, 19) as f64;
        Stop {
            windows: vec![Window { opens, closes }],
            handling: Handling { setup: 0.0, service: 10.0 },
            ..Stop::new(place, demand)
        }
    };
    let stops = (1..=customers).map(customer).collect();
    let distances = Distances::Plane(points);
    let map = Map { distances, times: None, speed: 1.0, rounding: Rounding::Exact };
    let shift = Window { opens: 0.0, closes: horizon };
    let fleet = Vehicle { shift, ..Vehicle::new(customers, 10.0 * per_route as f64, 0) };
    Instance::new(map, stops, vec![fleet])
}
