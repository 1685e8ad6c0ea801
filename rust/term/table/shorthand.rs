//! Released operators that `lower.rs` writes out in those of the core.

use super::numbers::*;
use super::{FILLING, STEP};
use crate::term::Scale::{Choice, Linear, Log};
use crate::term::Sort::{Build, Same};
use crate::term::{Need, Op, Operator, Role};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Greedy,
        name: "GREEDY",
        is_shorthand: true,
        role: Role::Construct,
        sort: Build,
        numbers: &[
            number(
                "order",
                (0, 7),
                (0, 7),
                Choice,
                "0 random, 1 largest, 2 farthest, 3 nearest, 4 tightest, 5 earliest, 6 latest, \
                 7 any of these",
            ),
            SKIP,
            NEAR,
        ],
        sentence: "Put each task where it costs least in the routes of its {near} nearest \
                   neighbours, skipping {skip} positions in a thousand.",
        estimate: |term| term.pass(),
        ..STEP
    },
    Operator {
        op: Op::Place,
        name: "PLACE",
        is_shorthand: true,
        sort: Build,
        role: Role::Construct,
        numbers: &[TIGHT, LARGE, FAR, PIVOT, NOISE, TROUBLE, SKIP, NEAR, HASTE],
        sentence: "Put each task where it costs least in the routes of its {near} nearest \
                   neighbours, in an order that weighs tight windows {tight}, demand {large}, \
                   remoteness {far}, a pivot {pivot}, chance {noise} and trouble {trouble}.",
        estimate: |term| term.pass(),
        ..STEP
    },
    Operator {
        op: Op::Either,
        name: "EITHER",
        is_shorthand: true,
        role: Role::Choice,
        sort: Same,
        numbers: &[number("p", (0, 100), (5, 95), Linear, "% chance of the first")],
        children: &[Same, Same],
        sentence: "Take the first step {p}% of the time, and otherwise the second.",
        estimate: |term| {
            let chance = term.number(0) / 100.0;
            chance * term.child(0) + (1.0 - chance) * term.child(1)
        },
        ..STEP
    },
    Operator {
        op: Op::Anneal,
        name: "ANNEAL",
        is_shorthand: true,
        role: Role::Anneal,
        numbers: &[
            SHARE,
            number("hot", HEAT, (200, 3000), Log, "first temperature, ‰ of the cost per task"),
            number("cold", HEAT, (10, 200), Log, "last temperature"),
            SLIP,
        ],
        sentence: "Repeat for {share}% of the remaining budget, accepting worse plans as the \
                   temperature falls from {hot} to {cold}, with tasks left out up to {slip}% of \
                   the time.",
        ..FILLING
    },
    Operator {
        op: Op::Cool,
        name: "COOL",
        is_shorthand: true,
        role: Role::Anneal,
        numbers: &[SHARE, HOT, COLD, BEND, SLIP, HEAVY, LATE],
        sentence: "Repeat for {share}% of the remaining budget, accepting worse plans as the \
                   temperature falls from {hot}‰ to {cold}‰ of a link between near tasks, with \
                   tasks left out up to {slip}% of the time.",
        ..FILLING
    },
    Operator {
        op: Op::Reduce,
        name: "REDUCE",
        is_shorthand: true,
        needs: Need::Scarcity,
        role: Role::Reduce,
        numbers: &[SHARE, PRESSING_HEAT, RISE],
        sentence: "For up to {share}% of the remaining budget, close routes and fit their tasks \
                   in elsewhere, the most often left out first.",
        ..FILLING
    },
];
