//! Quotes on their way in and out.

use pyo3::prelude::*;

use super::callback::{Failure, PythonRule};
use super::panics::in_core;
use super::problem::Problem;
use super::solvable::{Contents, as_routes};
use crate::routing::subset::{Border, NewPlaces};
use crate::routing::{self, Handling, NewOrder, Offer, Stop};

#[pyclass(frozen)]
pub struct Live(routing::Live);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct OrderRecord {
    stops: Vec<Stop>,
    points: Vec<[f64; 2]>,
    sites: Vec<usize>,
    /// What the matrices of distances and of times gain, on each map.
    borders: Vec<(Border, Border)>,
    /// Whether each type may serve it, and the set-up and service of each stop.
    types: Vec<(bool, Vec<Handling>)>,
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
        let OrderRecord { stops, points, sites, borders, types, rule } = order;
        let failure = Failure::default();
        let places = |(lengths, times)| NewPlaces { points: points.clone(), lengths, times };
        let places = borders.into_iter().map(places).collect();
        let rule = rule.map(|rule| PythonRule::shared(rule, &failure));
        let order = NewOrder { stops, types, rule, places, sites };
        let offer = in_core(py, || self.0.quote(&order))?;
        failure.raise()?;
        Ok(offer
            .map(|Offer { replaces, route, cost }| (replaces, route.vehicle, route.stops, cost)))
    }
}
