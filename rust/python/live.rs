//! Quotes on their way in and out.

use pyo3::prelude::*;

use super::callback::{Failure, PythonRule};
use super::panics::in_core;
use super::problem::Problem;
use super::routing::StopRecord;
use super::solvable::{Contents, as_routes};
use crate::routing::subset::{Border, NewPlaces};
use crate::routing::{self, Handling, NewOrder, Offer, Stop};

#[pyclass(frozen)]
pub struct Live(routing::Live);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct OrderRecord {
    stops: Vec<StopRecord>,
    points: Vec<[f64; 2]>,
    sites: Vec<usize>,
    /// What the matrices of distances and of times gain, on each map.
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
        py: Python,
        problem: &Problem,
        routes: Contents,
        types: Vec<usize>,
        sites: Vec<usize>,
    ) -> PyResult<Self> {
        let instance = problem.instance()?;
        problem.run(py, || Self(routing::Live::new(instance, &as_routes(routes), &types, sites)))
    }

    fn quote(&self, py: Python, order: OrderRecord) -> PyResult<Option<OfferRecord>> {
        let (OrderRecord { stops, points, sites, borders, types, rule }, failure) =
            (order, Failure::default());
        let handling = |(setup, service)| Handling { setup, service };
        let own = |(may_serve, times): (bool, Vec<_>)| {
            (may_serve, times.into_iter().map(handling).collect())
        };
        let places = |(lengths, times)| NewPlaces { points: points.clone(), lengths, times };
        let order = NewOrder {
            stops: stops.into_iter().map(Stop::from).collect(),
            types: types.into_iter().map(own).collect(),
            rule: rule.map(|rule| PythonRule::shared(rule, &failure)),
            places: borders.into_iter().map(places).collect(),
            sites,
        };
        let offer = in_core(py, || self.0.quote(&order))?;
        failure.raise()?;
        Ok(offer
            .map(|Offer { replaces, route, cost }| (replaces, route.vehicle, route.stops, cost)))
    }
}
