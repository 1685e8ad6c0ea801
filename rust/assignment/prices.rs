//! Works out what a unit of each resource's capacity is worth, by Lagrangian relaxation (Fisher,
//! 1981).

use super::Charge;
use crate::search::Favourite;

/// The most rounds, and the most charges that all of them may look at.
const ROUNDS: (usize, usize) = (400, 20_000_000);
/// The last step, as a part of the first.
const LAST_STEP: f64 = 1e-3;

/// Returns the prices. In each round, every task takes its cheapest resource, and a price then
/// rises if its resource is overloaded, and falls if it has room.
pub fn of_capacity(charges: &[Charge], capacities: &[f64]) -> Vec<f64> {
    let allowed = || charges.iter().filter(|it| it.cost.is_finite());
    let least = allowed().map(|it| it.cost).fold(f64::INFINITY, f64::min);
    let (cost, load) =
        allowed().fold((0.0, 0.0), |sum, it| (sum.0 + it.cost - least, sum.1 + it.load));
    let rounds = (ROUNDS.1 / charges.len().max(1)).clamp(20, ROUNDS.0);
    let mut step = if load > 0.0 { cost / load } else { 0.0 };
    let mut prices = vec![0.0; capacities.len()];
    for _ in 0..rounds {
        let mut loads = vec![0.0; capacities.len()];
        for row in charges.chunks(capacities.len()) {
            let priced = row.iter().zip(&prices).map(|(it, price)| it.cost + price * it.load);
            let cheaper =
                |best: (usize, f64), it: (usize, f64)| if it.1 < best.1 { it } else { best };
            let (kind, cost) = priced.enumerate().fold((0, f64::INFINITY), cheaper);
            loads[kind] += if cost.is_finite() { row[kind].load } else { 0.0 };
        }
        for ((price, load), capacity) in prices.iter_mut().zip(loads).zip(capacities) {
            *price = (*price + step * (load / capacity - 1.0).min(1.0)).max(0.0);
        }
        step *= libm::pow(LAST_STEP, 1.0 / rounds as f64);
    }
    prices
}

/// Returns the resources that may take one task, the cheapest at these prices first.
pub fn ranked(row: &[Charge], prices: &[f64]) -> Vec<Favourite> {
    let priced = row.iter().zip(prices).map(|(it, price)| it.cost + price * it.load);
    let least = priced.clone().fold(f64::INFINITY, f64::min);
    let allowed = priced.enumerate().filter(|(_, cost)| cost.is_finite());
    let mut all: Vec<_> =
        allowed.map(|(kind, cost)| Favourite { kind, regret: cost - least }).collect();
    all.sort_by(|a, b| a.regret.total_cmp(&b.regret));
    all
}
