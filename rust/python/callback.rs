//! Calls from the search into a user's Python code, whose exceptions must reach the caller.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use super::exit::attach;
use crate::routing::OwnRule;

/// A rule forgets its answers when they cover this many customers.
const MOST_REMEMBERED: usize = 5_000_000;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Holds the first exception that a problem's callbacks raised. Until it is taken, no callback is
/// called.
#[derive(Clone, Default)]
pub struct Failure {
    error: Arc<Mutex<Option<PyErr>>>,
    is_cut_off: Arc<AtomicBool>,
}

impl Failure {
    pub fn guard<T>(&self, call: impl FnOnce(Python) -> PyResult<T>) -> Option<T> {
        if self.happened() {
            return None;
        }
        let error = if self.is_cut_off.load(Ordering::Relaxed) {
            PyKeyboardInterrupt::new_err(())
        } else {
            match attach(call) {
                Ok(value) => return Some(value),
                Err(error) => error,
            }
        };
        lock(&self.error).get_or_insert(error);
        None
    }

    /// Has the next callback fail with `KeyboardInterrupt` instead of running.
    pub fn cut_off(&self) {
        self.is_cut_off.store(true, Ordering::Relaxed);
    }

    pub fn happened(&self) -> bool {
        lock(&self.error).is_some()
    }

    pub fn raise(&self) -> PyResult<()> {
        self.is_cut_off.store(false, Ordering::Relaxed);
        lock(&self.error).take().map_or(Ok(()), Err)
    }
}

type Answers = FxHashMap<(usize, Vec<usize>), f64>;

/// A function of a vehicle and its customers that returns a cost, infinite to forbid. The search
/// meets the same routes again and again, so the answers are remembered.
pub struct PythonRule {
    function: Py<PyAny>,
    failure: Failure,
    /// The answers so far, and the number of customers in their routes.
    answers: Mutex<(Answers, usize)>,
}

impl PythonRule {
    pub fn shared(function: Py<PyAny>, failure: &Failure) -> Arc<dyn OwnRule> {
        Arc::new(Self { function, failure: failure.clone(), answers: Mutex::default() })
    }

    fn ask(&self, route: (usize, Vec<usize>)) -> Option<f64> {
        let price =
            self.failure.guard(|py| self.function.bind(py).call1(route.clone())?.extract())?;
        let (answers, customers) = &mut *lock(&self.answers);
        if *customers > MOST_REMEMBERED {
            (*answers, *customers) = Default::default();
        }
        *customers += route.1.len();
        Some(*answers.entry(route).or_insert(price))
    }
}

impl OwnRule for PythonRule {
    fn price(&self, vehicle: usize, customers: &[usize]) -> Option<f64> {
        let route = (vehicle, customers.to_vec());
        let known = lock(&self.answers).0.get(&route).copied();
        known.or_else(|| self.ask(route)).filter(|price| price.is_finite())
    }
}
