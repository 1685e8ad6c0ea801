//! Writes terms and formulas, and reads formulas aloud.

use std::fmt;

use super::formula::{Binary, Name, Unary};
use super::{Formula, Operator, Sort, Term};

/// How tightly the parts of a formula hold together, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// Lists each operation with its sign and its words. A sign comes before any shorter one that it
/// starts with.
pub(super) const INFIXES: [(Binary, Binding, &str, &str); 11] = [
    (Binary::AtMost, Binding::Comparison, "<=", "is at most"),
    (Binary::AtLeast, Binding::Comparison, ">=", "is at least"),
    (Binary::Equal, Binding::Comparison, "==", "is"),
    (Binary::Unequal, Binding::Comparison, "!=", "is not"),
    (Binary::Less, Binding::Comparison, "<", "is under"),
    (Binary::More, Binding::Comparison, ">", "is over"),
    (Binary::Add, Binding::Sum, "+", "plus"),
    (Binary::Subtract, Binding::Sum, "-", "minus"),
    (Binary::Multiply, Binding::Product, "*", "times"),
    (Binary::Divide, Binding::Product, "/", "divided by"),
    (Binary::Power, Binding::Power, "^", "to the power of"),
];

impl Formula {
    pub fn aloud(&self) -> String {
        self.written(true).0
    }

    /// Writes the formula with no more brackets than it needs to be parsed as it is.
    fn written(&self, aloud: bool) -> (String, Binding) {
        let within = |part: &Formula, least: Binding| match part.written(aloud) {
            (text, binding) if binding < least => format!("({text})"),
            (text, _) => text,
        };
        let call = |name: &str, words: &str, parts: &[Formula]| {
            let least = if aloud { Binding::Atom } else { Binding::Comparison };
            let parts: Vec<_> = parts.iter().map(|part| within(part, least)).collect();
            match aloud {
                true => (format!("{words} {}", parts.join(" and ")), Binding::Sign),
                false => (format!("{name}({})", parts.join(", ")), Binding::Atom),
            }
        };
        match self {
            Self::Constant(value) if value.is_sign_negative() => (value.to_string(), Binding::Sign),
            Self::Constant(value) => (value.to_string(), Binding::Atom),
            Self::Read(Name::Feature(feature)) => (feature.row().name.into(), Binding::Atom),
            Self::Read(Name::Own(name)) => (format!("task.{name}"), Binding::Atom),
            Self::Unary(Unary::Negate, inner) => {
                let sign = if aloud { "minus " } else { "-" };
                (format!("{sign}{}", within(inner, Binding::Sign)), Binding::Sign)
            }
            Self::Unary(Unary::Log, inner) => call("log", "the logarithm of", &[(**inner).clone()]),
            Self::Unary(Unary::Exp, inner) => {
                call("exp", "e to the power of", &[(**inner).clone()])
            }
            Self::Binary(how, sides) => {
                let Some(&(_, binding, sign, words)) = INFIXES.iter().find(|row| row.0 == *how)
                else {
                    return match how {
                        Binary::Min => call("min", "the lesser of", &sides[..]),
                        _ => call("max", "the greater of", &sides[..]),
                    };
                };
                let (left, right) = binding.of_sides();
                let (left, right) = (within(&sides[0], left), within(&sides[1], right));
                let text = match binding {
                    _ if aloud => format!("{left} {words} {right}"),
                    Binding::Power => format!("{left}{sign}{right}"),
                    _ => format!("{left} {sign} {right}"),
                };
                (text, binding)
            }
        }
    }
}

impl Binding {
    /// Returns the loosest binding that may stand without brackets to the left and to the right of
    /// such a sign.
    pub(super) fn of_sides(self) -> (Binding, Binding) {
        match self {
            Binding::Comparison => (Binding::Sum, Binding::Sum),
            Binding::Sum => (Binding::Sum, Binding::Product),
            Binding::Product => (Binding::Product, Binding::Sign),
            _ => (Binding::Atom, Binding::Sign),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(false).0)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = self.numbers.iter().map(Formula::to_string);
        let children = self.children.iter().map(Term::to_string);
        let arguments: Vec<_> = if self.op.row().weighted {
            numbers.zip(children).map(|(weight, child)| format!("{weight}:{child}")).collect()
        } else {
            numbers.chain(children).collect()
        };
        write!(f, "{}({})", self.op.row().name, arguments.join(","))
    }
}

/// Writes the signature, such as `LNS(n,h,Build)`.
impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let children = self.children.iter().map(|sort| match sort {
            Sort::Build => "Build",
            Sort::Optimize => "Optimize",
            Sort::Lds => "LDS",
            Sort::Policy => "Policy",
            Sort::Same => "Term",
        });
        let numbers = self.numbers.iter().map(|number| number.name);
        let all: Vec<_> = numbers.chain(children).chain(self.variadic.then_some("...")).collect();
        let arguments = all.join(",").replacen(',', if self.weighted { ":" } else { "," }, 1);
        write!(f, "{}({arguments})", self.name)
    }
}
