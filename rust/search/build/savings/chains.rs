//! The chains of tasks that SAVINGS joins, each at its cost in the kind of resource that suits it best.
//!
//! Pairs that share a hub are chained by their other ends. A resource then makes all their first
//! visits, and then all the second.

use crate::search::state::{Run, probe, work};
use crate::search::{Domain, Guide, Pruning, Resource, Task, Visit, Visits};

/// Chains are tried in resources of the first so many kinds.
const KINDS: usize = 8;

pub struct Chains<D: Domain> {
    chains: Vec<Chain>,
    /// The chain of each task that has one. It is kept up to date only for a chain's two ends.
    of: Vec<Option<usize>>,
    /// A resource of each kind to try chains in, with its cost when empty and its fixed cost.
    trials: Vec<(D::Resource, f64, f64)>,
}

#[derive(Default)]
struct Chain {
    tasks: Vec<Task>,
    /// The cost includes `fixed_cost`. It is infinite if the chain fits nowhere.
    cost: f64,
    fixed_cost: f64,
}

/// The result of joining two chains.
pub struct Joined {
    head: usize,
    tail: usize,
    whole: Chain,
    pub saving: f64,
    /// The fixed cost that the links would have it save.
    pub fixed_cost: f64,
}

/// The visit by which a task is chained, and where its chain starts and ends.
#[derive(Clone, Copy)]
pub struct Spoke {
    pub visit: Visit,
    pub hub: Visit,
}

impl Spoke {
    /// Returns the spoke of a task, or `None` for a pair without a hub.
    pub fn of(domain: &impl Domain, task: Task) -> Option<Self> {
        match domain.second_visit(task) {
            None => Some(Self { visit: task, hub: domain.end() }),
            Some(second) if domain.guide().is_hub(task) => Some(Self { visit: second, hub: task }),
            Some(second) => {
                domain.guide().is_hub(second).then_some(Self { visit: task, hub: second })
            }
        }
    }

    pub fn goes_with(self, other: Spoke, domain: &impl Domain) -> bool {
        let is_outbound = |spoke: Spoke| spoke.hub < spoke.visit;
        domain.guide().crowd(self.hub) == domain.guide().crowd(other.hub)
            && is_outbound(self) == is_outbound(other)
    }
}

impl<D: Domain> Chains<D> {
    /// Makes a chain of each required task that has a spoke.
    pub fn new(run: &mut Run<D>, todo: &[Task]) -> Self {
        let domain = run.domain;
        let trial = |id| {
            let empty = domain.empty(run.solution.kind(id));
            let cost = empty.cost();
            (empty, cost, run.solution.fixed_cost_of(id))
        };
        let trials = probe::openable(run).take(KINDS).map(trial).collect();
        let mut all = Self { chains: vec![], of: vec![None; domain.task_count()], trials };
        run.charge(work::STEP + all.of.len() as u64);
        for &task in todo {
            if domain.is_required(task) && Spoke::of(domain, task).is_some() {
                all.of[task as usize] = Some(all.chains.len());
                let chain = all.priced(run, vec![task]);
                all.chains.push(chain);
            }
        }
        all
    }

    pub fn holds(&self, task: Task) -> bool {
        self.of[task as usize].is_some()
    }

    /// Joins two chains so that `second` follows `first`, if each ends a chain and the whole fits.
    pub fn joined(&mut self, run: &mut Run<D>, first: Task, second: Task) -> Option<Joined> {
        let chain_ending_in = |task: Task| {
            let at = self.of[task as usize]?;
            let tasks = &self.chains[at].tasks;
            [tasks.first(), tasks.last()].contains(&Some(&task)).then_some(at)
        };
        let (head, tail) = (chain_ending_in(first)?, chain_ending_in(second)?);
        if head == tail {
            return None;
        }
        let mut tasks = [&self.chains[head].tasks[..], &self.chains[tail].tasks].concat();
        let (front, back) = tasks.split_at_mut(self.chains[head].tasks.len());
        if front[0] == first {
            front.reverse();
        }
        if back[0] != second {
            back.reverse();
        }
        run.charge_links(work::CALL + tasks.len() as u64);
        if run.domain.pruning().fewest_trips(&tasks) > 1 {
            return None;
        }
        let whole = Some(self.priced(run, tasks)).filter(|whole| whole.cost.is_finite())?;
        let (one, other) = (&self.chains[head], &self.chains[tail]);
        let (saving, fixed_cost) =
            (one.cost + other.cost - whole.cost, one.fixed_cost.min(other.fixed_cost));
        Some(Joined { head, tail, whole, saving, fixed_cost })
    }

    pub fn keep(&mut self, Joined { head, tail, whole, .. }: Joined) {
        self.of[whole.tasks[whole.tasks.len() - 1] as usize] = Some(head);
        (self.chains[head], self.chains[tail]) = (whole, Chain::default());
    }

    /// Returns the tasks of each chain that has several.
    pub fn into_tasks(self) -> Vec<Vec<Task>> {
        self.chains.into_iter().map(|chain| chain.tasks).filter(|tasks| tasks.len() > 1).collect()
    }

    fn priced(&mut self, run: &mut Run<D>, tasks: Vec<Task>) -> Chain {
        let visits = visits_of(run.domain, &tasks);
        let mut chain = Chain { tasks, cost: f64::INFINITY, fixed_cost: 0.0 };
        for (trial, empty, fixed_cost) in &mut self.trials {
            if fits(run, trial, &visits) && trial.cost() - *empty < chain.cost {
                (chain.cost, chain.fixed_cost) = (trial.cost() - *empty, *fixed_cost);
            }
        }
        chain
    }
}

pub fn visits_of(domain: &impl Domain, chain: &[Task]) -> Vec<Visit> {
    let seconds = chain.iter().filter_map(|&task| domain.second_visit(task));
    chain.iter().copied().chain(seconds).collect()
}

pub fn fits<D: Domain>(run: &mut Run<D>, trial: &mut D::Resource, visits: &[Visit]) -> bool {
    run.meter.insertions += 1;
    run.charge(work::FILL + work::FILLED * visits.len() as u64);
    run.domain.fill(trial, visits)
}
