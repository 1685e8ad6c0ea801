//! Lowers a term to the core. All that a shorthand means stands in this file, so a released
//! operator keeps its meaning whatever the core becomes.

use std::sync::{Arc, LazyLock};

use super::formula::{Binary, Unary};
use super::{Feature, Features, Formula, Kind, Op, Program, Sort, Step, Term};

/// Formulas from whole numbers and other formulas.
macro_rules! numbers {
    ($($number:expr),*) => { vec![$(Formula::from($number.clone())),*] };
}

/// The pressure under which released operators work tasks in, unless they have numbers for it.
const USUAL_HEAT: u32 = 1000;
const USUAL_RISE: u32 = 1000;

impl Program {
    /// `features` are all those of the problem.
    pub fn new(term: &Term, features: &Features) -> Self {
        let is_rich = features.get(Feature::Rich) == Some(1.0);
        let mut lowering = Lowering { is_rich, ..Lowering::default() };
        let root = lowering.whole(&term.routing().worked_out(features));
        let has = |op| lowering.operators.contains(&op);
        Self {
            root,
            uses_threads: has(Op::Threads) || has(Op::Regions) && has(Op::Walk),
            reads_trouble: lowering.reads_trouble,
            reads_feedback: lowering.reads_feedback,
        }
    }
}

impl Step {
    /// `GREEDY(7,0,30)`: for the operators that must place tasks, and have no Build to do it with.
    pub fn usual_build() -> &'static Step {
        static USUAL: LazyLock<Arc<Step>> =
            LazyLock::new(|| Lowering::default().greedy(&7.into(), &0.into(), &30.into()));
        &USUAL
    }
}

#[derive(Default)]
struct Lowering {
    is_rich: bool,
    slots: usize,
    operators: Vec<Op>,
    reads_trouble: bool,
    reads_feedback: bool,
}

impl Lowering {
    /// A term that does not say how a run starts or ends gets the usual:
    /// `RETRY(100, DO(GATHER(20, first), rest))`, where an Optimize term's `first` is `INSERT(0)`.
    fn whole(&mut self, term: &Term) -> Arc<Step> {
        let root = if term.sort() == Sort::Build {
            self.first_build(term)
        } else {
            let plain = self.core(Op::Insert, numbers![0], []);
            let steps = [self.core(Op::Gather, numbers![20], [plain]), self.step(term)];
            self.core(Op::Do, vec![], steps)
        };
        if term.op == Op::Retry { root } else { self.core(Op::Retry, numbers![100], [root]) }
    }

    fn first_build(&mut self, term: &Term) -> Arc<Step> {
        match (term.op, &term.children[..]) {
            (Op::Do | Op::Retry, [first, rest @ ..]) => {
                let mut children = vec![self.first_build(first)];
                children.extend(rest.iter().map(|step| self.step(step)));
                written(term, self.core(term.op, term.numbers.clone(), children))
            }
            (Op::Gather, _) => self.step(term),
            _ => {
                let build = self.step(term);
                self.core(Op::Gather, numbers![20], [build])
            }
        }
    }

    fn step(&mut self, term: &Term) -> Arc<Step> {
        let children: Vec<_> = term.children.iter().map(|child| self.step(child)).collect();
        let step = match (term.op, &term.numbers[..], &children[..]) {
            (Op::Loop, [n], _) => {
                self.core(Op::Squeeze, numbers![n, 80, USUAL_HEAT, USUAL_RISE], children)
            }
            (Op::Either, [p], _) => {
                let rest = Formula::binary(Binary::Subtract, 100.into(), p.clone());
                self.core(Op::Mix, numbers![p, rest], children)
            }
            (Op::Greedy, [order, skip, near], _) => self.greedy(order, skip, near),
            (Op::Place, [weights @ .., skip, near, haste], _) => {
                let push = self.core(Op::Push, numbers![skip, near, haste], []);
                self.core(Op::Blend, weights.to_vec(), [push])
            }
            (Op::Reduce, [share, heat, rise], [step]) => {
                let phases = [
                    self.core(Op::Admit, numbers![100, heat, rise, 100], [step.clone()]),
                    self.core(Op::Close, numbers![100, heat, rise, 100, 100], [step.clone()]),
                ];
                self.in_turn(share, phases)
            }
            (Op::Anneal, [share, hot, cold, slip], [step]) => {
                let turn = self.turn(numbers![slip, 1_000_000_000], numbers![0, 0, 2000], step);
                self.anneal(share, numbers![hot, cold, 100, 0], turn, step)
            }
            (Op::Cool, [share, hot, cold, bend, slip, heavy, late], [step]) => {
                // They had no effect on rich problems, so stored terms have arbitrary values there.
                let breaches = match self.is_rich {
                    true => numbers![0, 0, 2000],
                    false => numbers![heavy, late, 2000],
                };
                let turn = self.turn(numbers![slip, 300], breaches, step);
                self.anneal(share, numbers![hot, cold, bend, 1], turn, step)
            }
            (Op::Until, [condition], [step]) if !step.fills_budget => {
                let repeated = self.core(Op::Repeat, numbers![100], children);
                self.core(Op::Until, numbers![condition], [repeated])
            }
            _ => self.core(term.op, term.numbers.clone(), children),
        };
        written(term, step)
    }

    fn greedy(&mut self, order: &Formula, skip: &Formula, near: &Formula) -> Arc<Step> {
        use Feature::{Closes, Demand, Far, Opens, Tight};
        let push = self.core(Op::Push, numbers![skip, near, 0], []);
        let (most, least) =
            (Formula::feature, |of| Formula::Unary(Unary::Negate, Formula::feature(of).into()));
        let scores = [
            0.into(),
            most(Demand),
            most(Far),
            least(Far),
            most(Tight),
            least(Opens),
            most(Closes),
        ];
        let sorts = scores.map(|score| self.core(Op::Sort, vec![score], [push.clone()]));
        let mut chosen = self.core(Op::Mix, numbers![4, 2, 2, 1, 1, 1, 1], sorts.clone());
        for (number, sort) in sorts.into_iter().enumerate().rev() {
            let next = Formula::Constant(number as f64 + 0.5);
            let is_this = Formula::binary(Binary::Less, order.clone(), next);
            chosen = self.core(Op::If, vec![is_this], [sort, chosen]);
        }
        chosen
    }

    /// `SLIP(slip, PENALISE(breaches, RESCUE(30, step)))`
    fn turn(&mut self, slip: Vec<Formula>, breaches: Vec<Formula>, step: &Arc<Step>) -> Arc<Step> {
        let rescuing = self.core(Op::Rescue, numbers![30], [step.clone()]);
        let penalised = self.core(Op::Penalise, breaches, [rescuing]);
        self.core(Op::Slip, slip, [penalised])
    }

    /// Temperature relaxes only the cost, so tasks that are left out are first worked in. In a
    /// crowded solution, room for all may yet be found, which a triage would give up on.
    fn anneal(
        &mut self,
        share: &Formula,
        cooling: Vec<Formula>,
        turn: Arc<Step>,
        step: &Arc<Step>,
    ) -> Arc<Step> {
        let if_crowded =
            Formula::binary(Binary::Multiply, 25.into(), Formula::feature(Feature::Crowded));
        let triage = self.core(Op::Triage, numbers![150, 800, 0], [turn.clone()]);
        let walk = self.core(Op::Walk, [numbers![100], cooling.clone()].concat(), [triage]);
        let phases = [
            self.core(Op::Admit, numbers![40, USUAL_HEAT, USUAL_RISE, 100], [step.clone()]),
            self.core(Op::Walk, [vec![if_crowded], cooling].concat(), [turn]),
            self.core(Op::Threads, vec![], [walk]),
        ];
        self.in_turn(share, phases)
    }

    /// `SHARE(share, THEN(phases))`
    fn in_turn(&mut self, share: &Formula, phases: impl Into<Vec<Arc<Step>>>) -> Arc<Step> {
        let sequence = self.core(Op::Then, vec![], phases);
        self.core(Op::Share, numbers![share], [sequence])
    }

    fn core(
        &mut self,
        op: Op,
        given: Vec<Formula>,
        children: impl Into<Vec<Arc<Step>>>,
    ) -> Arc<Step> {
        let (row, mut children) = (op.row(), children.into());
        let (mut numbers, mut formulas, mut formula) = (vec![0; given.len()], vec![], None);
        for (at, written) in given.iter().enumerate() {
            match written.given(&Features::default()) {
                Formula::Constant(value) => numbers[at] = row.number(at).settle(value),
                whole if row.number(at).kind == Kind::Whole => formulas.push((at, whole)),
                other => formula = Some(other),
            }
        }
        if op == Op::If && formula.is_none() {
            return children.swap_remove(usize::from(numbers[0] == 0));
        }
        let reads = |feature| given.iter().any(|formula| formula.reads(feature));
        let blends_trouble = op == Op::Blend && given[5].constant() != Some(0.0);
        self.reads_trouble |= blends_trouble || reads(Feature::Trouble);
        self.reads_feedback |= reads(Feature::Stalled) || reads(Feature::Accepted);
        if !self.operators.contains(&op) {
            self.operators.push(op);
        }
        let slot = self.slots;
        self.slots += usize::from(!formulas.is_empty());
        let is_build = match row.sort {
            Sort::Same => children[0].is_build,
            sort => matches!(sort, Sort::Build | Sort::Lds),
        };
        let fills_budget = row.fills_budget || children.iter().any(|child| child.fills_budget);
        Arc::new(Step {
            op,
            numbers: numbers.into(),
            formulas,
            formula,
            children,
            slot,
            written: None,
            is_build,
            fills_budget,
        })
    }
}

/// Has `step` keep the record of `term`.
fn written(term: &Term, step: Arc<Step>) -> Arc<Step> {
    Arc::new(Step { written: Some(term.index), ..Arc::unwrap_or_clone(step) })
}
