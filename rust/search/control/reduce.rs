//! Fleet minimisation by absence counts (Christiaens and Vanden Berghe, 2020).

use crate::search::state::{Acceptance, DEGREE, Incumbent, Penalty, Run};
use crate::search::{Bid, Domain, Objective, Task};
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

/// Closes resources one by one, and lets `step` work their tasks back in. It starts with the tasks
/// that the solution had left out, if any.
pub fn reduce<D: Domain>(run: &mut Run<D>, heat: u32, rise: u32, step: &Term) {
    let pressure =
        Pressure { temperature: f64::from(heat) * DEGREE, rise: f64::from(rise) * DEGREE };
    run.keeping_best(|run, incumbent| {
        while let Some(most_resources) = next_goal(run) {
            if !strive(run, incumbent, most_resources, pressure, step) {
                break;
            }
        }
    });
}

/// Works in as many as it can of the required tasks that are left out.
pub fn admit_missing<D: Domain>(run: &mut Run<D>, step: &Term) {
    run.keeping_best(|run, incumbent| {
        _ = strive(run, incumbent, usize::MAX, Pressure::USUAL, step)
    });
}

/// Whether some required task that is left out would fit in a resource of its own.
pub fn could_place_more<D: Domain>(run: &Run<D>) -> bool {
    let fits = |task: Task, kind: usize| {
        let mut bid = Bid::below(f64::INFINITY);
        run.domain.probe(&run.domain.empty(kind), task, &mut bid);
        bid.best().is_some()
    };
    let mut required = run.solution.waiting().iter().filter(|&&t| run.domain.prize(t).is_none());
    required.any(|&task| (0..run.domain.supply().len()).any(|kind| fits(task, kind)))
}

/// With one task out, the whole budget may go on it; with five at best, only a fifth.
fn strive<D: Domain>(
    run: &mut Run<D>,
    incumbent: &mut Incumbent,
    most_resources: usize,
    pressure: Pressure,
    step: &Term,
) -> bool {
    let (start, end) = (run.meter.progress(), run.meter.deadline());
    let mut fewest = usize::MAX;
    work_in(run, most_resources, pressure, step, |run| {
        incumbent.consider(run);
        let waiting = run.solution.waiting().iter();
        fewest = fewest.min(waiting.filter(|&&task| run.domain.prize(task).is_none()).count());
        fewest as f64 * (run.meter.progress() - start) < end - start
    })
}

/// Empties the smallest resource, and returns how many to make do with; `None` if there is nothing
/// to gain.
pub fn next_goal<D: Domain>(run: &mut Run<D>) -> Option<usize> {
    if run.score().missing > 0 {
        return Some(usize::MAX);
    }
    let Objective::Resources { target } = run.objective() else { return None };
    let in_use = run.solution.in_use();
    if in_use <= target.max(run.domain.fewest_resources(run.solution.scope()).max(1)) || run.spent() {
        return None;
    }
    let busy = run.solution.busy().iter().copied();
    let is_cleared = run.solution.clear(busy.min_by_key(|&id| run.solution.tasks(id).len())?);
    (is_cleared && (run.score().missing > 0 || run.solution.in_use() < in_use))
        .then_some(in_use - 1)
}

/// Repeats `step` with at most `most_resources`, for as long as tasks are missing and `go_on`
/// agrees. A task that stays out grows dearer, until it displaces tasks that are easier to place.
/// Says whether all are in.
pub fn work_in<'a, D: Domain>(
    run: &mut Run<'a, D>,
    most_resources: usize,
    pressure: Pressure,
    step: &Term,
    mut go_on: impl FnMut(&mut Run<'a, D>) -> bool,
) -> bool {
    let unit = Some(run.solution.cost_per_task()).filter(|&cost| cost > 0.0).unwrap_or(1.0);
    let weights = vec![FIRST_PRICE; run.domain.task_count()];
    let penalty = Some(Penalty { weights, unit, most_resources });
    run.accepting(Acceptance { temperature: unit * pressure.temperature, penalty }, |run| {
        while go_on(run) && run.score().missing > 0 && !run.spent() {
            run.optimize(step);
            run.adjust_penalty(|penalty, waiting| {
                waiting.iter().for_each(|&task| penalty.weights[task as usize] += pressure.rise);
            });
        }
    });
    run.score().missing == 0
}
