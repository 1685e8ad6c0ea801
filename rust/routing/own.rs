//! The features that a user has given to stops.

/// Each name, in lower case, with a value for each stop.
#[derive(Clone, Default)]
pub struct OwnFeatures(pub Vec<(String, Vec<f64>)>);

impl OwnFeatures {
    pub fn get(&self, stop: usize, name: &str) -> f64 {
        self.0.iter().find(|(known, _)| known == name).map_or(0.0, |(_, values)| values[stop])
    }

    /// Returns the features of these stops, numbered anew in that order. An unknown stop gets
    /// zeros.
    pub fn among(&self, stops: impl Iterator<Item = usize> + Clone) -> Self {
        let pick = |values: &[f64]| {
            stops.clone().map(|stop| values.get(stop).map_or(0.0, |&x| x)).collect()
        };
        Self(self.0.iter().map(|(name, values)| (name.clone(), pick(values))).collect())
    }
}
