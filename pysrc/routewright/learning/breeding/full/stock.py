"""New parts for a term, made of the operators that can do something on the job's instances."""

from dataclasses import replace

from routewright.learning.breeding.invent import draw
from routewright.learning.job import Job
from routewright.rng import Rng
from routewright.terms import OPERATORS, Number, Operator, Term
from routewright.terms.tables import Role

# What may stand around a walk, the innermost first.
WRAPPERS: tuple[Role, ...] = ("Population", "Assemble", "Divide")
_USUAL_WEIGHT = 25
# One call of these takes as long as dozens of the others, so they are tried less often.
_SLOW, _RARELY = ("INSERT", "LDS", "REGRET", "CHAIN", "TREE", "TABU"), 0.1
# With fewer tasks, a region would be the whole.
_DIVISIBLE = 500
_STALLS = ("stalled > 0.05", "stalled > 0.1", "stalled > 0.2", "stalled > 0.4")


class Stock:
    """A new part has each number in the middle of its range, so it shares the parameters of all
    parts like it. With `at_random`, for learners that tune nothing, numbers are drawn instead.

    A part that may not pay comes behind a *gate*: an IF whose condition the race learns.
    """

    def __init__(self, job: Job, rng: Rng, at_random: bool = False) -> None:
        self._job, self._rng, self._at_random = job, rng, at_random

    def invention(self) -> Term:
        mix = self.mix(self.rebuild())
        main = self.walk(mix)
        for role in WRAPPERS:
            main = self.gate(self.wrapped(role, main, mix), main)
        # A pool needs other steps than a walk, and loses to it until those are tuned.
        for row in self.rows("Pool"):
            main = self.gate(_to_the_end(self.part(row, self.own_weights(mix, 2))), main, 1)
        phases = self.sequence([*self.openings(mix), self.around("Deepen", main)])
        return Term("DO", (), (self.outfitted(self.first_build(), mix), self.aimed(phases)))

    def first_build(self) -> Term:
        # Not the middle, so that it is tuned apart from the rebuild.
        one, other = (self._construction(at=0.4, odds=1.0) for _ in range(2))
        build = self.gate(one, other)
        if starts := self.rows("Start"):
            build = self.gate(self.part(self._rng.pick(starts), at=0.4), build, 1)
        return build

    def outfitted(self, build: Term, mix: Term) -> Term:
        """A short walk, without policies, tells which vehicles suit."""
        if not (rows := self.rows("Outfit")) or not (walks := self.rows("Anneal")):
            return build
        return self.part(rows[0], build, _to_the_end(self.part(walks[0], mix, at=0.3)))

    def rebuild(self) -> Term:
        build = self._construction(at=0.5, odds=_RARELY)
        return self.gate(self.around("Finish", build), build)

    def mix(self, rebuild: Term) -> Term:
        """All quick steps. Tuning takes the weight from those that do not pay."""
        rows = self.rows("Rebuild", "Move")
        quick = [row for row in rows if row.name not in _SLOW] or rows
        return self.choice([self._step(row, rebuild) for row in quick])

    def choice(self, steps: list[Term]) -> Term:
        """As near to a mix of these as the grammar allows."""
        if not steps[1:]:
            return steps[0]
        if "MIX" in self._job.operators:
            draws = (self._rng.between(1, 100) for _ in steps)
            weights = draws if self._at_random else [_USUAL_WEIGHT] * len(steps)
            return Term("MIX", tuple(weights), tuple(steps))
        if rows := self.rows("Choice"):
            return self.part(rows[0], steps[0], self.choice(steps[1:]))
        return self.sequence(self._rng.shuffled(steps))

    def step(self, rebuild: Term, present: list[str]) -> Term:
        """Of an operator that is not present yet, if there is one."""
        rows = self.rows("Rebuild", "Move")
        rows = [row for row in rows if row.name not in present] or rows
        odds = [_RARELY if row.name in _SLOW else 1.0 for row in rows]
        return self._step(self._rng.weighted(rows, odds), rebuild)

    def walk(self, step: Term, at: float = 0.5, is_last: bool = True) -> Term:
        """With every policy that there is."""
        rows = self.rows("Anneal") or [row for row in self.rows("Loop") if row.fills_budget]
        row = self._rng.pick(rows)
        for policy in self.rows("Policy")[::-1] if row.children == ("Policy",) else ():
            step = self.part(policy, step)
        walk = self.part(row, step, at=at)
        return self.around("Spread", _to_the_end(walk) if is_last else walk)

    def openings(self, mix: Term) -> list[Term]:
        """The phases before the main one. Where routes count, closing them takes most of the
        budget, so it is worth a mix of its own and a warm-up, and starts without giving up."""
        is_fleet = self._job.objective == "fleet"
        own = self.own_weights(mix) if self._rng.chance(0.5) or is_fleet else mix
        closing = [self.part(row, own) for row in self.rows("Reduce")[:1]]
        closing = [_dogged(phase) if is_fleet else phase for phase in closing]
        warm_up = [self.walk(mix, at=0.2, is_last=False) for _ in closing if is_fleet]
        return [*(self.part(row, own) for row in self.rows("Admit")), *warm_up, *closing]

    def own_weights(self, mix: Term, by: int = 1) -> Term:
        """The same steps, with weights that are born a little larger, and so are tuned apart."""
        if not OPERATORS[mix.operator].weighted:
            return mix
        weights = (w + by if isinstance(w, int) else f"{by} + {w}" for w in mix.numbers)
        return replace(mix, numbers=tuple(weights))

    def wrapped(self, role: Role, phase: Term, mix: Term) -> Term:
        """A child of a population needs only a short, cool walk."""
        if not (rows := self.rows(role)):
            return phase
        row = self._rng.pick(rows)
        wrapper = self.part(row, *[phase, self.walk(mix, at=0.2)][: len(row.children)])
        return _to_the_end(wrapper) if role == "Divide" else wrapper

    def until_stuck(self, phase: Term) -> Term:
        rows = self.rows("Watch")
        return Term(rows[0].name, (self._rng.pick(_STALLS),), (phase,)) if rows else phase

    def restarted(self, phase: Term) -> Term:
        """Begun anew whenever it is stuck."""
        rows, once = [row for row in self.rows("Loop") if row.fills_budget], self.until_stuck(phase)
        return _to_the_end(self.part(rows[0], once)) if rows and once != phase else phase

    def aimed(self, phase: Term) -> Term:
        for row in self.rows("Aim")[::-1]:
            is_scored = row.numbers[0].kind == "Score"
            if not is_scored or self._rng.chance(0.3):
                phase = self.part(row, phase)
        return phase

    def sequence(self, steps: list[Term]) -> Term:
        is_many = steps[1:] and "THEN" in self._job.operators
        return Term("THEN", (), tuple(steps)) if is_many else steps[-1]

    def gate(self, one: Term, other: Term, lean: int = 0) -> Term:
        """At first it takes `one` if `lean` is 1. Where it could not be learned, chance decides."""
        if one == other or self._at_random or "IF" not in self._job.operators:
            return one if self._rng.chance(0.7 if lean else 0.3) else other
        return Term("IF", (lean,), (one, other))

    def around(self, role: Role, step: Term) -> Term:
        rows = self.rows(role)
        return self.part(self._rng.pick(rows), step) if rows else step

    def rows(self, *roles: Role) -> list[Operator]:
        allowed = (row for row in OPERATORS.values() if row.name in self._job.operators)
        return [row for row in allowed if row.role in roles and self.can_use(row)]

    def can_use(self, row: Operator) -> bool:
        # What these gain on a cut says nothing of the real size.
        is_misleading = row.role in WRAPPERS and bool(self._job.cuts)
        is_idle = row.role == "Divide" and self._job.most_tasks < _DIVISIBLE
        return row.needs in self._job.traits and not is_misleading and not is_idle

    def part(self, row: Operator, *children: Term, at: float = 0.5) -> Term:
        return Term(row.name, tuple(self._value(number, at) for number in row.numbers), children)

    def _construction(self, at: float, odds: float) -> Term:
        """`odds` are those of a slow one."""
        rows = self.rows("Construct", "Push") or self.rows("Start")
        # Under a budget of insertions, the local moves of INSERT are free.
        favoured = {"INSERT": 4.0} if self._job.budget.insertions else {}
        weights = [favoured.get(row.name, odds if row.name in _SLOW else 1.0) for row in rows]
        build = self.part(row := self._rng.weighted(rows, weights), at=at)
        if row.role != "Push" or not (orders := self.rows("Order")):
            return build
        weights = [0.2 if order.numbers[0].kind == "Score" else 1.0 for order in orders]
        return self.part(self._rng.weighted(orders, weights), build, at=at)

    def _step(self, row: Operator, rebuild: Term) -> Term:
        if row.children:
            return self.part(row, rebuild)
        return self.part(row, at=0.0 if row.name in _SLOW else 0.5)

    def _value(self, number: Number, at: float) -> int | str:
        if number.kind == "Score":
            return "noise"
        if self._at_random:
            return draw(number, self._rng)
        # No choice lies between two others. The last is the most general.
        return number.usual[1] if number.scale == "Choice" else number.value_at(at)


def _to_the_end(phase: Term) -> Term:
    return replace(phase, numbers=(100, *phase.numbers[1:]))


def _dogged(phase: Term) -> Term:
    """Tuning reaches a value beyond the usual range only from a birth there."""
    named = zip(OPERATORS[phase.operator].numbers, phase.numbers, strict=True)
    return replace(phase, numbers=tuple(100 if n.name == "stall" else value for n, value in named))
