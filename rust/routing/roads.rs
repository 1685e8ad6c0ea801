//! Distances and travel times between the nodes of a search, laid out for speed.

use super::segment::{positive, smaller};
use super::{Distances, Map, Matrix, Rounding, typical};

/// Up to this many nodes, distances between points are worked out once and kept.
const MOST_TABULATED: usize = 1500;
/// Stands for the place of a route's open end, to and from which every way is free.
pub const ANYWHERE: usize = usize::MAX;
pub const EARTH_RADIUS_KM: f64 = 6371.0088;

/// The noise that sums of floats may have near this value. It grows with the value, so that times
/// in Unix seconds work too.
#[inline(always)]
pub fn hair(value: f64) -> f64 {
    1e-9 + 1e-14 * value.abs()
}

/// A limit that gives way by a hair. Infinity becomes finite, so that an arc without a road is
/// always over the limit.
#[inline(always)]
pub fn lenient(limit: f64) -> f64 {
    smaller(limit + hair(limit), 1e300)
}

pub struct Roads {
    pub lengths: Lengths,
    /// The travel times. Without a table, time is length times `pace`.
    pub times: Option<Table>,
    pub pace: f64,
}

pub enum Lengths {
    Table(Table),
    Points(Points),
}

/// A matrix and its transpose, so that all arcs into a node are in one row, as are all out of it.
pub struct Table {
    size: usize,
    rows: Vec<f64>,
    /// The transpose, or `None` if the matrix is symmetric.
    columns: Option<Vec<f64>>,
}

pub struct Points {
    /// On the plane, z is 0. `ANYWHERE` is at NaN.
    pub xyz: Vec<[f64; 3]>,
    pub on_globe: bool,
    pub grain: Grain,
}

/// The arcs between one node and every other.
#[derive(Clone, Copy)]
pub enum Arcs<'a> {
    Rows { there: &'a [f64], onward: &'a [f64] },
    Points(&'a Points, u32),
}

impl Arcs<'_> {
    /// The arc from `from` to the node, and the arc from the node to `to`.
    #[inline(always)]
    pub fn via(self, from: u32, to: u32) -> (f64, f64) {
        match self {
            Arcs::Rows { there, onward } => (there[from as usize], onward[to as usize]),
            Arcs::Points(points, node) => (points.between(from, node), points.between(node, to)),
        }
    }
}

/// Rounding, as `floor(value * steps + bias) * step`. With no steps, values stay exact.
#[derive(Clone, Copy)]
pub struct Grain {
    pub steps: f64,
    pub bias: f64,
    pub step: f64,
}

impl Grain {
    fn of(rounding: Rounding) -> Self {
        let (steps, bias) = match rounding {
            Rounding::Exact => (0.0, 0.0),
            Rounding::Dimacs => (10.0, 1e-9),
            Rounding::Round => (1.0, 0.5),
            Rounding::Thousandths => (1000.0, 0.5),
        };
        Self { steps, bias, step: 1.0 / steps }
    }

    #[inline]
    fn apply(self, value: f64) -> f64 {
        if self.steps == 0.0 { value } else { floor(value * self.steps + self.bias) * self.step }
    }
}

/// Rounds down a value that is not negative. `f64::floor` is a call into the C library on plain
/// x86-64.
#[inline]
fn floor(value: f64) -> f64 {
    if value < 1e18 { value as i64 as f64 } else { value }
}

impl Points {
    fn into_lengths(self, needs_table: bool) -> Lengths {
        let size = self.xyz.len();
        if size > MOST_TABULATED && !needs_table {
            return Lengths::Points(self);
        }
        let mut rows = vec![0.0; size * size];
        for from in 0..size {
            for to in 0..from {
                let length = self.between(from as u32, to as u32);
                (rows[from * size + to], rows[to * size + from]) = (length, length);
            }
        }
        Lengths::Table(Table { size, rows, columns: None })
    }

    /// Works out the length of an arc. It is kept out of line, so that a look-up in a table stays
    /// small enough to inline.
    #[inline(never)]
    pub fn between(&self, from: u32, to: u32) -> f64 {
        let ([x, y, z], [u, v, w]) = (self.xyz[from as usize], self.xyz[to as usize]);
        let flat = (x - u) * (x - u) + (y - v) * (y - v);
        self.grain.apply(if self.on_globe {
            let chord = positive(flat + (z - w) * (z - w)).sqrt();
            2.0 * EARTH_RADIUS_KM * libm::asin((chord / 2.0).min(1.0))
        } else {
            positive(flat).sqrt()
        })
    }
}

impl Table {
    fn new(size: usize, value: impl Fn(usize, usize) -> f64) -> Self {
        let mut rows = Vec::with_capacity(size * size);
        for from in 0..size {
            rows.extend((0..size).map(|to| if from == to { 0.0 } else { value(from, to) }));
        }
        Self { size, rows, columns: None }
    }

    fn of(matrix: &Matrix, places: &[usize], grain: Grain) -> Self {
        let at = |from: usize, to: usize| match (places[from], places[to]) {
            (ANYWHERE, _) | (_, ANYWHERE) => 0.0,
            (from, to) => matrix.values[from * matrix.size + to],
        };
        Self::new(places.len(), |from, to| grain.apply(at(from, to))).with_columns()
    }

    fn with_columns(self) -> Self {
        let columns = Self::new(self.size, |to, from| self.rows[from * self.size + to]).rows;
        Self { columns: (columns != self.rows).then_some(columns), ..self }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    fn among(&self, nodes: &[u32]) -> Self {
        let pick = |all: &Vec<f64>| {
            let mut picked = Vec::with_capacity(nodes.len() * nodes.len());
            for &from in nodes {
                let row = &all[from as usize * self.size..][..self.size];
                picked.extend(nodes.iter().map(|&to| row[to as usize]));
            }
            picked
        };
        Self { size: nodes.len(), rows: pick(&self.rows), columns: self.columns.as_ref().map(pick) }
    }

    #[inline]
    pub fn between(&self, from: u32, to: u32) -> f64 {
        self.rows[from as usize * self.size + to as usize]
    }

    #[inline]
    fn arcs(&self, node: u32) -> Arcs<'_> {
        Arcs::Rows { there: self.leading_to(node), onward: self.out_of(node) }
    }

    #[inline]
    pub fn out_of(&self, node: u32) -> &[f64] {
        &self.rows[node as usize * self.size..][..self.size]
    }

    #[inline]
    pub fn leading_to(&self, node: u32) -> &[f64] {
        &self.columns.as_ref().unwrap_or(&self.rows)[node as usize * self.size..][..self.size]
    }
}

impl Roads {
    /// Lays out the roads of a map, with node `i` at `places[i]`.
    pub fn new(map: &Map, places: &[usize]) -> Self {
        let grain = Grain::of(map.rounding);
        let from_points = |all: &[[f64; 2]], point: fn([f64; 2]) -> [f64; 3], on_globe| {
            let locate = |&at: &usize| if at == ANYWHERE { [f64::NAN; 3] } else { point(all[at]) };
            let xyz = places.iter().map(locate).collect();
            Points { xyz, on_globe, grain }.into_lengths(map.times.is_some())
        };
        let lengths = match &map.distances {
            Distances::Matrix(matrix) => Lengths::Table(Table::of(matrix, places, grain)),
            Distances::Plane(xy) => from_points(xy, |[x, y]| [x, y, 0.0], false),
            Distances::Globe(degrees) => from_points(degrees, on_unit_sphere, true),
        };
        let times = map.times.as_ref().map(|matrix| Table::of(matrix, places, grain));
        Self { lengths, times, pace: 1.0 / map.speed }
    }

    /// The roads between some of the nodes, which are numbered anew in that order.
    pub fn among(&self, nodes: &[u32]) -> Self {
        let lengths = match &self.lengths {
            Lengths::Table(table) => Lengths::Table(table.among(nodes)),
            Lengths::Points(all) => {
                let xyz = nodes.iter().map(|&node| all.xyz[node as usize]).collect();
                Points { xyz, ..*all }.into_lengths(false)
            }
        };
        Self { lengths, times: self.times.as_ref().map(|all| all.among(nodes)), pace: self.pace }
    }

    /// Divides the time of each arc between so many nodes by its factor. The lengths must be in a
    /// table.
    pub fn quicker(self, nodes: usize, factor: impl Fn(usize, usize) -> f64) -> Self {
        let time = |from: usize, to: usize| {
            self.time(from as u32, to as u32, self.length(from as u32, to as u32))
                / factor(from, to)
        };
        Self { times: Some(Table::new(nodes, time).with_columns()), ..self }
    }

    #[inline(always)]
    pub fn length(&self, from: u32, to: u32) -> f64 {
        match &self.lengths {
            Lengths::Table(table) => table.between(from, to),
            Lengths::Points(points) => points.between(from, to),
        }
    }

    /// Lists the lengths from each node to the next, and returns their sum.
    #[inline]
    pub fn along(&self, nodes: &[u32], lengths: &mut Vec<f64>) -> f64 {
        let arcs = nodes.windows(2);
        lengths.clear();
        match &self.lengths {
            Lengths::Table(table) => lengths.extend(arcs.map(|arc| table.between(arc[0], arc[1]))),
            Lengths::Points(all) => lengths.extend(arcs.map(|arc| all.between(arc[0], arc[1]))),
        }
        lengths.iter().sum()
    }

    #[inline]
    pub fn arcs(&self, node: u32) -> Arcs<'_> {
        match &self.lengths {
            Lengths::Table(table) => table.arcs(node),
            Lengths::Points(points) => Arcs::Points(points, node),
        }
    }

    /// The time for an arc whose length is known.
    #[inline]
    pub fn time(&self, from: u32, to: u32, length: f64) -> f64 {
        self.times.as_ref().map_or(length * self.pace, |table| table.between(from, to))
    }

    /// The time for a unit of length, going by the arcs from each of `count` nodes to the next.
    pub fn mean_pace(&self, count: usize) -> f64 {
        let arc =
            |to: u32| (self.length(to - 1, to), self.time(to - 1, to, self.length(to - 1, to)));
        let arcs = (1..count as u32).map(arc).filter(|(length, time)| (length + time).is_finite());
        let (length, time) = arcs.fold((0.0, 0.0), |sums, arc| (sums.0 + arc.0, sums.1 + arc.1));
        if length > 0.0 { time / length } else { self.pace }
    }

    /// The mean length between the first `count` nodes, from a sample if they are many. Stray ones
    /// do not count.
    pub fn mean_length(&self, count: usize) -> f64 {
        let sample = || (0..count as u32).step_by(count / 200 + 1);
        let around = |a: u32, others: &[u32]| {
            typical::finite_mean(others.iter().filter(|&&b| a != b).map(|&b| self.length(a, b)))
        };
        let means = |nodes: &[u32]| Vec::from_iter(nodes.iter().map(|&a| around(a, nodes)));
        let mut nodes: Vec<u32> = sample().collect();
        let mut found = means(&nodes);
        let limit = typical::limit(&found);
        if found.iter().any(|&mean| mean > limit) {
            let mut means_left = found.into_iter();
            nodes.retain(|_| means_left.next().is_some_and(|mean| mean <= limit));
            found = means(&nodes);
        }
        typical::finite_mean(found.into_iter().filter(|&mean| mean > 0.0))
    }
}

pub fn on_unit_sphere([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    let (east, north) = (longitude.to_radians(), latitude.to_radians());
    let ring = libm::cos(north);
    [ring * libm::cos(east), ring * libm::sin(east), libm::sin(north)]
}
