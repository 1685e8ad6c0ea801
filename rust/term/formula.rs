//! Arithmetic over features. Every value is finite, and the same on every machine: `exp`, `log`
//! and powers come from `libm`, and the rest is exact by IEEE 754.

use std::sync::Arc;

use super::{Feature, Features};

/// No value is further from 0. It fits an `f32`, which sorting uses.
pub const LARGEST: f64 = 1e30;

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Constant(f64),
    Read(Name),
    Unary(Unary, Arc<Formula>),
    Binary(Binary, Arc<[Formula; 2]>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Name {
    Feature(Feature),
    /// A feature that the user has given to tasks, written `task.name`.
    Own(Arc<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Log,
    Exp,
}

/// A comparison gives 1 if it holds, and otherwise 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    Less,
    More,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

/// Holds a value to the range of formulas. What is no number, such as 0/0, counts as 0.
#[inline]
pub fn bounded(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-LARGEST, LARGEST) }
}

impl Formula {
    pub fn feature(feature: Feature) -> Self {
        Self::Read(Name::Feature(feature))
    }

    pub fn binary(how: Binary, left: Formula, right: Formula) -> Self {
        Self::Binary(how, Arc::new([left, right]))
    }

    pub fn constant(&self) -> Option<f64> {
        if let Self::Constant(value) = self { Some(*value) } else { None }
    }

    #[inline]
    pub fn value(&self, read: &mut impl FnMut(&Name) -> f64) -> f64 {
        bounded(match self {
            Self::Constant(value) => *value,
            Self::Read(name) => read(name),
            Self::Unary(how, inner) => how.apply(inner.value(read)),
            Self::Binary(how, sides) => how.apply(sides[0].value(read), sides[1].value(read)),
        })
    }

    /// Works out a formula that is about no task, so that features of the user's own are 0.
    pub fn value_by(&self, mut read: impl FnMut(Feature) -> f64) -> f64 {
        self.value(&mut |name| if let Name::Feature(feature) = name { read(*feature) } else { 0.0 })
    }

    /// Fills in the `known` features, and works out all that it then can.
    pub fn given(&self, known: &Features) -> Formula {
        let folded = |value| Self::Constant(bounded(value));
        match self {
            Self::Read(Name::Feature(feature)) => known.get(*feature).map_or(self.clone(), folded),
            Self::Constant(_) | Self::Read(_) => self.clone(),
            Self::Unary(how, inner) => match inner.given(known) {
                Self::Constant(value) => folded(how.apply(value)),
                inner => Self::Unary(*how, Arc::new(inner)),
            },
            Self::Binary(how, sides) => match [sides[0].given(known), sides[1].given(known)] {
                [Self::Constant(left), Self::Constant(right)] => folded(how.apply(left, right)),
                [rest, Self::Constant(right)] if how.is_neutral(right) => rest,
                // Every value is finite.
                [Self::Constant(0.0), _] | [_, Self::Constant(0.0)] if *how == Binary::Multiply => {
                    Self::Constant(0.0)
                }
                [left, right] => Self::binary(*how, left, right),
            },
        }
    }

    pub fn reads(&self, feature: Feature) -> bool {
        match self {
            Self::Constant(_) => false,
            Self::Read(name) => *name == Name::Feature(feature),
            Self::Unary(_, inner) => inner.reads(feature),
            Self::Binary(_, sides) => sides.iter().any(|side| side.reads(feature)),
        }
    }

    /// Returns the time that working it out takes, in about as many additions.
    pub fn cost(&self) -> u64 {
        match self {
            Self::Read(Name::Feature(Feature::Crowded)) => 100,
            Self::Read(Name::Feature(Feature::Detour | Feature::LeftOut)) => 12,
            Self::Read(Name::Own(_)) => 4,
            Self::Constant(_) | Self::Read(_) => 1,
            Self::Unary(Unary::Negate, inner) => 1 + inner.cost(),
            Self::Unary(_, inner) => 5 + inner.cost(),
            Self::Binary(how, sides) => {
                sides[0].cost() + sides[1].cost() + if *how == Binary::Power { 15 } else { 1 }
            }
        }
    }
}

impl From<u32> for Formula {
    fn from(number: u32) -> Self {
        Self::Constant(f64::from(number))
    }
}

impl Unary {
    fn apply(self, value: f64) -> f64 {
        match self {
            Self::Negate => -value,
            Self::Log => libm::log(value),
            Self::Exp => libm::exp(value),
        }
    }
}

impl Binary {
    /// Returns whether this value, on the right, changes nothing.
    fn is_neutral(self, right: f64) -> bool {
        match self {
            Self::Add | Self::Subtract => right == 0.0,
            Self::Multiply | Self::Divide | Self::Power => right == 1.0,
            _ => false,
        }
    }

    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::AtMost => f64::from(left <= right),
            Self::AtLeast => f64::from(left >= right),
            Self::Equal => f64::from(left == right),
            Self::Unequal => f64::from(left != right),
            Self::Less => f64::from(left < right),
            Self::More => f64::from(left > right),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => libm::pow(left, right),
            // Not `f64::min`, whose choice between 0 and -0 depends on the machine.
            Self::Min if right < left => right,
            Self::Max if right > left => right,
            Self::Min | Self::Max => left,
        }
    }
}
