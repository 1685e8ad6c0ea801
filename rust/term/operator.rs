//! What a row of the table of operators says.

use super::estimate::Estimate;

/// Indexes `OPERATORS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Insert,
    Lds,
    Do,
    Forall,
    Chain,
    Tree,
    Lns,
    Loop,
    Then,
    Greedy,
    Regret,
    Strings,
    Routes,
    Random,
    Costly,
    Tails,
    Refit,
    Tabu,
    Either,
    Min,
    Share,
    Repeat,
    Anneal,
    Reduce,
    Evolve,
    Recombine,
    Mix,
    Cool,
    Aim,
    Place,
    Savings,
    Polish,
    Blob,
    Moves,
    Regions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// Completes a partial solution.
    Build,
    /// Improves a solution.
    Optimize,
    /// A Build that can yield several solutions.
    Lds,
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
    /// Adds something after a Build.
    Finish,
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
    /// Runs its step again and again.
    Loop,
    /// A loop that accepts worse solutions as it cools.
    Anneal,
    /// A loop that closes resources.
    Reduce,
    /// Says where the steps inside it start, and which tasks are related.
    Aim,
    /// Runs its step on parts of the solution.
    Divide,
    /// Breeds solutions.
    Population,
    /// Assembles a solution from those that its step has seen.
    Assemble,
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
}

/// How the values of a number relate to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Choice,
    Linear,
    Log,
}

pub struct Number {
    pub name: &'static str,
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
    pub fills_budget: bool,
    /// What the step does, with its numbers in braces.
    pub sentence: &'static str,
    pub(super) estimate: fn(&Estimate) -> f64,
}
