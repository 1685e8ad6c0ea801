//! REHEAT and GRAFT: anneal a cluster of tasks that interfere, while all others stay.
//! They need the ability `Interference`, and touch the resources only if the result is kept.

use crate::search::state::{DEGREE, Run, probe, seed, work};
use crate::search::{Domain, Interference, Shared, Task};
use crate::term::op;

/// At the end come so many sweeps without any heat.
const QUENCH: u32 = 2;
/// The work of moving on to a task. Each of its assignment costs takes a unit more.
const TURN: u64 = 50;
/// A cluster that costs nothing still has a temperature, of so many near links.
const LEAST_UNIT: f64 = 0.05;

/// A task, with the kind that the solution has it in, and the one that it is being tried in.
#[derive(Clone, Copy)]
struct Placement {
    task: Task,
    home: usize,
    kind: usize,
}

/// Anneals a cluster. The unit of temperature is what its tasks cost on average, so a dear one gets
/// hotter.
pub fn reheat<D: Domain>(run: &mut Run<D>, &op::Reheat { n, sweeps, hot, cold }: &op::Reheat) {
    let Some(costs) = D::Shared::interference(run.domain) else { return };
    let seed = seed::any_task(run);
    let mut members = cluster(run, seed, n);
    let shared = &run.solution.shared;
    let cost = |it: &Placement| f64::from(costs.assignment_costs(shared, it.task)[it.kind]);
    let mean = members.iter().map(cost).sum::<f64>() / members.len().max(1) as f64;
    let unit = mean * costs.unit() + LEAST_UNIT * run.near_link();
    let hot = hot * (0.3 + run.rng.exponential());
    let before = run.solution.shared.cost();
    anneal(run, &mut members, sweeps, (hot, cold), unit);
    settle(run, &members, before);
}

/// Puts a cluster as another member of the POOL has it, and anneals that and its neighbours, in near
/// links.
pub fn graft<D: Domain>(run: &mut Run<D>, &op::Graft { n: size, sweeps, hot, cold }: &op::Graft) {
    let Some(costs) = D::Shared::interference(run.domain) else { return };
    run.charge(work::CALL);
    let (seed, donor) = (seed::any_task(run), run.rng.below(run.donors.len()));
    if run.donors.is_empty() {
        return;
    }
    let (mut members, unit) = (cluster(run, seed, size), run.near_link());
    let (before, domain) = (run.solution.shared.cost(), run.domain);
    members.retain_mut(|it| {
        it.kind = run.donors[donor][it.task as usize].unwrap_or(it.home);
        it.kind != it.home
    });
    let mut is_in = vec![false; domain.task_count()];
    for it in &members {
        costs.shift(&mut run.solution.shared, it.task, it.home, it.kind);
        is_in[it.task as usize] = true;
    }
    let near = members.iter().flat_map(|it| run.neighbours(it.task));
    let new = near.filter(|&&task| !std::mem::replace(&mut is_in[task as usize], true));
    let border: Vec<_> = new.filter_map(|&task| member(run, task)).collect();
    members.extend(border);
    anneal(run, &mut members, sweeps, (hot, cold), unit);
    settle(run, &members, before);
}

fn member<D: Domain>(run: &Run<D>, task: Task) -> Option<Placement> {
    let home = run.solution.kind(run.solution.home(task)?);
    Some(Placement { task, home, kind: home })
}

/// Grows a cluster of about `size` tasks. It keeps taking the task that has most neighbours in it,
/// with some noise.
fn cluster<D: Domain>(run: &mut Run<D>, seed: Task, size: usize) -> Vec<Placement> {
    let size = run.rng.between(size.div_ceil(3), size + 2 * size / 3);
    let (mut members, mut border) = (vec![], vec![seed]);
    let mut closeness = vec![0.0; run.domain.task_count()];
    closeness[seed as usize] = 1.0;
    run.charge_links(work::STEP + closeness.len() as u64 / 8);
    while members.len() < size && !border.is_empty() && !run.meter.is_overdue() {
        let of = |at: usize| closeness[border[at] as usize];
        let closest =
            (1..border.len()).fold(0, |best, at| if of(at) > of(best) { at } else { best });
        let task = border.swap_remove(closest);
        let Some(new) = member(run, task) else { continue };
        members.push(new);
        for &near in run.neighbours(task) {
            if closeness[near as usize] == 0.0 {
                border.push(near);
            }
            closeness[near as usize] += 0.5 + run.rng.unit();
        }
        run.charge_links(2 * border.len() as u64 + 4 * run.neighbours(task).len() as u64);
    }
    members
}

/// Gives each task in turn any kind that costs no more than a random amount over its own. The
/// temperature falls from `hot` units to `cold` thousandths of a unit.
fn anneal<D: Domain>(
    run: &mut Run<D>,
    members: &mut [Placement],
    sweeps: u32,
    (hot, cold): (f64, u32),
    unit: f64,
) {
    let Some(costs) = D::Shared::interference(run.domain) else { return };
    let cold = f64::from(cold) * DEGREE;
    let mut temperature = hot * unit / costs.unit();
    let (cooling, mut kinds) = (libm::pow(cold / hot, 1.0 / f64::from(sweeps)), vec![]);
    for sweep in 0..sweeps + QUENCH {
        if members.is_empty() || run.spent() {
            break;
        }
        let mut work = 0;
        for it in members.iter_mut() {
            let slack = if sweep < sweeps { temperature * run.rng.exponential() } else { 0.0 };
            let row = costs.assignment_costs(&run.solution.shared, it.task);
            let most = row[it.kind].saturating_add(slack as i32);
            kinds.resize(kinds.len().max(row.len()), 0);
            // Each is written, and counted only if it is cheap enough, which cannot be predicted.
            let count = row.iter().zip(0u32..).fold(0, |count, (&cost, kind)| {
                kinds[count] = kind;
                count + usize::from(cost <= most)
            });
            work += TURN + row.len() as u64;
            let kind = kinds[run.rng.below(count)] as usize;
            if kind != it.kind {
                costs.shift(&mut run.solution.shared, it.task, it.kind, kind);
                it.kind = kind;
            }
        }
        run.charge(work);
        run.meter.insertions += members.len() as u64;
        temperature *= cooling;
    }
}

/// Takes the trial back, and makes it for real if it is good enough.
fn settle<D: Domain>(run: &mut Run<D>, members: &[Placement], before: f64) {
    let Some(costs) = D::Shared::interference(run.domain) else { return };
    let rise = run.solution.shared.cost() - before;
    let moved = || members.iter().filter(|it| it.kind != it.home);
    moved().for_each(|it| costs.shift(&mut run.solution.shared, it.task, it.kind, it.home));
    let slack = run.acceptance.draw_slack(&mut run.rng);
    if rise <= slack {
        let attempt = run.begin_with(slack);
        probe::move_all(run, moved().map(|it| (it.task, it.kind)));
        run.accept_or_restore(attempt);
    }
}
