//! The paper's operators.

use super::numbers::*;
use super::{PAPER, REBUILD};
use crate::term::Scale::Log;
use crate::term::Sort::{Build, Lds, Optimize};
use crate::term::{Number, Op, Operator, Role};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Insert,
        name: "INSERT",
        role: Role::Construct,
        sort: Build,
        numbers: &[LEVEL],
        sentence: "Put each task where it costs least, with local moves of level {i}.",
        estimate: |term| term.pass(),
        ..PAPER
    },
    Operator {
        op: Op::Lds,
        name: "LDS",
        role: Role::Construct,
        sort: Lds,
        numbers: &[
            LEVEL,
            discrepancies("n", 5),
            number("l", (0, MANY), (20, 1000), Log, "threshold, in 1/340 of the mean link"),
        ],
        sentence: "Insert with local moves of level {i}; up to {n} times, try both best routes \
                   when they differ by less than {l}.",
        estimate: |term| {
            term.pass() * term.branches(1) * if term.number(0) == 4.0 { 6.0 } else { 1.0 }
        },
        ..PAPER
    },
    Operator {
        op: Op::Do,
        name: "DO",
        role: Role::Compose,
        sort: Build,
        children: &[Build, Optimize],
        sentence: "Build a plan, then improve it.",
        ..PAPER
    },
    Operator {
        op: Op::Forall,
        name: "FORALL",
        role: Role::Loop,
        sort: Build,
        children: &[Lds, Optimize],
        sentence: "Improve every plan that the search yields, and keep the best.",
        estimate: |term| term.child(0) + term.leaves() * term.child(1),
        ..PAPER
    },
    Operator {
        op: Op::Chain,
        name: "CHAIN",
        role: Role::Move,
        numbers: &[count("n", (1, 80), "tasks to move"), VICTIMS],
        sentence: "Move {n} tasks, each by the cheapest chain of ejections.",
        estimate: |term| 1500.0 * term.number(0),
        ..PAPER
    },
    Operator {
        op: Op::Tree,
        name: "TREE",
        role: Role::Move,
        numbers: &[
            count("n", (1, 40), "tasks to move"),
            VICTIMS,
            Number { default: Some(1), ..discrepancies("k", 3) },
        ],
        sentence: "Force {n} tasks into other routes, and place what they eject, with {k} \
                   discrepancies.",
        estimate: |term| 600.0 * term.number(0) * term.branches(2),
        ..PAPER
    },
    Operator {
        op: Op::Lns,
        name: "LNS",
        numbers: &[FORGET, FOCUS],
        sentence: "Forget {n} related tasks, and place them again.",
        in_paper: true,
        ..REBUILD
    },
    Operator {
        op: Op::Loop,
        name: "LOOP",
        is_shorthand: true,
        role: Role::Loop,
        numbers: &[count("n", (2, 200), "turns")],
        children: &[Optimize],
        sentence: "Repeat {n} times.",
        estimate: |term| term.number(0) * term.child(0),
        ..PAPER
    },
    Operator {
        op: Op::Then,
        name: "THEN",
        role: Role::Sequence,
        children: &[Optimize],
        variadic: true,
        sentence: "Take these steps in order.",
        ..PAPER
    },
];
