//! Makes the problems that are not about routing. A new domain gets its line here.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::exit::attach;
use super::panics::{catching, in_core};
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

/// Makes a domain on a thread of its own. That can take seconds, so Ctrl-C does not wait for it.
fn call<'py, A: FromPyObjectOwned<'py> + Send + 'static, D: Solvable>(
    arguments: &Bound<'py, PyTuple>,
    new: fn(A) -> D,
) -> PyResult<Box<dyn Solvable>> {
    let values = arguments.extract::<A>().map_err(Into::into)?;
    let domain = in_core(arguments.py(), || {
        let (sender, made) = mpsc::channel();
        thread::spawn(move || _ = sender.send(catching(|| Ok(new(values)))));
        loop {
            match made.recv_timeout(Duration::from_millis(10)) {
                Ok(domain) => return domain,
                Err(_) => attach(|py| py.check_signals())?,
            }
        }
    })?;
    Ok(Box::new(domain?))
}
