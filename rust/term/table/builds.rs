//! The other ways to place waiting tasks, and what may stand around them.

use super::numbers::*;
use super::{AROUND, STEP};
use crate::term::Scale::{Linear, Log};
use crate::term::Sort::{Build, Optimize};
use crate::term::{Need, Op, Operator, Role};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Regret,
        name: "REGRET",
        role: Role::Construct,
        sort: Build,
        numbers: &[number("k", (2, 10), (2, 4), Linear, "routes compared")],
        sentence: "Place first the task that would lose most by missing its {k} best routes.",
        estimate: |term| 3.0 * term.pass(),
        ..STEP
    },
    Operator {
        op: Op::Savings,
        name: "SAVINGS",
        sort: Build,
        role: Role::Start,
        needs: Need::Order,
        numbers: &[
            number("shape", (0, 1000), (50, 150), Linear, "% weight of the new link"),
            percent("idle", 40, "% weight of the time between two windows"),
        ],
        sentence: "Join tasks into routes, first where that saves most, with the new link \
                   weighed at {shape}% and idle time at {idle}%.",
        estimate: |term| term.pass(),
        ..STEP
    },
    Operator {
        op: Op::Push,
        name: "PUSH",
        role: Role::Push,
        sort: Build,
        numbers: &[SKIP, NEAR, HASTE],
        sentence: "Put each task in turn where it costs least in the routes of its {near} nearest \
                   neighbours, skipping {skip} positions in a thousand.",
        estimate: |term| term.pass(),
        ..STEP
    },
    Operator {
        op: Op::Sort,
        name: "SORT",
        role: Role::Order,
        numbers: &[SCORE],
        sentence: "Build with the tasks in order of {score}, the highest first.",
        ..AROUND
    },
    Operator {
        op: Op::Blend,
        name: "BLEND",
        role: Role::Order,
        numbers: &[TIGHT, LARGE, FAR, PIVOT, NOISE, TROUBLE],
        sentence: "Build with the tasks in an order that weighs tight windows {tight}, demand \
                   {large}, remoteness {far}, a pivot {pivot}, chance {noise} and trouble \
                   {trouble}.",
        ..AROUND
    },
    Operator {
        op: Op::Polish,
        name: "POLISH",
        sort: Build,
        role: Role::Finish,
        needs: Need::Order,
        numbers: &[
            number(
                "slack",
                HEAT,
                (500, 10_000),
                Log,
                "‰ of a near link that a rebuild may be over",
            ),
            PARTNERS,
            CHAIN,
        ],
        children: &[Build],
        sentence: "Build, then link the new tasks to their {near} nearest neighbours by local \
                   moves, for as long as that gains.",
        estimate: |term| term.child(0) + term.pass(),
        ..STEP
    },
    Operator {
        op: Op::Size,
        name: "SIZE",
        role: Role::Outfit,
        needs: Need::Kinds,
        sort: Build,
        numbers: &[share((5, 45), SHARE.meaning)],
        children: &[Build, Optimize],
        sentence: "Where vehicles differ in size, spend {share}% of the remaining budget on their \
                   mix: build and improve a plan with only those from each size up, or only the \
                   smallest, and keep the best.",
        estimate: |term| term.child(0) + term.child(1),
        ..STEP
    },
    Operator {
        op: Op::Gather,
        name: "GATHER",
        role: Role::Mend,
        numbers: &[number("failures", (0, MANY), (5, 80), Log, "failures in a row that end it")],
        sentence: "Build, then place the tasks that fit or pay only together, until that fails \
                   {failures} times in a row.",
        ..AROUND
    },
    Operator {
        op: Op::Retry,
        name: "RETRY",
        role: Role::Mend,
        numbers: &[number("n", (0, MANY), (25, 400), Log, "most tasks to try")],
        sentence: "Build, then give up to {n} required tasks that are left out one more try, even \
                   if the budget is spent.",
        ..AROUND
    },
];
