//! The paper's complexity estimate (section 4.1), in insertions.

use super::{Feature, Term};

/// What an operator's row needs to estimate its cost.
pub struct Estimate<'a> {
    term: &'a Term,
    /// Tasks to place, if the term is a Build.
    todo: f64,
    /// Tasks in the instance.
    size: f64,
}

impl Estimate<'_> {
    /// Returns the value of a number. Of all the features, only the number of tasks is known.
    pub fn number(&self, name: &str) -> f64 {
        self.number_at(self.term.op.row().position(name))
    }

    fn number_at(&self, index: usize) -> f64 {
        let read = |feature| f64::from(feature == Feature::Tasks) * self.size;
        let value = self.term.numbers[index].value_by(read);
        f64::from(self.term.op.row().number(index).settle(value))
    }

    /// Returns two to the power of a number.
    pub fn branches(&self, name: &str) -> f64 {
        libm::exp2(self.number(name))
    }

    /// Returns the cost of trying each waiting task in ten routes.
    pub fn pass(&self) -> f64 {
        10.0 * self.todo
    }

    pub fn child(&self, index: usize) -> f64 {
        self.rebuild(index, self.todo)
    }

    /// Returns the cost of a sub-term that has `tasks` to place.
    pub fn rebuild(&self, index: usize, tasks: f64) -> f64 {
        self.term.children[index].cost(tasks.min(self.size), self.size)
    }

    pub fn children(&self) -> f64 {
        (0..self.term.children.len()).map(|index| self.child(index)).sum()
    }

    /// Returns the cost of the sub-terms, by their weights.
    pub fn weighted_mean(&self) -> f64 {
        let all = || 0..self.term.children.len();
        let total: f64 = all().map(|index| self.number_at(index)).sum();
        all().map(|index| self.number_at(index) * self.child(index)).sum::<f64>() / total.max(1.0)
    }

    /// Returns how many solutions the first sub-term, an LDS, can yield.
    pub fn leaves(&self) -> f64 {
        Estimate { term: &self.term.children[0], ..*self }.branches("n")
    }
}

impl Term {
    /// Estimates the insertions on an instance of `tasks` tasks. A step that fills a share of the
    /// budget counts for one turn.
    pub fn estimate(&self, tasks: usize) -> f64 {
        self.cost(tasks as f64, tasks as f64)
    }

    fn cost(&self, todo: f64, size: f64) -> f64 {
        (self.op.row().estimate)(&Estimate { term: self, todo, size })
    }
}
