//! The operators that decide which orders go with a wave. On any other day they do nothing.

use super::AROUND;
use super::numbers::*;
use crate::term::Scale::{Linear, Log};
use crate::term::{Kind, Number, Op, Operator, Role};

pub const ROWS: &[Operator] = &[
    Operator {
        op: Op::Hold,
        name: "HOLD",
        role: Role::Dispatch,
        numbers: &[Number {
            kind: Kind::Price,
            ..number("price", (0, MANY), (1, 4), Log, "of making an order wait, in usual links")
        }],
        sentence: "At each wave, an order that could wait goes only if it adds less than {price} \
                   usual links to the routes.",
        ..AROUND
    },
    Operator {
        op: Op::Foresee,
        name: "FORESEE",
        role: Role::Dispatch,
        numbers: &[
            share((20, 80), "% of a wave's budget"),
            number("futures", (1, 1000), (2, 32), Log, "futures to draw from past days"),
            number("ahead", (1, 100), (1, 3), Linear, "waves whose orders each holds"),
        ],
        sentence: "First spend {share}% of each wave's budget on planning {futures} futures, with \
                   the orders of {ahead} more waves drawn from past days.",
        ..AROUND
    },
];
