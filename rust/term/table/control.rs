//! The operators that decide which steps run, for how long, and on what.

use super::numbers::*;
use super::{FILLING, STEP};
use crate::term::Scale::{Linear, Log};
use crate::term::Sort::{Optimize, Same};
use crate::term::{Need, Number, Op, Operator, Role};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Mix,
        name: "MIX",
        sort: Same,
        role: Role::Choice,
        numbers: &[number("weight", (0, 1_000_000), (3, 100), Log, "how often the step is taken")],
        children: &[Same],
        variadic: true,
        weighted: true,
        sentence: "Take one of these steps, each as often as its weight says.",
        estimate: |term| term.weighted_mean(),
        ..STEP
    },
    Operator {
        op: Op::If,
        name: "IF",
        role: Role::Condition,
        sort: Same,
        numbers: &[CONDITION],
        children: &[Same, Same],
        sentence: "If {condition}, take the first step, and otherwise the second.",
        estimate: |term| term.child(usize::from(term.number(0) == 0.0)),
        ..STEP
    },
    Operator {
        op: Op::Min,
        name: "MIN",
        sort: Same,
        numbers: &[count("n", (2, 12), "tries")],
        children: &[Same],
        sentence: "Try {n} times from the same start, and keep the best.",
        estimate: |term| term.number(0) * term.child(0),
        ..STEP
    },
    Operator {
        op: Op::Share,
        name: "SHARE",
        sort: Same,
        numbers: &[SHARE],
        children: &[Same],
        sentence: "Spend at most {share}% of the remaining budget.",
        ..STEP
    },
    Operator {
        op: Op::Repeat,
        name: "REPEAT",
        role: Role::Loop,
        numbers: &[SHARE],
        sentence: "Repeat for {share}% of the remaining budget.",
        ..FILLING
    },
    Operator {
        op: Op::Until,
        name: "UNTIL",
        role: Role::Watch,
        numbers: &[CONDITION],
        sentence: "End the step as soon as {condition}. Repeat it till then, unless it fills its \
                   budget by itself.",
        ..FILLING
    },
    Operator {
        op: Op::Squeeze,
        name: "SQUEEZE",
        role: Role::Loop,
        numbers: &[
            count("n", (2, 200), "turns"),
            percent("part", 100, "% of the turns that may go on closing routes"),
            PRESSING_HEAT,
            RISE,
        ],
        children: &[Optimize],
        sentence: "Repeat {n} times. Where routes count, aim at one route fewer for up to {part}% \
                   of the turns.",
        estimate: |term| term.number(0) * term.child(0),
        ..STEP
    },
    Operator {
        op: Op::Admit,
        name: "ADMIT",
        role: Role::Admit,
        numbers: &[
            share((5, 75), SHARE.meaning),
            PRESSING_HEAT,
            number("rise", RISE.legal, (100, 10_000), Log, RISE.meaning),
            PATIENCE,
        ],
        sentence: "For up to {share}% of the remaining budget, fit in the required tasks that are \
                   left out, the most often left out first.",
        ..FILLING
    },
    Operator {
        op: Op::Close,
        name: "CLOSE",
        role: Role::Reduce,
        needs: Need::Scarcity,
        numbers: &[
            share((15, 85), SHARE.meaning),
            PRESSING_HEAT,
            RISE,
            PATIENCE,
            number(
                "stall",
                (0, 100),
                (10, 60),
                Linear,
                "% of its share that it goes on without progress",
            ),
        ],
        sentence: "For up to {share}% of the remaining budget, empty the smallest route and fit \
                   its tasks in elsewhere, again and again.",
        ..FILLING
    },
    Operator {
        op: Op::Evolve,
        name: "EVOLVE",
        needs: Need::Apart,
        role: Role::Population,
        numbers: &[
            share((25, 85), "% of the budget for the founders"),
            Number { legal: (1, 1000), ..count("n", (2, 12), "founders") },
            count("children", (20, 500), "children"),
            number("kin", (0, 100), (5, 35), Linear, "% of links in which relatives may differ"),
        ],
        children: &[Optimize, Optimize],
        sentence: "Make {n} plans by the first step; then {children} times, mix the routes of \
                   two and improve the child by the second. The child's rival is the plan most \
                   like it if under {kin}% of their links differ, and otherwise the worst plan. \
                   The better of the two stays.",
        estimate: |term| term.number(1) * term.child(0) + term.number(2) * term.child(1),
        ..STEP
    },
    Operator {
        op: Op::Recombine,
        name: "RECOMBINE",
        needs: Need::Apart,
        role: Role::Assemble,
        numbers: &[
            share((85, 99), "% of the budget for the step"),
            number("margin", (0, 1000), (5, 60), Log, "‰ above the best cost that still counts"),
        ],
        children: &[Optimize],
        sentence: "Run for {share}% of the remaining budget, remember the routes of plans within \
                   {margin}‰ of the best, and assemble the cheapest plan from them.",
        ..STEP
    },
    Operator {
        op: Op::Regions,
        name: "REGIONS",
        needs: Need::Apart,
        role: Role::Divide,
        numbers: &[
            SHARE,
            number("n", (2, MANY), (100, 600), Log, "tasks in a region"),
            number(
                "dwell",
                (1, MANY),
                (50, 1000),
                Log,
                "work of a visit for each task, in thousands",
            ),
            percent("overlap", 100, "% of a whole cooling that a visit goes through"),
        ],
        sentence: "For {share}% of the remaining budget, divide the plan again and again into \
                   regions of about {n} tasks, and search each as a problem of its own.",
        ..FILLING
    },
    Operator {
        op: Op::Deepen,
        name: "DEEPEN",
        needs: Need::Apart,
        role: Role::Deepen,
        numbers: &[
            number(
                "enough",
                (1, MANY),
                (2000, 8000),
                Log,
                "work for each task and region, in thousands",
            ),
            number("n", (2, MANY), (90, 220), Log, "tasks in a region"),
            number(
                "dwell",
                (1, MANY),
                (1000, 4000),
                Log,
                "work of a visit for each task, likewise",
            ),
        ],
        children: &[Optimize],
        sentence: "Once the step has had {enough} on the whole plan, spend the rest on regions of \
                   about {n} tasks: search each anew, and keep what is better.",
        ..STEP
    },
    Operator {
        op: Op::Threads,
        name: "THREADS",
        needs: Need::Apart,
        role: Role::Spread,
        children: &[Optimize],
        sentence: "On several threads, give each a region of the plan, drawn anew in each round.",
        ..STEP
    },
];
