//! Turns the rows of the table into types, so that the search reads each argument by its name and
//! the compiler finds an operator that nothing runs.

use std::slice::Iter;
use std::sync::Arc;

use super::{Formula, Step};

/// A number that is written in per cent, as a fraction.
pub type Percent = f64;

/// The numbers and the sub-terms of a step that have not been read yet, in their written order.
pub struct Arguments<'a> {
    numbers: Iter<'a, Formula>,
    children: Iter<'a, Arc<Step>>,
}

/// A type that is read from a step's arguments: one of them, or the struct of a whole operator.
pub trait Argument: Sized {
    fn take(arguments: &mut Arguments) -> Self;

    fn read(numbers: &[Formula], children: &[Arc<Step>]) -> Self {
        Self::take(&mut Arguments { numbers: numbers.iter(), children: children.iter() })
    }
}

impl Arguments<'_> {
    fn number(&mut self) -> &Formula {
        self.numbers.next().expect("a step has the numbers of its row")
    }
}

/// Says how each type of argument is read.
macro_rules! arguments {
    ($($type:ty: |$from:ident| $value:expr;)*) => {$(
        impl Argument for $type {
            fn take($from: &mut Arguments) -> Self {
                $value
            }
        }
    )*};
}

arguments! {
    Formula: |from| from.number().clone();
    // A constant score ranks all tasks alike, so it is none.
    Option<Formula>: |from| Some(Formula::take(from)).filter(|score| score.constant().is_none());
    // A formula that only the run can work out reads as 0 until it has.
    u32: |from| from.number().constant().unwrap_or(0.0) as u32;
    usize: |from| u32::take(from) as usize;
    Percent: |from| f64::from(u32::take(from)) / 100.0;
    Vec<u32>: |from| (0..from.numbers.len()).map(|_| u32::take(from)).collect();
    Arc<Step>: |from| from.children.next().expect("a step has the sub-terms of its row").clone();
    Vec<Arc<Step>>: |from| from.children.by_ref().cloned().collect();
}

/// Defines the operators, family by family. A row has this form:
///
/// ```text
/// Lns "LNS" (n: usize = FORGET, h: u32 = FOCUS) [rebuild = Build] { sentence: "...", ..REBUILD }
/// ```
///
/// The numbers have a name, a type and a `Number`. The sub-terms have a name and a `Sort`, and
/// `..steps` stands for one or more. The braces hold the other fields of the `Operator`.
///
/// That row gives `Op::Lns`, its entry in `OPERATORS`, the struct `op::Lns { n, h, rebuild }`, and a
/// variant of its family's enum that holds the struct.
macro_rules! operators {
    ($($(#[$doc:meta])* $family:ident($kind:ident) {$(
        $op:ident $name:literal ($($number:ident: $type:ty = $spec:expr),* $(,)?)
        [$($child:ident = $sort:ident),* $(..$steps:ident = $each:ident)?] { $($rest:tt)* }
    )*})*) => {
        /// Names an operator, and indexes `OPERATORS`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op { $($($op,)*)* }

        pub static OPERATORS: &[Operator] = &[$($(Operator {
            op: Op::$op,
            name: $name,
            numbers: &[$(Number { name: stringify!($number), ..$spec }),*],
            children: &[$($sort),* $($each)?],
            variadic: !stringify!($($steps)?).is_empty(),
            is_shorthand: matches!(Family::$family, Family::Shorthand),
            $($rest)*
        },)*)*];

        enum Family { $($family,)* }

        /// Holds a struct for each operator, with its arguments as fields.
        pub mod op {
            use super::*;

            $($(
                #[derive(Clone)]
                pub struct $op {
                    $(pub $number: $type,)*
                    $(pub $child: Arc<Step>,)*
                    $(pub $steps: Vec<Arc<Step>>,)?
                }

                impl Argument for $op {
                    fn take(from: &mut Arguments) -> Self {
                        Self {
                            $($number: Argument::take(from),)*
                            $($child: Argument::take(from),)*
                            $($steps: Argument::take(from),)?
                        }
                    }
                }
            )*)*
        }

        $(
            $(#[$doc])*
            #[derive(Clone)]
            pub enum $kind { $($op(op::$op),)* }
        )*

        /// An operator with its arguments.
        #[derive(Clone)]
        pub enum Operation { $($family($kind),)* }

        impl Operation {
            pub fn new(op: Op, numbers: &[Formula], children: &[Arc<Step>]) -> Self {
                match op {
                    $($(Op::$op => Self::$family($kind::$op(op::$op::read(numbers, children))),)*)*
                }
            }
        }
    };
}

pub(super) use operators;
