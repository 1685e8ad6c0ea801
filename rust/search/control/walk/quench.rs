//! QUENCH: ends a walk at no temperature. A large solution that is only cool has a flaw somewhere at
//! every moment, so the best that the walk has seen is far from the best within reach.

use super::policy::{Policy, Turn};
use crate::search::Domain;
use crate::search::state::best::Incumbent;
use crate::search::state::{Run, formulas};
use crate::term::{Step, op};

impl<D: Domain> Policy<D> for op::Quench {
    fn renew(&mut self, run: &mut Run<D>, step: &Step) {
        *self = formulas::arguments(run, step);
    }

    fn before(&mut self, run: &mut Run<D>, _: &mut Incumbent, turn: Turn) {
        let (left, part) = (1.0 - turn.cooled, self.part);
        if turn.is_tick && left < part {
            run.acceptance.temperature *= left / part;
        }
    }
}
