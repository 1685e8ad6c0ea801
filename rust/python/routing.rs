//! Instances on their way in.

use std::collections::HashMap;
use std::sync::Arc;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use super::callback::{Failure, PythonRule};
use crate::routing::{
    Backhauls, Balance, Break, Distances, DurationTerms, Handling, Instance, Map,
};
use crate::routing::{Classes, Rounding, Speeds, Stop, Tie, Traffic, Vehicle, Window};
use crate::routing::{Matrix, OwnFeatures, Past, PastCall, Preference, Rides, Role, Sum};

type Array<'py> = Option<PyReadonlyArray2<'py, f64>>;
type Span = (f64, f64);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct InstanceRecord<'py> {
    points: Vec<[f64; 2]>,
    geographic: bool,
    /// The distances and the times: of the instance, and then of each profile.
    matrices: Vec<(Array<'py>, Array<'py>)>,
    /// For each class of road, when its speed changes and to what; and the class of each arc.
    traffic: Vec<(Vec<f64>, Vec<f64>)>,
    classes: Option<PyReadonlyArray2<'py, u8>>,
    speed: f64,
    rounding: String,
    sites: Vec<usize>,
    stops: Vec<StopRecord>,
    own_features: Vec<(String, Vec<f64>)>,
    types: Vec<TypeRecord>,
    vehicles: Vec<VehicleRecord>,
    backhauls: String,
    balance: (f64, f64),
    pub rule: Option<Py<PyAny>>,
}

/// A stop's place, demand, windows and service. It is a tuple, which is read much faster than a
/// mapping.
#[derive(FromPyObject)]
pub struct StopRecord(usize, Vec<f64>, Vec<Span>, f64, Option<Extras>);

/// The fields that most stops leave as they are by default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Extras {
    role: String,
    partner: usize,
    rides: (f64, f64),
    pickup: Vec<f64>,
    loading: Span,
    setup: f64,
    prize: Option<f64>,
    priority: u8,
    weight: u64,
    late_cost: Option<f64>,
    preferences: Vec<(Vec<usize>, f64)>,
    tie: Option<(usize, f64)>,
}

/// The long lists, which the vehicles of a type share: the stops that it may serve, and the set-up
/// and service of those that take it a time of its own.
type TypeRecord = (Option<Vec<bool>>, Vec<(usize, f64, f64)>);
type Lists = (Option<Arc<[bool]>>, Arc<[(usize, Handling)]>);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct PastRecord {
    departure: f64,
    /// Arrival, start and end.
    calls: Vec<(f64, f64, f64)>,
    breaks: Vec<Span>,
    resumes: f64,
    end: Option<f64>,
    is_broken: bool,
    undelivered: Vec<f64>,
    collected: Vec<f64>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct VehicleRecord {
    of_type: usize,
    label: Option<usize>,
    number: Option<usize>,
    past: Option<PastRecord>,
    count: usize,
    capacity: Vec<f64>,
    start: Option<usize>,
    end: Option<usize>,
    shift: Span,
    leaves_by: f64,
    profile: Option<usize>,
    slowness: f64,
    /// The limit and the price of each sum that Python has a field for, by the sum's name.
    sums: HashMap<String, (f64, f64)>,
    max_duration: f64,
    fixed_cost: f64,
    time_cost: f64,
    overtime_cost: f64,
    overtime_after: f64,
    reloads: Vec<usize>,
    breaks: Vec<(Span, f64, bool, Vec<f64>)>,
    locked: Vec<usize>,
}

fn window((opens, closes): Span) -> Window {
    Window { opens, closes }
}

fn matrix(array: PyReadonlyArray2<f64>) -> Matrix {
    let array = array.as_array();
    Matrix { size: array.nrows(), values: array.iter().copied().collect() }
}

impl InstanceRecord<'_> {
    pub fn into_instance(self, failure: &Failure) -> Instance {
        let rounding = match self.rounding.as_str() {
            "dimacs" => Rounding::Dimacs,
            "round" => Rounding::Round,
            "thousandths" => Rounding::Thousandths,
            _ => Rounding::Exact,
        };
        let map = |(distances, times): (Array, Array)| {
            let distances = match distances {
                Some(array) => Distances::Matrix(matrix(array)),
                None if self.geographic => Distances::Globe(self.points.clone()),
                None => Distances::Plane(self.points.clone()),
            };
            Map { distances, times: times.map(matrix), speed: self.speed, rounding }
        };
        let mut profiles: Vec<Map> = self.matrices.into_iter().map(map).collect();
        let handling = |(stop, setup, service)| (stop, Handling { setup, service });
        let lists = |(serves, times): TypeRecord| -> Lists {
            (serves.map(Arc::from), times.into_iter().map(handling).collect())
        };
        let types: Vec<Lists> = self.types.into_iter().map(lists).collect();
        let speeds = self.traffic.into_iter().map(|(changes, factors)| Speeds { changes, factors });
        let classes = self.classes.map(|array| {
            let array = array.as_array();
            Classes { size: array.nrows(), values: array.iter().copied().collect() }
        });
        let traffic = Traffic { speeds: speeds.collect(), classes };
        Instance {
            traffic: (!traffic.speeds.is_empty()).then_some(traffic),
            map: profiles.remove(0),
            profiles,
            sites: self.sites,
            stops: self.stops.into_iter().map(Stop::from).collect(),
            own_features: OwnFeatures(self.own_features),
            vehicles: self.vehicles.into_iter().map(|record| vehicle(record, &types)).collect(),
            backhauls: match self.backhauls.as_str() {
                "last" => Backhauls::Last,
                "strict" => Backhauls::Strict,
                _ => Backhauls::Mixed,
            },
            balance: Balance { duration: self.balance.0, load: self.balance.1 },
            rule: self.rule.map(|rule| PythonRule::shared(rule, failure)),
        }
    }
}

impl From<StopRecord> for Stop {
    fn from(StopRecord(place, demand, windows, service, extras): StopRecord) -> Self {
        let usual = Self {
            pickup: vec![0.0; demand.len()],
            demand,
            windows: windows.into_iter().map(window).collect(),
            handling: Handling { setup: 0.0, service },
            ..Self::new(place, 0.0)
        };
        let Some(extras) = extras else { return usual };
        let preference = |(labels, cost)| Preference { labels, cost };
        Self {
            role: match extras.role.as_str() {
                "pickup" => Role::Pickup { dropoff: extras.partner },
                "dropoff" | "unloading" => Role::Dropoff { pickup: extras.partner },
                "reload" => Role::Reload,
                _ => Role::Single,
            },
            pickup: extras.pickup,
            loading: window(extras.loading),
            handling: Handling { setup: extras.setup, service },
            prize: extras.prize,
            priority: extras.priority,
            weight: extras.weight,
            late_cost: extras.late_cost,
            rides: Rides { inward: extras.rides.0, onward: extras.rides.1 },
            preferences: extras.preferences.into_iter().map(preference).collect(),
            tie: extras.tie.map(|(number, cost)| Tie { number, cost }),
            is_unloading: extras.role == "unloading",
            ..usual
        }
    }
}

impl From<PastRecord> for Past {
    fn from(record: PastRecord) -> Self {
        let PastRecord {
            departure,
            calls,
            breaks,
            resumes,
            end,
            is_broken,
            undelivered,
            collected,
        } = record;
        let calls = calls.into_iter().map(|(arrival, start, end)| PastCall { arrival, start, end });
        let calls = calls.collect();
        Self { departure, calls, breaks, resumes, end, is_broken, undelivered, collected }
    }
}

fn vehicle(record: VehicleRecord, types: &[Lists]) -> Vehicle {
    let pause = |(span, length, required, max_load)| Break {
        window: window(span),
        length,
        required,
        max_load,
    };
    let (serves, handling) = types[record.of_type].clone();
    let Vehicle { mut limits, mut prices, .. } = Vehicle::new(0, 0.0, 0);
    for (sum, name) in Sum::ALL {
        if let Some(&terms) = record.sums.get(name) {
            (limits[sum], prices[sum]) = terms;
        }
    }
    Vehicle {
        label: record.label,
        number: record.number,
        past: record.past.map(|past| Arc::new(past.into())),
        count: record.count,
        capacity: record.capacity,
        start: record.start,
        end: record.end,
        shift: window(record.shift),
        leaves_by: record.leaves_by,
        profile: record.profile,
        slowness: record.slowness,
        limits,
        prices,
        duration: DurationTerms {
            limit: record.max_duration,
            price: record.time_cost,
            overtime_price: record.overtime_cost,
            overtime_after: record.overtime_after,
        },
        fixed_cost: record.fixed_cost,
        serves,
        handling,
        reloads: record.reloads,
        breaks: record.breaks.into_iter().map(pause).collect(),
        locked: record.locked,
    }
}
