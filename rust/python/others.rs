//! Makes the problems that are not about routing. A new domain gets its line here.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::panics::in_core;
use super::solvable::Solvable;
use crate::assignment::Generalised;
use crate::frequency::Frequencies;
use crate::packing::Packing;
use crate::rosters::Rosters;

/// Calls the `new` of a domain with the arguments from Python.
pub fn make(kind: &str, arguments: &Bound<PyTuple>) -> PyResult<Box<dyn Solvable>> {
    match kind {
        "packing" => call(arguments, |(a, b, c)| Packing::new(a, b, c)),
        "assignment" => call(arguments, |(a, b, c)| Generalised::new(a, b, c)),
        "frequencies" => call(arguments, |(a, b)| Frequencies::new(a, b)),
        "rosters" => call(arguments, |(a, b, c)| Rosters::new(a, b, c)),
        _ => Err(PyValueError::new_err(format!("the core has no domain {kind}"))),
    }
}

fn call<'py, A: FromPyObjectOwned<'py> + Send, D: Solvable>(
    arguments: &Bound<'py, PyTuple>,
    new: impl FnOnce(A) -> D + Send,
) -> PyResult<Box<dyn Solvable>> {
    let values = arguments.extract::<A>().map_err(Into::into)?;
    Ok(Box::new(in_core(arguments.py(), || new(values))?))
}
