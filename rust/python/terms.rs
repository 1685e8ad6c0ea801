//! Terms and the table of operators.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::term::{OPERATORS, ParseError, Term};

/// The error's arguments are the column and the cause.
pub fn term_from(text: &str) -> PyResult<Term> {
    text.parse().map_err(|ParseError { column, cause }| PyValueError::new_err((column, cause)))
}

/// Name, numbers and sub-terms.
#[derive(IntoPyObject)]
pub struct Tree(&'static str, Vec<u32>, Vec<Tree>);

#[pyfunction]
pub fn parse(text: &str) -> PyResult<Tree> {
    fn tree(term: &Term) -> Tree {
        Tree(
            term.op().row().name,
            term.numbers().into(),
            term.children().iter().map(tree).collect(),
        )
    }
    Ok(tree(&term_from(text)?))
}

#[pyfunction]
pub fn estimate(text: &str, tasks: usize) -> PyResult<f64> {
    Ok(term_from(text)?.estimate(tasks))
}

#[derive(IntoPyObject)]
struct NumberRow {
    name: &'static str,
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
    fills_budget: bool,
    sentence: &'static str,
}

#[pyfunction]
pub fn operators() -> Vec<OperatorRow> {
    let rows = OPERATORS.iter().map(|row| OperatorRow {
        name: row.name,
        signature: row.to_string(),
        sort: format!("{:?}", row.sort),
        role: format!("{:?}", row.role),
        numbers: (row.numbers.iter())
            .map(|number| NumberRow {
                name: number.name,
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
        fills_budget: row.fills_budget,
        sentence: row.sentence,
    });
    rows.collect()
}
