//! The rules besides sums, capacities and single windows. Each has a row in `Rules::of`, which
//! says what it asks of the search, and a file that holds its logic. What a day does not have is
//! never worked out.

pub mod backhauls;
pub mod breaks;
pub mod lateness;
pub mod preferences;
pub mod releases;
pub mod rides;
pub mod setups;

use super::kind::{Kind, handlings};
use super::nodes::Nodes;
use crate::routing::{self, Balance, Instance, Role, Stop, Sum, Vehicle, Window};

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

/// What a rule can ask of the search.
#[derive(Clone, Copy)]
pub enum Demand {
    /// Routes keep the times around each gap. Without, nobody ever waits or is late.
    Times,
    /// Routes keep the load in each gap, since it does not only fall.
    RisingLoads,
    /// What the scan finds is only a bound, so the best gaps are judged again by the segments.
    Segments,
    /// The segments give only a bound too, so the best places are priced as whole routes.
    FullPrices,
    /// The greedy scheduler does not know the rule.
    ExactTiming,
    /// No route may be late, even for a penalty.
    Punctuality,
    /// Routes keep their true times in traffic, by which a single stop is judged at once.
    Moments,
}

/// The rules that a day has, and all that they ask.
#[derive(Clone, Copy, Default)]
pub struct Rules {
    present: u32,
    asked: u32,
    /// How much work the search's steps take, in per cent of plain routing's.
    pub effort: u64,
    pub all_drive_alike: bool,
}

impl Rules {
    pub fn of(day: &Instance, nodes: &Nodes, kinds: &[Kind]) -> Self {
        use {Demand::*, Rule::*};
        let any = |is_so: fn(&Stop) -> bool| nodes.all.iter().any(|node| is_so(&node.stop));
        let any_vehicle = |is_so: fn(&Vehicle) -> bool| day.vehicles.iter().any(is_so);
        let is_light = |it: &Vehicle| it.breaks.iter().any(|pause| !pause.max_load.is_empty());
        let collects = |it: &Stop| it.role == Role::Single && it.pickup.iter().any(|&x| x > 0.0);
        let is_paired = |it: &Stop| !matches!(it.role, Role::Single | Role::Reload);
        let rides = |it: &Stop| it.rides != routing::Rides::ENDLESS;
        let (pairs, singles) = (u64::from(nodes.has_pairs()), u64::from(nodes.has_singles()));
        let has_setups = handlings(kinds).into_iter().flatten().any(|time| time.setup > 0.0);
        let changes = day.traffic.as_ref().map_or(0, |traffic| traffic.most_changes());
        let many_changes = changes.saturating_sub(8) as u64;
        // Each rule, whether the day has it, what it asks, and the effort that it adds.
        let table: [(Rule, bool, &[Demand], u64); _] = [
            (Collections, any(collects), &[RisingLoads], 0),
            (Pairs, any(is_paired), &[RisingLoads], 110 * pairs),
            (Reloads, any(|it| it.role == Role::Reload), &[RisingLoads], 45 * singles),
            (SeveralWindows, any(|it| it.windows.len() > 1), &[FullPrices], 0),
            (Lateness, any(|it| it.late_cost > Some(0.0)), &[FullPrices], 0),
            (Breaks, any_vehicle(|it| !it.breaks.is_empty()), &[FullPrices], 0),
            (LightBreaks, any_vehicle(is_light), &[FullPrices, ExactTiming], 0),
            (Rides, any(rides), &[FullPrices, ExactTiming, Punctuality], 0),
            (
                Releases,
                any(|it| it.loading != Window::WHENEVER),
                &[Times, Segments, ExactTiming],
                0,
            ),
            (Setups, has_setups, &[Times, Segments], 0),
            (Preferences, any(|it| !it.preferences.is_empty() || it.tie.is_some()), &[], 0),
            (
                Traffic,
                day.traffic.is_some(),
                &[Times, Segments, Punctuality],
                100 + 3 * many_changes,
            ),
            (Own, day.rule.is_some(), &[FullPrices], 300),
        ];
        let all_drive_alike = kinds.iter().all(|kind| kind.drives_like(&kinds[0]));
        let mut rules = Self { effort: 150, all_drive_alike, ..Self::default() };
        for (rule, _, demands, effort) in table.into_iter().filter(|row| row.1) {
            (rules.present, rules.effort) =
                (rules.present | 1 << rule as u32, rules.effort + effort);
            demands.iter().for_each(|&demand| rules.ask_if(true, demand));
        }

        // Traffic is judged at once only for single stops, and only where no limit is at stake.
        let limits_driving = any_vehicle(|it| it.limits[Sum::Driving].is_finite());
        let is_limited = limits_driving || any_vehicle(|it| it.duration.limit.is_finite());
        rules.ask_if(rules.has(Traffic) && !rules.has_any([Setups, Releases]), Moments);
        let is_involved = is_limited || rules.has_any([Setups, Releases, Pairs, Reloads]);
        rules.ask_if(rules.has(Traffic) && is_involved, FullPrices);
        rules.ask_if(rules.has(Releases) && rules.ask(FullPrices), Punctuality);
        rules.ask_if(rules.ask(FullPrices) || has_hours(day, nodes), Times);
        let scan_misses = limits_driving
            || any_vehicle(|it| it.duration.overtime_price > 0.0)
            || rules.ask(Times) && kinds.iter().any(|kind| kind.duration_counts)
            || day.balance != Balance::default();
        rules.ask_if(scan_misses || rules.ask(FullPrices) || rules.ask(RisingLoads), Segments);
        Self { effort: rules.effort + 50 * u64::from(rules.ask(FullPrices)), ..rules }
    }

    #[inline(always)]
    pub fn has(&self, rule: Rule) -> bool {
        self.present >> rule as u32 & 1 == 1
    }

    #[inline(always)]
    pub fn has_any<const N: usize>(&self, rules: [Rule; N]) -> bool {
        rules.into_iter().any(|rule| self.has(rule))
    }

    #[inline(always)]
    pub fn ask(&self, demand: Demand) -> bool {
        self.asked >> demand as u32 & 1 == 1
    }

    /// Gives up the estimates of traffic, which are quick but may miss the cheapest place.
    pub fn without_estimates(mut self) -> Self {
        self.ask_if(self.has(Rule::Traffic), Demand::FullPrices);
        Self { asked: self.asked & !(1 << Demand::Moments as u32), ..self }
    }

    /// The work that a change to a route takes for each of its stops, beyond plain routing's.
    pub fn upkeep(&self) -> u64 {
        let parts = [(Demand::Times, 3), (Demand::RisingLoads, 4), (Demand::Moments, 3)];
        parts.into_iter().map(|(demand, work)| work * u64::from(self.ask(demand))).sum()
    }

    fn ask_if(&mut self, condition: bool, demand: Demand) {
        self.asked |= u32::from(condition) << demand as u32;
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
