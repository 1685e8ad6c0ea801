//! The other steps that change a few tasks, and what aims them.

use super::numbers::*;
use super::{REBUILD, STEP};
use crate::term::Scale::{Linear, Log};
use crate::term::Sort::Optimize;
use crate::term::{Need, Op, Operator, Role};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Strings,
        name: "STRINGS",
        numbers: &[
            count("n", (4, 26), "tasks to forget, on average"),
            number("length", (1, MANY), (4, 40), Log, "longest string"),
            number("split", (0, 100), (0, 100), Linear, "% of strings that keep their middle"),
        ],
        sentence: "Forget about {n} tasks in strings of up to {length} from neighbouring routes, \
                   and place them again.",
        ..REBUILD
    },
    Operator {
        op: Op::Routes,
        name: "ROUTES",
        numbers: &[count("n", (1, 2), "routes to forget")],
        sentence: "Forget {n} neighbouring routes, and place their tasks again.",
        estimate: |term| term.rebuild(0, 10.0 * term.number(0)),
        ..REBUILD
    },
    Operator {
        op: Op::Random,
        name: "RANDOM",
        numbers: &[FORGET],
        sentence: "Forget {n} tasks at random, and place them again.",
        ..REBUILD
    },
    Operator {
        op: Op::Costly,
        name: "COSTLY",
        numbers: &[FORGET, FOCUS],
        sentence: "Forget {n} of the costliest tasks in one area, and place them again.",
        ..REBUILD
    },
    Operator {
        op: Op::Tails,
        name: "TAILS",
        needs: Need::Order,
        numbers: &[count("n", (1, 12), "most tasks forgotten on each side of a cut")],
        sentence: "Swap the tails of two routes, and place up to {n} tasks from each side of \
                   each cut again.",
        estimate: |term| term.rebuild(0, 2.0 * term.number(0)),
        ..REBUILD
    },
    Operator {
        op: Op::Refit,
        name: "REFIT",
        needs: Need::Kinds,
        numbers: &[count("n", (3, 20), "most tasks forgotten nearby")],
        sentence: "Give a route another type of vehicle, and place what no longer fits and up to \
                   {n} tasks nearby again.",
        ..REBUILD
    },
    Operator {
        op: Op::Blob,
        name: "BLOB",
        numbers: &[
            count("n", (4, 26), "tasks to forget, on average"),
            percent("mates", 100, "% that are next on a route, rather than near"),
        ],
        sentence: "Forget about {n} tasks, each beside one already forgotten, {mates}% of them \
                   on the same route; and place them again.",
        ..REBUILD
    },
    Operator {
        op: Op::Tabu,
        name: "TABU",
        role: Role::Move,
        numbers: &[
            count("n", (5, 200), "moves"),
            number("tenure", (0, MANY), (3, 30), Log, "moves for which a task stays put"),
        ],
        sentence: "Make {n} moves of one task, uphill if need be; a moved task stays put for \
                   {tenure} moves.",
        estimate: |term| 160.0 * term.number(0),
        ..STEP
    },
    Operator {
        op: Op::Moves,
        name: "MOVES",
        role: Role::Move,
        needs: Need::Order,
        numbers: &[
            count("n", (1, 16), "tasks to try"),
            PARTNERS,
            CHAIN,
            percent("heat", 100, "% of the temperature that a move may use"),
        ],
        sentence: "Try to link {n} tasks to one of their {near} nearest neighbours, by moving or \
                   swapping up to {chain} tasks, exchanging tails or reversing a stretch.",
        estimate: |term| 10.0 * term.number(0),
        ..STEP
    },
    Operator {
        op: Op::Swap,
        name: "SWAP",
        role: Role::Move,
        needs: Need::Order,
        numbers: &[PARTNERS, percent("heat", 100, "% of the temperature that a move may use")],
        sentence: "Trade a task for one of a near route, and put each beside one of its {near} \
                   nearest neighbours.",
        estimate: |_| 10.0,
        ..STEP
    },
    Operator {
        op: Op::Border,
        name: "BORDER",
        needs: Need::Order,
        numbers: &[FORGET],
        sentence: "Forget about {n} tasks from wherever two routes touch, and place them again.",
        ..REBUILD
    },
    Operator {
        op: Op::Aim,
        name: "AIM",
        role: Role::Aim,
        numbers: &[
            percent("long", 100, "% of steps that start at a long link"),
            percent("stay", 40, "% of steps that start near the last gain"),
            number("time", (0, 4), (0, 4), Linear, "how much windows count towards being related"),
            number("picky", (0, 100), (0, 5), Linear, "further cuts that TAILS chooses among"),
        ],
        children: &[Optimize],
        sentence: "Start {long}% of the steps at a long link and {stay}% near the last gain, and \
                   relate tasks by their windows at level {time}.",
        ..STEP
    },
    Operator {
        op: Op::Start,
        name: "START",
        role: Role::Aim,
        numbers: &[SCORE, number("among", (1, 1000), (1, 4), Linear, "random tasks that compete")],
        children: &[Optimize],
        sentence: "Start each step at the one of {among} random tasks that is highest in {score}.",
        ..STEP
    },
];
