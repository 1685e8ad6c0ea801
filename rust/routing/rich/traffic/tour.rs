//! A tour's times where speeds change with the clock.

use crate::routing::Sum;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::tour::{Margins, Price, Tour};
use crate::routing::scan::Track;
use crate::routing::segment::{larger, positive};

impl Tour {
    /// Works out the tour's `Moments`, and says whether it keeps its merged windows.
    #[inline(never)]
    #[must_use]
    pub fn lay_moments(&mut self, rich: &Rich, kind: &Kind) -> bool {
        let (clocks, drive) = (rich.clocks.as_ref(), least_drive(&self.drives, kind));
        clocks.is_some_and(|clocks| self.moments.lay(rich, clocks, kind, &mut self.track, drive))
    }

    /// Has the scan go by the drives of the best timing, and not by the quickest that there can be.
    #[inline(never)]
    pub fn freeze_drives(&mut self, rich: &Rich, kind: &Kind, price: Price) {
        let Some(clocks) = &rich.clocks else { return };
        let (departure, drive) =
            (larger(price.departure, kind.vehicle.shift.opens), least_drive(&self.drives, kind));
        let whole = self.moments.freeze(rich, clocks, kind, (&self.track, departure), drive);
        if let Some(cost) =
            kind.cost(&self.summary.tally, price.duration).filter(|_| self.track.len() > 0)
        {
            self.summary.margins = Margins {
                entry: cost + price.extra - price.cost,
                waiting: positive(price.duration - whole.occupied()),
                per_duration: kind.per_duration(price.duration),
                ..self.summary.margins
            };
        }
    }

    /// About what a single stop adds in a gap, if it fits there.
    #[inline(always)]
    pub fn in_traffic(&self, rich: &Rich, gap: usize, node: u32) -> Option<f64> {
        let (kind, summary) = (self.kind(rich), &self.summary);
        let nodes @ [from, _, to] = [self.track.before(gap), node, self.track.after(gap)];
        let (there, onward) = (kind.leg(rich, from, node), kind.leg(rich, node, to));
        let (clocks, drives) = (rich.clocks.as_ref()?, [there.time, onward.time]);
        let (delay, driving) = self.moments.delay(rich, clocks, kind, (gap, nodes), drives)?;
        let mut tally = kind.counting(rich, summary.tally, node);
        let detour = there + onward - self.leg(kind, gap);
        tally.drive(detour);
        let in_jams = kind.vehicle.prices[Sum::Driving] * (driving - detour.time);
        // The estimate may be somewhat out, and a first stop can choose its time.
        let is_short = self.moments.shortest + delay <= 1.05 * kind.vehicle.duration.limit;
        (self.track.len() == 0 || is_short).then_some(())?;
        Some(
            kind.cost(&tally, summary.price.duration + delay)? + summary.price.extra + in_jams
                - summary.price.cost,
        )
    }
}

fn least_drive(drives: &[f64], kind: &Kind) -> impl Fn(&Track, usize) -> f64 {
    move |track, gap| drives.get(gap).copied().unwrap_or(track.length(gap) * kind.pace)
}
