//! One plain timing of a route: leave in good time, and take each break when it costs no time or
//! can wait no longer. It usually spares the labels, and says how late a relaxed route is.

use super::Rich;
use super::kind::Kind;
use super::schedule::Call;
use crate::routing::roads::lenient;
use crate::routing::segment::{Segment, larger, positive, smaller};
use crate::routing::{Break, Window};

/// Lateness proves nothing: another timing may work.
#[derive(Clone, Copy, Default)]
pub struct Hurried {
    pub duration: f64,
    pub warp: f64,
    pub late_cost: f64,
}

struct Driver<'k> {
    now: f64,
    /// Those still to come.
    breaks: &'k [Break],
    so_far: Hurried,
}

/// `merged` is the route by merged windows.
#[inline]
pub fn hurried(
    rich: &Rich,
    kind: &Kind,
    (calls, home): (&[Call], f64),
    merged: Segment,
) -> Hurried {
    let (shift, breaks) = (kind.vehicle.shift, &kind.vehicle.breaks);
    let start = if kind.duration_counts { in_good_time(kind, merged) } else { shift.opens };
    let avoided = breaks.iter().take_while(|b| !b.required && start >= b.window.closes).count();
    let mut driver = Driver { now: start, breaks: &breaks[avoided..], so_far: Hurried::default() };
    for call in calls {
        let stop = &rich.nodes[call.node].stop;
        driver.serve(call.drive, call.stay, &stop.windows, stop.late_cost, false);
    }
    driver.serve(home, 0.0, &[Window { opens: f64::MIN, ..shift }], None, true);
    Hurried { duration: driver.now + driver.so_far.warp - start, ..driver.so_far }
}

/// As late as spares any waiting, but with time in hand for the breaks.
fn in_good_time(kind: &Kind, whole: Segment) -> f64 {
    let rest: f64 = kind.vehicle.breaks.iter().map(|pause| pause.length).sum();
    larger(smaller(whole.latest, whole.opens()) - rest, kind.vehicle.shift.opens)
}

impl Driver<'_> {
    /// Drives to the next stop, perhaps with breaks on the way, and leaves it.
    #[inline(always)]
    fn serve(
        &mut self,
        drive: f64,
        stay: f64,
        open: &[Window],
        late_cost: Option<f64>,
        is_home: bool,
    ) {
        // The vehicle drives on while it waits for a break's window.
        let (mut rested, mut driven) = (self.now, self.now + drive);
        loop {
            let arrival = larger(driven, rested);
            let is_open = |window: &&Window| arrival <= lenient(window.closes);
            let window = open.iter().find(is_open).unwrap_or(&open[open.len() - 1]);
            let (start, late) =
                (larger(arrival, window.opens), positive(arrival - lenient(window.closes)));
            if let [next, others @ ..] = self.breaks {
                let (due, over) =
                    (lenient(next.window.closes), larger(rested, next.window.opens) + next.length);
                let is_free = larger(driven + next.length, over) <= start;
                if start + stay > due
                    || is_free
                    || is_home && self.breaks.iter().any(|b| b.required)
                {
                    self.so_far.warp += positive(rested - due);
                    (rested, driven, self.breaks) = (over, driven + next.length, others);
                    continue;
                }
            }
            let warp = if late_cost.is_some() { 0.0 } else { late };
            self.so_far.late_cost += late_cost.map_or(0.0, |rate| rate * late);
            (self.now, self.so_far.warp) = (start - warp + stay, self.so_far.warp + warp);
            return;
        }
    }
}
