//! Looks up where a day's places are, and single arcs between them, without building a table.

use crate::routing::{Distances, EARTH_RADIUS_KM, Map, Matrix, on_unit_sphere};

pub type Point = [f64; 3];

/// A drive's length and time.
pub type Drive = [f64; 2];

pub struct ArcLookup {
    /// The coordinates of each place. It is empty if some place has none.
    pub(super) coordinates: Vec<[f64; 2]>,
    /// Each place as a point in space, where straight lines have the map's unit.
    pub(super) points: Vec<Point>,
    lengths: Option<Matrix>,
    times: Option<Matrix>,
    speed: f64,
}

impl ArcLookup {
    pub fn new(map: &Map, coordinates: &[[f64; 2]], on_globe: bool) -> Self {
        let point = |&[x, y]: &[f64; 2]| match on_globe {
            true => on_unit_sphere([x, y]).map(|part| part * EARTH_RADIUS_KM),
            false => [x, y, 0.0],
        };
        let lengths = match &map.distances {
            Distances::Matrix(matrix) => Some(matrix.clone()),
            _ => None,
        };
        let (points, coordinates) = (coordinates.iter().map(point).collect(), coordinates.to_vec());
        Self { coordinates, points, lengths, times: map.times.clone(), speed: map.speed }
    }

    /// Whether its lengths come from a matrix.
    pub(super) fn has_roads(&self) -> bool {
        self.lengths.is_some()
    }

    #[inline]
    pub(super) fn drive(&self, from: usize, to: usize) -> Drive {
        let entry = |matrix: &Matrix| matrix.values[from * matrix.size + to];
        let length =
            self.lengths.as_ref().map_or_else(|| line(self.points[from], self.points[to]), entry);
        [length, self.times.as_ref().map_or(length / self.speed, entry)]
    }
}

/// Returns the length of the straight line between two points.
#[inline]
pub fn line([x, y, z]: Point, [u, v, w]: Point) -> f64 {
    ((x - u) * (x - u) + (y - v) * (y - v) + (z - w) * (z - w)).sqrt()
}
