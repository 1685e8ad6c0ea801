//! One plain timing of a route in traffic, as `rich::hurry` has without it.

use super::Clocks;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;
use crate::routing::rich::schedule::Call;
use crate::routing::segment::larger;
use crate::routing::{Break, Window};

/// When the route ends if it leaves at `departure`, and takes each break when that costs no time or
/// can wait no longer. `None` if it is late anywhere, which proves nothing.
#[inline]
pub fn hurried_end(
    rich: &Rich,
    clocks: &Clocks,
    kind: &Kind,
    (calls, home): (&[Call], f64),
    departure: f64,
) -> Option<f64> {
    let breaks = &kind.vehicle.breaks;
    let avoided = breaks.iter().take_while(|it| !it.required && departure >= it.window.closes);
    let mut driver = Driver { clocks, at: kind.start, now: departure, breaks };
    driver.breaks = &breaks[avoided.count()..];
    for call in calls {
        driver.serve(call, &rich.nodes[call.node].stop.windows, false)?;
    }
    let shift = Window { opens: f64::MIN, ..kind.vehicle.shift };
    driver.serve(&Call { node: kind.end, drive: home, stay: 0.0 }, &[shift], true)?;
    Some(driver.now)
}

struct Driver<'a> {
    clocks: &'a Clocks,
    at: u32,
    now: f64,
    /// Those still to come.
    breaks: &'a [Break],
}

impl Driver<'_> {
    /// A break comes after the drive, or before it if its window closes too soon.
    #[inline(always)]
    fn serve(&mut self, call: &Call, open: &[Window], is_home: bool) -> Option<()> {
        let clock = self.clocks.between(std::mem::replace(&mut self.at, call.node), call.node);
        let (mut arrival, mut has_driven) = (clock.arrival(self.now, call.drive), false);
        loop {
            let start = larger(arrival, open.iter().find(|it| arrival <= it.closes)?.opens);
            let is_owed = is_home && self.breaks.iter().any(|it| it.required);
            let over = |next: &Break, from: f64| larger(from, next.window.opens) + next.length;
            let is_due = |next: &&Break| {
                is_owed || start + call.stay > next.window.closes || over(next, arrival) <= start
            };
            let Some(next) = self.breaks.first().filter(is_due) else {
                self.now = start + call.stay;
                return Some(());
            };
            if arrival <= next.window.closes {
                (arrival, has_driven) = (over(next, arrival), true);
            } else {
                (!has_driven && self.now <= next.window.closes).then_some(())?;
                self.now = over(next, self.now);
                arrival = clock.arrival(self.now, call.drive);
            }
            self.breaks = &self.breaks[1..];
        }
    }
}
