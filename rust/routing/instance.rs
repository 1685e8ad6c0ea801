//! A routing problem as its user states it.

use std::sync::Arc;

#[derive(Clone)]
pub struct Instance {
    pub map: Map,
    pub customers: Vec<Customer>,
    pub vehicles: Vec<Vehicle>,
    pub rule: Option<Arc<dyn Rule>>,
}

/// How far apart the places are. Depots and customers are at places, numbered from 0.
#[derive(Clone)]
pub struct Map {
    pub distances: Distances,
    /// Without a matrix of its own, travel time is distance over `speed`.
    pub times: Option<Matrix>,
    pub speed: f64,
    pub rounding: Rounding,
}

#[derive(Clone)]
pub enum Distances {
    Plane(Vec<[f64; 2]>),
    /// Longitude and latitude in degrees; distances are kilometres along great circles.
    Globe(Vec<[f64; 2]>),
    Matrix(Matrix),
}

/// Square, row by row. Infinity means that there is no road.
#[derive(Clone)]
pub struct Matrix {
    pub size: usize,
    pub values: Arc<[f64]>,
}

/// What happens to the length and the time of each arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Exact,
    /// Cut off after one decimal.
    Dimacs,
    /// To the nearest whole number.
    Round,
    /// To the nearest thousandth.
    Thousandths,
}

#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub opens: f64,
    pub closes: f64,
}

#[derive(Clone, Debug)]
pub struct Customer {
    pub place: usize,
    /// As many dimensions as each vehicle's capacity.
    pub demand: Vec<f64>,
    /// When service may start: at least one, in order and apart.
    pub windows: Vec<Window>,
    pub service: f64,
    /// Makes the customer optional, at this cost if left out.
    pub prize: Option<f64>,
    /// One required customer outweighs any number of lower priority.
    pub priority: u8,
    /// Allows service after the last window, at this cost for each unit of time.
    pub late_cost: Option<f64>,
}

/// A kind of vehicle.
#[derive(Clone, Debug)]
pub struct Vehicle {
    pub count: usize,
    pub capacity: Vec<f64>,
    pub start: usize,
    /// `None` for a route that ends at its last customer.
    pub end: Option<usize>,
    pub shift: Window,
    pub max_duration: f64,
    pub max_distance: f64,
    pub fixed_cost: f64,
    pub distance_cost: f64,
    pub time_cost: f64,
    /// For each customer, whether the vehicle may serve it; `None` for all.
    pub serves: Option<Vec<bool>>,
    /// In order of their windows.
    pub breaks: Vec<Break>,
    /// Customers that the route must start with. The count is then 1.
    pub locked: Vec<usize>,
}

/// A driver who is out when the window closes must have started the break within it. It can be
/// taken at a stop or on the road, but not during service.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    pub window: Window,
    pub length: f64,
}

/// A user's own rule.
pub trait Rule: Send + Sync {
    /// What the route costs on top, at least 0; `None` forbids it. It is never asked about an
    /// empty route, and must always give one route the same answer.
    fn price(&self, vehicle: usize, customers: &[usize]) -> Option<f64>;
}

/// Indexes the instance's vehicles and customers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub vehicle: usize,
    pub customers: Vec<usize>,
}

impl Window {
    pub const ALWAYS: Window = Window { opens: 0.0, closes: f64::INFINITY };
}

impl Customer {
    /// A required customer that can be served at any time.
    pub fn new(place: usize, demand: f64) -> Self {
        let (demand, windows) = (vec![demand], vec![Window::ALWAYS]);
        Self { place, demand, windows, service: 0.0, prize: None, priority: 0, late_cost: None }
    }
}

impl Vehicle {
    /// Vehicles that return to their depot, and cost their distance.
    pub fn new(count: usize, capacity: f64, depot: usize) -> Self {
        Self {
            count,
            capacity: vec![capacity],
            start: depot,
            end: Some(depot),
            shift: Window::ALWAYS,
            max_duration: f64::INFINITY,
            max_distance: f64::INFINITY,
            fixed_cost: 0.0,
            distance_cost: 1.0,
            time_cost: 0.0,
            serves: None,
            breaks: vec![],
            locked: vec![],
        }
    }
}
