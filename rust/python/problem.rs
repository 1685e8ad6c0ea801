//! Any problem that Python can hand to the search.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyWeakrefProxy;
use pyo3::{PyTraverseError, PyVisit};

use super::callback::Failure;
use super::checked::{CheckedRoute, FaultRecord, checked_route, fault_record};
use super::custom::Custom;
use super::exit::detach;
use super::others::{self, ClashRecord, EmployeeRecord};
use super::routing::InstanceRecord;
use super::terms::{Named, named, term_from};
use super::waves::{Dispatch, Waves, WavesRecord};
use crate::assignment::Generalised;
use crate::frequency::Frequencies;
use crate::packing::Packing;
use crate::rosters::Rosters;
use crate::routing::{Instance, Prepared, Route, check};
use crate::search::{Budget, Job, Objective, Outcome, Task, features, solve};
use crate::term::Features;
use crate::waves::Day;

/// The kind of each resource, and its stops or tasks.
pub type Contents = Vec<(usize, Vec<usize>)>;

#[pyclass(frozen)]
pub struct Problem {
    kind: Kind,
    pub failure: Failure,
    /// The instance refers to it weakly, so that the garbage collector sees the only reference.
    rule: Option<Py<PyAny>>,
}

enum Kind {
    /// Prepared by the first run, within its time limit.
    Routing(Instance, OnceLock<Box<Prepared>>),
    /// A search plans it with hindsight.
    Waves(Instance, Box<Waves>),
    /// A search decides some waves of a day in turn.
    Dispatch(Dispatch),
    Packing(Packing),
    Assignment(Generalised),
    Frequencies(Frequencies),
    Rosters(Rosters),
    Custom(Custom),
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn routing(py: Python, record: InstanceRecord) -> PyResult<Self> {
        Self::of_instance(py, record, |instance| Kind::Routing(instance, OnceLock::new()))
    }

    #[staticmethod]
    fn waves(py: Python, record: InstanceRecord, waves: WavesRecord) -> PyResult<Self> {
        Self::of_instance(py, record, |instance| Kind::Waves(instance, Waves::new(waves).into()))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.rule)
    }

    #[staticmethod]
    fn dispatch(record: Dispatch) -> PyResult<Self> {
        for problem in record.history.iter().chain([&record.day]) {
            problem.get().day()?;
        }
        Ok(Self { failure: record.day.get().failure.clone(), ..Self::of(Kind::Dispatch(record)) })
    }

    /// For the first stop of each order, the waves at which it is due and has its last chance.
    fn last_chances(&self) -> PyResult<Vec<(usize, usize, Option<usize>)>> {
        let chances = self.day()?.last_chances().collect();
        self.failure.raise().map(|()| chances)
    }

    /// The features of each order that a term gives a price, at each wave.
    fn outlooks(&self, py: Python, term: &str, work: u64) -> PyResult<Vec<Named>> {
        let Kind::Dispatch(dispatch) = &self.kind else { return Ok(vec![]) };
        let (term, budget) = (term_from(term)?, Budget { work: Some(work), ..Budget::default() });
        let job = Job::new(&term, Objective::Cost, 1, budget);
        let played = detach(py, || dispatch.play(&job, &AtomicBool::new(false)));
        self.failure.raise()?;
        Ok(played.outlooks.iter().map(|outlook| named(&outlook.features)).collect())
    }

    #[staticmethod]
    fn packing(sizes: Vec<f64>, capacity: f64, conflicts: Vec<(Task, Task)>) -> Self {
        Self::of(Kind::Packing(Packing::new(&sizes, capacity, &conflicts)))
    }

    #[staticmethod]
    fn assignment(py: Python, costs: Vec<f64>, loads: Vec<f64>, capacities: Vec<f64>) -> Self {
        Self::of(Kind::Assignment(detach(py, || others::assignment(costs, loads, &capacities))))
    }

    #[staticmethod]
    fn frequencies(py: Python, ways: Vec<Vec<Vec<f64>>>, clashes: Vec<ClashRecord>) -> Self {
        Self::of(Kind::Frequencies(detach(py, || others::frequencies(&ways, clashes))))
    }

    #[staticmethod]
    fn rosters(
        py: Python,
        shifts: Vec<(u32, Vec<usize>)>,
        employees: Vec<EmployeeRecord>,
        cover: Vec<(f64, f64, f64)>,
    ) -> Self {
        Self::of(Kind::Rosters(detach(py, || others::rosters(shifts, employees, cover))))
    }

    #[staticmethod]
    fn custom(domain: Py<PyAny>, empties: Vec<(Py<PyAny>, f64)>, near: Vec<Vec<Task>>) -> Self {
        let failure = Failure::default();
        let custom = Custom::new(domain, empties, near, failure.clone());
        Self { failure, ..Self::of(Kind::Custom(custom)) }
    }

    /// The checker's view of each route, and the cost of the whole plan.
    fn check(&self, py: Python, routes: Contents) -> PyResult<(Vec<CheckedRoute>, f64)> {
        let instance = self.instance()?;
        let report = detach(py, || check::check(instance, &as_routes(routes)));
        self.failure.raise()?;
        Ok((report.routes.into_iter().map(checked_route).collect(), report.cost))
    }

    /// The checker's view of one route, as if it were the only one.
    fn check_route(&self, vehicle: usize, stops: Vec<usize>) -> PyResult<CheckedRoute> {
        let report = check::check_route(self.instance()?, &Route { vehicle, stops });
        self.failure.raise()?;
        Ok(checked_route(report))
    }

    /// For each order's stops, see `check::obstacles`.
    fn obstacles(
        &self,
        vehicles: Vec<usize>,
        orders: Vec<Vec<usize>>,
    ) -> PyResult<Vec<Vec<Vec<FaultRecord>>>> {
        let instance = self.instance()?;
        let records = |faults: Vec<_>| faults.into_iter().map(fault_record).collect();
        let of = |stops: &Vec<usize>| {
            check::obstacles(instance, &vehicles, stops).into_iter().map(records).collect()
        };
        let found = orders.iter().map(of).collect();
        self.failure.raise().map(|()| found)
    }

    /// Those that formulas read, at a budget of so much work.
    fn features(&self, py: Python, work: u64) -> Named {
        let budget = Budget { work: Some(work), ..Budget::default() };
        named(&detach(py, || match &self.kind {
            Kind::Routing(instance, prepared) => {
                prepared.get_or_init(|| Box::new(Prepared::new(instance))).features(budget)
            }
            Kind::Waves(..) | Kind::Dispatch(_) => Features::default().completed(),
            Kind::Packing(packing) => features(packing, budget, 1),
            Kind::Assignment(domain) => features(domain, budget, 1),
            Kind::Frequencies(domain) => features(domain, budget, 1),
            Kind::Rosters(domain) => features(domain, budget, 1),
            Kind::Custom(custom) => features(custom, budget, 1),
        }))
    }

    /// Whether a customer that no vehicle can serve alone might be served along with others.
    fn may_fit_in_company(&self, customer: usize) -> bool {
        let Kind::Routing(instance, prepared) = &self.kind else { return true };
        prepared.get_or_init(|| Box::new(Prepared::new(instance))).may_fit_in_company(customer)
    }
}

impl Problem {
    fn of(kind: Kind) -> Self {
        Self { kind, failure: Failure::default(), rule: None }
    }

    fn of_instance(
        py: Python,
        mut record: InstanceRecord,
        kind: impl FnOnce(Instance) -> Kind,
    ) -> PyResult<Self> {
        let (rule, failure) = (record.rule.take(), Failure::default());
        if let Some(rule) = &rule {
            record.rule = Some(PyWeakrefProxy::new(rule.bind(py))?.into_any().unbind());
        }
        Ok(Self { kind: kind(record.into_instance(&failure)), failure, rule })
    }

    pub fn solve(&self, mut job: Job, initial: Contents, stop: &AtomicBool) -> (Outcome, Contents) {
        let outcome = match &self.kind {
            Kind::Routing(instance, prepared) => {
                let prepared = prepared.get_or_init(|| Box::new(Prepared::new(instance)));
                let initial = as_routes(initial);
                job.initial = prepared.assignment(&initial);
                let outcome = prepared.solve(&job, stop);
                let routes = prepared.routes(&outcome.assignment, &initial).into_iter();
                return (outcome, routes.map(|route| (route.vehicle, route.stops)).collect());
            }
            Kind::Waves(instance, waves) => {
                return waves.hindsight(waves.day(instance), &job, initial, stop);
            }
            Kind::Dispatch(dispatch) => return dispatch.solve(&job, stop),
            Kind::Packing(packing) => solve(packing, &job, stop),
            Kind::Assignment(domain) => solve(domain, &job, stop),
            Kind::Frequencies(domain) => solve(domain, &job, stop),
            Kind::Rosters(domain) => solve(domain, &job, stop),
            Kind::Custom(custom) => solve(custom, &job, stop),
        };
        let widen = |tasks: &[Task]| tasks.iter().map(|&task| task as usize).collect();
        let contents =
            outcome.assignment.iter().map(|(kind, tasks)| (*kind, widen(tasks))).collect();
        (outcome, contents)
    }

    pub fn day(&self) -> PyResult<&Day> {
        match &self.kind {
            Kind::Waves(instance, waves) => Ok(waves.day(instance)),
            _ => Err(PyTypeError::new_err("only a day with waves can be dispatched")),
        }
    }

    pub fn instance(&self) -> PyResult<&Instance> {
        match &self.kind {
            Kind::Routing(instance, _) => Ok(instance),
            _ => Err(PyTypeError::new_err("only a routing problem has routes to check")),
        }
    }
}

pub fn as_routes(contents: Contents) -> Vec<Route> {
    contents.into_iter().map(|(vehicle, stops)| Route { vehicle, stops }).collect()
}
