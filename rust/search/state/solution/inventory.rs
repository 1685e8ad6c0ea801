//! Knows the kind of each resource, which resources hold tasks, and which are spare.

use crate::search::{Domain, Resource, ResourceKind};

#[derive(Default)]
pub struct Inventory {
    kinds: Vec<ResourceKind>,
    /// The kind of each resource that has been made.
    kind_of: Vec<usize>,
    busy: Vec<usize>,
    /// For each kind: its empty resources, how many more may be made, and its first resource.
    spare: Vec<Vec<usize>>,
    unmade: Vec<usize>,
    firsts: Vec<Option<usize>>,
    /// How many resources there can come to be.
    pub most_resources: usize,
}

impl Inventory {
    /// Returns the inventory, and the empty resources that it starts with. That is one of each kind,
    /// unless they count even when they are empty.
    pub fn new<D: Domain>(domain: &D, supply: &[usize], tasks: usize) -> (Self, Vec<D::Resource>) {
        let (mut all, mut resources) = (Self { kinds: domain.kinds(), ..Self::default() }, vec![]);
        for (kind, &count) in supply.iter().enumerate() {
            let (count, empty) = (count.min(tasks.max(1)), (count > 0).then(|| domain.empty(kind)));
            let counts_empty = empty.as_ref().is_some_and(|it| it.in_use() || it.cost() != 0.0);
            let (first, made) = (resources.len(), if counts_empty { count } else { count.min(1) });
            all.spare.push((first..first + made).rev().collect());
            all.firsts.push((made > 0).then_some(first));
            all.unmade.push(count - made);
            all.kind_of.resize(first + made, kind);
            all.most_resources += count;
            resources.extend(std::iter::repeat_n(empty, made).flatten());
        }
        (all, resources)
    }

    pub fn kind(&self, id: usize) -> usize {
        self.kind_of[id]
    }

    pub fn size(&self, id: usize) -> f64 {
        self.kinds[self.kind(id)].size
    }

    pub fn fixed_cost_of(&self, id: usize) -> f64 {
        self.kinds[self.kind(id)].fixed_cost
    }

    /// Lists the resources that hold tasks.
    pub fn busy(&self) -> &[usize] {
        &self.busy
    }

    /// Lists one empty resource of each kind that has any left.
    pub fn spares(&self) -> impl Iterator<Item = usize> {
        self.spare.iter().filter_map(|spare| spare.last().copied())
    }

    /// Counts the empty resources of each kind, those not yet made included.
    pub fn spare_counts(&self) -> impl Iterator<Item = usize> {
        self.spare.iter().zip(&self.unmade).map(|(spare, unmade)| spare.len() + unmade)
    }

    pub fn spare(&self, kind: usize) -> Option<usize> {
        self.spare[kind].last().copied()
    }

    pub fn first(&self, kind: usize) -> Option<usize> {
        self.firsts[kind]
    }

    #[inline]
    pub fn update(&mut self, id: usize, was_empty: bool, is_empty: bool) {
        let (from, to) = match (was_empty, is_empty) {
            (true, false) => (&mut self.spare[self.kind_of[id]], &mut self.busy),
            (false, true) => (&mut self.busy, &mut self.spare[self.kind_of[id]]),
            _ => return,
        };
        remove(from, id);
        to.push(id);
    }

    /// Lists a new resource if this kind has no spare and may have one, and says whether it did.
    pub fn add_spare(&mut self, kind: usize) -> bool {
        let is_needed = self.spare[kind].is_empty() && self.unmade[kind] > 0;
        if is_needed {
            self.unmade[kind] -= 1;
            self.spare[kind].push(self.kind_of.len());
            self.kind_of.push(kind);
        }
        is_needed
    }
}

/// Removes an item from a list in any order. It looks from the end, where the item usually is.
pub fn remove<T: PartialEq>(items: &mut Vec<T>, item: T) {
    let index = items.iter().rposition(|other| *other == item);
    items.swap_remove(index.expect("the item is listed"));
}
