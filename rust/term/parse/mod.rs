//! Reads the paper's notation. Case and white space do not matter.
//!
//! Before the term, `name = term` may define steps that it uses by name. A number may follow its
//! own name, as in `LOOP(n=30, ...)`. Neither leaves a trace in the tree.

mod cursor;
mod formula;

pub use cursor::ParseError;

use std::str::FromStr;

use super::{Formula, Kind, Number, OPERATORS, Op, Operator, Role, Sort, Term};
use cursor::{Cursor, Parsed};

const MAX_DEPTH: usize = 64;
const MAX_STEPS: usize = 10_000;

impl FromStr for Term {
    type Err = ParseError;

    fn from_str(text: &str) -> Parsed<Term> {
        Term::parse(text, Some(Sort::Same))
    }
}

impl Term {
    /// Reads any step, even a policy, which is no term without a walk around it.
    pub fn parse_step(text: &str) -> Parsed<Term> {
        Term::parse(text, None)
    }

    fn parse(text: &str, wanted: Option<Sort>) -> Parsed<Term> {
        let mut parser =
            Parser { cursor: Cursor::new(text), steps: 0, definitions: vec![], outer: vec![] };
        while parser.definition()? {}
        parser.outer = vec![Op::Hold, Op::Foresee];
        let mut term = parser.term(wanted, 1)?;
        parser.cursor.end("the term")?;
        if let Some(Definition { name, at, .. }) = parser.definitions.iter().find(|d| !d.is_used) {
            return at.fail(format!("{name:.20} is defined, but never used"));
        }
        term.index_from(0);
        Ok(term)
    }
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Parsed<Formula> {
        let mut cursor = Cursor::new(text);
        let formula = formula::formula(&mut cursor, None)?;
        cursor.end("the formula").map(|()| formula)
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    /// The operators so far; each use of a name counts all of its own.
    steps: usize,
    definitions: Vec<Definition<'a>>,
    /// The operators that decide a wave, and may still come.
    outer: Vec<Op>,
}

struct Definition<'a> {
    name: &'a str,
    at: Cursor<'a>,
    term: Term,
    is_used: bool,
}

impl<'a> Parser<'a> {
    /// Reads `name = term`, if that comes next.
    fn definition(&mut self) -> Parsed<bool> {
        let at = self.cursor.here();
        let Some(name) = self.cursor.label() else { return Ok(false) };
        if self.defined(name).is_some() {
            return at.fail(format!("{name:.20} is defined twice"));
        }
        let term = self.term(None, 1)?;
        self.definitions.push(Definition { name, at, term, is_used: false });
        self.cursor.skip(";");
        Ok(true)
    }

    fn defined(&self, name: &str) -> Option<usize> {
        self.definitions.iter().position(|known| known.name.eq_ignore_ascii_case(name))
    }

    /// Reads a term of the `wanted` sort. Without one, any step will do.
    fn term(&mut self, wanted: Option<Sort>, depth: usize) -> Parsed<Term> {
        let at = self.cursor.here();
        self.count(at, 1, depth)?;
        let word = self.cursor.word();
        if word.is_empty() {
            return self.cursor.expected("an operator");
        }
        // A name has no brackets, so no operator of a later release can be mistaken for one.
        if let Some(index) = self.defined(word).filter(|_| self.cursor.peek() != Some('(')) {
            self.definitions[index].is_used = true;
            let term = self.definitions[index].term.clone();
            self.count(at, term.size() - 1, depth + term.depth() - 1)?;
            let sort = if term.op == Op::Lds { Sort::Lds } else { term.sort() };
            return check_sort(at, word, sort, wanted).map(|()| term);
        }
        let Some(row) = operator(word) else {
            let names = OPERATORS.iter().map(|row| row.name).collect::<Vec<_>>().join(", ");
            return at.fail(format!("unknown operator {word:.20}; use one of {names}"));
        };
        check_sort(at, row.name, row.sort, wanted)?;
        if row.role == Role::Dispatch && !self.outer.contains(&row.op) {
            return at.fail(format!("{} stands once, around the whole term", row.name));
        }
        self.outer.retain(|&op| row.role == Role::Dispatch && op != row.op);
        let inherited = match wanted {
            Some(Sort::Policy) => Sort::Optimize,
            wanted => wanted.unwrap_or(Sort::Same),
        };
        self.arguments(row, inherited, depth)
    }

    fn count(&mut self, at: Cursor, steps: usize, depth: usize) -> Parsed<()> {
        self.steps += steps;
        if depth > MAX_DEPTH {
            return at.fail(format!("a term nests at most {MAX_DEPTH} deep"));
        }
        if self.steps > MAX_STEPS {
            return at.fail(format!("a term holds at most {MAX_STEPS} operators"));
        }
        Ok(())
    }

    /// Reads an operator's arguments. `inherited` is the sort of sub-terms that have the operator's
    /// own.
    fn arguments(&mut self, row: &Operator, inherited: Sort, depth: usize) -> Parsed<Term> {
        let mut term = Term { op: row.op, numbers: vec![], children: vec![], index: 0 };
        self.punctuation("(", row)?;
        for number in row.numbers.iter().filter(|_| !row.weighted) {
            let value = match number.default {
                Some(default) if self.cursor.peek() == Some(')') => default.into(),
                _ => {
                    self.comma(&term)?;
                    self.number(number, row)?
                }
            };
            term.numbers.push(value);
        }
        while term.children.len() < row.children.len()
            || row.variadic && self.cursor.peek() == Some(',')
        {
            self.comma(&term)?;
            if row.weighted {
                term.numbers.push(self.number(&row.numbers[0], row)?);
                self.punctuation(":", row)?;
            }
            let sort = match row.children[term.children.len().min(row.children.len() - 1)] {
                Sort::Same => term.children.first().map_or(inherited, Term::sort),
                sort => sort,
            };
            term.children.push(self.term(Some(sort), depth + 1)?);
        }
        self.punctuation(")", row)?;
        Ok(term)
    }

    /// Reads a number. A plain figure must be whole and legal, and a formula is made so when it is
    /// worked out.
    fn number(&mut self, number: &Number, row: &Operator) -> Parsed<Formula> {
        let at = self.cursor.here();
        if let Some(label) = self.cursor.label().filter(|l| !l.eq_ignore_ascii_case(number.name)) {
            return at.fail(format!("expected {} in {row}, found {label:.20}", number.name));
        }
        let (at, (least, most)) = (self.cursor.here(), number.legal);
        let wanted = || match number.kind {
            Kind::Whole => {
                format!("a whole number from {least} to {most} for {} in {row}", number.name)
            }
            _ => format!("a formula for {} in {row}", number.name),
        };
        let word = { at }.word();
        let is_step = !word.eq_ignore_ascii_case("min") && operator(word).is_some();
        if is_step || matches!(self.cursor.peek(), None | Some(',' | ')' | ':')) {
            return self.cursor.expected(&wanted());
        }
        match formula::formula(&mut self.cursor, Some(number.kind))? {
            price if number.kind == Kind::Price => Ok(price),
            Formula::Constant(value) if f64::from(number.settle(value)) == value => {
                Ok(number.settle(value).into())
            }
            Formula::Constant(_) => {
                at.fail(format!("expected {}, found {:.20}", wanted(), self.cursor.since(at)))
            }
            formula => Ok(formula),
        }
    }

    fn comma(&mut self, so_far: &Term) -> Parsed<()> {
        if so_far.numbers.is_empty() && so_far.children.is_empty() {
            return Ok(());
        }
        self.punctuation(",", so_far.op.row())
    }

    fn punctuation(&mut self, mark: &str, row: &Operator) -> Parsed<()> {
        if self.cursor.skip(mark) {
            return Ok(());
        }
        self.cursor.expected(&format!("'{mark}' in {row}"))
    }
}

fn operator(word: &str) -> Option<&'static Operator> {
    let known = OPERATORS.iter().find(|row| row.name.eq_ignore_ascii_case(word));
    known.or(word.eq_ignore_ascii_case("AND").then(|| Op::Then.row()))
}

fn check_sort(at: Cursor, name: &str, sort: Sort, wanted: Option<Sort>) -> Parsed<()> {
    let needed = match (wanted, sort) {
        (None | Some(Sort::Policy), Sort::Policy) => return Ok(()),
        (_, Sort::Policy) => {
            let place = "directly inside WALK or another policy";
            return at.fail(format!("{name:.20} is a policy, which belongs {place}"));
        }
        (Some(Sort::Lds), sort) if sort != Sort::Lds => "an LDS term",
        (Some(Sort::Build), Sort::Optimize) => "a Build term, such as INSERT(3),",
        (Some(Sort::Optimize | Sort::Policy), Sort::Build | Sort::Lds) => {
            "an Optimize term, such as CHAIN(10,2),"
        }
        _ => return Ok(()),
    };
    at.fail(format!("{needed} belongs here, not {name:.20}"))
}
