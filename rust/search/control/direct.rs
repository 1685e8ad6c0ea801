//! The operators that only decide which of their sub-terms run, and for how long.

use crate::search::Domain;
use crate::search::state::{Run, work};
use crate::term::{Op, Term};

/// `call` runs a sub-term, as a Build or as an Optimize.
pub fn direct<'a, D: Domain>(
    run: &mut Run<'a, D>,
    term: &Term,
    mut call: impl FnMut(&mut Run<'a, D>, &Term),
) {
    match (term.op(), term.numbers(), term.children()) {
        (Op::Then, _, steps) => steps.iter().for_each(|step| call(run, step)),
        (Op::Either, &[chance], [first, second]) => {
            let chosen = if run.rng.percent(chance) { first } else { second };
            call(run, chosen);
        }
        (Op::Mix, weights, steps) => {
            let chosen = run.rng.weighted(weights);
            call(run, &steps[chosen]);
        }
        (Op::Min, &[tries], [step]) => run.best_of(tries as usize, |run, done| {
            // A Build with nothing to place is free, and would never spend the budget.
            run.charge(work::CALL);
            let shared = step.fills_budget();
            let part = if shared { 1.0 / (tries as usize - done) as f64 } else { 1.0 };
            run.within(part, |run| call(run, step));
        }),
        (Op::Share, &[share], [step]) => {
            run.within(f64::from(share) / 100.0, |run| call(run, step))
        }
        (Op::Repeat, &[share], [step]) => run.within(f64::from(share) / 100.0, |run| {
            while !run.spent() {
                call(run, step);
            }
        }),
        _ => unreachable!("the parser admits no {term} here"),
    }
}
