//! A plan that is kept ready for quotes.

use pyo3::prelude::*;

use super::callback::{Failure, PythonRule};
use super::exit::detach;
use super::problem::{Contents, Problem, as_routes};
use super::routing::StopRecord;
use crate::routing::{self, Border, Handling, Offer, Order, Stop};

#[pyclass(frozen)]
pub struct Live(routing::Live);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct OrderRecord {
    stops: Vec<StopRecord>,
    points: Vec<[f64; 2]>,
    sites: Vec<usize>,
    borders: Vec<(Border, Border)>,
    /// Whether each type may serve it, and the set-up and service of each stop.
    types: Vec<(bool, Vec<(f64, f64)>)>,
    rule: Option<Py<PyAny>>,
}

/// The route that it replaces, the vehicle and the stops of the new one, and what that adds.
type OfferRecord = (Option<usize>, usize, Vec<usize>, f64);

#[pymethods]
impl Live {
    #[new]
    fn new(
        problem: &Problem,
        routes: Contents,
        types: Vec<usize>,
        sites: Vec<usize>,
    ) -> PyResult<Self> {
        let live = routing::Live::new(problem.instance()?, &as_routes(routes), &types, sites);
        problem.failure.raise().map(|()| Self(live))
    }

    fn quote(&self, py: Python, order: OrderRecord) -> PyResult<Option<OfferRecord>> {
        let (OrderRecord { stops, points, sites, borders, types, rule }, failure) =
            (order, Failure::default());
        let handling = |(setup, service)| Handling { setup, service };
        let own = |(may_serve, times): (bool, Vec<_>)| {
            (may_serve, times.into_iter().map(handling).collect())
        };
        let order = Order {
            stops: stops.into_iter().map(Stop::from).collect(),
            types: types.into_iter().map(own).collect(),
            rule: rule.map(|rule| PythonRule::shared(rule, &failure)),
            points,
            sites,
            borders,
        };
        let offer = detach(py, || self.0.quote(&order));
        failure.raise()?;
        Ok(offer
            .map(|Offer { replaces, route, cost }| (replaces, route.vehicle, route.stops, cost)))
    }
}
