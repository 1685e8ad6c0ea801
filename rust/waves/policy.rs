//! What a term says of waves: the numbers of its HOLD and its FORESEE.

use super::futures::Gaze;
use super::{Day, Outlook};
use crate::term::{Features, Formula, Name, Op, Term};

/// No price is higher, so that sums of them stay exact enough to compare routes by.
const DEAREST: f64 = 1e6;

pub struct Policy<'a> {
    price: &'a Formula,
    foresee: Option<&'a [Formula]>,
}

impl<'a> Policy<'a> {
    /// `None` if it has no HOLD.
    pub fn of(term: &'a Term) -> Option<Self> {
        let numbers = |op: Op| {
            let outermost = [term].into_iter().chain(term.children().first());
            outermost.filter(|step| step.op() == op).map(Term::numbers).next()
        };
        Some(Self { price: &numbers(Op::Hold)?[0], foresee: numbers(Op::Foresee) })
    }

    /// In usual links.
    pub fn price(&self, day: &Day, Outlook { order, features }: &Outlook) -> f64 {
        let price = self.price.value(&mut |name| match name {
            Name::Feature(feature) => features.get(*feature).unwrap_or(0.0),
            Name::Own(name) => day.instance.own_features.get(day.orders[*order].stops[0], name),
        });
        price.clamp(0.0, DEAREST)
    }

    /// For a wave with these features. Those of a run are 0, since none has begun.
    pub fn gaze(&self, features: &Features) -> Option<Gaze> {
        let numbers = self.foresee?;
        let [share, futures, ahead] = std::array::from_fn(|at| {
            let value = numbers[at].value(&mut |name| match name {
                Name::Feature(feature) => features.get(*feature).unwrap_or(0.0),
                Name::Own(_) => 0.0,
            });
            Op::Foresee.row().number(at).settle(value) as usize
        });
        Some(Gaze { share: share as f64 / 100.0, futures, ahead })
    }
}
