//! The rules besides sums, capacities and single windows. Each has a row in `Rule::demands`, which
//! says what it asks of the search, and a file that holds its logic. What a day does not have is
//! never worked out.

pub mod backhauls;
pub mod breaks;
pub mod lateness;
pub mod preferences;
pub mod releases;
pub mod rides;
pub mod setups;

use super::kind::Kind;
use super::nodes::Nodes;
use crate::routing::{Balance, Instance, Rides, Role, Stop, Sum, Window};

#[derive(Clone, Copy)]
pub enum Rule {
    /// Goods that are collected for the depot. They, pairs and reloads are in `cargo.rs`.
    Collections,
    Pairs,
    Reloads,
    SeveralWindows,
    Lateness,
    Breaks,
    /// Breaks that allow only so much load on board.
    LightBreaks,
    Rides,
    Releases,
    /// Set-ups that a vehicle can skip.
    Setups,
    Preferences,
    /// It has a folder of its own.
    Traffic,
    /// A user's function.
    Own,
}

/// What a rule asks of the search.
#[derive(Clone, Copy, Default)]
pub struct Demands {
    /// Routes keep the times around each gap. Without, nobody ever waits or is late.
    pub times: bool,
    /// Routes keep the load in each gap, since it does not only fall.
    pub rising_loads: bool,
    /// What the scan finds is only a bound, so the best gaps are judged again by the segments.
    pub segments: bool,
    /// The segments give only a bound too, so the best places are priced as whole routes.
    pub full_prices: bool,
    /// The greedy scheduler does not know the rule.
    pub exact_timing: bool,
    /// No route may be late, even for a penalty.
    pub punctuality: bool,
    /// How much longer the search's steps take, in per cent of plain routing's.
    pub percent: u64,
}

impl Rule {
    const ALL: [Rule; 13] = {
        use Rule::*;
        [
            Collections,
            Pairs,
            Reloads,
            SeveralWindows,
            Lateness,
            Breaks,
            LightBreaks,
            Rides,
            Releases,
            Setups,
            Preferences,
            Traffic,
            Own,
        ]
    };

    /// Returns whether the day has this rule, and what the rule then asks.
    fn demands(self, day: &Instance, nodes: &Nodes, kinds: &[Kind]) -> (bool, Demands) {
        let any = |is_so: fn(&Stop) -> bool| nodes.all.iter().any(|node| is_so(&node.stop));
        let mut breaks = day.vehicles.iter().flat_map(|vehicle| &vehicle.breaks);
        let none = Demands::default();
        let loads = Demands { rising_loads: true, segments: true, ..none };
        let timed = Demands { times: true, segments: true, ..none };
        let whole = Demands { full_prices: true, ..timed };
        match self {
            Rule::Collections => {
                (any(|it| it.role == Role::Single && it.pickup.iter().any(|&x| x > 0.0)), loads)
            }
            Rule::Pairs => (
                any(|it| matches!(it.role, Role::Pickup { .. } | Role::Dropoff { .. })),
                Demands { percent: 110 * u64::from(nodes.has_pairs()), ..loads },
            ),
            Rule::Reloads => (
                any(|it| it.role == Role::Reload),
                Demands { percent: 45 * u64::from(nodes.has_singles()), ..loads },
            ),
            Rule::SeveralWindows => (any(|it| it.windows.len() > 1), whole),
            Rule::Lateness => (any(|it| it.late_cost.is_some_and(|rate| rate > 0.0)), whole),
            Rule::Breaks => (breaks.next().is_some(), whole),
            Rule::LightBreaks => {
                (breaks.any(|it| !it.max_load.is_empty()), Demands { exact_timing: true, ..whole })
            }
            Rule::Rides => (
                any(|it| it.rides != Rides::ENDLESS),
                Demands { exact_timing: true, punctuality: true, ..whole },
            ),
            Rule::Releases => {
                (any(|it| it.loading != Window::WHENEVER), Demands { exact_timing: true, ..timed })
            }
            Rule::Setups => (setups::can_be_skipped(kinds), timed),
            Rule::Preferences => (any(|it| !it.preferences.is_empty() || it.tie.is_some()), none),
            Rule::Traffic => {
                (day.traffic.is_some(), Demands { punctuality: true, percent: 100, ..timed })
            }
            Rule::Own => (day.rule.is_some(), Demands { percent: 300, ..whole }),
        }
    }
}

/// The rules that a day has, and all that they ask together.
#[derive(Clone, Copy)]
pub struct Rules {
    present: [bool; Rule::ALL.len()],
    pub ask: Demands,
    /// Whether routes keep their true times in traffic, by which a single stop is judged at once.
    pub moments: bool,
    pub all_drive_alike: bool,
}

impl Rules {
    pub fn of(day: &Instance, nodes: &Nodes, kinds: &[Kind]) -> Self {
        let mut ask = Demands { times: has_hours(day, nodes), ..Demands::default() };
        let present = Rule::ALL.map(|rule| {
            let (is_present, own) = rule.demands(day, nodes, kinds);
            ask = if is_present { ask.and(own) } else { ask };
            is_present
        });
        let has = |rule: Rule| present[rule as usize];
        let any_kind = |is_so: fn(&Kind) -> bool| kinds.iter().any(is_so);
        let limits_driving = day.vehicles.iter().any(|it| it.limits[Sum::Driving].is_finite());
        ask.segments |= limits_driving
            || any_kind(|it| it.vehicle.duration.overtime_price > 0.0)
            || ask.times && any_kind(|it| it.duration_counts)
            || day.balance != Balance::default();
        let moments = has(Rule::Traffic) && !(has(Rule::Setups) || has(Rule::Releases));
        ask.full_prices |= has(Rule::Traffic)
            && (!moments
                || has(Rule::Pairs)
                || has(Rule::Reloads)
                || limits_driving
                || day.vehicles.iter().any(|it| it.duration.limit.is_finite()));
        ask.punctuality |= has(Rule::Releases) && ask.full_prices;
        ask.percent += 50 * u64::from(ask.full_prices);
        let all_drive_alike = kinds.iter().all(|kind| kind.drives_like(&kinds[0]));
        Self { present, ask, moments, all_drive_alike }
    }

    #[inline(always)]
    pub fn has(&self, rule: Rule) -> bool {
        self.present[rule as usize]
    }

    /// Gives up the estimates of traffic, which are quick but may miss the cheapest place.
    pub fn without_estimates(mut self) -> Self {
        self.ask.full_prices |= self.has(Rule::Traffic);
        Self { moments: false, ..self }
    }

    /// The work that a change to a route takes for each of its stops, beyond plain routing's.
    pub fn upkeep(&self) -> u64 {
        let Demands { times, rising_loads, .. } = self.ask;
        3 * u64::from(times) + 4 * u64::from(rising_loads) + 12 * u64::from(self.has(Rule::Traffic))
    }
}

impl Demands {
    fn and(self, other: Demands) -> Demands {
        Demands {
            times: self.times | other.times,
            rising_loads: self.rising_loads | other.rising_loads,
            segments: self.segments | other.segments,
            full_prices: self.full_prices | other.full_prices,
            exact_timing: self.exact_timing | other.exact_timing,
            punctuality: self.punctuality | other.punctuality,
            percent: self.percent + other.percent,
        }
    }
}

/// Whether a vehicle could wait or be late. Travel times can also be missing or overflow, which
/// only a route with times notices.
fn has_hours(day: &Instance, nodes: &Nodes) -> bool {
    let dawn = day.vehicles.iter().map(|it| it.shift.opens).fold(f64::INFINITY, f64::min);
    let mut windows = nodes.all.iter().map(|node| node.stop.windows[0]);
    let mut maps = [&day.map].into_iter().chain(&day.profiles);
    windows.any(|it| it.opens > dawn || it.closes.is_finite())
        || day
            .vehicles
            .iter()
            .any(|it| it.shift.closes.min(it.leaves_by).is_finite() || it.slowness > 1e50)
        || maps.any(|map| map.times.is_some() || map.speed < 1e-50)
}
