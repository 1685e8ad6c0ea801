//! Hands each operator of the core to the function that runs it.

use super::build::{insert, lds, order, push, push::Greed, regret, savings, size};
use super::control::reduce::{self, Effort, Pressure};
use super::control::regions::{Rounds, deepen, regions, threads};
use super::control::{direct, evolve, pool, recombine, squeeze, walk};
use super::forget::{blob, border, costly, lns, random, refit, routes, strings, tails};
use super::improve::reheat::{self, Annealing};
use super::improve::{chain, eject, moves, moves::Reach, tabu, tree};
use super::state::formulas::{self, feedback, watch};
use super::state::seed::{self, Aim, Contest};
use super::state::{DEGREE, Rebuild, Run, work};
use super::{Domain, Shared, rescue};
use crate::term::{Op, Step};

impl<D: Domain> Run<'_, D> {
    pub fn build(&mut self, step: &Step, rebuild: Rebuild) {
        let work_before = self.meter.work;
        let worked_out = (!step.formulas.is_empty()).then(|| formulas::numbers(self, step));
        build(self, step, worked_out.as_deref().unwrap_or(&step.numbers), rebuild);
        self.records.book(step, self.meter.work - work_before, 0.0);
    }

    pub fn optimize(&mut self, step: &Step) {
        // Shorthand costs no more for being written out.
        if step.written.is_some() {
            self.charge(work::CALL);
            watch::look(self);
            if self.spent() {
                return;
            }
        }
        let (work_before, cost_before) = (self.meter.work, self.score().cost);
        let worked_out = (!step.formulas.is_empty()).then(|| formulas::numbers(self, step));
        optimize(self, step, worked_out.as_deref().unwrap_or(&step.numbers));
        let gain = cost_before - self.score().cost;
        self.records.book(step, self.meter.work - work_before, gain);
        feedback::note(self, step, gain);
    }

    /// For a loop that keeps no best solution of its own, and so would leave no trace.
    pub fn optimize_and_show(&mut self, step: &Step) {
        let before = self.score();
        self.optimize(step);
        if self.score().beats(&before) {
            self.show();
        }
    }
}

#[inline(always)]
fn build<D: Domain>(run: &mut Run<D>, step: &Step, numbers: &[u32], mut rebuild: Rebuild) {
    match (step.op, numbers, &step.children[..]) {
        (Op::Insert, &[level], _) => insert::insert(run, rebuild.todo, level, rebuild.bar),
        (Op::Lds, ..) => lds::lds(run, numbers, rebuild.todo, None, rebuild.bar),
        (Op::Forall, _, [search, step]) => {
            let numbers = formulas::numbers(run, search);
            lds::lds(run, &numbers, rebuild.todo, Some(step), None);
        }
        (Op::Push, &[skip, near, haste], _) => {
            push::push(run, Greed { skip, near, haste: percent(haste) }, rebuild);
        }
        (Op::Sort, _, [build]) => {
            order::sort(run, rebuild.todo, step.formula.as_ref());
            run.build(build, rebuild);
        }
        (Op::Blend, &[tight, large, far, pivot, noise, trouble], [build]) => {
            order::blend(run, rebuild.todo, [tight, large, far, pivot, noise], trouble);
            run.build(build, rebuild);
        }
        (Op::Savings, &[shape, idle], _) => {
            savings::savings(run, rebuild.todo, percent(shape), percent(idle))
        }
        (Op::Polish, &[slack, near, chain], [build]) => {
            moves::polish(run, build, rebuild, f64::from(slack) * DEGREE, reach(near, chain));
        }
        (Op::Size, &[share], [build, step]) => {
            size::size(run, percent(share), build, step, rebuild)
        }
        (Op::Regret, &[k], _) => regret::regret(run, rebuild.todo, k as usize),
        (Op::Gather, &[failures], [build]) => rescue::gather(run, failures, build, rebuild),
        (Op::Retry, &[most], [build]) => {
            run.build(build, rebuild);
            // Some steps, such as TAILS, make room without a look at the tasks that were left out.
            let left_out: Vec<_> = run.solution.left_out().take(most as usize).collect();
            insert::insert(run, &left_out, 0, None);
        }
        (Op::Do, _, [start, step]) => {
            run.build(start, Rebuild { bar: None, ..rebuild });
            run.optimize(step);
        }
        _ => direct::direct(run, step, numbers, |run, child| run.build(child, rebuild.again())),
    }
}

#[inline(always)]
fn optimize<D: Domain>(run: &mut Run<D>, step: &Step, numbers: &[u32]) {
    match (step.op, numbers, &step.children[..]) {
        (Op::Chain, &[n, m], _) => chain::chain(run, n as usize, m),
        (Op::Tree, &[n, m, k], _) => tree::tree(run, n as usize, m, k),
        (Op::Lns, &[n, h], [rebuild]) => lns::lns(run, n as usize, h, rebuild),
        (Op::Strings, &[n, length, split], [rebuild]) => {
            strings::strings(run, n, length, split, rebuild);
        }
        (Op::Routes, &[n], [rebuild]) => routes::routes(run, n as usize, rebuild),
        (Op::Random, &[n], [rebuild]) => random::random(run, n as usize, rebuild),
        (Op::Costly, &[n, h], [rebuild]) => costly::costly(run, n as usize, h, rebuild),
        (Op::Tails, &[n], [rebuild]) => tails::tails(run, n as usize, rebuild),
        (Op::Refit, &[n], [rebuild]) => refit::refit(run, n as usize, rebuild),
        (Op::Blob, &[n, mates], [rebuild]) => blob::blob(run, n as usize, mates, rebuild),
        (Op::Moves, &[n, near, chain, heat], _) => {
            moves::moves(run, n, reach(near, chain), percent(heat));
        }
        (Op::Swap, &[near, heat], _) => moves::swap(run, near as usize, percent(heat)),
        (Op::Border, &[n], [rebuild]) => border::border(run, n as usize, rebuild),
        (Op::Tabu, &[n, tenure], _) => tabu::tabu(run, n, tenure),
        (Op::Eject | Op::Reheat | Op::Graft, ..) => shared_move(run, step.op, numbers),
        (Op::Aim, &[long, stay, time, picky], [step]) => {
            seed::aiming(run, Aim { long, stay, time, picky }, |run| run.optimize(step));
        }
        (Op::Start, &[_, among], [inner]) => {
            let contest = step.formula.clone().map(|score| Contest { score, among });
            seed::starting_by(run, contest, |run| run.optimize(inner));
        }
        (Op::Mix | Op::If | Op::Then | Op::Min | Op::Share, ..) => {
            direct::direct(run, step, numbers, Run::optimize)
        }
        _ => control(run, step, numbers),
    }
}

/// The moves that need what resources share.
#[inline(never)]
fn shared_move<D: Domain>(run: &mut Run<D>, op: Op, numbers: &[u32]) {
    let annealing =
        |sweeps, hot, cold| Annealing { sweeps, hot: percent(hot), cold: f64::from(cold) * DEGREE };
    match (op, numbers) {
        _ if !D::Shared::EXISTS => run.charge(work::CALL),
        (Op::Eject, &[n, reach, onward]) => eject::eject(run, n, percent(reach), onward as usize),
        (Op::Reheat, &[n, sweeps, hot, cold]) => {
            reheat::reheat(run, n as usize, annealing(sweeps, hot, cold))
        }
        (Op::Graft, &[n, sweeps, hot, cold]) => {
            reheat::graft(run, n as usize, annealing(sweeps, hot, cold))
        }
        _ => unreachable!("{op:?} has other numbers"),
    }
}

/// The operators that repeat a step, and so are called seldom.
#[inline(never)]
fn control<D: Domain>(run: &mut Run<D>, step: &Step, numbers: &[u32]) {
    match (step.op, numbers, &step.children[..]) {
        (Op::Repeat | Op::Walk | Op::Admit | Op::Close | Op::Regions | Op::Pool, [0, ..], _) => {}
        (Op::Repeat, &[share], [step]) => run.within(percent(share), |run| {
            while !run.spent() {
                run.optimize_and_show(step);
            }
        }),
        (Op::Until, _, [inner]) => watch::until(run, step, |run| run.optimize(inner)),
        (Op::Squeeze, &[turns, part, heat, rise], [step]) => {
            squeeze::squeeze(run, turns, part, Pressure::new(heat, rise), step);
        }
        (Op::Walk, &[share, ..], _) => run.within(percent(share), |run| walk::walk(run, step)),
        (Op::Admit, &[share, heat, rise, patience], [step]) => {
            let effort = Effort {
                pressure: Pressure::new(heat, rise),
                patience: percent(patience),
                stall: 1.0,
                step,
            };
            run.within(percent(share), |run| reduce::admit(run, effort));
        }
        (Op::Close, &[share, heat, rise, patience, stall], [step]) => {
            let effort = Effort {
                pressure: Pressure::new(heat, rise),
                patience: percent(patience),
                stall: percent(stall),
                step,
            };
            run.within(percent(share), |run| reduce::close(run, effort));
        }
        (Op::Regions, &[share, n, dwell, overlap], [step]) => {
            let (size, dwell) = (n as usize, 1000 * u64::from(dwell));
            let rounds = Rounds { sizes: (size, size), dwell, overlap: percent(overlap) };
            run.within(percent(share), |run| regions(run, rounds, step));
        }
        (Op::Deepen, &[enough, n, dwell], [step]) => {
            deepen(run, 1000 * u64::from(enough), n as usize, 1000 * u64::from(dwell), step);
        }
        (Op::Threads, _, [step]) => threads(run, step),
        (Op::Evolve, &[share, n, children, kin], [found, raise]) => {
            let (share, size, kin) = (percent(share), n as usize, percent(kin));
            evolve::evolve(run, evolve::Breeding { share, size, children, kin }, found, raise);
        }
        (Op::Pool, &[share, n, last, stay], [step]) => {
            run.within(percent(share), |run| pool::pool(run, (n, last), stay, step));
        }
        (Op::Recombine, &[share, margin], [step]) => {
            recombine::recombine(run, percent(share), margin, step);
        }
        _ => unreachable!("lowering leaves no {:?} here", step.op),
    }
}

fn percent(share: u32) -> f64 {
    f64::from(share) / 100.0
}

fn reach(near: u32, chain: u32) -> Reach {
    Reach { near: near as usize, chain: chain as usize }
}
