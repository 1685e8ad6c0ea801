//! For problems whose resources share limits or interfere.

use super::numbers::*;
use super::{FILLING, POLICY, STEP};
use crate::term::Scale::{Linear, Log};
use crate::term::{Need, Number, Op, Operator, Role};

const fn amount(name: &'static str, usual: (u32, u32), meaning: &'static str) -> Number {
    number(name, (1, 1_000_000), usual, Log, meaning)
}

const CLUSTER: Number = count("n", (5, 60), "tasks in the cluster, on average");
const SWEEPS: Number = count("sweeps", (3, 60), "turns that each task gets");
const ANNEALING: Operator = Operator {
    role: Role::Move,
    needs: Need::Tolls,
    estimate: |term| term.number(0) * term.number(1),
    ..STEP
};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Eject,
        name: "EJECT",
        role: Role::Move,
        needs: Need::Favourites,
        numbers: &[
            count("n", (8, 120), "tasks to try"),
            amount("reach", (20, 500), "% of a near link by which a resource may suit it less"),
            number(
                "onward",
                (0, 1000),
                (0, 6),
                Linear,
                "resources tried for a task that is ejected",
            ),
        ],
        sentence: "Try to move {n} tasks to a resource that suits them, which may pass one of its \
                   own back, or on to one of that one's {onward} best.",
        estimate: |term| term.number(0),
        ..STEP
    },
    Operator {
        op: Op::Reheat,
        name: "REHEAT",
        numbers: &[
            CLUSTER,
            SWEEPS,
            amount("hot", (100, 5000), "first temperature, % of what each of them costs"),
            amount("cold", (10, 300), "last temperature, ‰ of that"),
        ],
        sentence: "Anneal about {n} tasks that interfere, in {sweeps} sweeps, while the others stay.",
        ..ANNEALING
    },
    Operator {
        op: Op::Graft,
        name: "GRAFT",
        numbers: &[
            CLUSTER,
            SWEEPS,
            amount("hot", (10, 300), "first temperature, % of a near link"),
            amount("cold", (10, 300), "last temperature, ‰ of that"),
        ],
        sentence: "Put about {n} tasks as another plan of the pool has them, and anneal them and \
                   their neighbours in {sweeps} sweeps.",
        ..ANNEALING
    },
    Operator {
        op: Op::Pool,
        name: "POOL",
        role: Role::Pool,
        needs: Need::Tolls,
        numbers: &[
            SHARE,
            number("n", (1, 1000), (4, 60), Log, "plans at first"),
            number("last", (1, 1000), (1, 16), Log, "plans at the end"),
            count("stay", (3, 40), "steps that a plan gets in its turn"),
        ],
        sentence: "For {share}% of the remaining budget, let {n} plans take turns at the step, and \
                   drop the worst until {last} are left.",
        ..FILLING
    },
    Operator {
        op: Op::Price,
        name: "PRICE",
        needs: Need::Limits,
        numbers: &[
            amount("soft", (10, 200), "first stiffness, % of the usual"),
            amount("stiff", (100, 5000), "last stiffness"),
            number(
                "pace",
                (0, 2000),
                (10, 800),
                Log,
                "‰ of the pull that enters a price in a round",
            ),
            number("over", (1, 100), (5, 60), Log, "% of the time over a hard limit, at first"),
            number(
                "rise",
                (0, 100_000),
                (5, 300),
                Log,
                "step of its penalty, in 1/10,000 of a price",
            ),
        ],
        sentence: "Give each limit a price that follows the demand, and a pull to its target that \
                   stiffens from {soft} to {stiff}.",
        ..POLICY
    },
];
