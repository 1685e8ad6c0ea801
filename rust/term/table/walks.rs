//! Annealing, and the policies that a walk may follow.

use super::numbers::*;
use super::{FILLING, POLICY};
use crate::term::Scale::{Choice, Log};
use crate::term::Sort::Policy;
use crate::term::{Need, Op, Operator, Role};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Walk,
        name: "WALK",
        role: Role::Anneal,
        numbers: &[
            SHARE,
            HOT,
            COLD,
            BEND,
            number(
                "unit",
                (0, 1),
                (1, 1),
                Choice,
                "of temperature: 1 a near link, 0 the cost per task",
            ),
        ],
        children: &[Policy],
        sentence: "Repeat for {share}% of the remaining budget, accepting worse plans as the \
                   temperature falls from {hot} to {cold}.",
        ..FILLING
    },
    Operator {
        op: Op::Triage,
        name: "TRIAGE",
        needs: Need::Apart,
        numbers: &[
            number("low", (1, 1_000_000), (50, 450), Log, "first price, % of the cost per task"),
            number("high", (1, 1_000_000), (200, 3200), Log, "last price"),
            number("heat", (0, 1000), (8, 120), Log, "further temperature, % of the price"),
        ],
        sentence: "If there is no room for all, treat every task as optional, at a price that \
                   rises from {low} to {high}, and heat the walk by {heat}% of that.",
        ..POLICY
    },
    Operator {
        op: Op::Quench,
        name: "QUENCH",
        numbers: &[number("part", (0, 100), (2, 20), Log, "% of the walk, at its end")],
        sentence: "Let the temperature fall to nothing in the last {part}% of the walk.",
        ..POLICY
    },
    Operator {
        op: Op::Slip,
        name: "SLIP",
        needs: Need::Apart,
        numbers: &[
            SLIP,
            number(
                "span",
                (1, MANY),
                (60, 1500),
                Log,
                "with more tasks than this, slipping ends early",
            ),
        ],
        sentence: "Pass through plans that leave tasks out, for up to {slip}% of the time.",
        ..POLICY
    },
    Operator {
        op: Op::Penalise,
        name: "PENALISE",
        needs: Need::Apart,
        numbers: &[
            HEAVY,
            LATE,
            number("most", (0, MANY), (500, 8000), Log, "most tasks for which it acts"),
        ],
        sentence: "Pass through plans in which {heavy}% of the routes are overloaded and {late}% \
                   late, for a penalty.",
        ..POLICY
    },
    Operator {
        op: Op::Rescue,
        name: "RESCUE",
        needs: Need::Apart,
        numbers: &[number(
            "pause",
            (0, MANY),
            (6, 150),
            Log,
            "work of other steps after a failure, in attempts",
        )],
        sentence: "Now and then, place tasks that fit or pay only together; after a failure, wait \
                   for {pause} times its work.",
        ..POLICY
    },
];
