//! The kinds of number that several operators take.

use crate::term::Scale::{self, Choice, Linear, Log};
use crate::term::{Kind, Number};

pub const fn number(
    name: &'static str,
    legal: (u32, u32),
    usual: (u32, u32),
    scale: Scale,
    meaning: &'static str,
) -> Number {
    Number {
        name,
        kind: Kind::Whole,
        legal,
        usual,
        scale,
        costly: false,
        is_share: false,
        default: None,
        meaning,
    }
}

pub const fn count(name: &'static str, usual: (u32, u32), meaning: &'static str) -> Number {
    Number { costly: true, ..number(name, (1, MANY), usual, Log, meaning) }
}

pub const fn share(usual: (u32, u32), meaning: &'static str) -> Number {
    Number { is_share: true, ..number("share", (0, 100), usual, Linear, meaning) }
}

pub const fn discrepancies(name: &'static str, most: u32) -> Number {
    Number { costly: true, ..number(name, (0, 30), (0, most), Linear, "discrepancies") }
}

pub const fn percent(name: &'static str, most: u32, meaning: &'static str) -> Number {
    number(name, (0, 100), (0, most), Linear, meaning)
}

/// The most tasks that a local move may take along.
pub const LONGEST_CHAIN: usize = 8;
pub const MANY: u32 = 1_000_000_000;
pub const LEVEL: Number = number("i", (0, 4), (0, 4), Linear, "level of local optimisation");
pub const FOCUS: Number = number("h", (1, MANY), (2, 30), Log, "1 is random, large is greedy");
pub const VICTIMS: Number = number("m", (1, 2), (1, 2), Choice, "1 random, 2 most promising first");
pub const SHARE: Number = share((5, 100), "% of the remaining budget");
pub const FORGET: Number = count("n", (3, 20), "tasks to forget");
pub const SKIP: Number = number("skip", (0, 900), (1, 50), Log, "positions skipped, per thousand");
pub const NEAR: Number =
    number("near", (1, 1000), (6, 40), Log, "neighbours whose routes are tried");
pub const SLIP: Number =
    number("slip", (0, 99), (0, 70), Linear, "% of the time with tasks left out");
pub const PARTNERS: Number =
    number("near", (1, 1000), (3, 20), Log, "neighbours tried for each task");
pub const CHAIN: Number =
    number("chain", (1, LONGEST_CHAIN as u32), (1, 2), Linear, "most tasks that move together");
pub const HEAT: (u32, u32) = (0, 1_000_000);
pub const TIGHT: Number = percent("tight", 100, "weight of a narrow window");
pub const LARGE: Number = percent("large", 100, "of demand");
pub const FAR: Number = percent("far", 100, "of remoteness");
pub const PIVOT: Number = percent("pivot", 100, "of the distance to one of the tasks");
pub const NOISE: Number = percent("noise", 100, "of chance");
pub const TROUBLE: Number = percent("trouble", 100, "of having lately been hard to place");
pub const HASTE: Number =
    percent("haste", 40, "% of its share of the cost that is kept for each task to come");
pub const HEAVY: Number = percent("heavy", 40, "% of the routes that are overloaded, at first");
pub const LATE: Number = percent("late", 40, "% of the routes that are late, at first");
pub const HOT: Number =
    number("hot", HEAT, (150, 8000), Log, "first temperature, ‰ of a near link");
pub const COLD: Number = number("cold", HEAT, (10, 600), Log, "last temperature");
pub const BEND: Number =
    number("bend", (1, 10_000), (40, 250), Log, "100 is geometric, more stays hot longer");
pub const PRESSING_HEAT: Number =
    number("heat", HEAT, (100, 5000), Log, "temperature, ‰ of the cost per task");
pub const RISE: Number =
    number("rise", (1, 1_000_000), (5, 1000), Log, "price rise per absence, likewise");
pub const PATIENCE: Number = number(
    "patience",
    (1, 1_000_000),
    (25, 400),
    Log,
    "% of its share that it goes on for, over the tasks still out",
);
pub const CONDITION: Number = Number {
    kind: Kind::Condition,
    ..number("condition", (0, 1), (0, 1), Linear, "holds if it is above 0")
};
pub const SCORE: Number = Number {
    kind: Kind::Score,
    ..number("score", (0, MANY), (0, 1), Linear, "a formula over a task's features")
};
