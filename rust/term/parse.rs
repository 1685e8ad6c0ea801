//! Reads the paper's notation. Case and white space do not matter.
//!
//! Before the term, `name = term` may define steps that it uses by name. A number may follow its
//! own name, as in `LOOP(n=30, ...)`. Neither leaves a trace in the tree.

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
        let mut parser = Parser { text, rest: text, steps: 0, definitions: vec![] };
        while parser.definition()? {}
        let mut term = parser.term(Sort::Same, 1)?;
        if parser.peek().is_some() {
            return parser.expected("the end of the term");
        }
        if let Some(Definition { name, at, .. }) = parser.definitions.iter().find(|d| !d.is_used) {
            return parser.fail(at, format!("{name:.20} is defined, but never used"));
        }
        term.index_from(0);
        Ok(term)
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    /// The operators so far; each use of a name counts all of its own.
    steps: usize,
    definitions: Vec<Definition<'a>>,
}

struct Definition<'a> {
    name: &'a str,
    at: &'a str,
    term: Term,
    is_used: bool,
}

impl<'a> Parser<'a> {
    /// Reads `name = term`, if that comes next.
    fn definition(&mut self) -> Result<bool, ParseError> {
        self.peek();
        let at = self.rest;
        let Some(name) = self.label() else { return Ok(false) };
        if self.defined(name).is_some() {
            return self.fail(at, format!("{name:.20} is defined twice"));
        }
        let term = self.term(Sort::Same, 1)?;
        self.definitions.push(Definition { name, at, term, is_used: false });
        self.skip(';');
        Ok(true)
    }

    fn defined(&self, name: &str) -> Option<usize> {
        self.definitions.iter().position(|known| known.name.eq_ignore_ascii_case(name))
    }

    /// Reads `name =`, if that comes next.
    fn label(&mut self) -> Option<&'a str> {
        let (start, name) = (self.rest, self.word());
        if !name.is_empty() && self.skip('=') {
            return Some(name);
        }
        self.rest = start;
        None
    }

    fn term(&mut self, wanted: Sort, depth: usize) -> Result<Term, ParseError> {
        self.peek();
        self.count(self.rest, 1, depth)?;
        let (start, word) = (self.rest, self.word());
        if word.is_empty() {
            return self.expected("an operator");
        }
        // A name has no brackets, so no operator of a later release can be mistaken for one.
        if let Some(index) = self.defined(word).filter(|_| self.peek() != Some('(')) {
            self.definitions[index].is_used = true;
            let term = self.definitions[index].term.clone();
            self.count(start, term.size() - 1, depth + term.depth() - 1)?;
            let sort = if term.op == Op::Lds { Sort::Lds } else { term.sort() };
            return self.check_sort(start, word, sort, wanted).map(|()| term);
        }
        let row = self.operator(start, word)?;
        self.check_sort(start, row.name, row.sort, wanted)?;
        self.arguments(row, wanted, depth)
    }

    fn count(&mut self, at: &str, steps: usize, depth: usize) -> Result<(), ParseError> {
        self.steps += steps;
        if depth > MAX_DEPTH {
            return self.fail(at, format!("a term nests at most {MAX_DEPTH} deep"));
        }
        if self.steps > MAX_STEPS {
            return self.fail(at, format!("a term holds at most {MAX_STEPS} operators"));
        }
        Ok(())
    }

    fn arguments(
        &mut self,
        row: &Operator,
        wanted: Sort,
        depth: usize,
    ) -> Result<Term, ParseError> {
        let mut term = Term { op: row.op, numbers: vec![], children: vec![], index: 0 };
        self.punctuation('(', row)?;
        for number in row.numbers.iter().filter(|_| !row.weighted) {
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
            if row.weighted {
                term.numbers.push(self.number(&row.numbers[0], row)?);
                self.punctuation(':', row)?;
            }
            let sort = match row.children[term.children.len().min(row.children.len() - 1)] {
                Sort::Same => term.children.first().map_or(wanted, Term::sort),
                sort => sort,
            };
            term.children.push(self.term(sort, depth + 1)?);
        }
        self.punctuation(')', row)?;
        Ok(term)
    }

    fn operator(&self, at: &str, word: &str) -> Result<&'static Operator, ParseError> {
        let known = OPERATORS.iter().find(|row| row.name.eq_ignore_ascii_case(word));
        let Some(row) = known.or(word.eq_ignore_ascii_case("AND").then(|| Op::Then.row())) else {
            let names: Vec<_> = OPERATORS.iter().map(|row| row.name).collect();
            let cause = format!("unknown operator {word:.20}; use one of {}", names.join(", "));
            return self.fail(at, cause);
        };
        Ok(row)
    }

    fn check_sort(&self, at: &str, name: &str, sort: Sort, wanted: Sort) -> Result<(), ParseError> {
        let needed = match (wanted, sort) {
            (Sort::Lds, sort) if sort != Sort::Lds => "an LDS term",
            (Sort::Build, Sort::Optimize) => "a Build term, such as INSERT(3),",
            (Sort::Optimize, Sort::Build | Sort::Lds) => "an Optimize term, such as CHAIN(10,2),",
            _ => return Ok(()),
        };
        self.fail(at, format!("{needed} belongs here, not {name:.20}"))
    }

    fn number(&mut self, number: &Number, row: &Operator) -> Result<u32, ParseError> {
        self.peek();
        let start = self.rest;
        if let Some(label) = self.label().filter(|label| !label.eq_ignore_ascii_case(number.name)) {
            return self
                .fail(start, format!("expected {} in {row}, found {label:.20}", number.name));
        }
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
        if self.skip(mark) { Ok(()) } else { self.expected(&format!("'{mark}' in {row}")) }
    }

    /// Reads the mark, if that comes next.
    fn skip(&mut self, mark: char) -> bool {
        let is_next = self.peek() == Some(mark);
        if is_next {
            self.rest = &self.rest[1..];
        }
        is_next
    }

    /// A letter, and the letters, digits and underscores after it.
    fn word(&mut self) -> &'a str {
        if !self.peek().is_some_and(|first| first.is_ascii_alphabetic()) {
            return "";
        }
        self.take(|c| c.is_ascii_alphanumeric() || c == '_')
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
        let arguments = all.join(",").replacen(',', if self.weighted { ":" } else { "," }, 1);
        write!(f, "{}({arguments})", self.name)
    }
}
