//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) around any step.

use super::penalise::{Leniency, Penalties};
use super::reduce::{Pressure, admit_missing, could_place_more, left_out};
use super::regions::{Rounds, regions};
use super::triage::{Triage, is_crowded};
use crate::search::build::greedy::{Greed, greedy};
use crate::search::build::order::Order;
use crate::search::rescue::Rescuer;
use crate::search::state::{Acceptance, DEGREE, Prices, Run};
use crate::search::{Domain, Objective};
use crate::term::Term;

/// The part of the budget that a crowded solution first gets without a triage.
const BEFORE_TRIAGE: f64 = 0.25;
/// How fast the price of leaving tasks out moves in one turn: for all, and for one that is out.
const COMMON_RISE: f64 = 0.001;
const OWN_RISE: f64 = 0.03;
/// The least and the most work for each task between two drawings of the threads' regions.
const DWELL: (u64, u64) = (30_000, 200_000);
/// Only a new drawing lets tasks cross a border, so even a short walk should have so many.
const DRAWINGS: f64 = 6.0;
/// COOL slips to the end in solutions of up to so many tasks. A slip that does harm is undone by
/// returning to the best solution. In a large one the harm in one part hides among the gains in
/// others, so slipping must end in time to mend it.
const SLIPS_THROUGHOUT: f64 = 300.0;
/// With a tight fleet, the last slip may never end. It is undone after this part of the walk.
const LAST_SLIP_TAKES: f64 = 0.05;
/// From this point of a stage that is not the last, the latest solution counts for more than the
/// best.
const LEFT_WARM: f64 = 0.7;

/// How the temperature falls. It is in near links or, for ANNEAL, in costs per task.
#[derive(Clone, Copy)]
pub struct Cooling {
    hot: f64,
    cold: f64,
    /// At 1 the fall is geometric; above, it comes later.
    bend: f64,
    is_per_task: bool,
}

impl Cooling {
    pub fn per_task(hot: u32, cold: u32) -> Self {
        Self { is_per_task: true, ..Self::per_link(hot, cold, 1.0) }
    }

    pub fn per_link(hot: u32, cold: u32, bend: f64) -> Self {
        let (hot, cold) = (f64::from(hot) * DEGREE, f64::from(cold.max(1)) * DEGREE);
        Self { hot, cold, bend, is_per_task: false }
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
pub fn anneal<D: Domain>(run: &mut Run<D>, cooling: Cooling, leniency: Leniency, step: &Term) {
    // Temperature relaxes only the cost, so it does not help a task in.
    run.within(0.4, |run| admit_missing(run, Pressure::USUAL, step));
    if is_crowded(run) {
        // Room for all may yet be found, which a triage would give up on.
        run.within(BEFORE_TRIAGE, |run| cool(run, cooling, leniency, Triage::NONE, step));
    }
    let walk = |run: &mut Run<D>| cool(run, cooling, leniency, Triage::if_crowded(run), step);
    if run.threads() > 1 {
        let size = run.solution.scope().len().div_ceil(run.threads());
        let (work, now) = (run.meter.work, run.meter.progress());
        let dwell = (run.meter.work_left(work, now) / (DRAWINGS * size as f64)) as u64;
        regions(run, Rounds { size, dwell: dwell.clamp(DWELL.0, DWELL.1), overlap: 0.0 }, walk);
    } else {
        walk(run);
    }
}

/// In a stage that is not the last, the solution stays as warm as the walk left it.
fn cool<D: Domain>(
    run: &mut Run<D>,
    cooling: Cooling,
    leniency: Leniency,
    mut triage: Triage,
    step: &Term,
) {
    let (start, end, stage) = (run.meter.progress(), run.meter.deadline(), run.stage());
    let tasks = run.solution.scope().len() as f64;
    let last_slip = if cooling.is_per_task { 1.0 } else { SLIPS_THROUGHOUT / tasks };
    let prices = if triage.is_on() {
        Some(Triage::prices(run, resource_limit(run)))
    } else {
        // While a task is left out, the prices of slipping would trade it for cost.
        (leniency.slip > 0.0 && !could_place_more(run)).then(|| first_prices(run))
    };
    run.accepting(Acceptance { temperature: 0.0, prices, excused: run.score().missing }, |run| {
        run.keeping_best(|run, incumbent| {
            let (mut penalties, mut rescuer) = (Penalties::start(run, leniency), Rescuer::new(run));
            let (mut scale, mut next_cooling) = (cooling.unit(run), 0.0);
            while !run.spent() {
                let elapsed = (run.meter.progress() - start) / (end - start);
                if elapsed >= next_cooling {
                    run.set_temperature(scale * cooling.at(stage.at(elapsed)));
                    triage.steer(run, incumbent, elapsed);
                    next_cooling = elapsed + 1.0 / 200.0;
                }
                penalties.steer(run, incumbent, 1.0 - stage.at(elapsed), 1.0 - elapsed);
                rescuer.take_turn(run);
                run.optimize(step);
                if incumbent.consider(run) {
                    scale = cooling.unit(run);
                    tighten(run);
                    triage.review(run);
                } else if !stage.is_last() && elapsed > LEFT_WARM {
                    incumbent.follow(run);
                }
                if triage.is_on() {
                    continue;
                }
                if elapsed > last_slip + LAST_SLIP_TAKES && run.is_slipping() {
                    incumbent.revert(run);
                }
                if elapsed > last_slip && !run.is_slipping() {
                    run.end_prices();
                }
                steer_prices(run, leniency.slip);
            }
            if triage.is_on() {
                penalties.end(run);
            } else {
                land(run, &mut penalties);
            }
        });
    });
}

/// Mends the walk's last solution. One that is both penalised and slipping is seldom whole, so the best
/// that it has met may be an old one.
fn land<D: Domain>(run: &mut Run<D>, penalties: &mut Penalties) {
    run.end_prices();
    penalties.end(run);
    if run.is_slipping() {
        let mut rest: Vec<_> = left_out(run).collect();
        greedy(run, &mut rest, Order::ANY, Greed::USUAL, None);
    }
}

fn first_prices<D: Domain>(run: &Run<D>) -> Prices {
    Prices {
        weights: vec![1.0; run.domain.task_count()],
        unit: 5.0 * run.solution.cost_per_task(),
        most_resources: resource_limit(run),
        fewest_resources: run.solution.paid_for(),
        is_triage: false,
    }
}

fn resource_limit<D: Domain>(run: &Run<D>) -> usize {
    match run.objective() {
        Objective::Cost => usize::MAX,
        Objective::Resources { target } => run.solution.in_use().max(target),
    }
}

/// A resource once saved is not given back, and a task once placed is no longer excused.
fn tighten<D: Domain>(run: &mut Run<D>) {
    let limits = (run.solution.paid_for(), resource_limit(run));
    run.excuse_missing();
    run.adjust_prices(|prices, _| (prices.fewest_resources, prices.most_resources) = limits);
}

/// Raises the price of the tasks left out, and lowers all prices while none is, at rates that
/// balance when tasks are left out for `slip` of the time.
fn steer_prices<D: Domain>(run: &mut Run<D>, slip: f64) {
    let is_slipping = run.is_slipping();
    run.adjust_prices(|prices, waiting| {
        if is_slipping {
            prices.unit *= 1.0 + COMMON_RISE * (1.0 - slip);
            waiting.iter().for_each(|&task| prices.weights[task as usize] += OWN_RISE);
        } else {
            prices.unit *= 1.0 - COMMON_RISE * slip;
        }
        prices.unit = prices.unit.clamp(1e-100, 1e100);
    });
}
