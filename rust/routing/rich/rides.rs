//! Longest ride times. A ride that is too long only because of waiting is mended by putting off its
//! pickup. The route is timed again until no pickup has to be put off further.

use super::Rich;
use super::schedule::Call;
use crate::routing::segment::Segment;

/// Stands for the rides under way, as the last of them to start. 0 is for none.
pub type Riding = u32;

#[derive(Default)]
pub struct Rides {
    /// For each call, when it may start at the earliest, and what the next timing is asked for.
    not_before: Vec<f64>,
    asked: Vec<f64>,
    starts: Vec<Start>,
    under_way: usize,
}

struct Start {
    call: usize,
    /// On leaving the pickup.
    timing: Segment,
    earlier: Riding,
}

impl Rides {
    pub fn new(calls: usize) -> Self {
        let (not_before, asked) = (vec![f64::MIN; calls], vec![f64::INFINITY; calls]);
        Self { not_before, asked, ..Self::default() }
    }

    /// Comes to a call. Returns when it may start, if it starts or ends a ride.
    #[inline]
    pub fn reach(&mut self, rich: &Rich, calls: &[Call], at: usize) -> Option<f64> {
        let node = &rich.nodes[calls[at].node];
        match (node.stop.role.max_ride(), node.ride) {
            (None, None) => return None,
            (Some(_), _) => self.under_way += 1,
            (_, Some(_)) => self.under_way -= 1,
        }
        Some(self.not_before[at])
    }

    /// The rides under way on leaving that call at `timing`; `None` if one has been too long.
    pub fn leave(
        &mut self,
        rich: &Rich,
        (calls, at): (&[Call], usize),
        timing: Segment,
        riding: Riding,
    ) -> Option<Riding> {
        let Some((pickup, limit)) = rich.nodes[calls[at].node].ride else {
            self.starts.push(Start { call: at, timing, earlier: riding });
            return Some(self.starts.len() as Riding);
        };
        let start_of = |riding: Riding| self.starts.get((riding as usize).wrapping_sub(1));
        let mut starts = std::iter::successors(start_of(riding), |start| start_of(start.earlier));
        let start = starts.find(|start| calls[start.call].node == pickup)?;
        let limit = limit + calls[at].stay;
        let excess = timing.ready - start.timing.ready - limit;
        if timing.busy - start.timing.busy > limit {
            return None;
        }
        if excess <= 0.0 {
            return Some(if self.under_way == 0 { 0 } else { riding });
        }
        // A locked pickup may have been made already.
        if (pickup as usize) < rich.nodes.visits {
            let later = start.timing.ready - calls[start.call].stay + excess;
            self.asked[start.call] =
                self.asked[start.call].min(later + 5e-10 + 1e-15 * later.abs());
        }
        None
    }

    /// Puts off pickups as little as any timing asked for, and says whether one did.
    pub fn put_off(&mut self) -> bool {
        self.under_way = 0;
        self.starts.clear();
        let mut is_asked = false;
        for (start, asked) in self.not_before.iter_mut().zip(&mut self.asked) {
            if asked.is_finite() {
                (*start, is_asked) = (std::mem::replace(asked, f64::INFINITY), true);
            }
        }
        is_asked
    }
}
