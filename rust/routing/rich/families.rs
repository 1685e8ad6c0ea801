//! Which empty routes to try for a task, where each driver or each route is a kind of its own.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::kind::Kind;
use super::nodes::{Node, Nodes};
use crate::routing::Vehicle;
use crate::search::{Choice, Task};

/// No two kinds with locked stops are alike. If there are more than this, they take turns.
const LOCKED: usize = 24;

pub struct Families {
    members: Vec<Vec<usize>>,
    /// For each task: the kinds that it favours, and whether no other may take it.
    favoured: Vec<(SmallVec<[usize; 2]>, bool)>,
}

impl Families {
    /// Groups the kinds that differ only in name. It returns `None` if every kind is worth trying.
    pub fn of(nodes: &Nodes, kinds: &[Kind]) -> Option<Self> {
        let is_named = |Kind { vehicle, .. }: &Kind| vehicle.label.or(vehicle.number).is_some();
        kinds.iter().any(is_named).then_some(())?;
        let (mut labelled, mut numbered) =
            (FxHashMap::<_, Vec<usize>>::default(), FxHashMap::default());
        let (mut members, mut locked) = (Vec::<Vec<usize>>::new(), vec![vec![]; LOCKED]);
        let mut heads = Vec::<(Vehicle, &Kind)>::new();
        for (index, kind) in kinds.iter().enumerate().filter(|(_, kind)| kind.vehicle.count > 0) {
            labelled.entry(kind.vehicle.label).or_default().push(index);
            numbered.insert(kind.vehicle.number, index);
            if !kind.locked.is_empty() {
                locked.rotate_left(1);
                locked[0].push(index);
                continue;
            }
            let plain = Vehicle { label: None, number: None, count: 1, ..kind.vehicle.clone() };
            let is_alike =
                |(other, head): &(Vehicle, &Kind)| *other == plain && head.serves_like(kind);
            if let Some(family) = heads.iter().position(is_alike) {
                members[family].push(index);
            } else {
                heads.push((plain, kind));
                members.push(vec![index]);
            }
        }
        let favoured = |Node { stop, .. }: &Node| {
            let is_bound = stop.tie.is_some_and(|tie| tie.cost.is_infinite());
            let labels =
                stop.preferences.iter().flat_map(|each| &each.labels).filter(|_| !is_bound);
            let preferred = labels.filter_map(|&label| labelled.get(&Some(label))).flatten();
            let tied = stop.tie.and_then(|tie| numbered.get(&Some(tie.number)));
            let mut kinds: SmallVec<_> = preferred.chain(tied).copied().collect();
            kinds.sort_unstable();
            kinds.dedup();
            (kinds, is_bound)
        };
        members.extend(locked.into_iter().filter(|family| !family.is_empty()));
        let favoured = nodes.all[..nodes.tasks].iter().map(favoured).collect();
        Some(Self { members, favoured })
    }

    pub fn choice(&self, task: Task) -> Choice<'_> {
        let (favoured, is_bound) = &self.favoured[task as usize];
        Choice { favoured, families: if *is_bound { &[] } else { &self.members } }
    }
}
