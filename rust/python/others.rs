//! The problems that are not about routing.

use pyo3::prelude::*;

use crate::assignment::{Generalised, Terms};
use crate::frequency::{Clash, Frequencies, Link};
use crate::rosters::{Employee, Rosters, Shift};
use crate::search::Limit;

/// `costs` and `loads` are task by task.
pub fn assignment(costs: Vec<f64>, loads: Vec<f64>, capacities: &[f64]) -> Generalised {
    let terms = costs.into_iter().zip(loads).map(|(cost, load)| Terms { cost, load });
    Generalised::new(terms.collect(), capacities)
}

pub type ClashRecord = (Link, Link, f64, f64);

pub fn frequencies(ways: &[Vec<Vec<f64>>], clashes: Vec<ClashRecord>) -> Frequencies {
    let clash = |(one, other, distance, weight)| Clash { links: [one, other], distance, weight };
    Frequencies::new(ways, &Vec::from_iter(clashes.into_iter().map(clash)))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct EmployeeRecord {
    most_shifts: Vec<u32>,
    minutes: (u32, u32),
    days_on: (usize, usize),
    least_days_off: usize,
    most_weekends: usize,
    is_away: Vec<bool>,
    wishes: Vec<f64>,
    idle_cost: f64,
}

/// `cover` has the need, and the costs under and over it, for each shift of each day.
pub fn rosters(
    shifts: Vec<(u32, Vec<usize>)>,
    employees: Vec<EmployeeRecord>,
    cover: Vec<(f64, f64, f64)>,
) -> Rosters {
    let shifts = Vec::from_iter(shifts.into_iter().map(|(minutes, bars)| Shift { minutes, bars }));
    let employees = employees.into_iter().map(|it| Employee {
        most_shifts: it.most_shifts,
        minutes: it.minutes,
        days_on: it.days_on,
        least_days_off: it.least_days_off,
        most_weekends: it.most_weekends,
        is_away: it.is_away,
        wishes: it.wishes,
        idle_cost: it.idle_cost,
    });
    let limit = |(target, under, over)| Limit { target, under, over, price: 0.0 };
    Rosters::new(&shifts, employees.collect(), cover.into_iter().map(limit).collect())
}
