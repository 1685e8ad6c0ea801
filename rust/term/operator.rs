//! Defines what a row of the table of operators says.

use super::estimate::Estimate;
use super::{OPERATORS, Op};

impl Op {
    pub fn row(self) -> &'static Operator {
        &OPERATORS[self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// Completes a partial solution.
    Build,
    /// Improves a solution.
    Optimize,
    /// A Build that can yield several solutions.
    Lds,
    /// A rule that a walk follows around its step. Any Optimize may stand in its place.
    Policy,
    /// Build or Optimize, as its sub-terms are.
    Same,
}

/// What an operator is for. The learner goes by this, never by a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Places waiting tasks.
    Construct,
    /// Places waiting tasks, in a way that suits only a first solution.
    Start,
    /// Places waiting tasks in the order that it is given.
    Push,
    /// Orders the tasks for a Build.
    Order,
    /// Adds local moves after a Build.
    Finish,
    /// Chooses the kinds of resource that a Build opens.
    Outfit,
    /// Places what a Build has left out.
    Mend,
    /// Builds, then improves.
    Compose,
    /// Forgets some tasks, and has a Build place them again.
    Rebuild,
    /// Moves tasks by itself.
    Move,
    /// Runs its steps in order.
    Sequence,
    /// Runs one of its steps.
    Choice,
    /// Runs one of two steps, by a condition.
    Condition,
    /// Ends its step by a condition.
    Watch,
    /// Runs its step again and again.
    Loop,
    /// A loop that accepts worse solutions as it cools.
    Anneal,
    /// What a walk may pass through, or does between its steps.
    Policy,
    /// A loop that works in tasks that are left out.
    Admit,
    /// A loop that closes resources.
    Reduce,
    /// Says where the steps inside it start, and which tasks are related.
    Aim,
    /// Runs its step on parts of the solution.
    Divide,
    /// Runs its step on the whole solution, and with time to spare again on its parts.
    Deepen,
    /// Spreads its step over the threads.
    Spread,
    /// Breeds solutions.
    Population,
    /// Repeats a step on several plans in turn.
    Pool,
    /// Assembles a solution from those that its step has seen.
    Assemble,
    /// Decides which orders go with a wave. It stands outside the term that routes them.
    Dispatch,
    /// Runs its step in some other way.
    Wrapper,
}

/// What a problem must have, or the operator does nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Nothing,
    /// Resources that take their tasks in order.
    Order,
    /// Several kinds of resource.
    Kinds,
    /// Resources that count, or that can run out.
    Scarcity,
    /// Resources that share nothing.
    Apart,
    /// Shared sums that should meet a target.
    Limits,
    /// The ability `Trades`.
    Favourites,
    /// The ability `Interference`.
    Interference,
}

/// How the values of a number relate to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Choice,
    Linear,
    Log,
}

/// What becomes of a formula's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It is rounded, and held to the legal range.
    Whole,
    /// It holds if it is above 0.
    Condition,
    /// It is worked out for each task, and only compared.
    Score,
    /// It is worked out for each order, and counts as it is.
    Price,
}

pub struct Number {
    pub name: &'static str,
    pub kind: Kind,
    /// What the parser accepts.
    pub legal: (u32, u32),
    /// What invention draws from.
    pub usual: (u32, u32),
    pub scale: Scale,
    /// Whether a larger value costs more.
    pub costly: bool,
    /// Whether it is a percentage of the budget.
    pub is_share: bool,
    /// Stands in when the number is left out.
    pub default: Option<u32>,
    pub meaning: &'static str,
}

impl Number {
    /// Returns the number that a formula's value stands for.
    pub fn settle(&self, value: f64) -> u32 {
        match self.kind {
            Kind::Condition => u32::from(value > 0.0),
            _ => (value.round() as u32).clamp(self.legal.0, self.legal.1),
        }
    }
}

pub struct Operator {
    pub op: Op,
    pub name: &'static str,
    pub sort: Sort,
    pub role: Role,
    pub numbers: &'static [Number],
    pub children: &'static [Sort],
    /// Whether the last sub-term may repeat.
    pub variadic: bool,
    /// Whether each sub-term has a number of its own, which is written before it.
    pub weighted: bool,
    pub needs: Need,
    pub in_paper: bool,
    /// Whether it stands for other operators, and never reaches the search itself.
    pub is_shorthand: bool,
    pub fills_budget: bool,
    /// What the step does, with its numbers in braces.
    pub sentence: &'static str,
    pub(super) estimate: fn(&Estimate) -> f64,
}

impl Operator {
    /// Returns the place of the number that has this name.
    pub fn position(&self, name: &str) -> usize {
        self.numbers.iter().position(|it| it.name == name).expect("the row has such a number")
    }

    /// Returns what the number in this place of a term is.
    pub fn number(&self, at: usize) -> &Number {
        &self.numbers[if self.weighted { 0 } else { at }]
    }
}
