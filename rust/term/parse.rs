//! Reads the paper's notation. Case and white space do not matter.

use std::{fmt, str::FromStr};

use super::{Number, OPERATORS, Op, Operator, Sort, Term};

pub const MAX_DEPTH: usize = 64;
pub const MAX_STEPS: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    /// Counted in characters, from 1.
    pub column: usize,
    pub cause: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "column {}: {}", self.column, self.cause)
    }
}

impl std::error::Error for ParseError {}

impl FromStr for Term {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Term, ParseError> {
        let mut parser = Parser { text, rest: text, steps: 0 };
        let term = parser.term(Sort::Same, 1)?;
        match parser.peek() {
            None => Ok(term),
            Some(_) => parser.expected("the end of the term"),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    steps: usize,
}

impl<'a> Parser<'a> {
    fn term(&mut self, wanted: Sort, depth: usize) -> Result<Term, ParseError> {
        self.peek();
        if depth > MAX_DEPTH {
            return self.fail(self.rest, format!("a term nests at most {MAX_DEPTH} deep"));
        }
        if self.steps == MAX_STEPS {
            return self.fail(self.rest, format!("a term holds at most {MAX_STEPS} operators"));
        }
        let row = self.operator(wanted)?;
        let mut term = Term { op: row.op, numbers: vec![], children: vec![], index: self.steps };
        self.steps += 1;

        self.punctuation('(', row)?;
        for number in row.numbers {
            let value = match number.default {
                Some(default) if self.peek() == Some(')') => default,
                _ => {
                    self.comma(&term)?;
                    self.number(number, row)?
                }
            };
            term.numbers.push(value);
        }
        while term.children.len() < row.children.len() || row.variadic && self.peek() == Some(',') {
            self.comma(&term)?;
            let sort = match row.children[term.children.len().min(row.children.len() - 1)] {
                Sort::Same => term.children.first().map_or(wanted, Term::sort),
                sort => sort,
            };
            term.children.push(self.term(sort, depth + 1)?);
        }
        self.punctuation(')', row)?;
        Ok(term)
    }

    fn operator(&mut self, wanted: Sort) -> Result<&'static Operator, ParseError> {
        let start = self.rest;
        let word = self.take(|c| c.is_ascii_alphabetic());
        if word.is_empty() {
            return self.expected("an operator");
        }
        let known = OPERATORS.iter().find(|row| row.name.eq_ignore_ascii_case(word));
        let Some(row) = known.or(word.eq_ignore_ascii_case("AND").then(|| Op::Then.row())) else {
            let names: Vec<_> = OPERATORS.iter().map(|row| row.name).collect();
            let cause = format!("unknown operator {word:.20}; use one of {}", names.join(", "));
            return self.fail(start, cause);
        };
        let needed = match (wanted, row.sort) {
            (Sort::Lds, sort) if sort != Sort::Lds => "an LDS term",
            (Sort::Build, Sort::Optimize) => "a Build term, such as INSERT(3),",
            (Sort::Optimize, Sort::Build | Sort::Lds) => "an Optimize term, such as CHAIN(10,2),",
            _ => return Ok(row),
        };
        self.fail(start, format!("{needed} belongs here, not {}", row.name))
    }

    fn number(&mut self, number: &Number, row: &Operator) -> Result<u32, ParseError> {
        self.peek();
        let start = self.rest;
        let digits = self.take(|c| c.is_ascii_digit() || c == '-' || c == '.');
        let (least, most) = number.legal;
        let wanted =
            || format!("a whole number from {least} to {most} for {} in {row}", number.name);
        match digits.parse() {
            Ok(value) if (least..=most).contains(&value) => Ok(value),
            _ if digits.is_empty() => self.expected(&wanted()),
            _ => self.fail(start, format!("expected {}, found {digits:.20}", wanted())),
        }
    }

    fn comma(&mut self, so_far: &Term) -> Result<(), ParseError> {
        if so_far.numbers.is_empty() && so_far.children.is_empty() {
            return Ok(());
        }
        self.punctuation(',', so_far.op.row())
    }

    fn punctuation(&mut self, mark: char, row: &Operator) -> Result<(), ParseError> {
        if self.peek() != Some(mark) {
            return self.expected(&format!("'{mark}' in {row}"));
        }
        self.rest = &self.rest[1..];
        Ok(())
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn expected<T>(&mut self, what: &str) -> Result<T, ParseError> {
        let found = self.peek().map_or("the end".into(), |c| format!("{c:?}"));
        self.fail(self.rest, format!("expected {what}, found {found}"))
    }

    fn fail<T>(&self, at: &str, cause: String) -> Result<T, ParseError> {
        let column = self.text[..self.text.len() - at.len()].chars().count() + 1;
        Err(ParseError { column, cause })
    }
}

/// The signature, such as `LNS(n,h,Build)`.
impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let children = self.children.iter().map(|sort| match sort {
            Sort::Build => "Build",
            Sort::Optimize => "Optimize",
            Sort::Lds => "LDS",
            Sort::Same => "Term",
        });
        let numbers = self.numbers.iter().map(|number| number.name);
        let all: Vec<_> = numbers.chain(children).chain(self.variadic.then_some("...")).collect();
        write!(f, "{}({})", self.name, all.join(","))
    }
}
