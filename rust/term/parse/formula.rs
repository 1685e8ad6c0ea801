//! Reads a formula, by precedence climbing.

use std::sync::Arc;

use super::cursor::{Cursor, Parsed};
use crate::term::formula::{Binary, LARGEST, Name, Unary};
use crate::term::notation::{Binding, INFIXES};
use crate::term::{FEATURES, Formula, Kind, Subject};

/// The most numbers, features, signs and brackets in one formula, which bounds its depth too.
pub const MAX_PARTS: usize = 200;

/// Reads a formula. Its `kind` says which features it may read, and without one it may read any.
pub fn formula(cursor: &mut Cursor, kind: Option<Kind>) -> Parsed<Formula> {
    Reader { cursor, kind, parts: 0 }.at_least(Binding::Comparison)
}

struct Reader<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    kind: Option<Kind>,
    parts: usize,
}

impl Reader<'_, '_> {
    /// Reads on for as long as the signs bind at least so tightly.
    fn at_least(&mut self, least: Binding) -> Parsed<Formula> {
        let mut left = self.operand()?;
        let mut is_comparison = false;
        loop {
            let at = self.cursor.here();
            let next = INFIXES.iter().find(|row| row.1 >= least && self.cursor.skip(row.2));
            let Some(&(how, binding, ..)) = next else { return Ok(left) };
            if is_comparison {
                return at.fail("comparisons do not chain; write (a < b) * (b < c)".into());
            }
            is_comparison = binding == Binding::Comparison;
            left = Formula::binary(how, left, self.at_least(binding.of_sides().1)?);
        }
    }

    fn operand(&mut self) -> Parsed<Formula> {
        let at = self.cursor.here();
        self.count(at)?;
        if self.cursor.skip("-") {
            return Ok(match self.at_least(Binding::Sign)? {
                Formula::Constant(value) => Formula::Constant(-value),
                inner => Formula::Unary(Unary::Negate, Arc::new(inner)),
            });
        }
        if self.cursor.skip("(") {
            let inner = self.at_least(Binding::Comparison)?;
            return self.close().map(|()| inner);
        }
        match self.cursor.peek() {
            Some('0'..='9' | '.') => self.figure(at),
            Some(first) if first.is_ascii_alphabetic() => self.named(at),
            _ => self.cursor.expected("a number, a feature or '('"),
        }
    }

    fn figure(&mut self, at: Cursor) -> Parsed<Formula> {
        let figure = self.cursor.figure();
        match figure.parse() {
            Ok(value) if value <= LARGEST => Ok(Formula::Constant(value)),
            _ => at.fail(format!("expected a number of at most {LARGEST:e}, found {figure:.20}")),
        }
    }

    fn named(&mut self, at: Cursor) -> Parsed<Formula> {
        let word = self.cursor.word().to_ascii_lowercase();
        if self.cursor.skip("(") {
            return self.call(at, &word);
        }
        let (name, subject) = if word == "task" && self.cursor.skip(".") {
            match self.cursor.word() {
                "" => return self.cursor.expected("the name of a feature of your own"),
                own => (Name::Own(own.to_ascii_lowercase().into()), self.own_subject()),
            }
        } else if let Some(row) = FEATURES.iter().find(|row| row.name == word) {
            (Name::Feature(row.feature), row.subject)
        } else {
            let usable = FEATURES.iter().filter(|row| self.may_read(row.subject));
            let names = usable.map(|row| row.name).collect::<Vec<_>>().join(", ");
            let own = format!(", or task.{word:.20} for one of your own");
            let own = if self.may_read(self.own_subject()) { &own[..] } else { "" };
            return at.fail(format!("unknown feature {word:.20}; use one of {names}{own}"));
        };
        if !self.may_read(subject) {
            let name = Formula::Read(name).to_string();
            let whose = match subject {
                Subject::Task => "a task, which only the score of SORT or START can read",
                Subject::Order => "an order, which only the price of HOLD can read",
                _ => "a run, which has not begun when HOLD sets its price",
            };
            return at.fail(format!("{name:.30} is a feature of {whose}"));
        }
        Ok(Formula::Read(name))
    }

    /// Reads the arguments of a function, whose opening bracket has been read.
    fn call(&mut self, at: Cursor, function: &str) -> Parsed<Formula> {
        let unary = match function {
            "log" => Some(Unary::Log),
            "exp" => Some(Unary::Exp),
            "min" | "max" => None,
            other => {
                return at.fail(format!("unknown function {other:.20}; use min, max, log or exp"));
            }
        };
        let mut result = self.at_least(Binding::Comparison)?;
        if let Some(how) = unary {
            return self.close().map(|()| Formula::Unary(how, Arc::new(result)));
        }
        if self.cursor.peek() != Some(',') {
            return self.cursor.expected(&format!("',' and a second value for {function}"));
        }
        let how = if function == "min" { Binary::Min } else { Binary::Max };
        let mut is_second = true;
        while self.cursor.skip(",") {
            // Each value beyond two is printed as a call of its own.
            if !std::mem::take(&mut is_second) {
                self.count(at)?;
            }
            result = Formula::binary(how, result, self.at_least(Binding::Comparison)?);
        }
        self.close().map(|()| result)
    }

    fn may_read(&self, subject: Subject) -> bool {
        self.kind.is_none_or(|kind| match subject {
            Subject::Problem => true,
            Subject::Run => kind != Kind::Price,
            Subject::Task => kind == Kind::Score,
            Subject::Order => kind == Kind::Price,
        })
    }

    /// Returns what the user's own features describe.
    fn own_subject(&self) -> Subject {
        if self.kind == Some(Kind::Price) { Subject::Order } else { Subject::Task }
    }

    fn count(&mut self, at: Cursor) -> Parsed<()> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return at.fail(format!("a formula holds at most {MAX_PARTS} parts"));
        }
        Ok(())
    }

    fn close(&mut self) -> Parsed<()> {
        if self.cursor.skip(")") { Ok(()) } else { self.cursor.expected("')' in the formula") }
    }
}
