//! An order that the instance may not have, with the roads to it.

use std::sync::Arc;

use crate::routing::{Distances, Handling, Map, Matrix, Rule, Stop};

pub struct Order {
    /// One, or a pair whose stops know each other as 0 and 1. New places are numbered after the
    /// instance's.
    pub stops: Vec<Stop>,
    /// For each new place.
    pub points: Vec<[f64; 2]>,
    pub sites: Vec<usize>,
    /// What the matrices of distances and of times gain, for each map.
    pub borders: Vec<(Border, Border)>,
    /// For each type of vehicle: whether it may serve the order, and how long each stop takes it.
    pub types: Vec<(bool, Vec<Handling>)>,
    /// It knows the order's stops by the numbers after the instance's.
    pub rule: Option<Arc<dyn Rule>>,
}

/// For each new place, the roads to it from all places and from it to all, the new ones included.
pub type Border = Vec<(Vec<f64>, Vec<f64>)>;

impl Order {
    /// Of just these places, old or new.
    pub(super) fn map(&self, index: usize, whole: &Map, places: &[usize]) -> Map {
        let points = |all: &[[f64; 2]]| {
            let point =
                |&at: &usize| all.get(at).copied().unwrap_or_else(|| self.points[at - all.len()]);
            places.iter().map(point).collect()
        };
        let matrix = |Matrix { size, values }: &Matrix, border: &Border| {
            let road =
                |from: usize, to: usize| match (from.checked_sub(*size), to.checked_sub(*size)) {
                    (Some(new), _) => border[new].1[to],
                    (_, Some(new)) => border[new].0[from],
                    _ => values[from * size + to],
                };
            let rows = places.iter().flat_map(|&from| places.iter().map(move |&to| road(from, to)));
            Matrix { size: places.len(), values: rows.collect() }
        };
        let (lengths, times) = &self.borders[index];
        let distances = match &whole.distances {
            Distances::Plane(all) => Distances::Plane(points(all)),
            Distances::Globe(all) => Distances::Globe(points(all)),
            Distances::Matrix(all) => Distances::Matrix(matrix(all, lengths)),
        };
        Map { distances, times: whole.times.as_ref().map(|all| matrix(all, times)), ..*whole }
    }
}
