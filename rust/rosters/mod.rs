//! Workforce scheduling. Task `e` is employee `e`, who fits only resource `e`: a push solves that
//! one worker's problem, and gives them a whole line of work. Its shifts are loose visits.

mod beam;
mod bound;
mod contract;
mod tight;

pub use contract::{Employee, Shift};

use crate::search::{BestInsertion, Choice, Domain, FurtherVisits, Guide, Holder, Limit, Limits};
use crate::search::{Pruning, ResourceKind, Scale, Shared, Task, Traits, Visit};
use crate::term::{Feature, Features};
use beam::{Beam, LineRequest};
use bound::{CostToGo, Multipliers};
use contract::Contract;

/// The width of the beam, and the widths that are tried in turn for a first line.
const WIDTH: usize = 16;
const FIRST_WIDTHS: [usize; 4] = [WIDTH, 64, 256, 1024];
/// The work of a label that the beam tries. A step of the bounds takes one unit.
const LABEL: usize = 12;
const NEIGHBOURS: usize = 40;
/// The positions: the line that the employee has at first, and the one that was last found.
const FIRST: usize = 0;
const LATEST: usize = 1;

pub struct Rosters {
    contracts: Vec<Contract>,
    /// The need for each shift of each day.
    cover: Vec<Limit>,
    shifts: usize,
    /// For each employee, a line that keeps their rules, and the prices that led to it.
    firsts: Vec<(Option<Vec<usize>>, Multipliers)>,
    scale: Scale,
    kinds: Vec<usize>,
    neighbours: Vec<Vec<Task>>,
}

/// Its kind is its employee, and its visits are that employee and then the shifts.
type Line = Holder;

impl Rosters {
    /// `cover` has the need, and the costs under and over it, for each shift of each day. There is
    /// at least one of both.
    pub fn new(shifts: Vec<Shift>, employees: Vec<Employee>, cover: Vec<(f64, f64, f64)>) -> Self {
        let limit = |(target, under, over)| Limit { target, under, over, price: 0.0 };
        let cover: Vec<_> = cover.into_iter().map(limit).collect();
        let dearest = cover.iter().map(|it| it.under + it.over).sum::<f64>() / cover.len() as f64;
        let price = if dearest > 0.0 { dearest } else { 1.0 };
        let contracts: Vec<_> =
            employees.into_iter().map(|it| Contract::new(it, &shifts)).collect();
        let firsts = first_lines(&contracts, price as f32);
        let steps =
            |it: &Contract| it.days() * it.states.iter().map(|it| it.steps.len()).sum::<usize>();
        let round = contracts.iter().map(|it| 4 * steps(it) + 4 * WIDTH * LABEL * it.days());
        Self {
            scale: Scale { price, stiffness: price / 100.0, round: round.sum::<usize>() as u64 },
            kinds: (0..contracts.len()).collect(),
            neighbours: colleagues(&contracts),
            shifts: shifts.len(),
            contracts,
            cover,
            firsts,
        }
    }

    /// Returns where a line's shifts are among those of all days.
    fn slots(&self, line: &[usize]) -> impl Iterator<Item = usize> {
        let worked = line.iter().enumerate().filter(|(_, shift)| **shift < self.shifts);
        worked.map(|(day, shift)| day * self.shifts + shift)
    }

    fn cost_of(&self, employee: usize, line: &[usize]) -> f64 {
        let Employee { wishes, idle_cost, .. } = &self.contracts[employee].employee;
        idle_cost + self.slots(line).map(|slot| wishes[slot]).sum::<f64>()
    }

    fn give(&self, resource: &mut Line, line: &[usize]) {
        let shifts = self.slots(line).map(|slot| (self.task_count() + slot) as Visit);
        resource.visits.clear();
        resource.visits.extend([resource.kind as Visit].into_iter().chain(shifts));
        resource.cost = self.cost_of(resource.kind, line);
    }

    fn first_line(&self, task: Task) -> Option<&[usize]> {
        self.firsts[task as usize].0.as_deref()
    }
}

/// Lists for each employee the others who can work most of the same shifts.
fn colleagues(contracts: &[Contract]) -> Vec<Vec<Task>> {
    let of = |own: usize| {
        let mut others: Vec<_> =
            (1..contracts.len()).map(|n| (own + n) % contracts.len()).collect();
        others.sort_by_cached_key(|&other| {
            let [ours, theirs] = [own, other].map(|it| &contracts[it].employee.most_shifts);
            ours.iter().zip(theirs).filter(|(a, b)| (**a > 0) != (**b > 0)).count()
        });
        others.into_iter().take(NEIGHBOURS).map(|other| other as Task).collect()
    };
    (0..contracts.len()).map(of).collect()
}

impl Domain for Rosters {
    type Resource = Line;
    type Shared = Cover;

    fn task_count(&self) -> usize {
        self.contracts.len()
    }

    fn kinds(&self) -> Vec<ResourceKind> {
        vec![ResourceKind::new(1); self.contracts.len()]
    }

    fn empty(&self, employee: usize) -> Line {
        Line { kind: employee, ..Line::default() }
    }

    fn probe(&self, resource: &Line, task: Task, best: &mut BestInsertion) {
        if let Some(line) = self.first_line(task).filter(|_| resource.kind == task as usize) {
            best.offer(FIRST, self.cost_of(resource.kind, line));
        }
    }

    fn push(&self, resource: &mut Line, task: Task, _position: usize) {
        self.give(resource, self.first_line(task).expect("a probe has offered it"));
    }

    fn fill(&self, resource: &mut Line, visits: &[Visit]) -> bool {
        resource.visits.clear();
        resource.cost = 0.0;
        let (contract, tasks) = (&self.contracts[resource.kind], self.task_count());
        let mut own = visits.iter().filter(|&&visit| (visit as usize) < tasks);
        let Some(&task) = own.next() else { return true };
        let mut line = vec![contract.off; contract.days()];
        for slot in visits.iter().filter_map(|&visit| (visit as usize).checked_sub(tasks)) {
            line[slot / self.shifts] = slot % self.shifts;
        }
        self.give(resource, &line);
        task as usize == resource.kind && resource.visits == visits && contract.allows(&line)
    }

    fn features(&self) -> Features {
        let minutes = self.contracts.first().map_or(&[0][..], |it| &it.minutes[..self.shifts]);
        let needed =
            self.cover.iter().zip(minutes.iter().cycle()).map(|(it, &n)| it.target * f64::from(n));
        let offered: f64 = self.contracts.iter().map(|it| f64::from(it.employee.minutes.1)).sum();
        Features::from_iter([
            (Feature::Resources, self.shifts as f64),
            (Feature::Days, (self.cover.len() / self.shifts) as f64),
            (Feature::Fullness, (needed.sum::<f64>() / offered.max(1.0)).min(1.0)),
        ])
    }

    fn guide(&self) -> &impl Guide {
        self
    }

    fn further_visits(&self) -> &impl FurtherVisits {
        self
    }

    fn pruning(&self) -> &impl Pruning {
        self
    }
}

impl FurtherVisits for Rosters {
    fn count(&self) -> usize {
        self.cover.len()
    }

    fn owner(&self, visit: Visit) -> Option<Task> {
        Some(visit).filter(|&visit| (visit as usize) < self.task_count())
    }
}

impl Pruning for Rosters {
    fn choice(&self, task: Task) -> Option<Choice<'_>> {
        Some(Choice { favoured: &self.kinds[task as usize..][..1], families: &[] })
    }

    fn may_fit_in_company(&self, _task: Task) -> bool {
        false
    }
}

impl Guide for Rosters {
    fn neighbours(&self, task: Task) -> &[Task] {
        &self.neighbours[task as usize]
    }

    fn is_local(&self) -> bool {
        true
    }

    fn traits(&self, task: Task) -> Traits {
        let Employee { most_shifts, minutes, .. } = &self.contracts[task as usize].employee;
        let (size, freedom) =
            (f64::from(minutes.1), most_shifts.iter().filter(|&&n| n > 0).count() as f64);
        Traits { size, remoteness: -freedom, freedom, refusals: 0 }
    }

    fn near_link(&self) -> Option<f64> {
        Some(self.scale.stiffness)
    }
}

/// Holds the memory that finding a line takes, so that it can be used again.
#[derive(Default)]
struct Planner {
    to_go: CostToGo,
    beam: Beam,
    costs: Vec<f32>,
    line: Vec<usize>,
}

impl Planner {
    /// Looks for a line at `costs`, after moving the prices so many times. Returns the work that it
    /// took, and whether `line` now holds one.
    fn find(
        &mut self,
        contract: &Contract,
        prices: &mut Multipliers,
        moves: usize,
        (width, bound): (usize, f32),
    ) -> (u64, bool) {
        let mut steps = self.to_go.lay(contract, &self.costs, prices);
        for _ in 0..moves {
            self.to_go.steer(contract, prices);
            steps += self.to_go.lay(contract, &self.costs, prices);
        }
        let request = LineRequest { contract, to_go: &self.to_go, prices, width, bound };
        let is_found = self.beam.search(request, &mut self.line);
        ((steps + LABEL * self.beam.tried) as u64, is_found)
    }
}

/// Finds a line for each employee: by their wishes if that is easy, and otherwise any.
fn first_lines(contracts: &[Contract], scale: f32) -> Vec<(Option<Vec<usize>>, Multipliers)> {
    let (mut planner, mut is_complete) = (Planner::default(), true);
    let first = |contract: &Contract| {
        let mut prices = Multipliers::new(contract, scale);
        planner.costs = contract.employee.wishes.iter().map(|&wish| wish as f32).collect();
        // Once one employee has no line there is no roster, so the others get no long search.
        let widths = if is_complete { &FIRST_WIDTHS[..] } else { &[WIDTH] };
        let find =
            |&width: &usize| planner.find(contract, &mut prices, 4, (width, f32::INFINITY)).1;
        let found = widths.iter().any(find).then(|| planner.line.clone());
        let line = found.or_else(|| tight::any_line(contract, is_complete));
        is_complete &= line.is_some();
        (line, prices)
    };
    contracts.iter().map(first).collect()
}

/// Holds how many employees work each shift, and for each employee the line that was last found.
pub struct Cover {
    limits: Limits,
    latest: Vec<(Option<Vec<usize>>, Multipliers)>,
    planner: Planner,
    work: u64,
}

impl Cover {
    fn add(&mut self, domain: &Rosters, visit: Visit, amount: f64) {
        if let Some(slot) = (visit as usize).checked_sub(domain.task_count()) {
            self.limits.add(slot, amount);
            self.work += 6;
        }
    }
}

impl Shared<Rosters> for Cover {
    fn new(domain: &Rosters) -> Self {
        let (limits, latest) = (Limits::new(&domain.cover, domain.scale), domain.firsts.clone());
        Self { limits, latest, planner: Planner::default(), work: 0 }
    }

    fn enter(&mut self, domain: &Rosters, _kind: usize, visit: Visit) {
        self.add(domain, visit, 1.0);
    }

    fn leave(&mut self, domain: &Rosters, _kind: usize, visit: Visit) {
        self.add(domain, visit, -1.0);
    }

    /// Offers the employee's latest line, or a cheaper one if it finds that.
    fn probe(
        &mut self,
        domain: &Rosters,
        all: &[Line],
        among: &[usize],
        task: Task,
        best: &mut BestInsertion,
    ) {
        let (employee, Self { limits, latest, planner, .. }) = (task as usize, self);
        let own = among.iter().find(|&&id| all[id].kind == employee && all[id].visits.is_empty());
        let (Some(&id), (Some(line), prices)) = (own, &mut latest[employee]) else { return };
        let contract = &domain.contracts[employee];
        let wishes = contract.employee.wishes.iter().enumerate();
        planner.costs.clear();
        planner.costs.extend(wishes.map(|(slot, wish)| (wish + limits.quote(slot, 1.0)) as f32));
        let cost = |line: &[usize]| {
            let cover = domain.slots(line).map(|slot| limits.quote(slot, 1.0));
            domain.cost_of(employee, line) + cover.sum::<f64>()
        };
        let mut least = cost(line);
        let bound = least.min(best.bound()) - contract.employee.idle_cost;
        let (work, is_found) = planner.find(contract, prices, 1, (WIDTH, bound as f32));
        if is_found && cost(&planner.line) <= least {
            std::mem::swap(line, &mut planner.line);
            least = cost(line);
        }
        best.charge(work + 4 * limits.count() as u64);
        best.turn_to(id);
        best.offer(LATEST, least);
    }

    fn push(&self, domain: &Rosters, resource: &mut Line, task: Task, position: usize) {
        match &self.latest[task as usize].0 {
            Some(line) if position == LATEST => domain.give(resource, line),
            _ => domain.push(resource, task, position),
        }
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn limits(&self) -> Option<&Limits> {
        Some(&self.limits)
    }

    fn limits_mut(&mut self) -> Option<&mut Limits> {
        Some(&mut self.limits)
    }
}
