//! An algorithm as a value: the tree, its notation, its estimated cost, and its lowering to the
//! core that the search runs.

mod estimate;
mod feature;
mod formula;
mod lower;
mod notation;
mod numbers;
mod operation;
mod operator;
mod parse;
mod program;
mod table;
mod work_out;

pub use feature::{FEATURES, Feature, Features, Subject};
pub use formula::{Formula, Name, Unary};
pub use numbers::LONGEST_CHAIN;
pub use operation::Argument;
pub use operator::{Kind, Need, Number, Operator, Role, Scale, Sort};
pub use parse::ParseError;
pub use program::{Program, Step};
pub use table::{BranchOp, BuildOp, LoopOp, MoveOp, PolicyOp, SharedOp, ShorthandOp, WaveOp};
pub use table::{OPERATORS, Op, Operation, op};

/// An operator applied to its numbers and sub-terms, as it was written. Only this module makes
/// one, so every term agrees with its operator's row in the table.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    op: Op,
    numbers: Vec<Formula>,
    children: Vec<Term>,
    /// The place of this step in the whole term, in reading order.
    index: usize,
}

impl Term {
    pub fn op(&self) -> Op {
        self.op
    }

    pub fn numbers(&self) -> &[Formula] {
        &self.numbers
    }

    pub fn children(&self) -> &[Term] {
        &self.children
    }

    pub fn index(&self) -> usize {
        self.index
    }

    /// Returns the part that plans routes, without what decides a wave.
    pub fn routing(&self) -> &Term {
        if self.op.row().role == Role::Dispatch { self.children[0].routing() } else { self }
    }

    /// Returns how many operators the term holds.
    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Term::size).sum::<usize>()
    }

    fn depth(&self) -> usize {
        1 + self.children.iter().map(Term::depth).max().unwrap_or(0)
    }

    /// Numbers the steps in reading order from `first`, and returns the next free number.
    fn index_from(&mut self, first: usize) -> usize {
        self.index = first;
        self.children.iter_mut().fold(first + 1, |next, child| child.index_from(next))
    }

    /// Returns whether the term makes a solution, improves one, or is a policy; never `Sort::Same`.
    pub fn sort(&self) -> Sort {
        match self.op.row().sort {
            Sort::Same => self.children[0].sort(),
            Sort::Lds => Sort::Build,
            sort => sort,
        }
    }

    /// Returns whether the term may not end without a budget: it fills one, or a formula may count
    /// turns.
    pub fn needs_budget(&self) -> bool {
        self.op.row().fills_budget
            || self.numbers.iter().any(|number| number.constant().is_none())
            || self.children.iter().any(Term::needs_budget)
    }
}
