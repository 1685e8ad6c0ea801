//! Soft windows, which allow a late start at a price. The schedulers work that price out. Here are
//! the estimates of it that steer the scan and the local moves.

use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::tour::Tour;
use crate::routing::segment::{larger, positive, smaller};
use crate::search::Splice;

impl Tour {
    /// Tells the scan from when on a delay makes some stop later than it is due, and than it was.
    pub fn heed_due_times(&mut self, rich: &Rich, kind: &Kind) {
        self.summary.margins.late_rate = f64::INFINITY;
        for position in (0..self.track.len()).rev() {
            let (from, node) = (self.track.before(position), self.track.after(position));
            let mut stop = kind.stop_from(rich, from, node);
            if let Some((due, rate)) = rich.nodes[node].due {
                stop.latest = larger(due, self.track.leave[position + 1] - stop.busy);
                self.summary.margins.late_rate = smaller(self.summary.margins.late_rate, rate);
            }
            let departure = self.track.latest[position + 1] - self.leg(kind, position + 1).time;
            self.track.latest[position] = stop.deadline(departure);
        }
    }
}

/// What lateness costs in the middle of a splice, and by delaying its tail. What the move saves
/// elsewhere is left out: moves are proposed by their links, and few that add lateness pay.
pub fn added_late_cost(rich: &Rich, kind: &Kind, splice: &Splice<Tour>) -> f64 {
    let Splice { head, head_len, middle, tail, tail_start } = *splice;
    let (first, last) = (head.summary.locked + head_len, tail.summary.locked + tail_start);
    let (mut from, mut now, mut cost) = (head.track.before(first), head.track.leave[first], 0.0);
    for &visit in middle {
        now += kind.leg(rich, std::mem::replace(&mut from, visit), visit).time;
        cost += rich.nodes[visit].due.map_or(0.0, |(due, rate)| rate * positive(now - due));
        now = kind.stop(rich, visit).departure(now);
    }
    let arrival = now + kind.leg(rich, from, tail.track.after(last)).time;
    let (delay, rate) = (arrival - tail.track.latest[last], tail.summary.margins.late_rate);
    cost + if delay > 0.0 && rate.is_finite() { rate * delay } else { 0.0 }
}
