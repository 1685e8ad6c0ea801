//! Instances on their way in, and the checker's reports on their way out.

use std::sync::Arc;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use super::callback::{Failure, PythonRule};
use crate::routing::check::{Fault, RouteReport};
use crate::routing::{
    Break, Customer, Distances, Instance, Map, Matrix, Rounding, Vehicle, Window,
};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct InstanceRecord<'py> {
    points: Vec<[f64; 2]>,
    geographic: bool,
    distances: Option<PyReadonlyArray2<'py, f64>>,
    times: Option<PyReadonlyArray2<'py, f64>>,
    speed: f64,
    rounding: String,
    customers: Vec<CustomerRecord>,
    vehicles: Vec<VehicleRecord>,
    rule: Option<Py<PyAny>>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct CustomerRecord {
    place: usize,
    demand: Vec<f64>,
    windows: Vec<(f64, f64)>,
    service: f64,
    prize: Option<f64>,
    priority: u8,
    late_cost: Option<f64>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct VehicleRecord {
    count: usize,
    capacity: Vec<f64>,
    start: usize,
    end: Option<usize>,
    shift: (f64, f64),
    max_duration: f64,
    max_distance: f64,
    fixed_cost: f64,
    distance_cost: f64,
    time_cost: f64,
    serves: Option<Vec<bool>>,
    breaks: Vec<((f64, f64), f64)>,
    locked: Vec<usize>,
}

fn window((opens, closes): (f64, f64)) -> Window {
    Window { opens, closes }
}

fn matrix(array: PyReadonlyArray2<f64>) -> Matrix {
    let array = array.as_array();
    Matrix { size: array.nrows(), values: array.iter().copied().collect() }
}

impl InstanceRecord<'_> {
    pub fn into_instance(self, failure: &Failure) -> Instance {
        let distances = match self.distances {
            Some(array) => Distances::Matrix(matrix(array)),
            None if self.geographic => Distances::Globe(self.points),
            None => Distances::Plane(self.points),
        };
        let rounding = match self.rounding.as_str() {
            "dimacs" => Rounding::Dimacs,
            "round" => Rounding::Round,
            "thousandths" => Rounding::Thousandths,
            _ => Rounding::Exact,
        };
        Instance {
            map: Map { distances, times: self.times.map(matrix), speed: self.speed, rounding },
            customers: self.customers.into_iter().map(Customer::from).collect(),
            vehicles: self.vehicles.into_iter().map(Vehicle::from).collect(),
            rule: self
                .rule
                .map(|function| Arc::new(PythonRule::new(function, failure.clone())) as _),
        }
    }
}

impl From<CustomerRecord> for Customer {
    fn from(record: CustomerRecord) -> Self {
        Self {
            place: record.place,
            demand: record.demand,
            windows: record.windows.into_iter().map(window).collect(),
            service: record.service,
            prize: record.prize,
            priority: record.priority,
            late_cost: record.late_cost,
        }
    }
}

impl From<VehicleRecord> for Vehicle {
    fn from(record: VehicleRecord) -> Self {
        let pause = |(span, length)| Break { window: window(span), length };
        Self {
            count: record.count,
            capacity: record.capacity,
            start: record.start,
            end: record.end,
            shift: window(record.shift),
            max_duration: record.max_duration,
            max_distance: record.max_distance,
            fixed_cost: record.fixed_cost,
            distance_cost: record.distance_cost,
            time_cost: record.time_cost,
            serves: record.serves,
            breaks: record.breaks.into_iter().map(pause).collect(),
            locked: record.locked,
        }
    }
}

/// A fault's name, the customer or dimension that it is about, the value and its limit.
type FaultRecord = (&'static str, usize, f64, f64);

#[derive(IntoPyObject)]
pub struct CheckedRoute {
    distance: f64,
    cost: f64,
    departure: f64,
    end: f64,
    /// Arrival, start and lateness.
    visits: Vec<(f64, f64, f64)>,
    /// The visit that each comes before, its start and its end.
    breaks: Vec<(usize, f64, f64)>,
    faults: Vec<FaultRecord>,
}

pub fn checked_route(report: RouteReport) -> CheckedRoute {
    let RouteReport { distance, cost, timetable, faults } = report;
    CheckedRoute {
        distance,
        cost,
        departure: timetable.departure,
        end: timetable.end,
        visits: timetable.visits.iter().map(|v| (v.arrival, v.start, v.late)).collect(),
        breaks: timetable.pauses.iter().map(|p| (p.before, p.start, p.end)).collect(),
        faults: faults.into_iter().map(fault_record).collect(),
    }
}

fn fault_record(fault: Fault) -> FaultRecord {
    match fault {
        Fault::Repeated { customer } => ("repeated", customer, 0.0, 0.0),
        Fault::TooManyRoutes { used, count } => ("too_many", 0, used as f64, count as f64),
        Fault::NotAllowed { customer } => ("not_allowed", customer, 0.0, 0.0),
        Fault::Overloaded { dimension, load, capacity } => {
            ("overloaded", dimension, load, capacity)
        }
        Fault::NoRoad => ("no_road", 0, 0.0, 0.0),
        Fault::Late { customer, arrival, closes } => ("late", customer, arrival, closes),
        Fault::BackLate { arrival, closes } => ("back_late", 0, arrival, closes),
        Fault::NoTimeForBreaks => ("no_breaks", 0, 0.0, 0.0),
        Fault::TooFar { distance, limit } => ("too_far", 0, distance, limit),
        Fault::TooLong { duration, limit } => ("too_long", 0, duration, limit),
        Fault::Forbidden => ("forbidden", 0, 0.0, 0.0),
    }
}
