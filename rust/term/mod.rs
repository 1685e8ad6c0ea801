//! An algorithm as a value: the tree, its notation and its estimated cost.

mod estimate;
mod numbers;
mod operator;
mod parse;
mod table;

use std::fmt;

pub use numbers::LONGEST_CHAIN;
pub use operator::{Need, Number, Op, Operator, Role, Scale, Sort};
pub use parse::{MAX_DEPTH, MAX_STEPS, ParseError};
pub use table::OPERATORS;

/// An operator applied to its numbers and sub-terms. Only the parser makes one, so every term
/// agrees with its operator's row in the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    op: Op,
    numbers: Vec<u32>,
    children: Vec<Term>,
    index: usize,
}

impl Term {
    pub fn op(&self) -> Op {
        self.op
    }

    pub fn numbers(&self) -> &[u32] {
        &self.numbers
    }

    pub fn children(&self) -> &[Term] {
        &self.children
    }

    /// The place of this step in the whole term, in reading order.
    pub fn index(&self) -> usize {
        self.index
    }

    /// How many operators the term holds.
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

    /// Whether the term makes a solution or improves one; never `Sort::Same`.
    pub fn sort(&self) -> Sort {
        match self.op.row().sort {
            Sort::Same => self.children[0].sort(),
            Sort::Lds => Sort::Build,
            sort => sort,
        }
    }

    pub fn anneals(&self) -> bool {
        self.op.row().role == Role::Anneal || self.children.iter().any(Term::anneals)
    }

    /// Whether some step runs until its share of the budget is spent.
    pub fn fills_budget(&self) -> bool {
        self.op.row().fills_budget || self.children.iter().any(Term::fills_budget)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = self.numbers.iter().map(u32::to_string);
        let children = self.children.iter().map(Term::to_string);
        let arguments: Vec<_> = if self.op.row().weighted {
            numbers.zip(children).map(|(weight, child)| format!("{weight}:{child}")).collect()
        } else {
            numbers.chain(children).collect()
        };
        write!(f, "{}({})", self.op.row().name, arguments.join(","))
    }
}
