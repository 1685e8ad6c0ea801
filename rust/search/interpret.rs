//! Hands each operator of the core to the function that runs it. The policies are in `control/walk`.

use super::build::{insert, lds, order, push, regret, savings, size};
use super::control::regions::{self, Rounds};
use super::control::{evolve, pool, recombine, reduce, squeeze, walk};
use super::forget::{blob, border, costly, lns, random, refit, routes, strings, tails};
use super::improve::{chain, eject, moves, reheat, tabu, tree};
use super::state::best::best_of;
use super::state::formulas::{self, feedback, watch};
use super::state::seed::{Aim, Contest};
use super::state::{Rebuild, Run, work};
use super::{Domain, Task, rescue};
use crate::term::{BranchOp, BuildOp, LoopOp, MoveOp, Operation, SharedOp, Step, op};

impl<D: Domain> Run<'_, D> {
    /// Runs a Build step.
    pub fn build(&mut self, step: &Step, mut rebuild: Rebuild) {
        let work_before = self.meter.work;
        match formulas::operation(self, step).as_deref().unwrap_or(&step.operation) {
            Operation::Build(operation) => build(self, operation, rebuild),
            Operation::Branch(it) => branch(self, it, |run, step| run.build(step, rebuild.again())),
            _ => unreachable!("{:?} is no Build of the core", step.op),
        }
        self.records.book(step, self.meter.work - work_before, 0.0);
    }

    /// Places waiting tasks greedily, for an operator that has no Build to do it with.
    pub fn place(&mut self, todo: &mut [Task]) {
        self.build(Step::usual_build(), Rebuild::all(todo));
    }

    /// Runs an Optimize step, unless the budget is spent.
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
        match formulas::operation(self, step).as_deref().unwrap_or(&step.operation) {
            Operation::Move(operation) => make_move(self, operation),
            Operation::Branch(operation) => branch(self, operation, Run::optimize),
            Operation::Loop(operation) => run_loop(self, operation, step),
            Operation::Shared(operation) => make_shared_move(self, operation),
            _ => unreachable!("{:?} is no Optimize of the core", step.op),
        }
        let gain = cost_before - self.score().cost;
        self.records.book(step, self.meter.work - work_before, gain);
        feedback::note(self, step, gain);
    }

    /// Runs a step and offers any gain to the trace, for a loop that keeps no best solution.
    pub fn optimize_and_show(&mut self, step: &Step) {
        let before = self.score();
        self.optimize(step);
        if self.score().beats(&before) {
            self.show();
        }
    }
}

#[inline(always)]
fn build<D: Domain>(run: &mut Run<D>, operation: &BuildOp, rebuild: Rebuild) {
    match operation {
        BuildOp::Insert(it) => insert::insert(run, rebuild.todo, it.i, rebuild.threshold),
        BuildOp::Lds(it) => lds::lds(run, it, rebuild, None),
        BuildOp::Do(it) => {
            run.build(&it.first, Rebuild { threshold: None, ..rebuild });
            run.optimize(&it.step);
        }
        BuildOp::Forall(it) => {
            let search = formulas::arguments(run, &it.search);
            lds::lds(run, &search, Rebuild::all(rebuild.todo), Some(&it.step));
        }
        BuildOp::Regret(it) => regret::regret(run, rebuild.todo, it.k),
        BuildOp::Savings(it) => savings::savings(run, rebuild.todo, it),
        BuildOp::Push(it) => push::push(run, it, rebuild),
        BuildOp::Sort(it) => {
            order::sort(run, rebuild.todo, it.score.as_ref());
            run.build(&it.build, rebuild);
        }
        BuildOp::Blend(it) => {
            order::blend(run, rebuild.todo, it);
            run.build(&it.build, rebuild);
        }
        BuildOp::Polish(it) => moves::polish(run, it, rebuild),
        BuildOp::Size(it) => size::size(run, it, rebuild),
        BuildOp::Gather(it) => rescue::gather(run, it.failures, &it.build, rebuild),
        BuildOp::Retry(it) => {
            run.build(&it.build, rebuild);
            // Some steps, such as TAILS, make room without a look at the tasks that were left out.
            let left_out: Vec<_> = run.solution.left_out().take(it.n).collect();
            insert::insert(run, &left_out, 0, None);
        }
    }
}

#[inline(always)]
fn make_move<D: Domain>(run: &mut Run<D>, operation: &MoveOp) {
    match operation {
        MoveOp::Chain(it) => chain::chain(run, it.n, it.m),
        MoveOp::Tree(it) => tree::tree(run, it.n, it.m, it.k),
        MoveOp::Lns(it) => lns::lns(run, it.n, it.h, &it.rebuild),
        MoveOp::Strings(it) => strings::strings(run, it.n, it.length, it.split, &it.rebuild),
        MoveOp::Routes(it) => routes::routes(run, it.n, &it.rebuild),
        MoveOp::Random(it) => random::random(run, it.n, &it.rebuild),
        MoveOp::Costly(it) => costly::costly(run, it.n, it.h, &it.rebuild),
        MoveOp::Tails(it) => tails::tails(run, it.n, &it.rebuild),
        MoveOp::Refit(it) => refit::refit(run, it.n, &it.rebuild),
        MoveOp::Blob(it) => blob::blob(run, it.n, it.mates, &it.rebuild),
        MoveOp::Tabu(it) => tabu::tabu(run, it.n, it.tenure),
        MoveOp::Moves(it) => moves::moves(run, it),
        MoveOp::Swap(it) => moves::swap(run, it.near, it.heat),
        MoveOp::Border(it) => border::border(run, it.n, &it.rebuild),
        &MoveOp::Aim(op::Aim { long, stay, time, picky, ref step }) => {
            let aim = Aim { long, stay, time, picky };
            run.with(|run| &mut run.seeding.aim, aim, |run| run.optimize(step));
        }
        MoveOp::Start(it) => {
            let contest = it.score.clone().map(|score| Contest { score, among: it.among });
            run.with(|run| &mut run.seeding.contest, contest, |run| run.optimize(&it.step));
        }
    }
}

/// Runs the sub-terms that the operator picks. `call` runs one, as a Build or as an Optimize.
#[inline]
fn branch<'a, D: Domain>(
    run: &mut Run<'a, D>,
    operation: &BranchOp,
    mut call: impl FnMut(&mut Run<'a, D>, &Step),
) {
    match operation {
        BranchOp::Then(it) => it.steps.iter().for_each(|step| call(run, step)),
        BranchOp::Mix(it) => {
            let chosen = run.rng.weighted(&it.weight);
            call(run, &it.steps[chosen]);
        }
        BranchOp::If(it) => {
            let chosen = if formulas::holds(run, &it.condition) { &it.first } else { &it.second };
            call(run, chosen);
        }
        BranchOp::Min(op::Min { n, step }) => best_of(run, *n, |run, done| {
            // A Build with nothing to place is free, and would never spend the budget.
            run.charge(work::CALL);
            let part = if step.fills_budget { 1.0 / (n - done) as f64 } else { 1.0 };
            run.within(part, |run| call(run, step));
        }),
        BranchOp::Share(it) => run.within(it.share, |run| call(run, &it.step)),
    }
}

#[inline(never)]
fn run_loop<D: Domain>(run: &mut Run<D>, operation: &LoopOp, whole: &Step) {
    let mut spend = |share: f64, steps: &dyn Fn(&mut Run<D>)| {
        if share > 0.0 {
            run.within(share, steps);
        }
    };
    match operation {
        LoopOp::Repeat(it) => spend(it.share, &|run| {
            while !run.spent() {
                run.optimize_and_show(&it.step);
            }
        }),
        LoopOp::Admit(it) => spend(it.share, &|run| reduce::admit(run, it)),
        LoopOp::Close(it) => spend(it.share, &|run| reduce::close(run, it)),
        LoopOp::Walk(it) => spend(it.share, &|run| walk::walk(run, whole)),
        LoopOp::Pool(it) => spend(it.share, &|run| pool::pool(run, it)),
        &LoopOp::Regions(op::Regions { share, n, dwell, overlap, ref step }) => {
            let rounds = Rounds { sizes: (n, n), dwell: 1000 * u64::from(dwell), overlap };
            spend(share, &|run| regions::regions(run, rounds, step));
        }
        LoopOp::Until(it) => watch::until(run, it.condition.clone(), &it.step),
        LoopOp::Squeeze(it) => squeeze::squeeze(run, it),
        LoopOp::Evolve(it) => evolve::evolve(run, it),
        LoopOp::Recombine(it) => recombine::recombine(run, it.share, it.margin, &it.step),
        LoopOp::Deepen(it) => regions::deepen(run, it),
        LoopOp::Threads(it) => regions::threads(run, &it.step),
    }
}

#[inline(never)]
fn make_shared_move<D: Domain>(run: &mut Run<D>, operation: &SharedOp) {
    match operation {
        SharedOp::Eject(it) => eject::eject(run, it.n, it.reach, it.onward),
        SharedOp::Reheat(it) => reheat::reheat(run, it),
        SharedOp::Graft(it) => reheat::graft(run, it),
    }
}
