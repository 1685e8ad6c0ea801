//! SQUEEZE, which is the paper's LOOP.
//!
//! No single step gains by emptying a resource halfway, so plain repetition seldom saves one. The
//! paper's search is told how many routes to use, and its LNS takes the customers left over first.
//! Ours is not told, so where resources count it aims at one fewer than it has.

use super::reduce::{Pressure, close_one, work_in};
use crate::search::Domain;
use crate::search::state::Run;
use crate::search::state::best::keeping_best;
use crate::term::{Step, op};

/// Repeats the step. Up to `part` per cent of the turns go on closing resources, and the rest on
/// the cost.
pub fn squeeze<D: Domain>(run: &mut Run<D>, arguments: &op::Squeeze) {
    let op::Squeeze { n: mut turns, part, heat, rise, ref step } = *arguments;
    let pressure = Pressure::new(heat, rise);
    let may_close = run.score().excess > 0 && run.acceptance.is_strict() && !step.fills_budget;
    if may_close && !run.solution.could_place_more() {
        turns -= close(run, (u64::from(turns) * u64::from(part) / 100) as u32, pressure, step);
    }
    for _ in 0..turns {
        if run.spent() {
            break;
        }
        run.optimize_and_show(step);
    }
}

/// Closes resources for as long as `step` finds room for their tasks. Returns the turns taken.
fn close<D: Domain>(run: &mut Run<D>, turns: u32, pressure: Pressure, step: &Step) -> u32 {
    let mut taken = 0;
    keeping_best(run, |run, incumbent| {
        while taken < turns
            && let Some(goal) = close_one(run)
        {
            let go_on = |_: &mut Run<D>| {
                taken += 1;
                taken <= turns
            };
            if !work_in(run, goal, pressure, step, go_on) {
                break;
            }
            incumbent.consider(run);
        }
    });
    taken.min(turns)
}
