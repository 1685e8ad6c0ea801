//! The bindings: convert, release the GIL, call. `pysrc/routewright/_native.pyi` gives the types.
//! Python has checked every value before it arrives here.

mod callback;
mod checked;
mod custom;
mod exit;
mod live;
mod others;
mod panics;
mod problem;
mod routing;
mod running;
mod solvable;
mod terms;
mod waves;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    panics::silence();
    exit::watch(module.py())?;
    module.add("SCAN", crate::routing::Scan::fastest().name())?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("WORK_PER_SECOND", crate::search::WORK_PER_SECOND)?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<live::Live>()?;
    module.add_class::<waves::WaveDay>()?;
    module.add_function(wrap_pyfunction!(terms::parse, module)?)?;
    module.add_function(wrap_pyfunction!(terms::estimate, module)?)?;
    module.add_function(wrap_pyfunction!(terms::work_out, module)?)?;
    module.add_function(wrap_pyfunction!(terms::evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(terms::aloud, module)?)?;
    module.add_function(wrap_pyfunction!(terms::operators, module)?)?;
    module.add_function(wrap_pyfunction!(terms::features, module)?)?;
    module.add_function(wrap_pyfunction!(waves::order_features, module)?)?;
    module.add_function(wrap_pyfunction!(running::solve, module)?)?;
    module.add_function(wrap_pyfunction!(running::run_batch, module)?)
}
