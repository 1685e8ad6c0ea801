//! Takes in clusters of optional tasks whose prizes pay for a resource, or for a long way, only
//! together.

use crate::search::build::push::drop_unprofitable;
use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Score, Task, Visits};

/// A task that is taken in may bring along so many of its neighbours.
const NEAR: usize = 12;

/// Takes in a task at any cost, and then those around it that are now worth their detour. Now and
/// then a resource first gives up its optional tasks, which may not have paid, or not as well.
pub fn take_in_cluster<D: Domain>(run: &mut Run<D>, threshold: Score) {
    let domain = run.domain;
    if !run.solution.busy().is_empty() && run.rng.percent(30) {
        let id = run.rng.pick(run.solution.busy());
        let _or_they_stay = run.solution.pull_where(id, |_, task| !domain.is_required(task));
        if run.penalised().beats(&threshold) {
            return;
        }
    }
    let opens_one = probe::opening_is_free(run) && run.rng.percent(50);
    let mut home = if opens_one { probe::any_spare(run) } else { None };
    while !run.solution.waiting().is_empty() {
        let seed = run.rng.pick(run.solution.waiting());
        let place = if let Some(id) = home {
            probe::cheapest_in(run, id, seed, f64::INFINITY)
        } else {
            probe::consider_usual(run, seed);
            probe::cheapest(run, seed, f64::INFINITY, 0)
        };
        let Some(place) = place else { return };
        run.solution.push(seed, place);
        gather(run, seed, place.resource);
        // One group may not be enough to pay for the resource.
        if run.penalised() <= threshold || run.rng.percent(40) {
            return;
        }
        home = Some(place.resource);
    }
}

fn gather<D: Domain>(run: &mut Run<D>, seed: Task, home: usize) {
    let boldness = 1.0 / (1.0 - run.rng.unit());
    run.with_list(|run, taken| {
        taken.push(seed);
        let mut next = 0;
        while let Some(&member) = taken.get(next).filter(|_| !run.meter.is_overdue()) {
            for &task in run.neighbours(member).iter().take(NEAR) {
                if run.solution.waits(task)
                    && let Some(place) =
                        probe::cheapest_in(run, home, task, boldness * run.forfeit(task))
                {
                    run.solution.push(task, place);
                    taken.push(task);
                }
            }
            run.charge_links(work::SCAN);
            next += 1;
        }
        drop_unprofitable(run, taken);
    });
}
