//! Any problem that Python can hand to the search.

use std::any::Any;
use std::sync::OnceLock;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyWeakrefProxy};
use pyo3::{PyTraverseError, PyVisit};

use super::callback::{Failure, PythonRule};
use super::checked::{CheckedRoute, FaultRecord, checked_route, fault_record};
use super::custom::Custom;
use super::panics::{catching, in_core};
use super::solvable::{Contents, Routing, Solvable, as_routes};
use super::terms::{Named, named};
use super::{others, routing};
use crate::routing::{Instance, Route, check};
use crate::search::{Budget, Task};

#[pyclass(frozen)]
pub struct Problem {
    pub solvable: Box<dyn Solvable>,
    pub failure: Failure,
    /// The instance refers to the user's rule weakly, so that the garbage collector sees every
    /// reference that keeps it alive.
    rule: Option<Py<PyAny>>,
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn routing(record: &Bound<PyAny>) -> PyResult<Self> {
        let rule: Option<Bound<PyAny>> = record.get_item("rule")?.extract()?;
        let (weak, failure) =
            (rule.as_ref().map(PyWeakrefProxy::new).transpose()?, Failure::default());
        let own = weak.map(|weak| PythonRule::shared(weak.into_any().unbind(), &failure));
        let instance = catching(|| routing::instance(record, own))?;
        let solvable = Box::new(Routing { instance, prepared: OnceLock::new() });
        Ok(Self { solvable, failure, rule: rule.map(Bound::unbind) })
    }

    /// Makes one of the problems that `others.rs` lists.
    #[staticmethod]
    #[pyo3(signature = (kind, *arguments))]
    fn other(kind: &str, arguments: &Bound<PyTuple>) -> PyResult<Self> {
        let solvable = others::make(kind, arguments)?;
        Ok(Self { solvable, failure: Failure::default(), rule: None })
    }

    #[staticmethod]
    fn custom(domain: Py<PyAny>, empties: Vec<(Py<PyAny>, f64)>, near: Vec<Vec<Task>>) -> Self {
        let failure = Failure::default();
        let solvable = Box::new(Custom::new(domain, empties, near, failure.clone()));
        Self { solvable, failure, rule: None }
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.rule)
    }

    /// Returns the features that formulas read, at a budget of so much work.
    fn features(&self, py: Python, work: u64) -> PyResult<Named> {
        let budget = Budget { work: Some(work), ..Budget::default() };
        in_core(py, || named(&self.solvable.features(budget)))
    }

    /// Names what the problem has, of all that operators may need.
    fn abilities(&self, py: Python) -> PyResult<Vec<String>> {
        in_core(py, || self.solvable.abilities().iter().map(|need| format!("{need:?}")).collect())
    }

    /// Returns the checker's view of each route, and the cost of the whole plan.
    fn check(&self, py: Python, routes: Contents) -> PyResult<(Vec<CheckedRoute>, f64)> {
        let instance = self.instance()?;
        self.run(py, || {
            let report = check::check(instance, &as_routes(routes));
            (report.routes.into_iter().map(checked_route).collect(), report.cost)
        })
    }

    /// Returns the checker's view of one route, as if it were the only one.
    fn check_route(&self, py: Python, vehicle: usize, stops: Vec<usize>) -> PyResult<CheckedRoute> {
        let instance = self.instance()?;
        self.run(py, || checked_route(check::check_route(instance, &Route { vehicle, stops })))
    }

    /// Calls `check::obstacles` for the stops of each order.
    fn obstacles(
        &self,
        py: Python,
        vehicles: Vec<usize>,
        orders: Vec<Vec<usize>>,
    ) -> PyResult<Vec<Vec<Vec<FaultRecord>>>> {
        let instance = self.instance()?;
        let records = |faults: Vec<_>| faults.into_iter().map(fault_record).collect();
        let of = |stops: &Vec<usize>| {
            check::obstacles(instance, &vehicles, stops).into_iter().map(records).collect()
        };
        self.run(py, || orders.iter().map(of).collect())
    }

    /// Returns whether a customer that no vehicle can serve alone might be served along with others.
    fn may_fit_in_company(&self, py: Python, customer: usize) -> PyResult<bool> {
        let Some(routing) = self.get::<Routing>() else { return Ok(true) };
        in_core(py, || routing.prepared().may_fit_in_company(customer))
    }
}

impl Problem {
    /// Makes a problem that is posed on this one's instance, and so calls the same rule.
    pub fn derived(&self, py: Python, solvable: impl Solvable) -> Self {
        let rule = self.rule.as_ref().map(|rule| rule.clone_ref(py));
        Self { solvable: Box::new(solvable), failure: self.failure.clone(), rule }
    }

    /// Runs `work` without the GIL. Raises what the user's code raised meanwhile, or a panic.
    pub fn run<T: Send>(&self, py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        let made = in_core(py, work);
        self.failure.raise().and(made)
    }

    /// Returns the problem as its own type, if that is `T`.
    pub fn get<T: Solvable>(&self) -> Option<&T> {
        (&*self.solvable as &dyn Any).downcast_ref()
    }

    pub fn instance(&self) -> PyResult<&Instance> {
        let refusal = || PyTypeError::new_err("only a routing problem has routes to check");
        self.solvable.instance().ok_or_else(refusal)
    }
}
