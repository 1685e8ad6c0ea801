//! The grammar, written once. The parser, the estimate, the learner and the manual all read it.

use super::Scale::{Choice, Linear, Log};
use super::Sort::{Build, Lds, Optimize, Same};
use super::numbers::*;
use super::{Need, Number, Op, Operator, Role};

impl Op {
    pub fn row(self) -> &'static Operator {
        &OPERATORS[self as usize]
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

pub static OPERATORS: [Operator; 35] = [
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
    Operator {
        op: Op::Greedy,
        name: "GREEDY",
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
        op: Op::Either,
        name: "EITHER",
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
        op: Op::Anneal,
        name: "ANNEAL",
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
        op: Op::Reduce,
        name: "REDUCE",
        needs: Need::Scarcity,
        role: Role::Reduce,
        numbers: &[
            SHARE,
            number("heat", HEAT, (100, 5000), Log, "temperature, ‰ of the cost per task"),
            number("rise", (1, 1_000_000), (5, 1000), Log, "price rise per absence, likewise"),
        ],
        sentence: "For up to {share}% of the remaining budget, close routes and fit their tasks \
                   in elsewhere, the most often left out first.",
        ..FILLING
    },
    Operator {
        op: Op::Evolve,
        name: "EVOLVE",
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
        op: Op::Mix,
        name: "MIX",
        sort: Same,
        role: Role::Choice,
        numbers: &[number("weight", (1, 1_000_000), (3, 100), Log, "how often the step is taken")],
        children: &[Same],
        variadic: true,
        weighted: true,
        sentence: "Take one of these steps, each as often as its weight says.",
        estimate: |term| term.weighted_mean(),
        ..STEP
    },
    Operator {
        op: Op::Cool,
        name: "COOL",
        role: Role::Anneal,
        numbers: &[
            SHARE,
            number("hot", HEAT, (150, 8000), Log, "first temperature, ‰ of a near link"),
            number("cold", HEAT, (10, 600), Log, "last temperature"),
            number("bend", (1, 10_000), (40, 250), Log, "100 is geometric, more stays hot longer"),
            SLIP,
            percent("heavy", 40, "% of the routes that are overloaded, at first"),
            percent("late", 40, "% of the routes that are late, at first"),
        ],
        sentence: "Repeat for {share}% of the remaining budget, accepting worse plans as the \
                   temperature falls from {hot}‰ to {cold}‰ of a link between near tasks, with \
                   tasks left out up to {slip}% of the time.",
        ..FILLING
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
        op: Op::Place,
        name: "PLACE",
        sort: Build,
        role: Role::Construct,
        numbers: &[
            percent("tight", 100, "weight of a narrow window"),
            percent("large", 100, "of demand"),
            percent("far", 100, "of remoteness"),
            percent("pivot", 100, "of the distance to one of the tasks"),
            percent("noise", 100, "of chance"),
            percent("trouble", 100, "of having lately been hard to place"),
            SKIP,
            NEAR,
            percent("haste", 40, "% of its share of the cost that is kept for each task to come"),
        ],
        sentence: "Put each task where it costs least in the routes of its {near} nearest \
                   neighbours, in an order that weighs tight windows {tight}, demand {large}, \
                   remoteness {far}, a pivot {pivot}, chance {noise} and trouble {trouble}.",
        estimate: |term| term.pass(),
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
        op: Op::Regions,
        name: "REGIONS",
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
];
