//! Keeps the resources as they were before each open checkpoint first touched them, so that changes
//! can be undone.

#[derive(Clone)]
pub struct Entry<R> {
    pub id: usize,
    pub resource: R,
    /// The depth at which the resource had been saved before.
    outer: usize,
}

#[derive(Clone)]
pub struct Trail<R> {
    /// Entries past `len` are dead, and lend their memory to later ones.
    entries: Vec<Entry<R>>,
    len: usize,
    /// Where the entries of each open checkpoint start.
    marks: Vec<usize>,
    /// For each resource, the deepest open checkpoint that holds it; 0 for none.
    saved_at: Vec<usize>,
}

impl<R: Clone> Trail<R> {
    pub fn new(resources: usize) -> Self {
        Self { entries: vec![], len: 0, marks: vec![], saved_at: vec![0; resources] }
    }

    pub fn open(&mut self) {
        self.marks.push(self.len);
    }

    /// Saves a resource, unless the innermost checkpoint already has. Call it before each change.
    #[inline]
    pub fn save(&mut self, id: usize, resource: &R) {
        let outer = std::mem::replace(&mut self.saved_at[id], self.marks.len());
        if outer == self.marks.len() {
            return;
        }
        match self.entries.get_mut(self.len) {
            Some(entry) => {
                (entry.id, entry.outer) = (id, outer);
                entry.resource.clone_from(resource);
            }
            None => self.entries.push(Entry { id, resource: resource.clone(), outer }),
        }
        self.len += 1;
    }

    /// Returns whether the innermost checkpoint has seen this resource change.
    pub fn touched(&self, id: usize) -> bool {
        !self.marks.is_empty() && self.saved_at[id] == self.marks.len()
    }

    /// Returns the entries of the innermost checkpoint.
    pub fn entries(&self) -> &[Entry<R>] {
        &self.entries[self.marks.last().copied().unwrap_or(0)..self.len]
    }

    /// Closes the innermost checkpoint. The one around it inherits what it has not saved itself.
    pub fn commit(&mut self) {
        let start = self.marks.pop().expect("a checkpoint is open");
        let depth = self.marks.len();
        for index in start..std::mem::replace(&mut self.len, start) {
            self.saved_at[self.entries[index].id] = depth;
            if self.entries[index].outer != depth {
                self.entries.swap(self.len, index);
                self.len += 1;
            }
        }
    }

    /// Closes the innermost checkpoint, and hands back what it saved.
    pub fn unwind(&mut self) -> &mut [Entry<R>] {
        let start = self.marks.pop().expect("a checkpoint is open");
        let entries = &mut self.entries[start..std::mem::replace(&mut self.len, start)];
        for entry in entries.iter() {
            self.saved_at[entry.id] = entry.outer;
        }
        entries
    }
}
