//! Set partitioning, heuristically: Lagrangian prices pick a core of promising columns (after
//! Caprara, Fischetti and Toth, 1999), and branch and bound searches the core.

use crate::search::Task;
use crate::search::state::Meter;

const PRICING_ROUNDS: usize = 12;
const STEPS_PER_ROUND: usize = 25;
/// The sizes of the cores that are searched in turn.
const CORES: [usize; 4] = [200, 400, 1000, 4000];
/// The search gives up after this much work for each column that it was given.
const PATIENCE: u64 = 20_000;

pub struct Column {
    pub kind: usize,
    pub tasks: Vec<Task>,
    pub cost: f64,
}

/// Some columns, each by its reduced cost and its index, the most promising first.
type Core = Vec<(f64, usize)>;

pub struct Problem<'a> {
    pub columns: &'a [Column],
    /// Each must be covered exactly once.
    pub tasks: Vec<Task>,
    /// The most columns of each kind, and in all.
    pub supply: Vec<usize>,
    pub most: usize,
    pub cost_to_beat: f64,
}

/// Prices for the tasks and for using a column. With them, a partition costs `floor` plus the
/// reduced costs of its columns, or more.
#[derive(Clone)]
struct DualPrices {
    tasks: Vec<f64>,
    column: f64,
}

impl DualPrices {
    fn reduced(&self, column: &Column) -> f64 {
        let earned: f64 = column.tasks.iter().map(|&task| self.tasks[task as usize]).sum();
        column.cost + self.column - earned
    }

    fn floor(&self, problem: &Problem) -> f64 {
        self.tasks.iter().sum::<f64>() - self.column * problem.most.min(problem.tasks.len()) as f64
    }
}

impl Problem<'_> {
    /// Returns the columns of a partition that beats the given cost, if one is found in time.
    /// `shares` is a first guess at each task's price.
    pub fn solve(&self, shares: Vec<f64>, meter: &mut Meter) -> Option<Vec<usize>> {
        let mut prices = DualPrices { tasks: shares, column: 0.0 };
        let mut pace = 1.0;
        for _ in 0..PRICING_ROUNDS {
            if meter.spent() {
                return None;
            }
            prices = self.ascend(prices, pace, meter);
            pace *= 0.8;
        }
        self.settle(&mut prices, meter);
        let mut search = CoverSearch {
            problem: self,
            allowance: self.cost_to_beat * (1.0 - 1e-9) - prices.floor(self),
            last_work: meter.work + PATIENCE * self.columns.len() as u64,
            core: vec![],
            covering: vec![],
            chosen: vec![],
            best: None,
        };
        for size in CORES {
            search.adopt(self.core(&prices, size, meter));
            let live = vec![u64::MAX; search.core.len().div_ceil(64)];
            search.branch(&self.tasks, &live, 0.0, meter);
            if size >= self.columns.len() {
                break;
            }
        }
        search.best
    }

    /// Returns the `count` most promising columns.
    fn core(&self, prices: &DualPrices, count: usize, meter: &mut Meter) -> Core {
        let mut ranked: Vec<_> = self.columns.iter().map(|c| prices.reduced(c)).zip(0..).collect();
        meter.work += self.columns.iter().map(|c| 30 + c.tasks.len() as u64).sum::<u64>();
        let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        if count < ranked.len() {
            ranked.select_nth_unstable_by(count, order);
            ranked.truncate(count);
        }
        ranked.sort_unstable_by(order);
        ranked
    }

    /// Raises the Lagrangian bound by steps along an average of subgradients, and returns the best
    /// prices met.
    fn ascend(&self, mut prices: DualPrices, pace: f64, meter: &mut Meter) -> DualPrices {
        let core = self.core(&prices, 6 * self.tasks.len(), meter);
        let mut best = (f64::NEG_INFINITY, prices.clone());
        let (mut direction, mut overuse) = (vec![0.0; prices.tasks.len()], 0.0);
        let most = self.most.min(self.tasks.len()) as f64;
        for _ in 0..STEPS_PER_ROUND {
            let mut bound = prices.floor(self);
            direction.iter_mut().for_each(|slope| *slope *= 0.7);
            self.tasks.iter().for_each(|&task| direction[task as usize] += 1.0);
            overuse = 0.7 * overuse - most;
            for column in core.iter().map(|&(_, index)| &self.columns[index]) {
                let reduced = prices.reduced(column);
                if reduced < 0.0 {
                    bound += reduced;
                    column.tasks.iter().for_each(|&task| direction[task as usize] -= 1.0);
                    overuse += 1.0;
                }
                meter.work += 10 + column.tasks.len() as u64;
            }
            if bound > best.0 {
                best = (bound, prices.clone());
            }
            overuse = if prices.column > 0.0 { overuse } else { overuse.max(0.0) };
            let norm = direction.iter().map(|slope| slope * slope).sum::<f64>() + overuse * overuse;
            let gap = (self.cost_to_beat - bound).max(1e-3 * self.cost_to_beat.abs());
            let step = pace * gap / norm.max(1.0);
            for (price, slope) in prices.tasks.iter_mut().zip(&direction) {
                *price += step * slope;
            }
            prices.column = (prices.column + step * overuse).max(0.0);
        }
        best.1
    }

    /// Lowers prices until no reduced cost is negative, then raises each as far as that still
    /// holds. The search can then give up on a branch once its reduced costs pass the allowance.
    fn settle(&self, prices: &mut DualPrices, meter: &mut Meter) {
        let mut holding = vec![vec![]; prices.tasks.len()];
        for (index, column) in self.columns.iter().enumerate() {
            let cut = prices.reduced(column).min(0.0) / column.tasks.len() as f64;
            for &task in &column.tasks {
                prices.tasks[task as usize] += cut;
                holding[task as usize].push(index);
            }
            meter.work += 20 * column.tasks.len() as u64;
        }
        let mut reduced: Vec<f64> = self.columns.iter().map(|c| prices.reduced(c)).collect();
        for part in [0.1, 0.2, 0.5, 1.0] {
            for (price, columns) in prices.tasks.iter_mut().zip(&holding) {
                let rise =
                    part * columns.iter().map(|&at| reduced[at]).reduce(f64::min).unwrap_or(0.0);
                *price += rise;
                columns.iter().for_each(|&at| reduced[at] -= rise);
            }
        }
    }
}

struct CoverSearch<'a> {
    problem: &'a Problem<'a>,
    /// The reduced costs of a better partition sum to less than this.
    allowance: f64,
    last_work: u64,
    /// Reduced cost for each task held, and index; the cheapest first.
    core: Vec<(f64, usize)>,
    /// For each task, the set of core columns that hold it, as bits.
    covering: Vec<Vec<u64>>,
    chosen: Vec<usize>,
    best: Option<Vec<usize>>,
}

impl CoverSearch<'_> {
    fn adopt(&mut self, mut core: Core) {
        let columns = self.problem.columns;
        core.iter_mut().for_each(|(cost, index)| *cost /= columns[*index].tasks.len() as f64);
        core.sort_by(|a, b| a.0.total_cmp(&b.0));
        let tasks = self.problem.tasks.iter().max().map_or(0, |&last| last as usize + 1);
        self.covering = vec![vec![0; core.len().div_ceil(64)]; tasks];
        for (bit, &(_, index)) in core.iter().enumerate() {
            for &task in &columns[index].tasks {
                self.covering[task as usize][bit / 64] |= 1 << (bit % 64);
            }
        }
        self.core = core;
    }

    /// Covers the `open` tasks with `live` columns, branching on the task that has fewest.
    fn branch(&mut self, open: &[Task], live: &[u64], cost: f64, meter: &mut Meter) {
        meter.work += 150 + (open.len() * (4 + live.len())) as u64;
        if meter.spent() || meter.work > self.last_work || self.chosen.len() > 500 {
            return;
        }
        let (mut bound, mut hardest) = (cost, None);
        for &task in open {
            let Some(cheapest) = self.options(task, live).next() else { return };
            bound += self.core[cheapest].0;
            let words = self.covering[task as usize].iter().zip(live);
            let count: u32 = words.map(|(a, b)| (a & b).count_ones()).sum();
            hardest = Some(hardest.unwrap_or((count, task)).min((count, task)));
        }
        if bound >= self.allowance {
            return;
        }
        let Some((_, task)) = hardest else {
            (self.allowance, self.best) = (cost, Some(self.chosen.clone()));
            return;
        };
        for bit in self.options(task, live).collect::<Vec<_>>() {
            let (share, index) = self.core[bit];
            let column = &self.problem.columns[index];
            if !self.has_room_for(column) {
                continue;
            }
            let mut live = live.to_vec();
            for &task in &column.tasks {
                live.iter_mut().zip(&self.covering[task as usize]).for_each(|(a, b)| *a &= !b);
            }
            let is_open =
                |task: &Task| self.covering[*task as usize][bit / 64] >> (bit % 64) & 1 == 0;
            let open: Vec<Task> = open.iter().copied().filter(is_open).collect();
            self.chosen.push(index);
            self.branch(&open, &live, cost + share * column.tasks.len() as f64, meter);
            self.chosen.pop();
        }
    }

    /// Returns the live core columns that hold `task`, the cheapest first.
    fn options(&self, task: Task, live: &[u64]) -> impl Iterator<Item = usize> {
        let words = self.covering[task as usize].iter().zip(live).map(|(a, b)| a & b);
        words.enumerate().flat_map(|(at, word)| {
            let without_lowest = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
            let rest = std::iter::successors(Some(word), without_lowest).take_while(|&b| b != 0);
            rest.map(move |bits| 64 * at + bits.trailing_zeros() as usize)
        })
    }

    fn has_room_for(&self, column: &Column) -> bool {
        let alike = self.chosen.iter().filter(|&&at| self.problem.columns[at].kind == column.kind);
        self.chosen.len() < self.problem.most && alike.count() < self.problem.supply[column.kind]
    }
}
