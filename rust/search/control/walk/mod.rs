//! WALK: simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) around any step. What else a
//! walk may do is up to the policies between it and that step.

mod penalise;
mod policy;
mod price;
mod quench;
mod rescue;
mod slip;
mod triage;

use crate::search::Domain;
use crate::search::state::best::{Incumbent, keeping_best};
use crate::search::state::{Acceptance, DEGREE, Run, formulas};
use crate::term::{Operation, PolicyOp, Step, op};
use policy::{Policy, Turn};

/// The temperature, and all that is worked out by a formula, is set so many times in a walk.
const TICKS: f64 = 200.0;
/// From this point of a stage that is not the last, the latest solution counts for more than the
/// best.
const LEFT_WARM: f64 = 0.7;

/// A policy that has something to do in this walk, with the step that it was started from.
type Active<'s, D> = (Box<dyn Policy<D>>, &'s Step);

/// Repeats a step until the deadline, accepting ever fewer worse solutions, and ends in the best.
/// In a stage that is not the last, the solution stays as warm as the walk left it.
pub fn walk<D: Domain>(run: &mut Run<D>, walk: &Step) {
    let (work_before, cost_before) = (run.meter.work, run.score().cost);
    let (mut policies, mut step) = (vec![], &*walk.children[0]);
    while let Operation::Policy(_) = step.operation {
        policies.push(step);
        step = &step.children[0];
    }
    run.accepting(Acceptance { excused: run.score().missing, ..Acceptance::default() }, |run| {
        keeping_best(run, |run, best| {
            let mut active: Vec<_> = policies.iter().filter_map(|step| start(run, step)).collect();
            cool(run, best, walk, &mut active, step);
            active.iter_mut().for_each(|(policy, _)| policy.end(run));
            // A walk that breaks rules is seldom whole, so its best solution may be an old one.
            if run.acceptance.prices.is_none() && run.is_slipping() {
                run.place(&mut Vec::from_iter(run.solution.left_out()));
            }
        });
    });
    let (work, gain) = (run.meter.work - work_before, cost_before - run.score().cost);
    policies.iter().for_each(|policy| run.records.book(policy, work, gain));
}

fn start<'s, D: Domain>(run: &mut Run<D>, step: &'s Step) -> Option<Active<'s, D>> {
    let worked_out = formulas::operation(run, step);
    let Operation::Policy(policy) = worked_out.as_deref().unwrap_or(&step.operation) else {
        return None;
    };
    let policy: Box<dyn Policy<D>> = match policy.clone() {
        PolicyOp::Triage(it) => Box::new(triage::Triage::start(run, it)?),
        PolicyOp::Quench(it) => Box::new(it),
        PolicyOp::Slip(it) => Box::new(slip::start(run, it)),
        PolicyOp::Penalise(it) => Box::new(penalise::Penalties::start(run, it)?),
        PolicyOp::Rescue(it) => Box::new(rescue::Rescue::start(run, it)?),
        PolicyOp::Price(it) => Box::new(price::Price::start(run, it)?),
    };
    Some((policy, step))
}

fn cool<D: Domain>(
    run: &mut Run<D>,
    best: &mut Incumbent,
    walk: &Step,
    policies: &mut [Active<D>],
    step: &Step,
) {
    let (start, end, stage) = (run.meter.progress(), run.meter.deadline(), run.context.stage);
    let mut cooling: op::Walk = formulas::arguments(run, walk);
    let (mut unit, mut next_tick) = (unit_of(run, &cooling), 0.0);
    while !run.spent() {
        let elapsed = (run.meter.progress() - start) / (end - start);
        let turn = Turn { elapsed, cooled: stage.at(elapsed), is_tick: elapsed >= next_tick };
        if turn.is_tick {
            if walk.slot.is_some() {
                cooling = formulas::arguments(run, walk);
            }
            for (policy, step) in policies.iter_mut().filter(|(_, step)| step.slot.is_some()) {
                policy.renew(run, step);
            }
            run.acceptance.temperature = unit * temperature(&cooling, turn.cooled);
            next_tick = elapsed + 1.0 / TICKS;
        }
        for (policy, _) in policies.iter_mut() {
            policy.before(run, best, turn);
        }
        run.optimize(step);
        if best.consider(run) {
            unit = unit_of(run, &cooling);
            tighten(run);
            policies.iter_mut().for_each(|(policy, _)| policy.at_best(run));
        } else if !stage.is_last() && elapsed > LEFT_WARM {
            best.follow(run);
        }
        for (policy, _) in policies.iter_mut() {
            policy.after(run, best, turn);
        }
    }
}

/// Makes the new best the standard: a resource once saved is not given back, and a task once placed
/// is no longer excused.
fn tighten<D: Domain>(run: &mut Run<D>) {
    let limits = (run.solution.paid_for(), run.objective.most_resources(run.solution.in_use()));
    run.acceptance.excused = run.score().missing;
    if let Some(prices) = &mut run.acceptance.prices {
        (prices.fewest_resources, prices.most_resources) = limits;
    }
}

/// Returns the temperature once this part of the cooling is over. At a `bend` of 1 its fall is
/// geometric; above, it comes later.
fn temperature(&op::Walk { hot, cold, bend, .. }: &op::Walk, cooled: f64) -> f64 {
    let (hot, cold) = (f64::from(hot) * DEGREE, f64::from(cold.max(1)) * DEGREE);
    if hot > 0.0 { hot * libm::pow(cold / hot, libm::pow(cooled, bend)) } else { 0.0 }
}

/// Returns what the temperature is counted in: costs per task, or near links.
fn unit_of<D: Domain>(run: &Run<D>, cooling: &op::Walk) -> f64 {
    if cooling.unit == 0 { run.solution.cost_per_task() } else { run.near_link() }
}
