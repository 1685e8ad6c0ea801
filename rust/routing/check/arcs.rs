//! One arc, straight from the map.

use crate::routing::{Distances, Map, Matrix, Rounding};

pub fn length_and_time(map: &Map, from: usize, to: usize) -> (f64, f64) {
    let entry = |matrix: &Matrix| matrix.values[from * matrix.size + to];
    let length = match &map.distances {
        Distances::Matrix(matrix) => entry(matrix),
        Distances::Plane(xy) => {
            ((xy[from][0] - xy[to][0]).powi(2) + (xy[from][1] - xy[to][1]).powi(2)).sqrt()
        }
        Distances::Globe(degrees) => haversine(degrees[from], degrees[to]),
    };
    let length = rounded(length, map.rounding);
    (length, map.times.as_ref().map_or(length / map.speed, |m| rounded(entry(m), map.rounding)))
}

fn rounded(value: f64, rounding: Rounding) -> f64 {
    match rounding {
        Rounding::Exact => value,
        // The nudge keeps 0.3, which floats hold as a hair less, from becoming 0.2.
        Rounding::Dimacs => (value * 10.0 + 1e-9).trunc() / 10.0,
        Rounding::Round => value.round(),
        Rounding::Thousandths => (value * 1000.0).round() / 1000.0,
    }
}

fn haversine(from: [f64; 2], to: [f64; 2]) -> f64 {
    let ([x, y], [u, v]) = (from.map(f64::to_radians), to.map(f64::to_radians));
    let half = |angle: f64| (angle / 2.0).sin().powi(2);
    2.0 * 6371.0088 * (half(v - y) + y.cos() * v.cos() * half(u - x)).sqrt().min(1.0).asin()
}
