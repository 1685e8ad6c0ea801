//! Customers who prefer some vehicles, and stops that a re-plan would rather leave where they are.

use super::Rule;
use crate::routing::Vehicle;
use crate::routing::rich::Rich;
use crate::routing::rich::kind::Kind;

impl Kind {
    /// What it costs that this kind serves the node, and not another. It is infinite if it must not.
    #[inline(always)]
    pub fn fee(&self, rich: &Rich, node: u32) -> f64 {
        if !rich.rules.has(Rule::Preferences) {
            return 0.0;
        }
        let (stop, Vehicle { label, number, .. }) = (&rich.nodes[node].stop, &self.vehicle);
        let unmet =
            stop.preferences.iter().filter(|it| label.is_none_or(|l| !it.labels.contains(&l)));
        let broken = stop.tie.filter(|tie| Some(tie.number) != *number);
        unmet.fold(broken.map_or(0.0, |tie| tie.cost), |sum, preference| sum + preference.cost)
    }
}
