//! The chains of tasks that SAVINGS joins, each at its cost in the kind of resource that suits it best.

use std::cmp::Reverse;

use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Resource, Sequence, Task, Visit, Visits};

/// Chains are tried in resources of the first so many kinds.
const KINDS: usize = 8;
/// A chain may follow a loose visit in one of the latest so many resources, of each kind.
const HOSTS: usize = 12;

pub struct Chains<R> {
    chains: Vec<Chain>,
    /// The chain of each task that has one. It is kept up to date only for a chain's two ends.
    of: Vec<Option<usize>>,
    /// A resource of each kind to try chains in, and what it costs when empty.
    trials: Vec<(usize, R, f64)>,
}

#[derive(Default)]
struct Chain {
    tasks: Vec<Task>,
    /// Infinite if it fits nowhere. `fixed_cost` is part of it.
    cost: f64,
    fixed_cost: f64,
}

/// Two chains as one.
pub struct Joined {
    head: usize,
    tail: usize,
    whole: Chain,
    pub saving: f64,
    /// The fixed cost that the links would have it save.
    pub fixed_cost: f64,
}

impl<R: Resource> Chains<R> {
    /// One for each required task of one visit.
    pub fn new<D: Domain<Resource = R>>(run: &mut Run<D>, todo: &[Task]) -> Self {
        let domain = run.domain;
        let trial = |kind| (kind, domain.empty(kind), domain.empty(kind).cost());
        let trials =
            run.solution.spares().take(KINDS).map(|id| trial(run.solution.kind(id))).collect();
        let mut all = Self { chains: vec![], of: vec![None; domain.task_count()], trials };
        run.charge(work::STEP + all.of.len() as u64);
        for &task in todo {
            if domain.prize(task).is_none() && domain.second_visit(task).is_none() {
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

    /// With `second` after `first`, if each ends a chain of its own and the whole fits.
    pub fn joined<D: Domain<Resource = R>>(
        &mut self,
        run: &mut Run<D>,
        first: Task,
        second: Task,
    ) -> Option<Joined> {
        let chain_ending_in = |task: Task| {
            let at = self.of[task as usize]?;
            let tasks = &self.chains[at].tasks;
            [tasks.first(), tasks.last()].contains(&Some(&task)).then_some(at)
        };
        let (head, tail) = (chain_ending_in(first)?, chain_ending_in(second)?);
        (head != tail).then_some(())?;
        let mut tasks = [&self.chains[head].tasks[..], &self.chains[tail].tasks].concat();
        let (front, back) = tasks.split_at_mut(self.chains[head].tasks.len());
        if front[0] == first {
            front.reverse();
        }
        if back[0] != second {
            back.reverse();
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

    /// Gives each chain of several tasks its cheapest place: in a resource of its own, or after a
    /// loose visit in another. The hardest to place go first, or else the earliest.
    pub fn hand_over<D: Domain<Resource = R>>(mut self, run: &mut Run<D>) {
        let mut chains: Vec<_> = self
            .chains
            .drain(..)
            .map(|chain| chain.tasks)
            .filter(|tasks| tasks.len() > 1)
            .collect();
        let (domain, loose) = (run.domain, run.domain.loose_visits());
        let refusals = |&task: &Task| domain.guide().traits(task).refusals;
        chains.sort_by_cached_key(|chain| Reverse((chain.iter().map(refusals).max(), chain.len())));
        if !loose.is_empty() {
            let due = |chain: &Vec<Task>| {
                domain.sequence().window(chain[0]).map_or(0.0, |window| window.1)
            };
            chains.sort_by(|a, b| due(a).total_cmp(&due(b)));
        }
        for chain in chains {
            let mut best: Option<(f64, usize, Vec<Visit>)> = None;
            for (kind, trial, _) in &mut self.trials {
                let busy = run.solution.busy().iter().rev().take(if loose.is_empty() {
                    0
                } else {
                    KINDS * HOSTS
                });
                let hosts = busy.copied().filter(|&id| run.solution.kind(id) == *kind).take(HOSTS);
                for id in Vec::from_iter(run.solution.spare(*kind).into_iter().chain(hosts)) {
                    for visits in continuations(run, id, &chain) {
                        let before = run.solution.resources()[id].cost();
                        if fits(run, trial, &visits)
                            && best.as_ref().is_none_or(|best| trial.cost() - before < best.0)
                        {
                            best = Some((trial.cost() - before, id, visits));
                        }
                    }
                }
            }
            if let Some((_, id, visits)) = best {
                let before = run.solution.checkpoint();
                let is_placed = run.solution.rewrite(&[(id, &visits)]);
                run.solution.close(before, is_placed);
            }
        }
    }

    fn priced<D: Domain<Resource = R>>(&mut self, run: &mut Run<D>, tasks: Vec<Task>) -> Chain {
        let mut chain = Chain { tasks, cost: f64::INFINITY, fixed_cost: 0.0 };
        for (kind, trial, empty) in &mut self.trials {
            if fits(run, trial, &chain.tasks) && trial.cost() - *empty < chain.cost {
                (chain.cost, chain.fixed_cost) =
                    (trial.cost() - *empty, run.domain.fixed_cost(*kind));
            }
        }
        chain
    }
}

/// What a resource would hold with `chain` at its end, after one of the few nearest loose visits.
fn continuations<D: Domain>(run: &mut Run<D>, id: usize, chain: &[Task]) -> Vec<Vec<Visit>> {
    const NEAREST: usize = 3;
    let held = run.solution.visits(id).to_vec();
    let Some(&last) = held.last() else { return vec![chain.to_vec()] };
    let sequence = run.domain.sequence();
    let detour = |&visit: &Visit| sequence.link(last, visit) + sequence.link(visit, chain[0]);
    let mut loose: Vec<Visit> = run.domain.loose_visits().collect();
    run.charge_links(work::SORTED * loose.len() as u64);
    loose.sort_by(|a, b| detour(a).total_cmp(&detour(b)));
    loose.iter().take(NEAREST).map(|&visit| [&held[..], &[visit], chain].concat()).collect()
}

fn fits<D: Domain>(run: &mut Run<D>, trial: &mut D::Resource, visits: &[Visit]) -> bool {
    run.meter.insertions += 1;
    run.charge(work::FILL + work::FILLED * visits.len() as u64);
    run.domain.fill(trial, visits)
}
