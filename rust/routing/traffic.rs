//! Speeds that change with the clock. A drive goes at each period's speed for the part that falls in
//! it, so leaving later never means arriving sooner (Ichoua, Gendreau and Potvin, 2003).

use std::sync::Arc;

#[derive(Clone)]
pub struct Traffic {
    /// For each class of road.
    pub speeds: Arc<[Speeds]>,
    /// Without, every arc is of class 0.
    pub classes: Option<Classes>,
}

/// The factor on the speed before the first change, and after each.
#[derive(Clone, Debug)]
pub struct Speeds {
    pub changes: Vec<f64>,
    pub factors: Vec<f64>,
}

/// For each arc between places, row by row.
#[derive(Clone)]
pub struct Classes {
    pub size: usize,
    pub values: Arc<[u8]>,
}

impl Classes {
    /// Of an arc to or from a place that it does not have, it is 0.
    pub fn between(&self, from: usize, to: usize) -> u8 {
        if from.max(to) < self.size { self.values[from * self.size + to] } else { 0 }
    }

    pub fn among(&self, places: &[usize]) -> Self {
        let rows = places.iter().flat_map(|&from| places.iter().map(move |&to| (from, to)));
        Self { size: places.len(), values: rows.map(|(from, to)| self.between(from, to)).collect() }
    }
}

impl Traffic {
    pub fn among(&self, places: &[usize]) -> Self {
        let classes = self.classes.as_ref().map(|classes| classes.among(places));
        Self { speeds: self.speeds.clone(), classes }
    }
}
