//! Which resources hold tasks, and which of each kind are spare.

#[derive(Default)]
pub struct Roster {
    pub busy: Vec<usize>,
    pub spare: Vec<Vec<usize>>,
    /// How many more of each kind there can be. A kind that has any also has a spare.
    pub unmade: Vec<usize>,
    pub firsts: Vec<Option<usize>>,
}

impl Roster {
    #[inline]
    pub fn update(&mut self, id: usize, kind: usize, was_empty: bool, is_empty: bool) {
        let (from, to) = match (was_empty, is_empty) {
            (true, false) => (&mut self.spare[kind], &mut self.busy),
            (false, true) => (&mut self.busy, &mut self.spare[kind]),
            _ => return,
        };
        remove(from, id);
        to.push(id);
    }
}

/// Looks from the end, where the item usually is.
pub fn remove<T: PartialEq>(items: &mut Vec<T>, item: T) {
    let index = items.iter().rposition(|other| *other == item);
    items.swap_remove(index.expect("the item is listed"));
}
