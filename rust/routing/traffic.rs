//! Speeds that change with the clock. A drive goes at each period's speed for the part that falls in
//! it, so leaving later never means arriving sooner (Ichoua, Gendreau and Potvin, 2003).

use std::sync::Arc;

#[derive(Clone)]
pub struct Traffic {
    /// The speeds of each class of road.
    pub speeds: Arc<[Speeds]>,
    /// Without classes, every arc is of class 0.
    pub classes: Option<Classes>,
}

/// The factor on the speed before the first change, and after each.
#[derive(Clone, Debug)]
pub struct Speeds {
    pub changes: Vec<f64>,
    pub factors: Vec<f64>,
}

/// The class of each arc between places, row by row.
#[derive(Clone)]
pub struct Classes {
    pub size: usize,
    pub values: Arc<[u8]>,
}

impl Classes {
    /// Returns an arc's class. That is 0 for a place that the matrix does not have.
    pub fn between(&self, from: usize, to: usize) -> u8 {
        if from.max(to) < self.size { self.values[from * self.size + to] } else { 0 }
    }

    pub fn among(&self, places: &[usize]) -> Self {
        let rows = places.iter().flat_map(|&from| places.iter().map(move |&to| (from, to)));
        Self { size: places.len(), values: rows.map(|(from, to)| self.between(from, to)).collect() }
    }
}

impl Traffic {
    /// How often the speed changes on the class of road where it does so most.
    pub fn most_changes(&self) -> usize {
        self.speeds.iter().map(|speeds| speeds.changes.len()).max().unwrap_or(0)
    }

    pub fn among(&self, places: &[usize]) -> Self {
        let classes = self.classes.as_ref().map(|classes| classes.among(places));
        Self { speeds: self.speeds.clone(), classes }
    }
}
