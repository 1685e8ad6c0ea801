//! The checker's reports on their way out.

use pyo3::prelude::*;

use crate::routing::Sum;
use crate::routing::check::{Fault, RouteReport};

/// A fault's name, the stop or dimension that it is about, the value and its limit.
pub type FaultRecord = (&'static str, usize, f64, f64);

#[derive(IntoPyObject)]
pub struct CheckedRoute {
    distance: f64,
    cost: f64,
    departure: f64,
    end: f64,
    /// Arrival, start, departure and lateness.
    visits: Vec<(f64, f64, f64, f64)>,
    /// The visit that each comes before, its start and its end.
    breaks: Vec<(usize, f64, f64)>,
    loads: Vec<Vec<f64>>,
    lengths: Vec<f64>,
    times: Vec<f64>,
    setups: Vec<f64>,
    faults: Vec<FaultRecord>,
}

pub fn checked_route(report: RouteReport) -> CheckedRoute {
    let RouteReport { distance, cost, timetable, loads, lengths, times, setups, faults } = report;
    CheckedRoute {
        distance,
        cost,
        departure: timetable.departure,
        end: timetable.end,
        visits: timetable.visits.iter().map(|v| (v.arrival, v.start, v.end, v.late)).collect(),
        breaks: timetable.pauses.iter().map(|p| (p.before, p.start, p.end)).collect(),
        loads,
        lengths,
        times,
        setups,
        faults: faults.into_iter().map(fault_record).collect(),
    }
}

pub fn fault_record(fault: Fault) -> FaultRecord {
    match fault {
        Fault::Repeated { stop } => ("repeated", stop, 0.0, 0.0),
        Fault::TooManyRoutes { used, count } => ("too_many", 0, used as f64, count as f64),
        Fault::NotAllowed { stop } => ("not_allowed", stop, 0.0, 0.0),
        Fault::Overloaded { dimension, load, capacity } => {
            ("overloaded", dimension, load, capacity)
        }
        Fault::NotDroppedOff { stop } => ("not_dropped_off", stop, 0.0, 0.0),
        Fault::NotPickedUp { stop } => ("not_picked_up", stop, 0.0, 0.0),
        Fault::EarlyPickup { stop } => ("early_pickup", stop, 0.0, 0.0),
        Fault::OnlyPickups { stop } => ("only_pickups", stop, 0.0, 0.0),
        Fault::NoRoad => ("no_road", 0, 0.0, 0.0),
        Fault::NotLoaded => ("not_loaded", 0, 0.0, 0.0),
        Fault::Late { stop, arrival, closes } => ("late", stop, arrival, closes),
        Fault::LongRide { stop, ride, limit } => ("long_ride", stop, ride, limit),
        Fault::BackLate { arrival, closes } => ("back_late", 0, arrival, closes),
        Fault::NoTimeForBreaks => ("no_breaks", 0, 0.0, 0.0),
        Fault::TooLong { duration, limit } => ("too_long", 0, duration, limit),
        Fault::OverLimit { sum, total, limit } => (Sum::ALL[sum as usize].1, 0, total, limit),
        Fault::Forbidden => ("forbidden", 0, 0.0, 0.0),
    }
}
