//! Instances and budgets on their way in.

use std::collections::HashMap;
use std::sync::Arc;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::routing::{Backhauls, Balance, Break, Classes, Distances, DurationTerms, Handling};
use crate::routing::{Instance, Map, Matrix, OwnFeatures, OwnRule, Past, PastCall, Preference};
use crate::routing::{Rides, Role, Rounding, Speeds, Stop, Sum, Tie, Traffic, Vehicle, Window};
use crate::search::Budget;

/// Reads an item of a mapping, as the type that its use calls for or that is named.
macro_rules! item {
    ($record:ident.$key:ident $(as $type:ty)?) => {
        $record.get_item(pyo3::intern!($record.py(), stringify!($key)))?.extract$(::<$type>)?()?
    };
}

/// Lets each of these structs be read from a tuple of its fields.
macro_rules! from_tuples {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl FromPyObject<'_, '_> for $name {
            type Error = PyErr;

            fn extract(tuple: Borrowed<PyAny>) -> PyResult<Self> {
                tuple.extract().map(|($($field),*)| Self { $($field),* })
            }
        }
    )*};
}

from_tuples! {
    Balance { duration, load }
    Break { window, length, required, max_load }
    Budget { seconds, work, insertions }
    Handling { setup, service }
    PastCall { arrival, start, end }
    Preference { labels, cost }
    Rides { inward, onward }
    Speeds { changes, factors }
    Tie { number, cost }
    Window { opens, closes }
}

type Array<'py> = Option<PyReadonlyArray2<'py, f64>>;

/// The long lists, which the vehicles of a type share: the stops that it may serve, and the set-up
/// and service of those that take it a time of its own.
type TypeRecord = (Option<Vec<bool>>, Vec<(usize, f64, f64)>);
type Lists = (Option<Arc<[bool]>>, Arc<[(usize, Handling)]>);

pub fn instance(record: &Bound<PyAny>, rule: Option<Arc<dyn OwnRule>>) -> PyResult<Instance> {
    let lists = |(serves, times): TypeRecord| -> Lists {
        let handling = |(stop, setup, service)| (stop, Handling { setup, service });
        (serves.map(Arc::from), times.into_iter().map(handling).collect())
    };
    let types = Vec::from_iter(item!(record.types as Vec<_>).into_iter().map(lists));
    let vehicles: Vec<Bound<PyAny>> = item!(record.vehicles);
    let classes = item!(record.classes as Option<PyReadonlyArray2<u8>>).map(|array| {
        let array = array.as_array();
        Classes { size: array.nrows(), values: array.iter().copied().collect() }
    });
    let traffic = Traffic { speeds: item!(record.traffic as Vec<Speeds>).into(), classes };
    let mut profiles = maps(record)?;
    Ok(Instance {
        traffic: (!traffic.speeds.is_empty()).then_some(traffic),
        map: profiles.remove(0),
        profiles,
        sites: item!(record.sites),
        stops: item!(record.stops),
        own_features: OwnFeatures(item!(record.own_features)),
        vehicles: vehicles.iter().map(|it| vehicle(it, &types)).collect::<PyResult<_>>()?,
        backhauls: match item!(record.backhauls as String).as_str() {
            "last" => Backhauls::Last,
            "strict" => Backhauls::Strict,
            _ => Backhauls::Mixed,
        },
        balance: item!(record.balance),
        rule,
    })
}

/// Reads the map of the instance, and then that of each profile.
fn maps(record: &Bound<PyAny>) -> PyResult<Vec<Map>> {
    let points: Vec<[f64; 2]> = item!(record.points);
    let (is_geographic, speed) = (item!(record.geographic), item!(record.speed));
    let rounding = match item!(record.rounding as String).as_str() {
        "dimacs" => Rounding::Dimacs,
        "round" => Rounding::Round,
        "thousandths" => Rounding::Thousandths,
        _ => Rounding::Exact,
    };
    let map = |(distances, times): (Array, Array)| {
        let distances = match distances {
            Some(array) => Distances::Matrix(matrix(array)),
            None if is_geographic => Distances::Globe(points.clone()),
            None => Distances::Plane(points.clone()),
        };
        Map { distances, times: times.map(matrix), speed, rounding }
    };
    Ok(item!(record.matrices as Vec<_>).into_iter().map(map).collect())
}

fn matrix(array: PyReadonlyArray2<f64>) -> Matrix {
    let array = array.as_array();
    Matrix { size: array.nrows(), values: array.iter().copied().collect() }
}

/// A stop is a tuple, which is read much faster than a mapping. The fields that most stops leave as
/// they are by default come last, in a mapping of their own.
impl FromPyObject<'_, '_> for Stop {
    type Error = PyErr;

    fn extract(tuple: Borrowed<PyAny>) -> PyResult<Self> {
        let (place, demand, windows, service, extras): (_, Vec<f64>, _, _, Option<Bound<PyAny>>) =
            tuple.extract()?;
        let (pickup, handling) = (vec![0.0; demand.len()], Handling { setup: 0.0, service });
        let usual = Self { pickup, demand, windows, handling, ..Self::new(place, 0.0) };
        let Some(extras) = extras else { return Ok(usual) };
        let (role, partner) = (item!(extras.role as String), item!(extras.partner));
        Ok(Self {
            role: match role.as_str() {
                "pickup" => Role::Pickup { dropoff: partner },
                "dropoff" | "unloading" => Role::Dropoff { pickup: partner },
                "reload" => Role::Reload,
                _ => Role::Single,
            },
            pickup: item!(extras.pickup),
            loading: item!(extras.loading),
            handling: Handling { setup: item!(extras.setup), service },
            prize: item!(extras.prize),
            priority: item!(extras.priority),
            weight: item!(extras.weight),
            late_cost: item!(extras.late_cost),
            rides: item!(extras.rides),
            preferences: item!(extras.preferences),
            tie: item!(extras.tie),
            is_unloading: role == "unloading",
            ..usual
        })
    }
}

fn past(record: Bound<PyAny>) -> PyResult<Past> {
    Ok(Past {
        departure: item!(record.departure),
        calls: item!(record.calls),
        breaks: item!(record.breaks),
        resumes: item!(record.resumes),
        end: item!(record.end),
        is_broken: item!(record.is_broken),
        undelivered: item!(record.undelivered),
        collected: item!(record.collected),
    })
}

fn vehicle(record: &Bound<PyAny>, types: &[Lists]) -> PyResult<Vehicle> {
    let (serves, handling) = types[item!(record.of_type as usize)].clone();
    // The limit and the price of each sum that Python has a field for, by the sum's name.
    let sums: HashMap<String, (f64, f64)> = item!(record.sums);
    let Vehicle { mut limits, mut prices, .. } = Vehicle::new(0, 0.0, 0);
    for (sum, name) in Sum::ALL {
        if let Some(&terms) = sums.get(name) {
            (limits[sum], prices[sum]) = terms;
        }
    }
    Ok(Vehicle {
        label: item!(record.label),
        number: item!(record.number),
        past: item!(record.past as Option<_>).map(past).transpose()?.map(Arc::new),
        count: item!(record.count),
        capacity: item!(record.capacity),
        start: item!(record.start),
        end: item!(record.end),
        shift: item!(record.shift),
        leaves_by: item!(record.leaves_by),
        profile: item!(record.profile),
        slowness: item!(record.slowness),
        limits,
        prices,
        duration: DurationTerms {
            limit: item!(record.max_duration),
            price: item!(record.time_cost),
            overtime_price: item!(record.overtime_cost),
            overtime_after: item!(record.overtime_after),
        },
        fixed_cost: item!(record.fixed_cost),
        serves,
        handling,
        reloads: item!(record.reloads),
        breaks: item!(record.breaks),
        locked: item!(record.locked),
    })
}
