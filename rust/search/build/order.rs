//! The order in which a greedy build takes its tasks.

use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Sequence, Task, Traits};

/// The orders that "any order" draws from.
const MIXED_ORDERS: [u32; 12] = [0, 0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 6];
/// Tasks differ less in trouble than in the other traits, which fill their range.
const TROUBLE: f64 = 6.0;

#[derive(Clone, Copy)]
pub enum Order {
    /// By one feature, as GREEDY numbers them.
    Numbered(u32),
    /// By a score, with the weights of PLACE: tight, large, far, pivot and noise, and trouble.
    Weighted { weights: [u32; 5], trouble: u32 },
}

impl Order {
    pub const ANY: Order = Order::Numbered(7);

    pub fn heeds_trouble(self) -> bool {
        matches!(self, Order::Weighted { trouble: 1.., .. })
    }

    /// Whatever the order, the more important tasks go first, and so does the one that is dearest
    /// to leave out.
    pub fn sort<D: Domain>(self, run: &mut Run<D>, todo: &mut [Task]) {
        let domain = run.domain;
        run.charge(work::SORTED * todo.len() as u64);
        match self {
            Order::Numbered(order) => by_feature(run, todo, order),
            Order::Weighted { weights, trouble } => by_score(run, todo, weights, trouble),
        }
        if let Some(prices) = run.prices() {
            let weight = |&index: &usize| prices.weights[todo[index] as usize];
            if let Some(dearest) =
                (0..todo.len()).rev().max_by(|a, b| weight(a).total_cmp(&weight(b)))
            {
                todo[..=dearest].rotate_right(1);
            }
        }
        todo.sort_by_key(|&task| std::cmp::Reverse(domain.importance(task)));
    }
}

fn by_feature<D: Domain>(run: &mut Run<D>, todo: &mut [Task], order: u32) {
    let order = if order == 7 { run.rng.pick(&MIXED_ORDERS) } else { order };
    let domain = run.domain;
    run.rng.shuffle(todo);
    let traits = |task| domain.guide().traits(task);
    let window = |task| domain.sequence().window(task);
    match order {
        0 => {}
        1 => sort_by(todo, |task| -traits(task).size),
        2 => sort_by(todo, |task| -traits(task).remoteness),
        3 => sort_by(todo, |task| traits(task).remoteness),
        4 => sort_by(todo, |task| traits(task).freedom),
        5 => sort_by(todo, |task| window(task).map_or(0.0, |(opens, _)| opens)),
        // Without windows, the task that can wait longest is the freest.
        _ => sort_by(todo, |task| -window(task).map_or(traits(task).freedom, |(_, closes)| closes)),
    }
}

/// Each feature is scaled to its range among these tasks. The weights are scaled afresh by chance,
/// so that now one feature leads and now another (after Hottung et al., 2025, "VRPAgent").
fn by_score<D: Domain>(run: &mut Run<D>, todo: &mut [Task], weights: [u32; 5], trouble: u32) {
    if todo.len() < 2 {
        return;
    }
    run.charge(work::SORTED * todo.len() as u64 / 2);
    let (domain, pivot) = (run.domain, run.rng.pick(todo));
    let outward = if run.rng.percent(50) { 1.0 } else { -1.0 };
    let urgencies = |task| {
        let Traits { size, remoteness, freedom, .. } = domain.guide().traits(task);
        [-freedom, size, remoteness, outward * domain.sequence().link(pivot, task)]
    };
    let mut ranges = [(f64::MAX, f64::MIN); 4];
    for &task in todo.iter() {
        for ((least, most), value) in ranges.iter_mut().zip(urgencies(task)) {
            (*least, *most) = (least.min(value), most.max(value));
        }
    }
    let [tight, large, far, pivot, noise] = weights.map(|weight| {
        let chance = run.rng.unit();
        f64::from(weight) * chance * chance
    });
    let scales: [f64; 4] = std::array::from_fn(|at| {
        let spread = ranges[at].1 - ranges[at].0;
        if spread > 0.0 { [tight, large, far, pivot][at] / spread } else { 0.0 }
    });
    sort_by(todo, |task| {
        let values = urgencies(task);
        let parts = (0..4).filter(|&at| scales[at] > 0.0);
        let score: f64 = parts.map(|at| scales[at] * (ranges[at].1 - values[at])).sum();
        score + noise * run.rng.unit() - TROUBLE * f64::from(trouble) * run.trouble(task)
    });
}

/// A stable sort. For a few tasks it counts ranks, which has no branch to mispredict.
fn sort_by(tasks: &mut [Task], mut key: impl FnMut(Task) -> f64) {
    const FEW: usize = 32;
    if tasks.len() > FEW {
        let mut keyed: Vec<_> = tasks.iter().map(|&task| (key(task), task)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        return tasks.iter_mut().zip(keyed).for_each(|(task, (_, next))| *task = next);
    }
    let (mut keys, mut unsorted) = ([i32::MAX; FEW], [0; FEW]);
    for (index, &task) in tasks.iter().enumerate() {
        // An integer in the float's order, whose last bits are the index, so that none are equal.
        let bits = (key(task) as f32).to_bits() as i32;
        let ordered = bits ^ (bits >> 31 & i32::MAX);
        (keys[index], unsorted[index]) = (ordered & !(FEW as i32 - 1) | index as i32, task);
    }
    for index in 0..tasks.len() {
        let rank: i32 = keys.iter().map(|&other| i32::from(other < keys[index])).sum();
        tasks[rank as usize] = unsorted[index];
    }
}
