//! The same problem with only some of its tasks.

use super::{Rich, guidance};
use crate::search::{Task, Visits};

impl Rich {
    /// Every vehicle's locked stops would have to come along, so a problem with any has no parts.
    pub(super) fn among(&self, tasks: &[Task]) -> Option<Self> {
        (self.nodes.all.len() == self.nodes.visits).then_some(())?;
        let mut kept = self.visits_of_part(tasks);
        let nodes = self.nodes.among(&kept, tasks.len());
        kept.extend(self.nodes.visits as u32..self.sites.len() as u32);
        let mut kinds = Vec::with_capacity(self.kinds.len());
        for (at, kind) in self.kinds.iter().enumerate() {
            let alike = self.kinds[..at].iter().position(|other| other.drives_like(kind));
            kinds.push(kind.among(
                &kept,
                (self.nodes.visits, nodes.visits),
                alike.map(|at| &kinds[at]),
            ));
        }
        let (mut geography, links) =
            guidance::survey(self.geography.roads.among(&kept), &nodes, &kinds);
        geography.own_features =
            self.geography.own_features.among(tasks.iter().map(|&task| task as usize));
        Some(Self {
            profiles: self.profiles.iter().map(|roads| roads.among(&kept)).collect(),
            clocks: self.clocks.as_ref().map(|clocks| clocks.among(&kept)),
            sites: kept.iter().map(|&node| self.sites[node as usize]).collect(),
            importance: tasks.iter().map(|&task| self.importance[task as usize]).collect(),
            load_weights: self.load_weights.clone(),
            families: self.families.as_ref().map(|families| families.among(tasks)),
            features: self.features.clone(),
            rule: self.rule.clone(),
            nodes,
            kinds,
            geography,
            links,
            ..*self
        })
    }
}
