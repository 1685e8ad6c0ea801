//! One plain timing of a route: leave at once, and take each break when it costs no time or can
//! wait no longer. Where any timing on time is as good as another, it usually spares the labels.

use super::Rich;
use super::kind::Kind;
use super::schedule::Call;
use crate::routing::roads::lenient;
use crate::routing::{Break, Window};

/// False proves nothing: another timing may work.
#[inline]
pub fn is_on_time(rich: &Rich, kind: &Kind, calls: &[Call], home: f64) -> bool {
    let (mut now, mut breaks) = (kind.vehicle.shift.opens, &kind.vehicle.breaks[..]);
    if now > kind.vehicle.leaves_by {
        return false;
    }
    for call in calls {
        let windows = &rich.nodes[call.node].stop.windows;
        let Some(left) = leave(now, call.drive, call.stay, windows, &mut breaks) else {
            return false;
        };
        now = left;
    }
    let end = leave(now, home, 0.0, &[Window { opens: now, closes: f64::INFINITY }], &mut breaks);
    end.is_some_and(|end| end <= kind.vehicle.shift.closes) && !breaks.iter().any(|b| b.required)
}

/// When the next stop is left. The breaks that are taken on the way there leave `breaks`.
#[inline(always)]
fn leave(now: f64, drive: f64, stay: f64, open: &[Window], breaks: &mut &[Break]) -> Option<f64> {
    let later = |one: f64, other: f64| if one > other { one } else { other };
    // The vehicle drives on while it waits for a break's window.
    let (mut rested, mut driven) = (now, now + drive);
    loop {
        let arrival = later(driven, rested);
        let window = open.iter().find(|window| arrival <= lenient(window.closes))?;
        let start = later(arrival, window.opens);
        let [next, others @ ..] = *breaks else { return Some(start + stay) };
        let (due, over) =
            (lenient(next.window.closes), later(rested, next.window.opens) + next.length);
        if start + stay <= due && later(driven + next.length, over) > start {
            return Some(start + stay);
        }
        if rested > due {
            return None;
        }
        (rested, driven, *breaks) = (over, driven + next.length, others);
    }
}
