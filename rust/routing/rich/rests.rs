//! Breaks that may be taken only with little on board.

use smallvec::{SmallVec, smallvec};

use super::Rich;
use super::kind::Kind;
use super::schedule::Call;
use crate::routing::roads::lenient;

/// For the drive to each call and then to the end, a bit for each break that its load rules out.
pub fn barred_breaks(rich: &Rich, kind: &Kind, calls: &[Call]) -> SmallVec<[u32; 32]> {
    let mut barred: SmallVec<_> = smallvec![0; calls.len() + 1];
    for dimension in 0..rich.nodes.dimensions {
        let goods = |call: &Call| rich.nodes.goods(call.node)[dimension];
        let (mut drives, mut passing) = (barred.iter_mut(), 0.0);
        for trip in calls.split(|call| rich.nodes[call.node].is_reload) {
            let mut load = passing + trip.iter().map(|call| goods(call).delivered).sum::<f64>();
            for (at, bits) in (0..=trip.len()).zip(&mut drives) {
                for (index, pause) in kind.vehicle.breaks.iter().enumerate() {
                    let is_heavy =
                        pause.max_load.get(dimension).is_some_and(|&x| load > lenient(x));
                    *bits |= u32::from(is_heavy) << index;
                }
                let next = trip.get(at).map(goods).unwrap_or_default();
                load += next.collected + next.passed_on - next.delivered;
                passing += next.passed_on;
            }
        }
    }
    barred
}
