//! Turns a panic, which is a bug in the core, into an ordinary Python exception. Every binding does
//! its work inside `catching` or `in_core`.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::exit::detach;

/// The place and the message of the latest panic, on whichever thread that was.
static LATEST: Mutex<String> = Mutex::new(String::new());

/// Has panics noted instead of printed. Other extension modules have hooks of their own.
pub fn silence() {
    panic::set_hook(Box::new(|info| {
        *LATEST.lock().unwrap_or_else(PoisonError::into_inner) = info.to_string();
    }));
}

/// Runs `work`, and raises `RuntimeError` if it panics.
pub fn catching<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let cause = latest.trim_start_matches("panicked at ").replace('\n', " ");
        Err(PyRuntimeError::new_err(format!(
            "routewright has met a bug of its own ({cause}). Please report it, with the problem \
             that you gave it."
        )))
    })
}

/// Runs `work` without the GIL, and raises `RuntimeError` if it panics.
pub fn in_core<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    detach(py, || catching(|| Ok(work())))
}
