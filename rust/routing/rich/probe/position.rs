//! Where a task goes, and the number that the search knows that by.

use smallvec::{SmallVec, smallvec};

use crate::routing::rich::Rich;
use crate::routing::rich::goods::Reload;
use crate::routing::rich::rules::Demand;
use crate::routing::rich::tour::Tour;
use crate::search::Task;

/// Gaps and nodes each fit in so many bits.
const BITS: usize = 20;

#[derive(Clone, Copy)]
pub enum Position {
    Single { gap: usize },
    Pair { gap: usize, dropoff_gap: usize },
    AfterReload { gap: usize, reload: u32 },
    BeforeReload { gap: usize, reload: u32 },
}

impl Position {
    /// The new nodes, each with its gap, in order.
    pub fn additions(self, rich: &Rich, task: Task) -> SmallVec<[(usize, u32); 2]> {
        match self {
            Self::Single { gap } => smallvec![(gap, task)],
            Self::Pair { gap, dropoff_gap } => {
                let dropoff = rich.nodes[task].second.expect("only a pair has two gaps");
                smallvec![(gap, task), (dropoff_gap, dropoff)]
            }
            Self::AfterReload { gap, reload } => smallvec![(gap, reload), (gap, task)],
            Self::BeforeReload { gap, reload } => smallvec![(gap, task), (gap, reload)],
        }
    }

    /// What the task would add to the tour's overload there; infinite if it may not go there.
    #[inline(always)]
    pub fn overload(self, rich: &Rich, tour: &Tour, task: Task) -> f64 {
        let (kind, cargo) = (tour.kind(rich), &tour.cargo);
        let in_gap = |gap, reload| cargo.overload_in(rich, kind, (gap, task), reload);
        match self {
            Self::Single { .. } if !rich.rules.ask(Demand::RisingLoads) => {
                cargo.overload_in_all(rich, kind, task)
            }
            Self::Single { gap } => in_gap(gap, Reload::Nowhere),
            Self::Pair { gap, dropoff_gap } => {
                let carrying = |gap| cargo.overload_carrying(rich, kind, gap, task);
                (gap..dropoff_gap + 1).map(carrying).fold(0.0, f64::max)
            }
            Self::AfterReload { gap, .. } => in_gap(gap, Reload::Before),
            Self::BeforeReload { gap, .. } => in_gap(gap, Reload::After),
        }
    }
}

impl From<Position> for usize {
    fn from(position: Position) -> usize {
        let (variant, gap, other) = match position {
            Position::Single { gap } => (0, gap, 0),
            Position::Pair { gap, dropoff_gap } => (1, gap, dropoff_gap),
            Position::AfterReload { gap, reload } => (2, gap, reload as usize),
            Position::BeforeReload { gap, reload } => (3, gap, reload as usize),
        };
        (variant << BITS | other) << BITS | gap
    }
}

impl From<usize> for Position {
    fn from(code: usize) -> Position {
        let [gap, other, variant] = [0, 1, 2].map(|part| code >> (part * BITS) & ((1 << BITS) - 1));
        match variant {
            0 => Position::Single { gap },
            1 => Position::Pair { gap, dropoff_gap: other },
            2 => Position::AfterReload { gap, reload: other as u32 },
            _ => Position::BeforeReload { gap, reload: other as u32 },
        }
    }
}
