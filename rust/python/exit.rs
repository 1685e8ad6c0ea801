//! Lets the process exit while other threads are in here.
//!
//! Before Python 3.14, a thread that asks for the interpreter during its shutdown is ended with
//! `pthread_exit`. That unwinds through our frames, which crashes if the module has an unwinder of
//! its own, as portable builds do. So from the start of the shutdown on, such threads sleep instead.

use std::cell::Cell;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};
use std::{process, thread};

use pyo3::prelude::*;

/// How long the exit waits for a user's callback to return.
const PATIENCE: Duration = Duration::from_secs(2);

static IS_CLOSED: AtomicBool = AtomicBool::new(false);
static PASSES: AtomicUsize = AtomicUsize::new(0);
thread_local!(static IS_EXITING: Cell<bool> = const { Cell::new(false) });

/// While there is one, the shutdown does not begin.
struct Pass;

impl Pass {
    fn take() -> Self {
        PASSES.fetch_add(1, SeqCst);
        if IS_CLOSED.load(SeqCst) && !IS_EXITING.get() {
            PASSES.fetch_sub(1, SeqCst);
            loop {
                thread::park();
            }
        }
        Self
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        PASSES.fetch_sub(1, SeqCst);
    }
}

/// Takes the GIL as `Python::attach` does, but sleeps if the process is exiting.
pub fn attach<T>(call: impl FnOnce(Python) -> T) -> T {
    let _pass = Pass::take();
    Python::attach(call)
}

/// Runs `work` without the GIL as `Python::detach` does, but sleeps afterwards if the process is
/// exiting.
pub fn detach<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> T {
    py.detach(|| (work(), Pass::take())).0
}

/// `atexit` drops its handlers once all have run, so a user's handler can still wait for a solve.
#[pyclass(frozen)]
struct LastHandler {
    /// A forked process may drop its parent's handlers, and live on.
    process: u32,
}

#[pymethods]
impl LastHandler {
    fn __call__(&self) {}
}

impl Drop for LastHandler {
    fn drop(&mut self) {
        if self.process != process::id() {
            return;
        }
        IS_EXITING.set(true);
        IS_CLOSED.store(true, SeqCst);
        let deadline = Instant::now() + PATIENCE;
        let wait = || {
            while PASSES.load(SeqCst) > 0 && Instant::now() < deadline {
                thread::sleep(Duration::from_millis(1));
            }
        };
        Python::attach(|py| py.detach(wait));
    }
}

pub fn watch(py: Python) -> PyResult<()> {
    let handler = LastHandler { process: process::id() };
    py.import("atexit")?.call_method1("register", (handler,)).map(drop)
}
