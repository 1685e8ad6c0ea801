//! Which vehicles are out.

use super::{Day, Trip};

#[derive(Clone, Default)]
pub struct Fleet {
    /// The type of each vehicle that has left, and the first wave that can use it again.
    pub out: Vec<(usize, usize)>,
}

impl Fleet {
    /// For each type; `usize::MAX` stands for as many as needed.
    pub(super) fn free(&self, day: &Day, wave: usize) -> Vec<usize> {
        let free = |(vehicle, count): (usize, &Option<usize>)| {
            let is_out = |&&(of, back): &&(usize, usize)| of == vehicle && back > wave;
            let out = self.out.iter().filter(is_out).count();
            count.map_or(usize::MAX, |count| count.saturating_sub(out))
        };
        day.counts.iter().enumerate().map(free).collect()
    }

    pub(super) fn send(&mut self, day: &Day, trips: &[Trip]) {
        let limited = trips.iter().filter(|trip| day.counts[trip.route.vehicle].is_some());
        self.out.extend(limited.map(|trip| (trip.route.vehicle, day.back_for(trip))));
    }
}
