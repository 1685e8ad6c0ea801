//! Lowers a term to the core. All that a shorthand means stands in this file, so a released
//! operator keeps its meaning whatever the core becomes.

use std::sync::{Arc, LazyLock};

use super::formula::{Binary, Unary};
use super::{Feature, Features, Formula, Kind, Op, Operation, Program, ShorthandOp, Sort, Step};
use super::{Term, op};

/// Some numbers of an operator, each with its name.
type Numbers = Vec<(&'static str, Formula)>;
type Steps = Vec<Arc<Step>>;

/// Makes `Numbers` from whole numbers and formulas, as a struct literal would.
macro_rules! numbers {
    ($($name:ident $(: $value:expr)?),*) => {
        vec![$({
            $(let $name = &$value;)?
            (stringify!($name), Formula::from($name.clone()))
        }),*]
    };
}

/// The pressure under which released operators work tasks in, unless they have numbers for it.
const USUAL_HEAT: u32 = 1000;
const USUAL_RISE: u32 = 1000;

impl Program {
    /// Lowers a term for the problem that has these features.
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
    /// Returns `GREEDY(7,0,30)`, for the operators that must place tasks and have no Build to do it
    /// with.
    pub fn usual_build() -> &'static Step {
        static USUAL: LazyLock<Arc<Step>> = LazyLock::new(|| {
            let [order, skip, near] = [7, 0, 30].map(Formula::from);
            Lowering::default().greedy(op::Greedy { order, skip, near })
        });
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
    /// Lowers a whole term. One that does not say how a run starts or ends gets the usual,
    /// `RETRY(100, DO(GATHER(20, first), rest))`, where an Optimize term's `first` is `INSERT(0)`.
    fn whole(&mut self, term: &Term) -> Arc<Step> {
        let root = if term.sort() == Sort::Build {
            self.first_build(term)
        } else {
            let plain = self.core(Op::Insert, numbers![i: 0], []);
            let steps = [self.core(Op::Gather, numbers![failures: 20], [plain]), self.step(term)];
            self.core(Op::Do, vec![], steps)
        };
        if term.op == Op::Retry { root } else { self.core(Op::Retry, numbers![n: 100], [root]) }
    }

    fn first_build(&mut self, term: &Term) -> Arc<Step> {
        match (term.op, &term.children[..]) {
            (Op::Do | Op::Retry, [first, rest @ ..]) => {
                let mut children = vec![self.first_build(first)];
                children.extend(rest.iter().map(|step| self.step(step)));
                written(term, self.in_order(term.op, &term.numbers, children))
            }
            (Op::Gather, _) => self.step(term),
            _ => {
                let build = self.step(term);
                self.core(Op::Gather, numbers![failures: 20], [build])
            }
        }
    }

    fn step(&mut self, term: &Term) -> Arc<Step> {
        let children: Vec<_> = term.children.iter().map(|child| self.step(child)).collect();
        let step = match Operation::new(term.op, &term.numbers, &children) {
            Operation::Shorthand(shorthand) => self.write_out(shorthand),
            _ if term.op == Op::Until && !children[0].fills_budget => {
                let repeated = self.core(Op::Repeat, numbers![share: 100], children);
                self.in_order(Op::Until, &term.numbers, [repeated])
            }
            _ => self.in_order(term.op, &term.numbers, children),
        };
        written(term, step)
    }

    fn write_out(&mut self, shorthand: ShorthandOp) -> Arc<Step> {
        match shorthand {
            ShorthandOp::Loop(op::Loop { n, step }) => {
                let numbers = numbers![n, part: 80, heat: USUAL_HEAT, rise: USUAL_RISE];
                self.core(Op::Squeeze, numbers, [step])
            }
            ShorthandOp::Either(op::Either { p, first, second }) => {
                let rest = Formula::binary(Binary::Subtract, 100.into(), p.clone());
                self.in_order(Op::Mix, &[p, rest], [first, second])
            }
            ShorthandOp::Greedy(greedy) => self.greedy(greedy),
            ShorthandOp::Place(place) => {
                let op::Place { tight, large, far, pivot, noise, trouble, skip, near, haste } =
                    place;
                let push = self.core(Op::Push, numbers![skip, near, haste], []);
                self.core(Op::Blend, numbers![tight, large, far, pivot, noise, trouble], [push])
            }
            ShorthandOp::Reduce(op::Reduce { share, heat, rise, step }) => {
                let numbers = numbers![share: 100, heat, rise, patience: 100];
                let phases = [
                    self.core(Op::Admit, numbers.clone(), [step.clone()]),
                    self.core(Op::Close, [numbers, numbers![stall: 100]].concat(), [step]),
                ];
                self.in_turn(share, phases)
            }
            ShorthandOp::Anneal(op::Anneal { share, hot, cold, slip, step }) => {
                let slip = numbers![slip, span: 1_000_000_000];
                let turn = self.turn(slip, numbers![heavy: 0, late: 0, most: 2000], &step);
                self.anneal(share, numbers![hot, cold, bend: 100, unit: 0], turn, step)
            }
            ShorthandOp::Cool(op::Cool { share, hot, cold, bend, slip, heavy, late, step }) => {
                // They had no effect on rich problems, so stored terms have arbitrary values there.
                let (heavy, late) = if self.is_rich { (0.into(), 0.into()) } else { (heavy, late) };
                let penalties = numbers![heavy, late, most: 2000];
                let turn = self.turn(numbers![slip, span: 300], penalties, &step);
                self.anneal(share, numbers![hot, cold, bend, unit: 1], turn, step)
            }
        }
    }

    fn greedy(&mut self, op::Greedy { order, skip, near }: op::Greedy) -> Arc<Step> {
        use Feature::{Closes, Demand, Far, Opens, Tight};
        let push = self.core(Op::Push, numbers![skip, near, haste: 0], []);
        let high = Formula::feature;
        let low = |of| Formula::Unary(Unary::Negate, high(of).into());
        let scores =
            [0.into(), high(Demand), high(Far), low(Far), high(Tight), low(Opens), high(Closes)];
        let sorts = scores.map(|score| self.core(Op::Sort, numbers![score], [push.clone()]));
        let mut chosen =
            self.in_order(Op::Mix, &[4, 2, 2, 1, 1, 1, 1].map(Formula::from), sorts.clone());
        for (number, sort) in sorts.into_iter().enumerate().rev() {
            let next = Formula::Constant(number as f64 + 0.5);
            let condition = Formula::binary(Binary::Less, order.clone(), next);
            chosen = self.core(Op::If, numbers![condition], [sort, chosen]);
        }
        chosen
    }

    /// Makes `SLIP(slip, PENALISE(penalties, RESCUE(30, step)))`.
    fn turn(&mut self, slip: Numbers, penalties: Numbers, step: &Arc<Step>) -> Arc<Step> {
        let rescuing = self.core(Op::Rescue, numbers![pause: 30], [step.clone()]);
        let penalised = self.core(Op::Penalise, penalties, [rescuing]);
        self.core(Op::Slip, slip, [penalised])
    }

    /// Makes the phases of ANNEAL and COOL. Temperature relaxes only the cost, so tasks that are
    /// left out are first worked in. In a crowded solution, room for all may yet be found, which a
    /// triage would give up on.
    fn anneal(
        &mut self,
        share: Formula,
        cooling: Numbers,
        turn: Arc<Step>,
        step: Arc<Step>,
    ) -> Arc<Step> {
        let if_crowded =
            Formula::binary(Binary::Multiply, 25.into(), Formula::feature(Feature::Crowded));
        let triage = self.core(Op::Triage, numbers![low: 150, high: 800, heat: 0], [turn.clone()]);
        let walk = self.core(Op::Walk, [numbers![share: 100], cooling.clone()].concat(), [triage]);
        let admitting = numbers![share: 40, heat: USUAL_HEAT, rise: USUAL_RISE, patience: 100];
        let phases = [
            self.core(Op::Admit, admitting, [step]),
            self.core(Op::Walk, [numbers![share: if_crowded], cooling].concat(), [turn]),
            self.core(Op::Threads, vec![], [walk]),
        ];
        self.in_turn(share, phases)
    }

    /// Makes `SHARE(share, THEN(phases))`.
    fn in_turn(&mut self, share: Formula, phases: impl Into<Steps>) -> Arc<Step> {
        let sequence = self.core(Op::Then, vec![], phases);
        self.core(Op::Share, numbers![share], [sequence])
    }

    /// Makes a step from numbers that have names, in any order.
    fn core(&mut self, op: Op, mut numbers: Numbers, children: impl Into<Steps>) -> Arc<Step> {
        numbers.sort_by_key(|(name, _)| op.row().position(name));
        self.in_order(op, &Vec::from_iter(numbers.into_iter().map(|(_, value)| value)), children)
    }

    /// Makes a step from numbers in the order of the operator's row.
    fn in_order(&mut self, op: Op, given: &[Formula], children: impl Into<Steps>) -> Arc<Step> {
        let (row, mut children) = (op.row(), children.into());
        let numbers = row.worked_out(given, &Features::default());
        if op == Op::If
            && let Some(holds) = numbers[0].constant()
        {
            return children.swap_remove(usize::from(holds == 0.0));
        }
        let reads = |feature| given.iter().any(|formula| formula.reads(feature));
        let blends_trouble =
            op == Op::Blend && given[row.position("trouble")].constant() != Some(0.0);
        self.reads_trouble |= blends_trouble || reads(Feature::Trouble);
        self.reads_feedback |= reads(Feature::Stalled) || reads(Feature::Accepted);
        self.operators.push(op);
        let is_open = |at| row.number(at).kind == Kind::Whole && numbers[at].constant().is_none();
        let slot = (0..numbers.len()).any(is_open).then_some(self.slots);
        self.slots += usize::from(slot.is_some());
        let is_build = match row.sort {
            Sort::Same => children[0].is_build,
            sort => matches!(sort, Sort::Build | Sort::Lds),
        };
        let fills_budget = row.fills_budget || children.iter().any(|child| child.fills_budget);
        let operation = Operation::new(op, &numbers, &children);
        Arc::new(Step {
            operation,
            op,
            numbers,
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
