//! The grammar, written once. The parser, the estimate, the learner and the manual all read it.

mod builds;
mod control;
mod numbers;
mod paper;
mod shared;
mod shorthand;
mod steps;
mod walks;
mod waves;

pub use numbers::LONGEST_CHAIN;

use std::sync::LazyLock;

use super::Sort::{Build, Optimize, Policy};
use super::{Need, Op, Operator, Role};

/// In the order of `Op`.
pub static OPERATORS: LazyLock<Vec<Operator>> = LazyLock::new(|| {
    let core = [paper::ROWS, builds::ROWS, steps::ROWS, control::ROWS, walks::ROWS];
    [&core.concat(), shared::ROWS, waves::ROWS, shorthand::ROWS].concat()
});

impl Op {
    pub fn row(self) -> &'static Operator {
        &OPERATORS[self as usize]
    }

    pub fn is_policy(self) -> bool {
        self.row().sort == Policy
    }
}

const STEP: Operator = Operator {
    op: Op::Then,
    name: "",
    sort: Optimize,
    role: Role::Wrapper,
    numbers: &[],
    children: &[],
    variadic: false,
    weighted: false,
    needs: Need::Nothing,
    in_paper: false,
    is_shorthand: false,
    fills_budget: false,
    sentence: "",
    estimate: |term| term.children(),
};
const PAPER: Operator = Operator { in_paper: true, ..STEP };
const REBUILD: Operator = Operator {
    role: Role::Rebuild,
    children: &[Build],
    estimate: |term| term.rebuild(0, term.number(0)),
    ..STEP
};
const FILLING: Operator = Operator { children: &[Optimize], fills_budget: true, ..STEP };
const AROUND: Operator = Operator { sort: Build, children: &[Build], ..STEP };
const POLICY: Operator =
    Operator { sort: Policy, role: Role::Policy, children: &[Policy], ..FILLING };
