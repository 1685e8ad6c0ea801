//! ADMIT and CLOSE: fleet minimisation by absence counts (Christiaens and Vanden Berghe, 2020).

use crate::search::state::best::{Incumbent, keeping_best};
use crate::search::state::{Acceptance, DEGREE, Prices, Run};
use crate::search::{Domain, Objective, Pruning, Task, Visits};
use crate::term::{Step, op};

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
    pub fn new(heat: u32, rise: u32) -> Self {
        Self { temperature: f64::from(heat) * DEGREE, rise: f64::from(rise) * DEGREE }
    }
}

/// Tasks are worked in until at most `missing` importance is left out, with at most so many
/// resources.
#[derive(Clone, Copy)]
pub struct Goal {
    pub most_resources: usize,
    pub missing: u128,
}

/// Works in as many as it can of the required tasks that are left out.
pub fn admit<D: Domain>(run: &mut Run<D>, arguments: &op::Admit) {
    let op::Admit { heat, rise, patience, ref step, .. } = *arguments;
    let persistence =
        Persistence { pressure: Pressure::new(heat, rise), patience, stall: 1.0, step };
    if run.solution.could_place_more() {
        let goal = Goal { most_resources: usize::MAX, missing: 0 };
        keeping_best(run, |run, best| _ = persistence.work_in_patiently(run, best, goal, 0));
    }
}

/// Closes resources one by one, and works their tasks back in.
pub fn close<D: Domain>(run: &mut Run<D>, arguments: &op::Close) {
    let op::Close { heat, rise, patience, stall, ref step, .. } = *arguments;
    let persistence = Persistence { pressure: Pressure::new(heat, rise), patience, stall, step };
    keeping_best(run, |run, best| {
        let mut last_closing = None;
        loop {
            let (excused, start) = (run.solution.left_out_count(), run.meter.progress());
            let before = run.solution.assignment();
            let Some(goal) = close_one(run) else { break };
            if !persistence.work_in_patiently(run, best, goal, excused) {
                break;
            }
            last_closing = Some((before, run.meter.progress() - start));
        }
        // A tight fit may cost more than the resource saves, and no walk would open that again. It
        // has been searched for longer, so the solution before it gets as much to compete with.
        if let (Some((before, took)), Objective::Cost) = (last_closing, run.objective) {
            let left = run.meter.deadline() - run.meter.progress();
            run.solution.assign(&before);
            persistence.settle(run, best, took.min(left / 2.0));
        }
    });
}

/// How hard, and for how long, tasks are worked in.
struct Persistence<'s> {
    pressure: Pressure,
    /// How long it keeps trying, as a part of its budget, divided by the fewest tasks that have
    /// been out.
    patience: f64,
    /// It gives up after this part of its budget without a new low in the tasks that are out.
    stall: f64,
    step: &'s Step,
}

impl Persistence<'_> {
    /// Cools to nothing, within this part of the whole budget.
    fn settle<D: Domain>(&self, run: &mut Run<D>, best: &mut Incumbent, span: f64) {
        let end = run.meter.progress() + span;
        let hot = run.solution.price_unit() * self.pressure.temperature;
        let acceptance = Acceptance { excused: run.score().missing, ..Acceptance::default() };
        run.accepting(acceptance, |run| {
            while run.meter.progress() < end && !run.spent() {
                run.acceptance.temperature = hot * (end - run.meter.progress()) / span;
                run.optimize(self.step);
                best.consider(run);
            }
        });
    }

    /// Works tasks in until the goal is met or its patience ends, and says whether the goal was
    /// met. The `excused` tasks do not count as out.
    fn work_in_patiently<D: Domain>(
        &self,
        run: &mut Run<D>,
        best: &mut Incumbent,
        goal: Goal,
        excused: usize,
    ) -> bool {
        let (start, end) = (run.meter.progress(), run.meter.deadline());
        let (mut fewest, mut since) = (usize::MAX, start);
        work_in(run, goal, self.pressure, self.step, |run| {
            best.consider(run);
            let (out, now) =
                (run.solution.left_out_count().saturating_sub(excused), run.meter.progress());
            if out < fewest {
                (fewest, since) = (out, now);
            }
            fewest as f64 * (now - start) < self.patience * (end - start)
                && now - since <= self.stall * (end - start)
        })
    }
}

/// Empties the smallest resource that is worth saving; `None` if there is nothing to gain.
pub fn close_one<D: Domain>(run: &mut Run<D>) -> Option<Goal> {
    let (in_use, missing) = (run.solution.in_use(), run.score().missing);
    let is_short = missing > 0 && run.solution.spares().next().is_none();
    let busy = || run.solution.busy().iter().copied();
    let held = busy().flat_map(|id| run.solution.tasks(id));
    let required: Vec<Task> = held.filter(|&task| run.domain.is_required(task)).collect();
    let has_reloads = !run.domain.loose_visits().is_empty();
    let fewest = if has_reloads { 1 } else { run.domain.pruning().fewest_trips(&required) };
    if is_short || in_use <= fewest.max(1) {
        return None;
    }
    let is_worth_saving = |&id: &usize| match run.objective {
        Objective::Resources { target } if in_use > target => true,
        _ => run.solution.fixed_cost_of(id) > run.solution.cost_per_task(),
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
    step: &Step,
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
            if let Some(prices) = &mut run.acceptance.prices {
                prices.raise(run.solution.waiting(), pressure.rise);
            }
        }
    });
    run.score().missing <= missing
}
