//! LOOP.
//!
//! No single step gains by emptying a resource halfway, so plain repetition seldom saves one. The
//! paper's search is told how many routes to use, and its LNS takes the customers left over first.
//! Ours is not told, so where resources count it aims at one fewer than it has.

use super::reduce::{Pressure, close_one, could_place_more, work_in};
use crate::search::Domain;
use crate::search::state::Run;
use crate::term::Term;

pub fn repeat<D: Domain>(run: &mut Run<D>, mut turns: u32, step: &Term) {
    if run.score().excess > 0 && run.is_strict() && !step.fills_budget() && !could_place_more(run) {
        // The last fifth of the turns is kept for the cost.
        turns -= squeeze(run, turns - turns.div_ceil(5), step);
    }
    for _ in 0..turns {
        if run.spent() {
            break;
        }
        run.optimize(step);
    }
}

/// Closes resources for as long as `step` finds room for their tasks. Returns the turns taken.
fn squeeze<D: Domain>(run: &mut Run<D>, turns: u32, step: &Term) -> u32 {
    let mut taken = 0;
    run.keeping_best(|run, incumbent| {
        while taken < turns
            && let Some(goal) = close_one(run)
        {
            let go_on = |_: &mut Run<D>| {
                taken += 1;
                taken <= turns
            };
            if !work_in(run, goal, Pressure::USUAL, step, go_on) {
                break;
            }
            incumbent.consider(run);
        }
    });
    taken.min(turns)
}
