//! Terms, formulas, and the tables of operators and features.

use std::collections::HashMap;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::panics::catching;
use crate::term::{FEATURES, Features, Formula, Name, OPERATORS, ParseError, Term};

/// Makes a `ValueError` whose arguments are the column and the cause.
fn value_error(ParseError { column, cause }: ParseError) -> PyErr {
    PyValueError::new_err((column, cause))
}

pub fn term_from(text: &str) -> PyResult<Term> {
    catching(|| text.parse().map_err(value_error))
}

fn step_from(text: &str) -> PyResult<Term> {
    Term::parse_step(text).map_err(value_error)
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
    catching(|| Ok(tree(&if must_run { term_from(text) } else { step_from(text) }?)))
}

#[pyfunction]
pub fn estimate(text: &str, tasks: usize) -> PyResult<f64> {
    catching(|| Ok(step_from(text)?.estimate(tasks)))
}

#[pyfunction]
pub fn work_out(text: &str, features: HashMap<String, f64>) -> PyResult<Tree> {
    catching(|| Ok(tree(&step_from(text)?.worked_out(&from_names(&features)))))
}

/// Works out a formula. A feature that is not given is 0.
#[pyfunction]
pub fn evaluate(formula: &str, features: HashMap<String, f64>) -> PyResult<f64> {
    let mut read = |name: &Name| match name {
        Name::Feature(feature) => features.get(feature.row().name).copied().unwrap_or(0.0),
        Name::Own(_) => 0.0,
    };
    catching(|| Ok(formula.parse::<Formula>().map_err(value_error)?.value(&mut read)))
}

#[pyfunction]
pub fn aloud(formula: &str) -> PyResult<String> {
    catching(|| Ok(formula.parse::<Formula>().map_err(value_error)?.aloud()))
}

#[derive(IntoPyObject)]
pub struct FeatureRow {
    name: &'static str,
    subject: String,
    is_amount: bool,
    meaning: &'static str,
}

#[pyfunction]
pub fn features() -> Vec<FeatureRow> {
    let rows = FEATURES.iter().map(|row| FeatureRow {
        name: row.name,
        subject: format!("{:?}", row.subject),
        is_amount: row.is_amount,
        meaning: row.meaning,
    });
    rows.collect()
}

#[derive(IntoPyObject)]
struct NumberRow {
    name: &'static str,
    kind: String,
    legal: (u32, u32),
    usual: (u32, u32),
    scale: String,
    costly: bool,
    is_share: bool,
    meaning: &'static str,
}

#[derive(IntoPyObject)]
pub struct OperatorRow {
    name: &'static str,
    signature: String,
    sort: String,
    role: String,
    numbers: Vec<NumberRow>,
    children: Vec<String>,
    variadic: bool,
    weighted: bool,
    needs: String,
    in_paper: bool,
    is_shorthand: bool,
    fills_budget: bool,
    sentence: &'static str,
}

/// Lists the operators, those of the paper first.
#[pyfunction]
pub fn operators() -> Vec<OperatorRow> {
    let mut rows = Vec::from_iter(OPERATORS);
    rows.sort_by_key(|row| !row.in_paper);
    let rows = rows.into_iter().map(|row| OperatorRow {
        name: row.name,
        signature: row.to_string(),
        sort: format!("{:?}", row.sort),
        role: format!("{:?}", row.role),
        numbers: (row.numbers.iter())
            .map(|number| NumberRow {
                name: number.name,
                kind: format!("{:?}", number.kind),
                legal: number.legal,
                usual: number.usual,
                scale: format!("{:?}", number.scale),
                costly: number.costly,
                is_share: number.is_share,
                meaning: number.meaning,
            })
            .collect(),
        children: row.children.iter().map(|sort| format!("{sort:?}")).collect(),
        variadic: row.variadic,
        weighted: row.weighted,
        needs: format!("{:?}", row.needs),
        in_paper: row.in_paper,
        is_shorthand: row.is_shorthand,
        fills_budget: row.fills_budget,
        sentence: row.sentence,
    });
    rows.collect()
}
