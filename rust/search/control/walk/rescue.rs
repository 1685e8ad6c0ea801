//! RESCUE: fits in, between the steps of a walk, attempts at tasks that go only together.

use super::policy::{Policy, Turn};
use crate::search::Domain;
use crate::search::rescue::Rescuer;
use crate::search::state::Run;
use crate::search::state::best::Incumbent;

pub struct Rescue {
    rescuer: Rescuer,
    /// The work at which to try next.
    next: u64,
}

impl Rescue {
    pub fn start<D: Domain>(run: &Run<D>) -> Option<Self> {
        Some(Self { rescuer: Rescuer::if_needed(run)?, next: 0 })
    }
}

impl<D: Domain> Policy<D> for Rescue {
    fn before(&mut self, run: &mut Run<D>, _: &mut Incumbent, _: Turn, numbers: &[u32]) {
        let (before, pause) = (run.meter.work, u64::from(numbers[0]));
        if before >= self.next && !self.rescuer.attempt(run) {
            self.next =
                run.meter.work.saturating_add(pause.saturating_mul(run.meter.work - before));
        }
    }
}
