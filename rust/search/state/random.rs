//! Random numbers whose stream is the same on every machine and in every release.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

#[derive(Clone)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Draws uniformly from `0..count`.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.bits()) * count as u128) >> 64) as usize
    }

    /// Draws uniformly from `least..=most`.
    pub fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    /// Draws uniformly from [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.below(100) < chance as usize
    }

    /// Draws from the exponential distribution with mean 1.
    pub fn exponential(&mut self) -> f64 {
        -libm::log(1.0 - self.unit())
    }

    /// Draws a rank in `0..count` by Shaw's rule: uniformly at `focus` 1, and ever nearer 0 above
    /// it.
    pub fn rank(&mut self, count: usize, focus: u32) -> usize {
        let (mut base, mut power, mut exponent) = (self.unit(), 1.0, focus);
        while exponent > 0 {
            power *= if exponent & 1 == 1 { base } else { 1.0 };
            base *= base;
            exponent >>= 1;
        }
        (power * count as f64) as usize
    }

    /// Draws an index, each as likely as its weight says. It is the first if all weights are 0.
    pub fn weighted(&mut self, weights: &[u32]) -> usize {
        let point = self.below(weights.iter().map(|&weight| weight as usize).sum());
        let passed = weights.iter().scan(0, |sum, &weight| {
            *sum += weight as usize;
            Some(*sum)
        });
        passed.filter(|&sum| sum <= point).count() % weights.len()
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
