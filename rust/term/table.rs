//! The grammar, written once. The parser, the interpreter, the learner and the manual all read it.
//! `operation.rs` explains the form of a row.

use std::sync::Arc;

use super::Scale::{Linear, Log};
use super::Sort::{Build, Lds, Optimize, Policy, Same};
use super::numbers::*;
use super::operation::{Argument, Arguments, Percent, operators};
use super::{Formula, Need, Number, Operator, Role, Step};

// A row takes the fields that it does not name from one of these.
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
const SAME: Operator = Operator { sort: Same, ..STEP };
const AROUND: Operator = Operator { sort: Build, ..STEP };
const BUILD: Operator = Operator { role: Role::Construct, estimate: |term| term.pass(), ..AROUND };
const MOVE: Operator = Operator { role: Role::Move, ..STEP };
const REBUILD: Operator =
    Operator { role: Role::Rebuild, estimate: |term| term.rebuild(0, term.number("n")), ..STEP };
const ANNEALING: Operator = Operator {
    needs: Need::Interference,
    estimate: |term| term.number("n") * term.number("sweeps"),
    ..MOVE
};
const COUNTING: Operator =
    Operator { role: Role::Loop, estimate: |term| term.number("n") * term.child(0), ..STEP };
const FILLING: Operator = Operator { fills_budget: true, ..STEP };
const POLICY: Operator =
    Operator { sort: Policy, role: Role::Policy, needs: Need::Apart, ..FILLING };

operators! {
    /// These place waiting tasks.
    Build(BuildOp) {
        Insert "INSERT" (i: u32 = LEVEL) [] {
            in_paper: true,
            sentence: "Put each task where it costs least, with local moves of level {i}.",
            ..BUILD
        }
        Lds "LDS" (
            i: u32 = LEVEL,
            n: u32 = discrepancies(5),
            l: u32 = number((0, MANY), (20, 1000), Log, "threshold, in 1/340 of the mean link"),
        ) [] {
            sort: Lds,
            in_paper: true,
            sentence: "Insert with local moves of level {i}; up to {n} times, try both best \
                       routes when they differ by less than {l}.",
            estimate: |term| {
                term.pass() * term.branches("n") * if term.number("i") == 4.0 { 6.0 } else { 1.0 }
            },
            ..BUILD
        }
        Do "DO" () [first = Build, step = Optimize] {
            role: Role::Compose,
            in_paper: true,
            sentence: "Build a plan, then improve it.",
            ..AROUND
        }
        Forall "FORALL" () [search = Lds, step = Optimize] {
            role: Role::Loop,
            in_paper: true,
            sentence: "Improve every plan that the search yields, and keep the best.",
            estimate: |term| term.child(0) + term.leaves() * term.child(1),
            ..AROUND
        }
        Regret "REGRET" (k: usize = number((2, 10), (2, 4), Linear, "routes compared")) [] {
            sentence: "Place first the task that would lose most by missing its {k} best \
                       routes.",
            estimate: |term| 3.0 * term.pass(),
            ..BUILD
        }
        Savings "SAVINGS" (
            shape: Percent = number((0, 1000), (50, 150), Linear, "% weight of the new link"),
            idle: Percent = percent(40, "% weight of the time between two windows"),
        ) [] {
            role: Role::Start,
            needs: Need::Order,
            sentence: "Join tasks into routes, first where that saves most, with the new link \
                       weighed at {shape}% and idle time at {idle}%.",
            ..BUILD
        }
        Push "PUSH" (skip: u32 = SKIP, near: usize = NEAR, haste: Percent = HASTE) [] {
            role: Role::Push,
            sentence: "Put each task in turn where it costs least in the routes of its {near} \
                       nearest neighbours, skipping {skip} positions in a thousand.",
            ..BUILD
        }
        Sort "SORT" (score: Option<Formula> = SCORE) [build = Build] {
            role: Role::Order,
            sentence: "Build with the tasks in order of {score}, the highest first.",
            ..AROUND
        }
        Blend "BLEND" (
            tight: u32 = TIGHT,
            large: u32 = LARGE,
            far: u32 = FAR,
            pivot: u32 = PIVOT,
            noise: u32 = NOISE,
            trouble: u32 = TROUBLE,
        ) [build = Build] {
            role: Role::Order,
            sentence: "Build with the tasks in an order that weighs tight windows {tight}, \
                       demand {large}, remoteness {far}, a pivot {pivot}, chance {noise} and \
                       trouble {trouble}.",
            ..AROUND
        }
        Polish "POLISH" (
            slack: u32 =
                number(HEAT, (500, 10_000), Log, "‰ of a near link that a rebuild may be over"),
            near: usize = PARTNERS,
            chain: usize = CHAIN,
        ) [build = Build] {
            role: Role::Finish,
            needs: Need::Order,
            sentence: "Build, then link the new tasks to their {near} nearest neighbours by \
                       local moves, for as long as that gains.",
            estimate: |term| term.child(0) + term.pass(),
            ..BUILD
        }
        Size "SIZE" (
            share: Percent = share((5, 45), SHARE.meaning),
        ) [build = Build, step = Optimize] {
            role: Role::Outfit,
            needs: Need::Kinds,
            sentence: "Where vehicles differ in size, spend {share}% of the remaining budget on \
                       their mix: build and improve a plan with only those from each size up, or \
                       only the smallest, and keep the best.",
            ..AROUND
        }
        Gather "GATHER" (
            failures: u32 = number((0, MANY), (5, 80), Log, "failures in a row that end it"),
        ) [build = Build] {
            role: Role::Mend,
            sentence: "Build, then place the tasks that fit or pay only together, until that \
                       fails {failures} times in a row.",
            ..AROUND
        }
        Retry "RETRY" (
            n: usize = number((0, MANY), (25, 400), Log, "most tasks to try"),
        ) [build = Build] {
            role: Role::Mend,
            sentence: "Build, then give up to {n} required tasks that are left out one more try, \
                       even if the budget is spent.",
            ..AROUND
        }
    }

    /// These change a few tasks, or aim the steps that do.
    Move(MoveOp) {
        Chain "CHAIN" (n: usize = count((1, 80), "tasks to move"), m: u32 = VICTIMS) [] {
            in_paper: true,
            sentence: "Move {n} tasks, each by the cheapest chain of ejections.",
            estimate: |term| 1500.0 * term.number("n"),
            ..MOVE
        }
        Tree "TREE" (
            n: usize = count((1, 40), "tasks to move"),
            m: u32 = VICTIMS,
            k: u32 = Number { default: Some(1), ..discrepancies(3) },
        ) [] {
            in_paper: true,
            sentence: "Force {n} tasks into other routes, and place what they eject, with {k} \
                       discrepancies.",
            estimate: |term| 600.0 * term.number("n") * term.branches("k"),
            ..MOVE
        }
        Lns "LNS" (n: usize = FORGET, h: u32 = FOCUS) [rebuild = Build] {
            in_paper: true,
            sentence: "Forget {n} related tasks, and place them again.",
            ..REBUILD
        }
        Strings "STRINGS" (
            n: u32 = ABOUT,
            length: u32 = positive((4, 40), "longest string"),
            split: u32 = percent(100, "% of strings that keep their middle"),
        ) [rebuild = Build] {
            sentence: "Forget about {n} tasks in strings of up to {length} from neighbouring \
                       routes, and place them again.",
            ..REBUILD
        }
        Routes "ROUTES" (n: usize = count((1, 2), "routes to forget")) [rebuild = Build] {
            sentence: "Forget {n} neighbouring routes, and place their tasks again.",
            estimate: |term| term.rebuild(0, 10.0 * term.number("n")),
            ..REBUILD
        }
        Random "RANDOM" (n: usize = FORGET) [rebuild = Build] {
            sentence: "Forget {n} tasks at random, and place them again.",
            ..REBUILD
        }
        Costly "COSTLY" (n: usize = FORGET, h: u32 = FOCUS) [rebuild = Build] {
            sentence: "Forget {n} of the costliest tasks in one area, and place them again.",
            ..REBUILD
        }
        Tails "TAILS" (
            n: usize = count((1, 12), "most tasks forgotten on each side of a cut"),
        ) [rebuild = Build] {
            needs: Need::Order,
            sentence: "Swap the tails of two routes, and place up to {n} tasks from each side of \
                       each cut again.",
            estimate: |term| term.rebuild(0, 2.0 * term.number("n")),
            ..REBUILD
        }
        Refit "REFIT" (n: usize = count((3, 20), "most tasks forgotten nearby")) [rebuild = Build] {
            needs: Need::Kinds,
            sentence: "Give a route another type of vehicle, and place what no longer fits and \
                       up to {n} tasks nearby again.",
            ..REBUILD
        }
        Blob "BLOB" (
            n: usize = ABOUT,
            mates: u32 = percent(100, "% that are next on a route, rather than near"),
        ) [rebuild = Build] {
            sentence: "Forget about {n} tasks, each beside one already forgotten, {mates}% of \
                       them on the same route; and place them again.",
            ..REBUILD
        }
        Tabu "TABU" (
            n: u32 = count((5, 200), "moves"),
            tenure: u32 = number((0, MANY), (3, 30), Log, "moves for which a task stays put"),
        ) [] {
            sentence: "Make {n} moves of one task, uphill if need be; a moved task stays put for \
                       {tenure} moves.",
            estimate: |term| 160.0 * term.number("n"),
            ..MOVE
        }
        Moves "MOVES" (
            n: u32 = count((1, 16), "tasks to try"),
            near: usize = PARTNERS,
            chain: usize = CHAIN,
            heat: Percent = UPHILL,
        ) [] {
            needs: Need::Order,
            sentence: "Try to link {n} tasks to one of their {near} nearest neighbours, by \
                       moving or swapping up to {chain} tasks, exchanging tails or reversing a \
                       stretch.",
            estimate: |term| 10.0 * term.number("n"),
            ..MOVE
        }
        Swap "SWAP" (near: usize = PARTNERS, heat: Percent = UPHILL) [] {
            needs: Need::Order,
            sentence: "Trade a task for one of a near route, and put each beside one of its \
                       {near} nearest neighbours.",
            estimate: |_| 10.0,
            ..MOVE
        }
        Border "BORDER" (n: usize = FORGET) [rebuild = Build] {
            needs: Need::Order,
            sentence: "Forget about {n} tasks from wherever two routes touch, and place them \
                       again.",
            ..REBUILD
        }
        Aim "AIM" (
            long: u32 = percent(100, "% of steps that start at a long link"),
            stay: u32 = percent(40, "% of steps that start near the last gain"),
            time: u32 =
                number((0, 4), (0, 4), Linear, "how much windows count towards being related"),
            picky: u32 = number((0, 100), (0, 5), Linear, "further cuts that TAILS chooses among"),
        ) [step = Optimize] {
            role: Role::Aim,
            sentence: "Start {long}% of the steps at a long link and {stay}% near the last gain, \
                       and relate tasks by their windows at level {time}.",
            ..STEP
        }
        Start "START" (
            score: Option<Formula> = SCORE,
            among: u32 = number((1, 1000), (1, 4), Linear, "random tasks that compete"),
        ) [step = Optimize] {
            role: Role::Aim,
            sentence: "Start each step at the one of {among} random tasks that is highest in \
                       {score}.",
            ..STEP
        }
    }

    /// These stand for other operators, and `lower.rs` writes them out.
    Shorthand(ShorthandOp) {
        Loop "LOOP" (n: Formula = count((2, 200), "turns")) [step = Optimize] {
            in_paper: true,
            sentence: "Repeat {n} times.",
            ..COUNTING
        }
        Greedy "GREEDY" (order: Formula = ORDER, skip: Formula = SKIP, near: Formula = NEAR) [] {
            sentence: "Put each task where it costs least in the routes of its {near} nearest \
                       neighbours, skipping {skip} positions in a thousand.",
            ..BUILD
        }
        Place "PLACE" (
            tight: Formula = TIGHT,
            large: Formula = LARGE,
            far: Formula = FAR,
            pivot: Formula = PIVOT,
            noise: Formula = NOISE,
            trouble: Formula = TROUBLE,
            skip: Formula = SKIP,
            near: Formula = NEAR,
            haste: Formula = HASTE,
        ) [] {
            sentence: "Put each task where it costs least in the routes of its {near} nearest \
                       neighbours, in an order that weighs tight windows {tight}, demand \
                       {large}, remoteness {far}, a pivot {pivot}, chance {noise} and trouble \
                       {trouble}.",
            ..BUILD
        }
        Either "EITHER" (
            p: Formula = number((0, 100), (5, 95), Linear, "% chance of the first"),
        ) [first = Same, second = Same] {
            role: Role::Choice,
            sentence: "Take the first step {p}% of the time, and otherwise the second.",
            estimate: |term| {
                let chance = term.number("p") / 100.0;
                chance * term.child(0) + (1.0 - chance) * term.child(1)
            },
            ..SAME
        }
        Anneal "ANNEAL" (
            share: Formula = SHARE,
            hot: Formula =
                number(HEAT, (200, 3000), Log, "first temperature, ‰ of the cost per task"),
            cold: Formula = number(HEAT, (10, 200), Log, "last temperature"),
            slip: Formula = SLIP,
        ) [step = Optimize] {
            role: Role::Anneal,
            sentence: "Repeat for {share}% of the remaining budget, accepting worse plans as the \
                       temperature falls from {hot} to {cold}, with tasks left out up to {slip}% \
                       of the time.",
            ..FILLING
        }
        Cool "COOL" (
            share: Formula = SHARE,
            hot: Formula = HOT,
            cold: Formula = COLD,
            bend: Formula = BEND,
            slip: Formula = SLIP,
            heavy: Formula = HEAVY,
            late: Formula = LATE,
        ) [step = Optimize] {
            role: Role::Anneal,
            sentence: "Repeat for {share}% of the remaining budget, accepting worse plans as the \
                       temperature falls from {hot}‰ to {cold}‰ of a link between near tasks, \
                       with tasks left out up to {slip}% of the time.",
            ..FILLING
        }
        Reduce "REDUCE" (
            share: Formula = SHARE,
            heat: Formula = PRESSING_HEAT,
            rise: Formula = RISE,
        ) [step = Optimize] {
            needs: Need::Scarcity,
            role: Role::Reduce,
            sentence: "For up to {share}% of the remaining budget, close routes and fit their \
                       tasks in elsewhere, the most often left out first.",
            ..FILLING
        }
    }

    /// These only decide which of their sub-terms run, and for how long.
    Branch(BranchOp) {
        Then "THEN" () [..steps = Optimize] {
            role: Role::Sequence,
            in_paper: true,
            sentence: "Take these steps in order.",
            ..STEP
        }
        Mix "MIX" (
            weight: Vec<u32> = number((0, 1_000_000), (3, 100), Log, "how often the step is taken"),
        ) [..steps = Same] {
            role: Role::Choice,
            weighted: true,
            sentence: "Take one of these steps, each as often as its weight says.",
            estimate: |term| term.weighted_mean(),
            ..SAME
        }
        If "IF" (condition: Formula = CONDITION) [first = Same, second = Same] {
            role: Role::Condition,
            sentence: "If {condition}, take the first step, and otherwise the second.",
            estimate: |term| term.child(usize::from(term.number("condition") == 0.0)),
            ..SAME
        }
        Min "MIN" (n: usize = count((2, 12), "tries")) [step = Same] {
            sentence: "Try {n} times from the same start, and keep the best.",
            estimate: |term| term.number("n") * term.child(0),
            ..SAME
        }
        Share "SHARE" (share: Percent = SHARE) [step = Same] {
            sentence: "Spend at most {share}% of the remaining budget.",
            ..SAME
        }
    }

    /// These run a step many times, so they are themselves called seldom.
    Loop(LoopOp) {
        Repeat "REPEAT" (share: Percent = SHARE) [step = Optimize] {
            role: Role::Loop,
            sentence: "Repeat for {share}% of the remaining budget.",
            ..FILLING
        }
        Until "UNTIL" (condition: Formula = CONDITION) [step = Optimize] {
            role: Role::Watch,
            sentence: "End the step as soon as {condition}. Repeat it till then, unless it fills \
                       its budget by itself.",
            ..FILLING
        }
        Squeeze "SQUEEZE" (
            n: u32 = count((2, 200), "turns"),
            part: u32 = percent(100, "% of the turns that may go on closing routes"),
            heat: u32 = PRESSING_HEAT,
            rise: u32 = RISE,
        ) [step = Optimize] {
            sentence: "Repeat {n} times. Where routes count, aim at one route fewer for up to \
                       {part}% of the turns.",
            ..COUNTING
        }
        Admit "ADMIT" (
            share: Percent = share((5, 75), SHARE.meaning),
            heat: u32 = PRESSING_HEAT,
            rise: u32 = number(RISE.legal, (100, 10_000), Log, RISE.meaning),
            patience: Percent = PATIENCE,
        ) [step = Optimize] {
            role: Role::Admit,
            sentence: "For up to {share}% of the remaining budget, fit in the required tasks \
                       that are left out, the most often left out first.",
            ..FILLING
        }
        Close "CLOSE" (
            share: Percent = share((15, 85), SHARE.meaning),
            heat: u32 = PRESSING_HEAT,
            rise: u32 = RISE,
            patience: Percent = PATIENCE,
            stall: Percent = STALL,
        ) [step = Optimize] {
            role: Role::Reduce,
            needs: Need::Scarcity,
            sentence: "For up to {share}% of the remaining budget, empty the smallest route and \
                       fit its tasks in elsewhere, again and again.",
            ..FILLING
        }
        Evolve "EVOLVE" (
            share: Percent = share((25, 85), "% of the budget for the founders"),
            n: usize = Number { legal: (1, 1000), ..count((2, 12), "founders") },
            children: u32 = count((20, 500), "children"),
            kin: Percent =
                number((0, 100), (5, 35), Linear, "% of links in which relatives may differ"),
        ) [found = Optimize, raise = Optimize] {
            needs: Need::Apart,
            role: Role::Population,
            sentence: "Make {n} plans by the first step; then {children} times, mix the routes \
                       of two and improve the child by the second. The child's rival is the plan \
                       most like it if under {kin}% of their links differ, and otherwise the \
                       worst plan. The better of the two stays.",
            estimate: |term| {
                term.number("n") * term.child(0) + term.number("children") * term.child(1)
            },
            ..STEP
        }
        Recombine "RECOMBINE" (
            share: Percent = share((85, 99), "% of the budget for the step"),
            margin: u32 =
                number((0, 1000), (5, 60), Log, "‰ above the best cost that still counts"),
        ) [step = Optimize] {
            needs: Need::Apart,
            role: Role::Assemble,
            sentence: "Run for {share}% of the remaining budget, remember the routes of plans \
                       within {margin}‰ of the best, and assemble the cheapest plan from them.",
            ..STEP
        }
        Regions "REGIONS" (
            share: Percent = SHARE,
            n: usize = number((2, MANY), (100, 600), Log, "tasks in a region"),
            dwell: u32 = positive((50, 1000), "work of a visit for each task, in thousands"),
            overlap: Percent = percent(100, "% of a whole cooling that a visit goes through"),
        ) [step = Optimize] {
            needs: Need::Apart,
            role: Role::Divide,
            sentence: "For {share}% of the remaining budget, divide the plan again and again \
                       into regions of about {n} tasks, and search each as a problem of its \
                       own.",
            ..FILLING
        }
        Deepen "DEEPEN" (
            enough: u32 = positive((2000, 8000), "work for each task and region, in thousands"),
            n: usize = number((2, MANY), (90, 220), Log, "tasks in a region"),
            dwell: u32 = positive((1000, 4000), "work of a visit for each task, likewise"),
        ) [step = Optimize] {
            needs: Need::Apart,
            role: Role::Deepen,
            sentence: "Once the step has had {enough} on the whole plan, spend the rest on \
                       regions of about {n} tasks: search each anew, and keep what is better.",
            ..STEP
        }
        Threads "THREADS" () [step = Optimize] {
            needs: Need::Apart,
            role: Role::Spread,
            sentence: "On several threads, give each a region of the plan, drawn anew in each \
                       round.",
            ..STEP
        }
        Walk "WALK" (
            share: Percent = SHARE,
            hot: u32 = HOT,
            cold: u32 = COLD,
            bend: Percent = BEND,
            unit: u32 = UNIT,
        ) [step = Policy] {
            role: Role::Anneal,
            sentence: "Repeat for {share}% of the remaining budget, accepting worse plans as the \
                       temperature falls from {hot} to {cold}.",
            ..FILLING
        }
        Pool "POOL" (
            share: Percent = SHARE,
            n: u32 = number((1, 1000), (4, 60), Log, "plans at first"),
            last: u32 = number((1, 1000), (1, 16), Log, "plans at the end"),
            stay: u32 = count((3, 40), "steps that a plan gets in its turn"),
        ) [step = Optimize] {
            role: Role::Pool,
            needs: Need::Interference,
            sentence: "For {share}% of the remaining budget, let {n} plans take turns at the \
                       step, and drop the worst until {last} are left.",
            ..FILLING
        }
    }

    /// These stand between a WALK and its step.
    Policy(PolicyOp) {
        Triage "TRIAGE" (
            low: Percent = amount((50, 450), "first price, % of the cost per task"),
            high: Percent = amount((200, 3200), "last price"),
            heat: Percent = number((0, 1000), (8, 120), Log, "further temperature, % of the price"),
        ) [step = Policy] {
            sentence: "If there is no room for all, treat every task as optional, at a price \
                       that rises from {low} to {high}, and heat the walk by {heat}% of that.",
            ..POLICY
        }
        Quench "QUENCH" (
            part: Percent = number((0, 100), (2, 20), Log, "% of the walk, at its end"),
        ) [step = Policy] {
            needs: Need::Nothing,
            sentence: "Let the temperature fall to nothing in the last {part}% of the walk.",
            ..POLICY
        }
        Slip "SLIP" (slip: Percent = SLIP, span: u32 = SPAN) [step = Policy] {
            sentence: "Pass through plans that leave tasks out, for up to {slip}% of the time.",
            ..POLICY
        }
        Penalise "PENALISE" (
            heavy: Percent = HEAVY,
            late: Percent = LATE,
            most: usize = number((0, MANY), (500, 8000), Log, "most tasks for which it acts"),
        ) [step = Policy] {
            sentence: "Pass through plans in which {heavy}% of the routes are overloaded and \
                       {late}% late, for a penalty.",
            ..POLICY
        }
        Rescue "RESCUE" (pause: u32 = PAUSE) [step = Policy] {
            sentence: "Now and then, place tasks that fit or pay only together; after a failure, \
                       wait for {pause} times its work.",
            ..POLICY
        }
        Price "PRICE" (
            soft: u32 = amount((10, 200), "first stiffness, % of the usual"),
            stiff: u32 = amount((100, 5000), "last stiffness"),
            pace: u32 =
                number((0, 2000), (10, 800), Log, "‰ of the pull that enters a price in a round"),
            over: Percent =
                number((1, 100), (5, 60), Log, "% of the time over a hard limit, at first"),
            rise: u32 =
                number((0, 100_000), (5, 300), Log, "step of its penalty, in 1/10,000 of a price"),
        ) [step = Policy] {
            needs: Need::Limits,
            sentence: "Give each limit a price that follows the demand, and a pull to its target \
                       that stiffens from {soft} to {stiff}.",
            ..POLICY
        }
    }

    /// These are moves for problems whose resources share limits or interfere.
    Shared(SharedOp) {
        Eject "EJECT" (
            n: u32 = count((8, 120), "tasks to try"),
            reach: Percent =
                amount((20, 500), "% of a near link by which a resource may suit it less"),
            onward: usize =
                number((0, 1000), (0, 6), Linear, "resources tried for a task that is ejected"),
        ) [] {
            needs: Need::Favourites,
            sentence: "Try to move {n} tasks to a resource that suits them, which may pass one \
                       of its own back, or on to one of that one's {onward} best.",
            estimate: |term| term.number("n"),
            ..MOVE
        }
        Reheat "REHEAT" (
            n: usize = CLUSTER,
            sweeps: u32 = SWEEPS,
            hot: Percent = amount((100, 5000), "first temperature, % of what each of them costs"),
            cold: u32 = amount((10, 300), "last temperature, ‰ of that"),
        ) [] {
            sentence: "Anneal about {n} tasks that interfere, in {sweeps} sweeps, while the \
                       others stay.",
            ..ANNEALING
        }
        Graft "GRAFT" (
            n: usize = CLUSTER,
            sweeps: u32 = SWEEPS,
            hot: Percent = amount((10, 300), "first temperature, % of a near link"),
            cold: u32 = amount((10, 300), "last temperature, ‰ of that"),
        ) [] {
            sentence: "Put about {n} tasks as another plan of the pool has them, and anneal them \
                       and their neighbours in {sweeps} sweeps.",
            ..ANNEALING
        }
    }

    /// These decide which orders go with a wave. On any other day they do nothing.
    Wave(WaveOp) {
        Hold "HOLD" (price: Formula = PRICE) [build = Build] {
            role: Role::Dispatch,
            sentence: "At each wave, an order that could wait goes only if it adds less than \
                       {price} usual links to the routes.",
            ..AROUND
        }
        Foresee "FORESEE" (
            share: Formula = share((20, 80), "% of a wave's budget"),
            futures: Formula = number((1, 1000), (2, 32), Log, "futures to draw from past days"),
            ahead: Formula = number((1, 100), (1, 3), Linear, "waves whose orders each holds"),
        ) [build = Build] {
            role: Role::Dispatch,
            sentence: "First spend {share}% of each wave's budget on planning {futures} futures, \
                       with the orders of {ahead} more waves drawn from past days.",
            ..AROUND
        }
    }
}
