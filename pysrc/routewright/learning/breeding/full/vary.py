"""Mutation and crossover. Both keep what works, and change one thing.

Level 1 gives a number a new value, or adds or drops a branch. Level 2 changes a build or a policy,
or gives a phase a mix of its own. Level 3 adds, nests or drops a phase, or adds a branch of any
form that the grammar allows.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from routewright.learning.breeding.full.parts import Kind, leaves, parts, role, steps_where
from routewright.learning.breeding.full.stock import WRAPPERS, Stock
from routewright.learning.breeding.invent import draw, invent
from routewright.learning.breeding.shapes import Slot, put_everywhere
from routewright.learning.grammar import Operators
from routewright.learning.numbers.parameters import is_gate, own_places
from routewright.rng import Rng
from routewright.terms import OPERATORS, Term, sort_of

# A new branch starts so light that it does little harm, and tuning may then give it more.
_LIGHT = 9
_KINDS: tuple[Kind, ...] = ("first build", "rebuild", "mix", "phase")


@dataclass(frozen=True)
class Variation:
    """`as_tuned` gives the numbers that a step has by now."""

    stock: Stock
    operators: Operators
    as_tuned: Callable[[Term], Term]
    rng: Rng

    def mutant(self, parent: Term, level: int) -> Term:
        if not parts(parent, "mix"):
            return self.filling(parent)
        ways: dict[int, dict[Callable[[Term], Term], float]] = {
            1: {self._new_number: 1, self._new_branch: 2, self._fewer_branches: 1},
            2: {self._new_build: 2, self._other_policies: 1, self._own_mix: 1},
            3: {self._new_phase: 2, self._nested: 2, self._fewer_phases: 2, self._free_branch: 1},
        }
        return self.rng.weighted(list(ways[level]), list(ways[level].values()))(parent)

    def child(self, one: Term, other: Term) -> Term:
        """One parent, with a part of the other."""
        main, donor = self.rng.shuffled([one, other])
        kind = self.rng.pick(_KINDS)

        def gift(old: Term) -> Term:
            alike = [new for new in parts(donor, kind) if kind != "phase" or role(new) == role(old)]
            return self.rng.pick(alike or [old])

        return self._changed(main, parts(main, kind), gift)

    def filling(self, term: Term) -> Term:
        """A walk over the steps of a term of fixed cost."""
        steps = leaves(term)
        mix = self.stock.choice(steps) if steps else self.stock.mix(self.stock.rebuild())
        return Term("DO", (), (*parts(term, "first build"), self.stock.walk(mix)))

    def smaller(self, term: Term) -> Term:
        """By a branch or a phase, and failing those by whatever else a term can do without."""
        ways = self._fewer_branches, self._fewer_phases
        if (less := self.rng.weighted(ways, (3, 1))(term)) != term or leaves(term)[1:]:
            return less
        roles = ("Policy", "Order", "Sequence", "Spread", "Deepen", "Outfit")
        extras = steps_where(term, lambda step: role(step) in roles)
        return self._changed(term, extras, lambda s: s.children[0 if role(s) == "Outfit" else -1])

    def _fewer_branches(self, parent: Term) -> Term:
        def without_one(mix: Term) -> Term:
            branches = self.rng.shuffled(list(zip(mix.numbers, mix.children, strict=True)))
            gone = branches[0][1]
            kept = [pair for pair in zip(mix.numbers, mix.children, strict=True) if pair[1] != gone]
            return Term(mix.operator, *zip(*kept, strict=True)) if kept[1:] else branches[-1][1]

        mixes = steps_where(parent, lambda step: OPERATORS[step.operator].weighted)
        return self._changed(parent, mixes, without_one)

    def _fewer_phases(self, parent: Term) -> Term:
        """Gates drop their own steps, and few runs show what THREADS, DEEPEN or ADMIT is worth."""

        def smaller(step: Term) -> Term:
            if role(step) != "Sequence":
                return step.children[0]
            *earlier, last = step.children
            gone = self.rng.pick([child for child in earlier if role(child) != "Admit"] or [step])
            return self.stock.sequence([*(child for child in earlier if child != gone), last])

        gated = {side for gate in steps_where(parent, is_gate) for side in gate.children}
        roles = (*WRAPPERS, "Watch", "Aim", "Sequence", "Wrapper")
        optional = [s for s in parts(parent, "phase") if role(s) in roles and s not in gated]
        return self._changed(parent, optional, smaller)

    def _changed(self, term: Term, among: list[Term], change: Callable[[Term], Term]) -> Term:
        """All copies of one of these steps change together."""
        if not among:
            return term
        step = self.rng.pick(among)
        return put_everywhere(term, step, change(step))

    def _new_number(self, parent: Term) -> Term:
        """Tuning moves by small steps, and never changes a choice. This jumps."""

        def free(step: Term) -> list[int]:
            row = OPERATORS[step.operator]
            numbers = enumerate(() if row.weighted else row.numbers)
            return [at for at, n in numbers if n.kind == "Whole" and not n.is_share]

        def jumped(step: Term) -> Term:
            numbers, at = list(self.as_tuned(step).numbers), self.rng.pick(free(step))
            numbers[at] = draw(OPERATORS[step.operator].numbers[at], self.rng)
            return replace(step, numbers=tuple(numbers))

        return self._changed(parent, steps_where(parent, lambda step: bool(free(step))), jumped)

    def _new_branch(self, parent: Term) -> Term:
        rebuild = self.rng.pick(parts(parent, "rebuild") or [self.stock.rebuild()])
        present = [step.operator for step in leaves(parent)]
        return self._with_branch(parent, self.stock.step(rebuild, present))

    def _free_branch(self, parent: Term) -> Term:
        step = invent(Slot("Optimize", repeated=True), self.operators, self.rng, depth=2)
        return self._with_branch(parent, step)

    def _with_branch(self, parent: Term, step: Term) -> Term:
        def wider(mix: Term) -> Term:
            if OPERATORS[mix.operator].weighted:
                return Term(mix.operator, (*mix.numbers, _LIGHT), (*mix.children, step))
            return self.stock.choice([mix, step])

        return self._changed(parent, parts(parent, "mix"), wider)

    def _new_build(self, parent: Term) -> Term:
        if self.rng.chance(0.5):
            return _with_first_build(parent, self.stock.first_build())
        return self._changed(parent, parts(parent, "rebuild"), lambda _: self.stock.rebuild())

    def _other_policies(self, parent: Term) -> Term:
        """Drops one from a walk, or puts one in another place."""

        def rearranged(walk: Term) -> Term:
            row, step = self.rng.pick(rows), walk.children[0]
            policies: list[Term] = []
            while sort_of(step) == "Policy":
                policies, step = [*policies, step], step.children[0]
            old = next((policy for policy in policies if policy.operator == row.name), None)
            policies = [policy for policy in policies if policy != old]
            if old is None or self.rng.chance(0.5):
                policies.insert(self.rng.between(0, len(policies)), old or self.stock.part(row))
            for policy in reversed([walk, *policies]):
                step = replace(policy, children=(step,))
            return step

        rows = self.stock.rows("Policy")
        walks = [s for s in parts(parent, "phase") if OPERATORS[s.operator].children == ("Policy",)]
        return self._changed(parent, walks if rows else [], rearranged)

    def _own_mix(self, parent: Term) -> Term:
        def with_its_own(phase: Term) -> Term:
            return self._changed(phase, parts(phase, "mix"), self.stock.own_weights)

        loops = [phase for phase in parts(parent, "phase") if own_places(phase)]
        return self._changed(parent, loops, with_its_own)

    def _new_phase(self, parent: Term) -> Term:
        """Before another: a usual opening, a short walk, or that one until it is stuck."""

        def preceded(phase: Term) -> Term:
            mix = self.rng.pick(parts(parent, "mix"))
            walk = self.stock.walk(mix, at=self.rng.pick((0.1, 0.3, 0.6)), is_last=False)
            new = self.rng.pick([*self.stock.openings(mix), walk, self.stock.until_stuck(phase)])
            steps = phase.children if role(phase) == "Sequence" else [phase]
            return self.stock.sequence([new, *steps])

        return self._changed(parent, self._outer_phases(parent), preceded)

    def _nested(self, parent: Term) -> Term:
        def wrapped(phase: Term) -> Term:
            mix = self.rng.pick(parts(parent, "mix"))
            if self.rng.chance(0.4):
                return self.rng.pick([self.stock.aimed, self.stock.restarted])(phase)
            return self.stock.gate(self.stock.wrapped(self.rng.pick(WRAPPERS), phase, mix), phase)

        return self._changed(parent, self._outer_phases(parent), wrapped)

    def _outer_phases(self, parent: Term) -> list[Term]:
        """Nothing comes between the threads and their walk."""
        spread = [s.children[0] for s in steps_where(parent, lambda step: role(step) == "Spread")]
        return [phase for phase in parts(parent, "phase") if phase not in spread]


def _with_first_build(term: Term, build: Term) -> Term:
    if role(term) not in ("Compose", "Outfit"):
        return build
    return replace(term, children=(_with_first_build(term.children[0], build), *term.children[1:]))
