//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) around any step.

use super::reduce::{admit_missing, could_place_more};
use super::regions;
use crate::search::state::{Acceptance, DEGREE, Penalty, Run};
use crate::search::{Domain, Objective};
use crate::term::Term;

/// How fast the price of leaving tasks out moves in one turn: for all, and for one that is out.
const COMMON_RISE: f64 = 0.001;
const OWN_RISE: f64 = 0.03;
/// COOL slips to the end in solutions of up to so many tasks.
const SLIPS_THROUGHOUT: f64 = 300.0;

/// How the temperature falls. It is in near links or, for ANNEAL, in costs per task.
#[derive(Clone, Copy)]
pub struct Cooling {
    hot: f64,
    cold: f64,
    /// At 1 the fall is geometric; above, it comes later.
    bend: f64,
    /// The part of the time, from its start, in which tasks may be left out.
    slipping: f64,
    is_per_task: bool,
}

impl Cooling {
    pub fn per_task(hot: u32, cold: u32) -> Self {
        Self { is_per_task: true, ..Self::per_link(hot, cold, 1.0) }
    }

    pub fn per_link(hot: u32, cold: u32, bend: f64) -> Self {
        let (hot, cold) = (f64::from(hot) * DEGREE, f64::from(cold.max(1)) * DEGREE);
        Self { hot, cold, bend, slipping: f64::INFINITY, is_per_task: false }
    }

    /// A slip that does harm is undone by returning to the best solution. In a large one the harm
    /// in one part hides among the gains in others, so slipping must end in time to mend it.
    pub fn for_size(self, tasks: usize) -> Self {
        Self { slipping: SLIPS_THROUGHOUT / tasks as f64, ..self }
    }

    /// The part of it between two points of its time.
    pub fn stage(&self, start: f64, end: f64) -> Self {
        let slipping = (self.slipping - start) / (end - start);
        Self { hot: self.at(start), cold: self.at(end), bend: 1.0, slipping, ..*self }
    }

    fn at(&self, elapsed: f64) -> f64 {
        let fallen = libm::pow(elapsed, self.bend);
        if self.hot > 0.0 { self.hot * libm::pow(self.cold / self.hot, fallen) } else { 0.0 }
    }

    fn unit<D: Domain>(&self, run: &Run<D>) -> f64 {
        if self.is_per_task { run.solution.cost_per_task() } else { run.near_link() }
    }
}

/// Repeats `step` until the deadline, accepting ever fewer worse solutions, and ends in the best.
pub fn anneal<D: Domain>(run: &mut Run<D>, cooling: Cooling, slip: u32, step: &Term) {
    if could_place_more(run) {
        // Temperature relaxes only the cost, so it does not help a task in.
        run.within(0.4, |run| admit_missing(run, step));
    }
    if run.threads() > 1 {
        regions::anneal_in_regions(run, cooling, |run, cooling| {
            cool(run, cooling, slip, step, false)
        });
    } else {
        cool(run, cooling, slip, step, true);
    }
}

/// With `keep_best` off, a complete solution stays as the walk left it, for a later walk to go on.
fn cool<D: Domain>(run: &mut Run<D>, cooling: Cooling, slip: u32, step: &Term, keep_best: bool) {
    let (start, end) = (run.meter.progress(), run.meter.deadline());
    let may_slip = slip > 0 && cooling.slipping > 0.0 && run.score().missing == 0;
    let last_slip = start + cooling.slipping * (end - start);
    let acceptance = Acceptance { temperature: 0.0, penalty: may_slip.then(|| first_penalty(run)) };
    let mut last = None;
    run.accepting(acceptance, |run| {
        run.keeping_best(|run, incumbent| {
            let (mut scale, mut next_cooling) = (cooling.unit(run), start);
            while !run.spent() {
                let now = run.meter.progress();
                if now >= next_cooling {
                    run.set_temperature(scale * cooling.at((now - start) / (end - start)));
                    next_cooling = now + (end - start) / 200.0;
                }
                run.optimize(step);
                if incumbent.consider(run) {
                    scale = cooling.unit(run);
                    tighten(run);
                }
                if now > last_slip && run.score().missing == 0 {
                    run.end_penalty();
                }
                steer_prices(run, f64::from(slip) / 100.0);
            }
            if !keep_best && run.score().rivals(&incumbent.best) {
                last = Some(run.solution.assignment());
            }
        });
    });
    if let Some(last) = last {
        run.solution.assign(&last);
    }
}

fn first_penalty<D: Domain>(run: &Run<D>) -> Penalty {
    Penalty {
        weights: vec![1.0; run.domain.task_count()],
        unit: 5.0 * run.solution.cost_per_task(),
        most_resources: resource_limit(run),
    }
}

fn resource_limit<D: Domain>(run: &Run<D>) -> usize {
    match run.objective() {
        Objective::Cost => usize::MAX,
        Objective::Resources { target } => run.solution.in_use().max(target),
    }
}

/// A resource once saved is not given back.
fn tighten<D: Domain>(run: &mut Run<D>) {
    let limit = resource_limit(run);
    run.adjust_penalty(|penalty, _| penalty.most_resources = limit);
}

/// Raises the price of the tasks left out, and lowers all prices while none is, at rates that
/// balance when tasks are left out for `slip` of the time.
fn steer_prices<D: Domain>(run: &mut Run<D>, slip: f64) {
    let is_slipping = run.score().missing > 0;
    run.adjust_penalty(|penalty, waiting| {
        if is_slipping {
            penalty.unit *= 1.0 + COMMON_RISE * (1.0 - slip);
            waiting.iter().for_each(|&task| penalty.weights[task as usize] += OWN_RISE);
        } else {
            penalty.unit *= 1.0 - COMMON_RISE * slip;
        }
        penalty.unit = penalty.unit.clamp(1e-100, 1e100);
    });
}
