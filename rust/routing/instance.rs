//! A routing problem as its user states it.

use std::sync::Arc;

use super::{OwnFeatures, Sum, Sums, Traffic};

#[derive(Clone)]
pub struct Instance {
    pub map: Map,
    /// Further maps of the same places, for the vehicles that name one.
    pub profiles: Vec<Map>,
    pub traffic: Option<Traffic>,
    /// For each place, a number that it shares with those at one address. Empty if none is shared.
    pub sites: Vec<usize>,
    pub stops: Vec<Stop>,
    /// The numbers that the user has given to stops. A pair has those of its pickup.
    pub own_features: OwnFeatures,
    pub vehicles: Vec<Vehicle>,
    pub backhauls: Backhauls,
    pub balance: Balance,
    pub rule: Option<Arc<dyn OwnRule>>,
}

/// When goods may be collected for the depot, within one trip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backhauls {
    Mixed,
    /// Only after the deliveries.
    Last,
    /// After the deliveries, of which there must be some.
    Strict,
}

/// The prices of two squares: that of a route's duration, and that of all the load it handles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Balance {
    pub duration: f64,
    pub load: f64,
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

/// A square matrix, row by row. Infinity means that there is no road.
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub opens: f64,
    pub closes: f64,
}

/// A customer, or a depot where vehicles reload.
#[derive(Clone, Debug)]
pub struct Stop {
    pub place: usize,
    pub role: Role,
    /// What is brought from the depot, and what is picked up. Each has as many dimensions as the
    /// vehicles' capacities.
    pub demand: Vec<f64>,
    pub pickup: Vec<f64>,
    /// When service may start: at least one, in order and apart.
    pub windows: Vec<Window>,
    /// When the trip that comes here may be loaded.
    pub loading: Window,
    pub handling: Handling,
    /// Makes the customer optional, at this cost if left out.
    pub prize: Option<f64>,
    /// One required customer outweighs any number of lower priority.
    pub priority: u8,
    /// How much the stop counts among those of its own priority.
    pub weight: u64,
    /// Allows service after the last window, at this cost for each unit of time.
    pub late_cost: Option<f64>,
    pub rides: Rides,
    /// Whether this is a drop-off at a depot. That counts as no customer, and several in a row
    /// share one set-up.
    pub is_unloading: bool,
    /// Whether its goods only take room: they are no delivery or pickup to any other rule.
    pub is_leftover: bool,
    pub preferences: Vec<Preference>,
    pub tie: Option<Tie>,
}

/// A cost that is paid if the vehicle that comes has none of these labels.
#[derive(Clone, Debug)]
pub struct Preference {
    pub labels: Vec<usize>,
    pub cost: f64,
}

/// What the search gives up to keep a stop on the vehicle of this number. It is no part of a plan's
/// cost. If it is infinite, no other vehicle may serve the stop.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub number: usize,
    pub cost: f64,
}

/// The longest that a stop's goods may be under way: from the loading of its trip until its service
/// starts, and from the end of its service until their drop-off, the next reload or the route's end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rides {
    pub inward: f64,
    pub onward: f64,
}

/// What a stop is for. The two stops of a pair name each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// What it picks up goes to the depot.
    Single,
    Pickup {
        dropoff: usize,
    },
    Dropoff {
        pickup: usize,
    },
    /// Ends one trip and starts the next. The goods of pairs stay on board.
    Reload,
}

/// How long a stop takes. The set-up is skipped by a vehicle that comes from the same site.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Handling {
    pub setup: f64,
    pub service: f64,
}

/// A kind of vehicle.
#[derive(Clone, Debug, PartialEq)]
pub struct Vehicle {
    /// Preferences name a vehicle by its label, and ties by its number.
    pub label: Option<usize>,
    pub number: Option<usize>,
    pub count: usize,
    pub capacity: Vec<f64>,
    /// Its depots. One is `None` if the route starts at its first stop, or ends at its last.
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub shift: Window,
    /// The latest departure.
    pub leaves_by: f64,
    pub profile: Option<usize>,
    /// The factor on the map's travel times.
    pub slowness: f64,
    /// For each sum: the most that a route may have, and what a unit of it costs.
    pub limits: Sums,
    pub prices: Sums,
    pub duration: DurationTerms,
    /// Paid once if the vehicle is used.
    pub fixed_cost: f64,
    /// For each stop, whether the vehicle may serve it; `None` for all.
    pub serves: Option<Arc<[bool]>>,
    /// The stops that take this vehicle a time of its own, in their order.
    pub handling: Arc<[(usize, Handling)]>,
    /// The stops where it may reload.
    pub reloads: Vec<usize>,
    /// The driver's breaks, in the order of their windows.
    pub breaks: Vec<Break>,
    /// Stops that the route must start with. The count is then 1.
    pub locked: Vec<usize>,
    /// What it has done so far, on a day under way. Its `breaks` are then only those still to come.
    pub past: Option<Arc<Past>>,
}

/// What a vehicle has done. None of it is ever a fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Past {
    pub departure: f64,
    /// The times at the first of its locked stops. It has made, or set off for, at least one.
    pub calls: Vec<PastCall>,
    pub breaks: Vec<(f64, f64)>,
    /// When it is free to go on.
    pub resumes: f64,
    /// If it has set off for the end of its route: when it gets there. Further stops then follow a
    /// reload at its end depot, if it has one.
    pub end: Option<f64>,
    pub is_broken: bool,
    /// Goods on board that no stop accounts for, such as those of a cancelled order, in each
    /// dimension: what was loaded for this trip, and what was collected on it. Both take room until
    /// the next reload.
    pub undelivered: Vec<f64>,
    pub collected: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PastCall {
    pub arrival: f64,
    pub start: f64,
    pub end: f64,
}

/// The limit and the prices of a route's duration, which runs from its departure to its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DurationTerms {
    pub limit: f64,
    pub price: f64,
    /// Paid on top, for the duration beyond `overtime_after`.
    pub overtime_price: f64,
    pub overtime_after: f64,
}

/// A driver who is out when the window closes must have started the break within it. It can be
/// taken at a stop or on the road, but not during service.
#[derive(Clone, Debug, PartialEq)]
pub struct Break {
    pub window: Window,
    pub length: f64,
    /// Whether every route must hold it, even one that could end sooner.
    pub required: bool,
    /// The most that may be on board meanwhile, in each dimension; empty for any load.
    pub max_load: Vec<f64>,
}

/// A user's own rule.
pub trait OwnRule: Send + Sync {
    /// What the route costs on top, at least 0; `None` forbids it. It is never asked about an
    /// empty route, and must always give one route the same answer.
    fn price(&self, vehicle: usize, stops: &[usize]) -> Option<f64>;
}

/// One vehicle's stops in order, as indices into the instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub vehicle: usize,
    pub stops: Vec<usize>,
}

impl Instance {
    /// Makes an instance with no rule beyond those of its stops and vehicles.
    pub fn new(map: Map, stops: Vec<Stop>, vehicles: Vec<Vehicle>) -> Self {
        let (backhauls, balance) = (Backhauls::Mixed, Balance::default());
        Self {
            map,
            profiles: vec![],
            traffic: None,
            sites: vec![],
            stops,
            own_features: OwnFeatures::default(),
            vehicles,
            backhauls,
            balance,
            rule: None,
        }
    }

    pub fn site(&self, place: usize) -> usize {
        self.sites.get(place).copied().unwrap_or(place)
    }

    /// Returns a stop's site. The unloadings at a depot share a site of their own.
    pub fn site_of(&self, stop: &Stop) -> usize {
        if stop.is_unloading { usize::MAX / 2 + stop.place } else { self.site(stop.place) }
    }

    pub fn handling(&self, vehicle: &Vehicle, stop: usize) -> Handling {
        let own = vehicle.handling.binary_search_by_key(&stop, |&(stop, _)| stop);
        own.map_or(self.stops[stop].handling, |at| vehicle.handling[at].1)
    }
}

impl Rides {
    pub const ENDLESS: Rides = Rides { inward: f64::INFINITY, onward: f64::INFINITY };
}

impl Window {
    pub const ALWAYS: Window = Window { opens: 0.0, closes: f64::INFINITY };
    /// A window that is open before time 0 too.
    pub const WHENEVER: Window = Window { opens: f64::NEG_INFINITY, ..Window::ALWAYS };
}

impl Stop {
    /// A required customer that can be served at any time.
    pub fn new(place: usize, demand: f64) -> Self {
        Self {
            place,
            role: Role::Single,
            demand: vec![demand],
            pickup: vec![0.0],
            windows: vec![Window::ALWAYS],
            loading: Window::WHENEVER,
            handling: Handling::default(),
            prize: None,
            priority: 0,
            weight: 1,
            late_cost: None,
            rides: Rides::ENDLESS,
            is_unloading: false,
            is_leftover: false,
            preferences: vec![],
            tie: None,
        }
    }
}

impl Vehicle {
    /// Vehicles that return to their depot, and cost their distance.
    pub fn new(count: usize, capacity: f64, depot: usize) -> Self {
        let none = f64::INFINITY;
        Self {
            label: None,
            number: None,
            count,
            capacity: vec![capacity],
            start: Some(depot),
            end: Some(depot),
            shift: Window::ALWAYS,
            leaves_by: none,
            profile: None,
            slowness: 1.0,
            limits: Sums::UNLIMITED,
            prices: Sums::default().with(Sum::Distance, 1.0).with(Sum::Fees, 1.0),
            duration: DurationTerms {
                limit: none,
                price: 0.0,
                overtime_price: 0.0,
                overtime_after: none,
            },
            fixed_cost: 0.0,
            serves: None,
            handling: Arc::default(),
            reloads: vec![],
            breaks: vec![],
            locked: vec![],
            past: None,
        }
    }

    /// Whether the duration of its routes has a price or a limit.
    pub fn duration_counts(&self, instance: &Instance) -> bool {
        let DurationTerms { limit, price, overtime_price, .. } = self.duration;
        limit.is_finite() || price + overtime_price + instance.balance.duration > 0.0
    }

    /// Whether its time on the road has a price or a limit.
    pub fn driving_counts(&self) -> bool {
        self.limits[Sum::Driving].is_finite() || self.prices[Sum::Driving] > 0.0
    }

    /// What it costs to be on the road for a unit of time, besides the distance.
    pub fn price_of_time(&self) -> f64 {
        self.prices[Sum::Driving] + self.duration.price
    }

    /// How many of its locked stops are in its past.
    pub fn done(&self) -> usize {
        self.past.as_ref().map_or(0, |past| past.calls.len())
    }

    /// The end depot, if it has set off for that.
    pub fn homeward(&self) -> Option<usize> {
        self.past.as_ref()?.end.and(self.end)
    }
}
