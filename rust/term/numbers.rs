//! Describes the numbers that operators take. Each gets its name in the row of its operator.

use super::Scale::{self, Choice, Linear, Log};
use super::{Kind, Number};

pub const fn number(
    legal: (u32, u32),
    usual: (u32, u32),
    scale: Scale,
    meaning: &'static str,
) -> Number {
    Number {
        name: "",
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

pub const fn positive(usual: (u32, u32), meaning: &'static str) -> Number {
    number((1, MANY), usual, Log, meaning)
}

pub const fn count(usual: (u32, u32), meaning: &'static str) -> Number {
    Number { costly: true, ..positive(usual, meaning) }
}

pub const fn amount(usual: (u32, u32), meaning: &'static str) -> Number {
    number((1, 1_000_000), usual, Log, meaning)
}

pub const fn share(usual: (u32, u32), meaning: &'static str) -> Number {
    Number { is_share: true, ..number((0, 100), usual, Linear, meaning) }
}

pub const fn discrepancies(most: u32) -> Number {
    Number { costly: true, ..number((0, 30), (0, most), Linear, "discrepancies") }
}

pub const fn percent(most: u32, meaning: &'static str) -> Number {
    number((0, 100), (0, most), Linear, meaning)
}

/// The most tasks that a local move may take along.
pub const LONGEST_CHAIN: usize = 8;
pub const MANY: u32 = 1_000_000_000;
pub const LEVEL: Number = number((0, 4), (0, 4), Linear, "level of local optimisation");
pub const FOCUS: Number = positive((2, 30), "1 is random, large is greedy");
pub const VICTIMS: Number = number((1, 2), (1, 2), Choice, "1 random, 2 most promising first");
pub const SHARE: Number = share((5, 100), "% of the remaining budget");
pub const FORGET: Number = count((3, 20), "tasks to forget");
pub const SKIP: Number = number((0, 900), (1, 50), Log, "positions skipped, per thousand");
pub const NEAR: Number = number((1, 1000), (6, 40), Log, "neighbours whose routes are tried");
pub const SLIP: Number = number((0, 99), (0, 70), Linear, "% of the time with tasks left out");
pub const PARTNERS: Number = number((1, 1000), (3, 20), Log, "neighbours tried for each task");
pub const CHAIN: Number =
    number((1, LONGEST_CHAIN as u32), (1, 2), Linear, "most tasks that move together");
pub const HEAT: (u32, u32) = (0, 1_000_000);
pub const TIGHT: Number = percent(100, "weight of a narrow window");
pub const LARGE: Number = percent(100, "of demand");
pub const FAR: Number = percent(100, "of remoteness");
pub const PIVOT: Number = percent(100, "of the distance to one of the tasks");
pub const NOISE: Number = percent(100, "of chance");
pub const TROUBLE: Number = percent(100, "of having lately been hard to place");
pub const HASTE: Number =
    percent(40, "% of its share of the cost that is kept for each task to come");
pub const HEAVY: Number = percent(40, "% of the routes that are overloaded, at first");
pub const LATE: Number = percent(40, "% of the routes that are late, at first");
pub const HOT: Number = number(HEAT, (150, 8000), Log, "first temperature, ‰ of a near link");
pub const COLD: Number = number(HEAT, (10, 600), Log, "last temperature");
pub const BEND: Number =
    number((1, 10_000), (40, 250), Log, "100 is geometric, more stays hot longer");
pub const PRESSING_HEAT: Number =
    number(HEAT, (100, 5000), Log, "temperature, ‰ of the cost per task");
pub const RISE: Number = amount((5, 1000), "price rise per absence, likewise");
pub const PATIENCE: Number =
    amount((25, 400), "% of its share that it goes on for, over the tasks still out");
pub const STALL: Number =
    number((0, 100), (10, 60), Linear, "% of its share that it goes on without progress");
pub const UNIT: Number =
    number((0, 1), (1, 1), Choice, "of temperature: 1 a near link, 0 the cost per task");
pub const SPAN: Number = positive((60, 1500), "with more tasks than this, slipping ends early");
pub const PAUSE: Number =
    number((0, MANY), (6, 150), Log, "work of other steps after a failure, in attempts");
pub const ABOUT: Number = count((4, 26), "tasks to forget, on average");
pub const UPHILL: Number = percent(100, "% of the temperature that a move may use");
pub const CLUSTER: Number = count((5, 60), "tasks in the cluster, on average");
pub const SWEEPS: Number = count((3, 60), "turns that each task gets");
pub const ORDER: Number = number(
    (0, 7),
    (0, 7),
    Choice,
    "0 random, 1 largest, 2 farthest, 3 nearest, 4 tightest, 5 earliest, 6 latest, 7 any of these",
);
pub const PRICE: Number = Number {
    kind: Kind::Price,
    ..number((0, MANY), (1, 4), Log, "of making an order wait, in usual links")
};
pub const CONDITION: Number =
    Number { kind: Kind::Condition, ..number((0, 1), (0, 1), Linear, "holds if it is above 0") };
pub const SCORE: Number = Number {
    kind: Kind::Score,
    ..number((0, MANY), (0, 1), Linear, "a formula over a task's features")
};
