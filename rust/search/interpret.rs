//! Hands each operator of a term to the function that runs it.

use super::build::{greedy, greedy::Greed, insert, lds, order::Order, regret, savings};
use super::control::{anneal, anneal::Cooling, direct, evolve, recombine, reduce, repeat};
use super::control::{penalise::Leniency, regions::Rounds, regions::regions};
use super::forget::{blob, costly, lns, random, refit, routes, strings, tails};
use super::improve::{chain, moves, moves::Reach, tabu, tree};
use super::state::{Aim, DEGREE, Run, work};
use super::{Domain, Score, Task};
use crate::term::{Op, Term};

impl<D: Domain> Run<'_, D> {
    /// Places the waiting tasks of `todo`. A build may give up once it cannot meet `bar`.
    pub fn build(&mut self, term: &Term, todo: &mut [Task], bar: Option<Score>) {
        let work_before = self.meter.work;
        match (term.op(), term.numbers(), term.children()) {
            (Op::Insert, &[level], _) => insert::insert(self, todo, level, bar),
            (Op::Lds, ..) => lds::lds(self, term, todo, None, bar),
            (Op::Forall, _, [search, step]) => lds::lds(self, search, todo, Some(step), None),
            (Op::Greedy, &[order, skip, near], _) => {
                greedy::greedy(
                    self,
                    todo,
                    Order::Numbered(order),
                    Greed { skip, near, haste: 0.0 },
                    bar,
                );
            }
            (Op::Place, &[tight, large, far, pivot, noise, trouble, skip, near, haste], _) => {
                let order = Order::Weighted { weights: [tight, large, far, pivot, noise], trouble };
                greedy::greedy(self, todo, order, Greed { skip, near, haste: percent(haste) }, bar);
            }
            (Op::Savings, &[shape, idle], _) => {
                savings::savings(self, todo, percent(shape), percent(idle))
            }
            (Op::Polish, &[slack, near, chain], [build]) => {
                let how = (f64::from(slack) * DEGREE, reach(near, chain));
                moves::polish(self, build, todo, bar, how);
            }
            (Op::Regret, &[k], _) => regret::regret(self, todo, k as usize),
            (Op::Do, _, [start, step]) => {
                self.build(start, todo, None);
                self.optimize(step);
            }
            _ => direct::direct(self, term, |run, child| run.build(child, todo, bar)),
        }
        self.record(term.index(), work_before, 0.0);
    }

    pub fn optimize(&mut self, term: &Term) {
        self.charge(work::CALL);
        if self.spent() {
            return;
        }
        let (work_before, cost_before) = (self.meter.work, self.score().cost);
        match (term.op(), term.numbers(), term.children()) {
            (Op::Loop, &[turns], [step]) => repeat::repeat(self, turns, step),
            (Op::Chain, &[n, m], _) => chain::chain(self, n as usize, m),
            (Op::Tree, &[n, m, k], _) => tree::tree(self, n as usize, m, k),
            (Op::Lns, &[n, h], [rebuild]) => lns::lns(self, n as usize, h, rebuild),
            (Op::Strings, &[n, length, split], [rebuild]) => {
                strings::strings(self, n, length, split, rebuild);
            }
            (Op::Routes, &[n], [rebuild]) => routes::routes(self, n as usize, rebuild),
            (Op::Random, &[n], [rebuild]) => random::random(self, n as usize, rebuild),
            (Op::Costly, &[n, h], [rebuild]) => costly::costly(self, n as usize, h, rebuild),
            (Op::Tails, &[n], [rebuild]) => tails::tails(self, n as usize, rebuild),
            (Op::Refit, &[n], [rebuild]) => refit::refit(self, n as usize, rebuild),
            (Op::Blob, &[n, mates], [rebuild]) => blob::blob(self, n as usize, mates, rebuild),
            (Op::Moves, &[n, near, chain, heat], _) => {
                moves::moves(self, n, reach(near, chain), percent(heat));
            }
            (Op::Tabu, &[n, tenure], _) => tabu::tabu(self, n, tenure),
            (Op::Anneal, &[share, hot, cold, slip], [step]) => {
                let (cooling, leniency) = (Cooling::per_task(hot, cold), leniency([slip, 0, 0]));
                self.within(percent(share), |run| anneal::anneal(run, cooling, leniency, step));
            }
            (Op::Cool, &[share, hot, cold, bend, slip, heavy, late], [step]) => {
                let cooling = Cooling::per_link(hot, cold, percent(bend));
                let leniency = leniency([slip, heavy, late]);
                self.within(percent(share), |run| anneal::anneal(run, cooling, leniency, step));
            }
            (Op::Regions, &[share, n, dwell, overlap], [step]) => {
                let (size, dwell) = (n as usize, 1000 * u64::from(dwell));
                let rounds = Rounds { size, dwell, overlap: percent(overlap) };
                self.within(percent(share), |run| regions(run, rounds, |run| run.optimize(step)));
            }
            (Op::Aim, &[long, stay, time, picky], [step]) => {
                self.aiming(Aim { long, stay, time, picky }, |run| run.optimize(step));
            }
            (Op::Reduce, &[share, heat, rise], [step]) => {
                self.within(percent(share), |run| reduce::reduce(run, heat, rise, step));
            }
            (Op::Evolve, &[share, n, children, kin], [found, raise]) => {
                let (share, size, kin) = (percent(share), n as usize, percent(kin));
                evolve::evolve(self, evolve::Breeding { share, size, children, kin }, found, raise);
            }
            (Op::Recombine, &[share, margin], [step]) => {
                recombine::recombine(self, percent(share), margin, step);
            }
            _ => direct::direct(self, term, Self::optimize),
        }
        self.record(term.index(), work_before, cost_before - self.score().cost);
    }
}

fn percent(share: u32) -> f64 {
    f64::from(share) / 100.0
}

fn leniency(numbers: [u32; 3]) -> Leniency {
    let [slip, overloaded, late] = numbers.map(percent);
    Leniency { slip, overloaded, late }
}

fn reach(near: u32, chain: u32) -> Reach {
    Reach { near: near as usize, chain: chain as usize }
}
