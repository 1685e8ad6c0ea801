//! Generalised assignment: each task has its own cost and load on each resource.

mod prices;

use crate::search::{BestInsertion, Domain, Favourite, Guide, Holder, Limit, Limits, Pruning};
use crate::search::{Relaxation, ResourceKind, Scale, Shared, Task, Trades, Traits, Violation};
use crate::term::{Feature, Features};

const NEIGHBOURS: usize = 40;
/// Trying to move one task takes this much work.
const TRY: u64 = 100;

/// What a task costs and weighs on one resource. An infinite cost means that it may not go there.
#[derive(Clone, Copy, Default)]
pub struct Charge {
    pub cost: f64,
    pub load: f64,
}

pub struct Generalised {
    /// This has a row for each task, with an entry for each resource.
    charges: Vec<Charge>,
    limits: Vec<Limit>,
    scale: Scale,
    favourites: Vec<Vec<Favourite>>,
    neighbours: Vec<Vec<Task>>,
    near_link: f64,
}

/// Its state says whether it may be overloaded.
type Agent = Holder<bool>;

impl Generalised {
    /// `costs` and `loads` have a row for each task, and there is at least one resource.
    pub fn new(costs: Vec<f64>, loads: Vec<f64>, capacities: Vec<f64>) -> Self {
        let mut charges: Vec<_> =
            costs.into_iter().zip(loads).map(|(cost, load)| Charge { cost, load }).collect();
        let capacity = |(kind, given): (usize, &f64)| {
            let loads = charges.iter().skip(kind).step_by(capacities.len()).map(|it| it.load);
            (given.min(loads.sum()) * (1.0 + 1e-10)).max(f64::MIN_POSITIVE)
        };
        let capacities: Vec<f64> = capacities.iter().enumerate().map(capacity).collect();
        for (it, capacity) in charges.iter_mut().zip(capacities.iter().cycle()) {
            it.cost = if it.load <= *capacity { it.cost } else { f64::INFINITY };
        }
        let prices = prices::of_capacity(&charges, &capacities);
        let rows = || charges.chunks(capacities.len());
        let favourites: Vec<_> = rows().map(|row| prices::ranked(row, &prices)).collect();

        let regrets = favourites.iter().filter_map(|ranked| Some(ranked.get(1)?.regret));
        let loads =
            rows().zip(&favourites).filter_map(|(row, it)| Some(row[it.first()?.kind].load));
        let (near_link, load) = (typical(regrets), typical(loads));
        let price = (prices.iter().sum::<f64>() / prices.len() as f64).max(near_link / load);
        let limit = |(&target, &price)| Limit { target, under: 0.0, over: f64::INFINITY, price };
        Self {
            limits: capacities.iter().zip(&prices).map(limit).collect(),
            scale: Scale { price, stiffness: price / load, round: TRY * favourites.len() as u64 },
            neighbours: rivals(&favourites, capacities.len()),
            charges,
            favourites,
            near_link,
        }
    }

    #[inline(always)]
    fn charges(&self, task: Task, kind: usize) -> Charge {
        self.charges[task as usize * self.limits.len() + kind]
    }

    fn load_at_best(&self, task: Task) -> f64 {
        self.favourites[task as usize].first().map_or(0.0, |it| self.charges(task, it.kind).load)
    }
}

/// Returns the mean, or 1 if that is 0.
fn typical(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    if sum > 0.0 { sum / count } else { 1.0 }
}

/// Lists for each task the others whose best resource is one of its two best.
fn rivals(favourites: &[Vec<Favourite>], kinds: usize) -> Vec<Vec<Task>> {
    let mut preferring = vec![vec![]; kinds];
    for (task, best) in (0..).zip(favourites).filter_map(|(task, it)| Some((task, it.first()?))) {
        preferring[best.kind].push(task);
    }
    let of = |(task, ranked): (Task, &Vec<Favourite>)| {
        let lists: Vec<&Vec<Task>> = ranked.iter().take(2).map(|it| &preferring[it.kind]).collect();
        let nth = |n: usize| {
            let long_enough = lists.iter().filter(move |list| n < list.len());
            long_enough.map(move |list| list[(task as usize + n) % list.len()])
        };
        (0..NEIGHBOURS / 2).flat_map(nth).filter(|&other| other != task).collect()
    };
    (0..).zip(favourites).map(of).collect()
}

impl Domain for Generalised {
    type Resource = Agent;
    type Shared = Loads;

    fn task_count(&self) -> usize {
        self.favourites.len()
    }

    fn kinds(&self) -> Vec<ResourceKind> {
        vec![ResourceKind::new(1); self.limits.len()]
    }

    fn empty(&self, kind: usize) -> Agent {
        Agent { kind, room: self.limits[kind].target, ..Agent::default() }
    }

    fn probe(&self, agent: &Agent, task: Task, best: &mut BestInsertion) {
        let Charge { cost, load } = self.charges(task, agent.kind);
        let may_overload = agent.state;
        if may_overload || load <= agent.room {
            best.offer(agent.visits.len(), cost);
        }
    }

    fn push(&self, agent: &mut Agent, task: Task, _position: usize) {
        let Charge { cost, load } = self.charges(task, agent.kind);
        (agent.cost, agent.room) = (agent.cost + cost, agent.room - load);
        agent.visits.push(task);
    }

    fn fill(&self, agent: &mut Agent, tasks: &[Task]) -> bool {
        (agent.cost, agent.room) = (0.0, self.limits[agent.kind].target);
        agent.visits.clear();
        tasks.iter().for_each(|&task| self.push(agent, task, 0));
        let is_allowed = agent.cost.is_finite();
        agent.cost = if is_allowed { agent.cost } else { 0.0 };
        let may_overload = agent.state;
        is_allowed && (may_overload || agent.room >= 0.0)
    }

    fn features(&self) -> Features {
        let (tasks, kinds) = (self.task_count() as f64, self.limits.len() as f64);
        let needed: f64 = (0..self.task_count() as Task).map(|task| self.load_at_best(task)).sum();
        let capacity: f64 = self.limits.iter().map(|it| it.target).sum();
        let load = self.scale.price / self.scale.stiffness;
        Features::from_iter([
            (Feature::Resources, kinds),
            (Feature::Stops, tasks / kinds),
            (Feature::Fullness, (needed / capacity).min(1.0)),
            (Feature::Scarcity, self.scale.price * load / self.near_link),
        ])
    }

    fn guide(&self) -> &impl Guide {
        self
    }

    fn relaxation(&self) -> &impl Relaxation<Self::Resource> {
        self
    }

    fn pruning(&self) -> &impl Pruning {
        self
    }

    fn effort(&self) -> u64 {
        40
    }
}

impl Relaxation<Agent> for Generalised {
    fn relax(&self, agent: &mut Agent, rates: Violation) {
        agent.state = rates.load.is_finite();
    }
}

impl Pruning for Generalised {
    fn may_fit_in_company(&self, _task: Task) -> bool {
        false
    }
}

impl Guide for Generalised {
    fn neighbours(&self, task: Task) -> &[Task] {
        &self.neighbours[task as usize]
    }

    fn traits(&self, task: Task) -> Traits {
        let (ranked, size) = (&self.favourites[task as usize], self.load_at_best(task));
        let regret = ranked.get(1).map_or(0.0, |second| second.regret);
        let refusals = self.limits.len() - ranked.len();
        Traits { size, remoteness: regret, freedom: -regret, refusals }
    }

    fn near_link(&self) -> Option<f64> {
        Some(self.near_link)
    }
}

/// Holds the resources' loads as limits, so that PRICE can give them prices.
pub struct Loads(Limits);

impl Shared<Generalised> for Loads {
    fn new(domain: &Generalised) -> Self {
        Self(Limits::new(&domain.limits, domain.scale))
    }

    fn enter(&mut self, domain: &Generalised, kind: usize, task: Task) {
        self.0.add(kind, domain.charges(task, kind).load);
    }

    fn leave(&mut self, domain: &Generalised, kind: usize, task: Task) {
        self.0.add(kind, -domain.charges(task, kind).load);
    }

    fn probe(
        &mut self,
        domain: &Generalised,
        all: &[Agent],
        among: &[usize],
        task: Task,
        best: &mut BestInsertion,
    ) {
        for &id in among {
            best.turn_to(id);
            best.offer(all[id].visits.len(), domain.trade(self, all[id].kind, None, Some(task)));
        }
    }

    fn limits(&self) -> Option<&Limits> {
        Some(&self.0)
    }

    fn limits_mut(&mut self) -> Option<&mut Limits> {
        Some(&mut self.0)
    }

    fn trades(domain: &Generalised) -> Option<&(impl Trades<Self> + ?Sized)> {
        Some(domain)
    }
}

impl Trades<Loads> for Generalised {
    fn favourites(&self, task: Task) -> &[Favourite] {
        &self.favourites[task as usize]
    }

    #[inline(always)]
    fn trade(&self, loads: &Loads, kind: usize, out: Option<Task>, into: Option<Task>) -> f64 {
        let charges =
            |task: Option<Task>| task.map_or(Charge::default(), |it| self.charges(it, kind));
        let (out, into) = (charges(out), charges(into));
        into.cost - out.cost + loads.0.quote(kind, into.load - out.load)
    }
}
