//! Fleet minimisation by absence counts (Christiaens and Vanden Berghe, 2020).

use crate::search::state::{Acceptance, DEGREE, Incumbent, Prices, Run};
use crate::search::survey::{empties, fits_alone};
use crate::search::{Domain, Objective, Task};
use crate::term::Term;

/// What leaving a task out costs at first, in costs per task.
const FIRST_PRICE: f64 = 10.0;

/// How hard waiting tasks press to be let in. Both figures are in costs per task.
#[derive(Clone, Copy)]
pub struct Pressure {
    pub temperature: f64,
    /// What each turn that a task stays out adds to its price.
    pub rise: f64,
}

impl Pressure {
    /// For the operators that have no numbers to set it by.
    pub const USUAL: Pressure = Pressure { temperature: 1.0, rise: 1.0 };
}

/// What to work tasks in with, and how much importance may then still be missing.
#[derive(Clone, Copy)]
pub struct Goal {
    pub most_resources: usize,
    pub missing: u128,
}

impl Goal {
    const ALL_PLACED: Goal = Goal { most_resources: usize::MAX, missing: 0 };
}

/// Closes resources one by one, and lets `step` work their tasks back in. It starts with the tasks
/// that the solution had left out, if any.
pub fn reduce<D: Domain>(run: &mut Run<D>, heat: u32, rise: u32, step: &Term) {
    let pressure =
        Pressure { temperature: f64::from(heat) * DEGREE, rise: f64::from(rise) * DEGREE };
    admit_missing(run, pressure, step);
    run.keeping_best(|run, incumbent| {
        loop {
            let excused = left_out(run).count();
            let Some(goal) = close_one(run) else { break };
            if !strive(run, incumbent, (goal, excused), pressure, step) {
                break;
            }
        }
    });
}

/// Works in as many as it can of the required tasks that are left out.
pub fn admit_missing<D: Domain>(run: &mut Run<D>, pressure: Pressure, step: &Term) {
    if could_place_more(run) {
        run.keeping_best(|run, best| _ = strive(run, best, (Goal::ALL_PLACED, 0), pressure, step));
    }
}

/// Whether some required task that is left out would fit in a resource of its own.
pub fn could_place_more<D: Domain>(run: &Run<D>) -> bool {
    run.score().missing > 0 && {
        let empties = empties(run.domain);
        left_out(run).any(|task| fits_alone(run.domain, &empties, task))
    }
}

/// The required tasks that wait.
pub fn left_out<D: Domain>(run: &Run<D>) -> impl Iterator<Item = Task> {
    run.solution.waiting().iter().copied().filter(|&task| run.domain.prize(task).is_none())
}

/// With one task out beyond the `excused`, the whole budget may go on it; with five at best, only a
/// fifth.
fn strive<D: Domain>(
    run: &mut Run<D>,
    incumbent: &mut Incumbent,
    (goal, excused): (Goal, usize),
    pressure: Pressure,
    step: &Term,
) -> bool {
    let (start, end) = (run.meter.progress(), run.meter.deadline());
    let mut fewest = usize::MAX;
    work_in(run, goal, pressure, step, |run| {
        incumbent.consider(run);
        fewest = fewest.min(left_out(run).count().saturating_sub(excused));
        fewest as f64 * (run.meter.progress() - start) < end - start
    })
}

/// Empties the smallest resource that is worth saving; `None` if there is nothing to gain.
pub fn close_one<D: Domain>(run: &mut Run<D>) -> Option<Goal> {
    let (in_use, missing) = (run.solution.in_use(), run.score().missing);
    let is_short = missing > 0 && run.solution.spares().next().is_none();
    let busy = || run.solution.busy().iter().copied();
    let held = busy().flat_map(|id| run.solution.tasks(id));
    let required: Vec<Task> = held.filter(|&task| run.domain.prize(task).is_none()).collect();
    if is_short || in_use <= run.domain.fewest_resources(&required).max(1) {
        return None;
    }
    let is_worth_saving = |&id: &usize| match run.objective() {
        Objective::Resources { target } if in_use > target => true,
        _ => run.domain.fixed_cost(run.solution.kind(id)) > run.solution.cost_per_task(),
    };
    let smallest =
        busy().filter(is_worth_saving).min_by_key(|&id| run.solution.visits(id).len())?;
    let is_cleared = !run.spent() && run.solution.clear(smallest);
    (is_cleared && (run.score().missing > missing || run.solution.in_use() < in_use))
        .then_some(Goal { most_resources: in_use - 1, missing })
}

/// Repeats `step` until the goal is met, for as long as `go_on` agrees. A task that stays out grows
/// dearer, until it displaces tasks that are easier to place. Says whether the goal was met.
pub fn work_in<'a, D: Domain>(
    run: &mut Run<'a, D>,
    Goal { most_resources, missing }: Goal,
    pressure: Pressure,
    step: &Term,
    mut go_on: impl FnMut(&mut Run<'a, D>) -> bool,
) -> bool {
    let unit = run.solution.price_unit();
    let weights = vec![FIRST_PRICE; run.domain.task_count()];
    let fewest_resources = run.solution.paid_for();
    let prices = Some(Prices { weights, unit, most_resources, fewest_resources, is_triage: false });
    let temperature = unit * pressure.temperature;
    run.accepting(Acceptance { temperature, prices, excused: missing }, |run| {
        while go_on(run) && run.score().missing > missing && !run.spent() {
            run.optimize(step);
            run.adjust_prices(|prices, waiting| {
                waiting.iter().for_each(|&task| prices.weights[task as usize] += pressure.rise);
            });
        }
    });
    run.score().missing <= missing
}
