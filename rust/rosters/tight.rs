//! Finds a line for an employee whose hours are hard to meet, whatever the line costs.
//!
//! Working too little is the one fault that days off cannot mend. So this beam search keeps the
//! partial lines that could still reach the most minutes. Any prices on weekends and shifts give an
//! upper bound on those minutes (Lagrangian relaxation), and it goes by the least of several.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bound::{CostToGo, Multipliers};
use super::contract::{Contract, Transition};

/// The number of bounds that one search goes by.
const BOUNDS: usize = 24;
/// The beam has each of these widths in turn, each time with prices that have settled further.
const WIDTHS: [usize; 4] = [16, 64, 256, 2048];
/// A bound may be off by this part of itself, through rounding.
const ROUNDING: f32 = 1e-4;

/// A bound has the least cost of the rest of a line at some prices. A minute worked costs -1.
struct Bound {
    to_go: CostToGo,
    prices: Multipliers,
}

/// A partial line is known by its state and its totals.
struct Partial {
    state: usize,
    minutes: u32,
    weekends: usize,
    counts: Vec<u32>,
    /// Stands for all its totals, as in `Contract::mark`.
    mark: u64,
    /// Its cost so far at the prices of each bound, less what the limits are worth at them.
    costs: [f32; BOUNDS],
}

/// Returns a line that keeps the contract. Unless it `is_thorough`, it gives up early.
pub fn any_line(contract: &Contract, is_thorough: bool) -> Option<Vec<usize>> {
    let day = contract.minutes[..contract.off].iter().map(|&minutes| -(minutes as f32));
    let costs: Vec<f32> = day.cycle().take(contract.days() * contract.off).collect();
    let mut prices = Multipliers::new(contract, 1.0);
    WIDTHS.into_iter().take(if is_thorough { WIDTHS.len() } else { 1 }).find_map(|width| {
        let bounds = std::array::from_fn(|_| {
            let mut bound = Bound { to_go: CostToGo::default(), prices: prices.clone() };
            bound.to_go.lay(contract, &costs, &prices);
            tighten(contract, &bound.to_go, &mut prices);
            bound
        });
        search(contract, &bounds, width)
    })
}

/// Moves the prices by a subgradient step, of the size that would bring the bound down to the least
/// minutes (Polyak, 1969).
fn tighten(contract: &Contract, to_go: &CostToGo, prices: &mut Multipliers) {
    let (employee, used) = (&contract.employee, to_go.cheapest_totals(contract, prices));
    let spare = prices.of_limits(contract) - to_go.least(contract) - employee.minutes.0 as f32;
    let shifts =
        used.shifts.iter().zip(&employee.most_shifts).map(|(&n, &most)| n as f32 - most as f32);
    let excesses = shifts.chain([0.0, used.weekends as f32 - employee.most_weekends as f32]);
    let mut slopes: Vec<_> =
        prices.shifts.iter_mut().chain([&mut prices.weekend]).zip(excesses).collect();
    slopes.retain(|(price, excess)| price.value > 0.0 || *excess > 0.0);
    let norm: f32 = slopes.iter().map(|(_, excess)| excess * excess).sum();
    let step = (spare.max(0.0) + contract.longest as f32 / 4.0) / norm.max(1.0);
    for (price, excess) in slopes {
        price.value = (price.value + step * excess).max(0.0);
    }
}

fn search(contract: &Contract, bounds: &[Bound; BOUNDS], width: usize) -> Option<Vec<usize>> {
    let mut beam = vec![Partial {
        state: contract.rested,
        minutes: 0,
        weekends: 0,
        counts: vec![0; contract.off + 1],
        mark: 0,
        costs: bounds.each_ref().map(|bound| -bound.prices.of_limits(contract)),
    }];
    // For each day and each line of the beam, this has its place on the day before, and its shift.
    let mut trail: Vec<Vec<(usize, usize)>> = vec![];
    for day in 0..contract.days() {
        let (links, next) = extend(contract, bounds, &beam, day, width).into_iter().unzip();
        trail.push(links);
        beam = next;
    }
    let mut at = beam.iter().position(|line| line.minutes >= contract.employee.minutes.0)?;
    let mut line = vec![contract.off; contract.days()];
    for (shift, links) in line.iter_mut().zip(&trail).rev() {
        (at, *shift) = links[at];
    }
    Some(line)
}

/// A candidate is a line of the beam with one more step.
struct LongerLine<'a> {
    parent: usize,
    step: &'a Transition,
    /// This is 1 if the step starts a weekend of work.
    weekend: usize,
    minutes: u32,
    mark: u64,
    /// No line that starts so works more minutes.
    most_minutes: f32,
}

/// Returns the beam after one more day, with the parent and the shift of each of its lines.
fn extend(
    contract: &Contract,
    bounds: &[Bound; BOUNDS],
    beam: &[Partial],
    day: usize,
    width: usize,
) -> Vec<((usize, usize), Partial)> {
    let tables = bounds.each_ref().map(|bound| bound.to_go.of_day(contract, day));
    let costs = |line: &Partial, shift: usize, weekend: usize| -> [f32; BOUNDS] {
        std::array::from_fn(|at| {
            line.costs[at] + tables[at].0[shift] + weekend as f32 * bounds[at].prices.weekend.value
        })
    };
    let mut candidates = vec![];
    for (parent, line) in beam.iter().enumerate() {
        let (steps, is_weekend) = contract.steps(day, line.state, line.weekends);
        for step in steps {
            let weekend = usize::from(is_weekend && step.shift != contract.off);
            let (minutes, count) =
                (line.minutes + contract.minutes[step.shift], line.counts[step.shift]);
            let ends = costs(line, step.shift, weekend).into_iter().zip(&tables);
            let most_minutes =
                ends.map(|(cost, table)| -cost - table.1[step.to]).fold(f32::MAX, f32::min);
            if most_minutes + 1.0 >= (1.0 - ROUNDING) * contract.employee.minutes.0 as f32
                && contract.admits(day, step, minutes, line.weekends + weekend, count)
            {
                let mark = contract.mark(line.mark, step, weekend as u64);
                candidates.push(LongerLine { parent, step, weekend, minutes, mark, most_minutes });
            }
        }
    }
    candidates.sort_by(|a, b| b.most_minutes.total_cmp(&a.most_minutes));
    let mut seen = FxHashSet::default();
    candidates.retain(|it| seen.insert((it.step.to, it.mark)));
    // The minutes must end in what may be a narrow range, so the beam keeps many different sums.
    take_turns(&mut candidates, |it| (it.step.to, it.minutes));
    take_turns(&mut candidates, |it| it.minutes % contract.longest.max(1));
    let grow = |LongerLine { parent, step, weekend, minutes, mark, .. }| {
        let line: &Partial = &beam[parent];
        let (costs, mut counts) = (costs(line, step.shift, weekend), line.counts.clone());
        counts[step.shift] += 1;
        let weekends = line.weekends + weekend;
        ((parent, step.shift), Partial { state: step.to, minutes, weekends, counts, mark, costs })
    };
    candidates.into_iter().take(width).map(grow).collect()
}

/// Puts the first candidate of each group first, then the second of each, and so on.
fn take_turns<K: Hash + Eq>(candidates: &mut [LongerLine], group: impl Fn(&LongerLine) -> K) {
    let mut counts = FxHashMap::default();
    candidates
        .sort_by_cached_key(|it| *counts.entry(group(it)).and_modify(|n| *n += 1).or_insert(0u32));
}
