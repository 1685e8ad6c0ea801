//! The greedy scheduler: from a given departure, it takes each break when that costs no time or
//! can wait no longer. It knows nothing of rides, releases and the load during a break.

use super::{Clock, Outline, Timing, Travel};
use crate::routing::roads::lenient;
use crate::routing::segment::{larger, positive, smaller};
use crate::routing::{Break, Window};

/// Times the route from `departure`. If the result is late, another timing may still be in time.
pub fn greedy_timing(route: &Outline, travel: &impl Travel, departure: f64) -> Timing {
    let (shift, breaks) = (route.kind.vehicle.shift, &route.kind.vehicle.breaks);
    let avoided = breaks.iter().take_while(|it| !it.required && departure >= it.window.closes);
    let timing = Timing { departure, ..Timing::default() };
    let mut driver = Driver { now: departure, breaks: &breaks[avoided.count()..], timing };
    for (point, call) in (1..).zip(route.calls) {
        let stop = &route.rich.nodes[call.node].stop;
        driver.serve(
            route.drive_to(point, travel),
            call.stay,
            &stop.windows,
            stop.late_cost,
            false,
        );
    }
    let end = [Window { opens: f64::MIN, ..shift }];
    driver.serve(route.drive_to(route.end(), travel), 0.0, &end, None, true);
    Timing { duration: driver.now + driver.timing.warp - departure, ..driver.timing }
}

struct Driver<'k> {
    now: f64,
    /// The breaks that are still to come.
    breaks: &'k [Break],
    timing: Timing,
}

impl Driver<'_> {
    /// Drives to the next stop, perhaps with breaks on the way, and serves it.
    #[inline(always)]
    fn serve(
        &mut self,
        (clock, mut drive): (&impl Clock, f64),
        stay: f64,
        windows: &[Window],
        late_cost: Option<f64>,
        is_end: bool,
    ) {
        loop {
            let arrival = clock.arrival(self.now, drive);
            let is_open = |window: &&Window| arrival <= lenient(window.closes);
            let window = windows.iter().find(is_open).unwrap_or(&windows[windows.len() - 1]);
            let start = larger(arrival, window.opens);
            if let [next, others @ ..] = self.breaks {
                // The vehicle drives on until the break's window opens.
                let (begins, due) = (larger(self.now, next.window.opens), next.window.closes);
                let rest = || positive(drive - clock.progress(self.now, begins));
                let over = begins + next.length;
                if start + stay > lenient(due)
                    || over <= start && clock.arrival(over, rest()) <= start
                    || is_end && self.breaks.iter().any(|it| it.required)
                {
                    self.timing.warp += positive(self.now - lenient(due));
                    self.timing.driving += smaller(arrival, begins) - self.now;
                    (drive, self.now, self.breaks) = (rest(), over, others);
                    continue;
                }
            }
            let late = positive(arrival - lenient(window.closes));
            let warp = if late_cost.is_some() { 0.0 } else { late };
            self.timing.late_cost += late_cost.map_or(0.0, |rate| rate * late);
            self.timing.warp += warp;
            self.timing.driving += arrival - self.now;
            self.now = start - warp + stay;
            return;
        }
    }
}
