//! RESCUE: fits in, between the steps of a walk, attempts at tasks that go only together.

use super::policy::{Policy, Turn};
use crate::search::Domain;
use crate::search::rescue::Rescuer;
use crate::search::state::best::Incumbent;
use crate::search::state::{Run, formulas};
use crate::term::{Step, op};

pub struct Rescue {
    numbers: op::Rescue,
    rescuer: Rescuer,
    /// The work at which to try next.
    next: u64,
}

impl Rescue {
    pub fn start<D: Domain>(run: &Run<D>, numbers: op::Rescue) -> Option<Self> {
        Some(Self { numbers, rescuer: Rescuer::if_needed(run)?, next: 0 })
    }
}

impl<D: Domain> Policy<D> for Rescue {
    fn renew(&mut self, run: &mut Run<D>, step: &Step) {
        self.numbers = formulas::arguments(run, step);
    }

    fn before(&mut self, run: &mut Run<D>, _: &mut Incumbent, _: Turn) {
        let (before, pause) = (run.meter.work, u64::from(self.numbers.pause));
        if before >= self.next && !self.rescuer.attempt(run) {
            self.next =
                run.meter.work.saturating_add(pause.saturating_mul(run.meter.work - before));
        }
    }
}
