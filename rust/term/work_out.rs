//! Fits a term to one problem: works out its formulas, and leaves out the steps that cannot run.

use super::{Features, Formula, Kind, Op, Operator, Role, Term};

impl Operator {
    /// Works out the numbers of a step as far as the `known` features allow.
    pub(super) fn worked_out(&self, numbers: &[Formula], known: &Features) -> Vec<Formula> {
        let work_out = |(at, formula): (usize, &Formula)| match formula.given(known) {
            // Every task scores alike, whatever the figure.
            Formula::Constant(_) if self.number(at).kind == Kind::Score => 0.into(),
            price if self.number(at).kind == Kind::Price => price,
            Formula::Constant(value) => self.number(at).settle(value).into(),
            formula => formula,
        };
        numbers.iter().enumerate().map(work_out).collect()
    }
}

impl Term {
    /// Returns the same algorithm, where these features are known. Steps keep their indices.
    pub fn worked_out(&self, known: &Features) -> Term {
        let row = self.op.row();
        let mut numbers = row.worked_out(&self.numbers, known);
        if let (Op::If, Some(holds)) = (self.op, numbers.first().and_then(Formula::constant)) {
            return self.children[usize::from(holds == 0.0)].worked_out(known);
        }
        let mut children: Vec<_> = self.children.iter().map(|c| c.worked_out(known)).collect();
        if row.weighted && numbers.iter().any(|weight| !is_zero(weight)) {
            let branches = numbers.into_iter().zip(children);
            (numbers, children) = branches.filter(|(weight, _)| !is_zero(weight)).unzip();
        } else if row.role == Role::Sequence && !children.iter().all(Term::has_no_share) {
            children.retain(|child| !child.has_no_share());
        }
        Term { op: self.op, numbers, children, index: self.index }
    }

    fn has_no_share(&self) -> bool {
        let row = self.op.row();
        row.fills_budget
            && row.numbers.first().is_some_and(|number| number.is_share)
            && is_zero(&self.numbers[0])
    }
}

fn is_zero(number: &Formula) -> bool {
    number.constant() == Some(0.0)
}
