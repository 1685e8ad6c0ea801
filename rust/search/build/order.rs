//! SORT and BLEND: the order in which a Build takes its tasks.

use crate::search::state::formulas::tasks;
use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Sequence, Task, Traits};
use crate::term::{Formula, op};

/// Tasks differ less in trouble than in the other traits, which fill their range.
const TROUBLE: f64 = 6.0;
/// The work of sorting includes a score up to this cost.
const PLAIN_SCORE: u64 = 2;

/// Sorts the tasks, the highest score first, and equal ones at random.
pub fn sort<D: Domain>(run: &mut Run<D>, todo: &mut [Task], score: Option<&Formula>) {
    run.charge(work::SORTED * todo.len() as u64);
    run.rng.shuffle(todo);
    let Some(score) = score else { return };
    if let Some(score) = tasks::plain_score(run, score) {
        return sort_by(todo, |task| 0.0 - score(task));
    }
    run.charge_links(score.cost().saturating_sub(PLAIN_SCORE) * todo.len() as u64);
    sort_by(todo, |task| 0.0 - tasks::score(run, score, task));
}

/// Sorts the tasks by a weighted sum of their traits, each scaled to its range among them. The
/// weights are scaled afresh by chance, so that now one trait leads and now another (after Hottung
/// et al., 2025, "VRPAgent").
pub fn blend<D: Domain>(run: &mut Run<D>, todo: &mut [Task], weights: &op::Blend) {
    let op::Blend { tight, large, far, pivot, noise, trouble, .. } = *weights;
    let weights = [tight, large, far, pivot, noise];
    run.charge(work::SORTED * todo.len() as u64);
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
        score + noise * run.rng.unit() - TROUBLE * f64::from(trouble) * tasks::trouble(run, task)
    });
}

/// Sorts stably. For a few tasks it counts ranks, which has no branch to mispredict.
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
