//! The operators that only decide which of their sub-terms run, and for how long.

use crate::search::Domain;
use crate::search::state::best::best_of;
use crate::search::state::{Run, formulas, work};
use crate::term::{Op, Step};

/// `call` runs a sub-term, as a Build or as an Optimize.
#[inline]
pub fn direct<'a, D: Domain>(
    run: &mut Run<'a, D>,
    step: &Step,
    numbers: &[u32],
    mut call: impl FnMut(&mut Run<'a, D>, &Step),
) {
    match (step.op, numbers, &step.children[..]) {
        (Op::Then, _, steps) => steps.iter().for_each(|step| call(run, step)),
        (Op::Mix, weights, steps) => {
            let chosen = run.rng.weighted(weights);
            call(run, &steps[chosen]);
        }
        (Op::If, _, [first, second]) => {
            let chosen = if formulas::holds(run, step) { first } else { second };
            call(run, chosen);
        }
        (Op::Min, &[tries], [step]) => best_of(run, tries as usize, |run, done| {
            // A Build with nothing to place is free, and would never spend the budget.
            run.charge(work::CALL);
            let part = if step.fills_budget { 1.0 / (tries as usize - done) as f64 } else { 1.0 };
            run.within(part, |run| call(run, step));
        }),
        (Op::Share, &[share], [step]) => {
            run.within(f64::from(share) / 100.0, |run| call(run, step))
        }
        _ => unreachable!("lowering leaves no {:?} here", step.op),
    }
}
