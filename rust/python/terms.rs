//! Terms, formulas, and the tables of operators and features.

use std::collections::HashMap;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::panics::catching;
use crate::term::{FEATURES, Feature, Features, Formula, Number, OPERATORS, Operator};
use crate::term::{ParseError, Term};

/// Makes a `ValueError` whose arguments are the column and the cause.
impl From<ParseError> for PyErr {
    fn from(ParseError { column, cause }: ParseError) -> Self {
        PyValueError::new_err((column, cause))
    }
}

pub fn term_from(text: &str) -> PyResult<Term> {
    catching(|| Ok(text.parse()?))
}

/// The values of features, in the order of the table.
pub type Named = Vec<(&'static str, f64)>;

pub fn named(features: &Features) -> Named {
    FEATURES.iter().filter_map(|row| Some((row.name, features.get(row.feature)?))).collect()
}

fn from_names(values: &HashMap<String, f64>) -> Features {
    FEATURES.iter().filter_map(|row| Some((row.feature, *values.get(row.name)?))).collect()
}

#[derive(IntoPyObject)]
enum Written {
    Whole(u32),
    Formula(String),
}

/// A term as Python gets it: the name, the numbers, the sub-terms, and the index of the step.
#[derive(IntoPyObject)]
pub struct Tree(&'static str, Vec<Written>, Vec<Tree>, usize);

fn tree(term: &Term) -> Tree {
    let written = |number: &Formula| match number.constant() {
        Some(value) if f64::from(value as u32) == value => Written::Whole(value as u32),
        _ => Written::Formula(number.to_string()),
    };
    let numbers = term.numbers().iter().map(written).collect();
    Tree(term.op().row().name, numbers, term.children().iter().map(tree).collect(), term.index())
}

/// Reads a term. A policy alone is accepted only if the term need not run.
#[pyfunction]
pub fn parse(text: &str, must_run: bool) -> PyResult<Tree> {
    catching(|| Ok(tree(&if must_run { text.parse() } else { Term::parse_step(text) }?)))
}

#[pyfunction]
pub fn estimate(text: &str, tasks: usize) -> PyResult<f64> {
    catching(|| Ok(Term::parse_step(text)?.estimate(tasks)))
}

#[pyfunction]
pub fn work_out(text: &str, features: HashMap<String, f64>) -> PyResult<Tree> {
    catching(|| Ok(tree(&Term::parse_step(text)?.worked_out(&from_names(&features)))))
}

/// Works out a formula. A feature that is not given is 0.
#[pyfunction]
pub fn evaluate(formula: &str, features: HashMap<String, f64>) -> PyResult<f64> {
    let read = |feature: Feature| features.get(feature.row().name).copied().unwrap_or(0.0);
    catching(|| Ok(formula.parse::<Formula>()?.value_by(read)))
}

#[pyfunction]
pub fn aloud(formula: &str) -> PyResult<String> {
    catching(|| Ok(formula.parse::<Formula>()?.aloud()))
}

/// Makes a dict from fields of a row. Those after the semicolon are enums, given by their names.
macro_rules! record {
    ($py:expr, $row:expr, $($field:ident),*; $($choice:ident),*) => {{
        let record = PyDict::new($py);
        $(record.set_item(stringify!($field), $row.$field)?;)*
        $(record.set_item(stringify!($choice), format!("{:?}", $row.$choice))?;)*
        record
    }};
}

#[pyfunction]
pub fn features(py: Python<'_>) -> PyResult<Vec<Bound<'_, PyDict>>> {
    FEATURES.iter().map(|row| Ok(record!(py, row, name, is_amount, meaning; subject))).collect()
}

/// Lists the operators, those of the paper first.
#[pyfunction]
pub fn operators(py: Python<'_>) -> PyResult<Vec<Bound<'_, PyDict>>> {
    let number = |it: &Number| {
        Ok(record!(py, it, name, legal, usual, costly, is_share, meaning; kind, scale))
    };
    let operator = |row: &Operator| {
        let record = record!(py, row, name, variadic, weighted, in_paper, is_shorthand,
            fills_budget, sentence; sort, role, needs);
        let numbers = row.numbers.iter().map(number).collect::<PyResult<Vec<_>>>()?;
        let children = Vec::from_iter(row.children.iter().map(|sort| format!("{sort:?}")));
        record.set_item("signature", row.to_string())?;
        record.set_item("numbers", numbers)?;
        record.set_item("children", children)?;
        Ok(record)
    };
    let mut rows = Vec::from_iter(OPERATORS);
    rows.sort_by_key(|row| !row.in_paper);
    rows.into_iter().map(operator).collect()
}
