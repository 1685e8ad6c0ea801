//! Hands each operator of a term to the function that runs it.

use super::build::{greedy, insert, lds, regret};
use super::control::{anneal, direct, evolve, recombine, reduce, repeat};
use super::forget::{costly, lns, random, refit, routes, strings, tails};
use super::improve::{chain, tabu, tree};
use super::state::{Run, work};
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
                greedy::greedy(self, todo, [order, skip, near], bar)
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
        self.charge(work::LINKS);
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
            (Op::Tabu, &[n, tenure], _) => tabu::tabu(self, n, tenure),
            (Op::Anneal, &[share, hot, cold, slip], [step]) => {
                self.within(percent(share), |run| anneal::anneal(run, hot, cold, slip, step));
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
