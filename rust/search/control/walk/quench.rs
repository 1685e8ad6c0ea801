//! QUENCH: ends a walk at no temperature. A large solution that is only cool has a flaw somewhere at
//! every moment, so the best that the walk has seen is far from the best within reach.

use super::policy::{Policy, Turn};
use crate::search::Domain;
use crate::search::state::Run;
use crate::search::state::best::Incumbent;

pub struct Quench;

impl<D: Domain> Policy<D> for Quench {
    fn before(&mut self, run: &mut Run<D>, _: &mut Incumbent, turn: Turn, numbers: &[u32]) {
        let (left, part) = (1.0 - turn.cooled, f64::from(numbers[0]) / 100.0);
        if turn.is_tick && left < part {
            run.acceptance.temperature *= left / part;
        }
    }
}
