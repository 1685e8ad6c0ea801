"""New parts for a term, made of the operators that can do something on the job's instances."""

from dataclasses import replace

from routewright.learning.breeding.full.phases import ROLES, Branch, Phases, Place
from routewright.learning.breeding.invent import draw
from routewright.learning.dials import value_at
from routewright.learning.job import Job
from routewright.rng import Rng
from routewright.terms import OPERATORS, Number, Operator, Role, Term

# The chance that an invention has each phase that it may do without.
CHANCES: dict[Place, float] = {
    "aim": 1.0,
    "warm-up": 0.4,
    "close": 0.8,
    "divide": 0.2,
    "assemble": 0.4,
    "population": 0.2,
}
_FINISHED, _USUAL_WEIGHT = 0.3, 25
# One call of these takes as long as dozens of the others, so they are tried less often.
_SLOW, _RARELY = ("INSERT", "LDS", "REGRET", "CHAIN", "TREE", "TABU"), 0.1
# COOL and PLACE do the same, with more for tuning to decide.
_SUPERSEDED = ("ANNEAL", "GREEDY")
# With fewer tasks, a region would be the whole.
_DIVISIBLE = 500


class Stock:
    """A new part has each number in the middle of its range, which makes it share the dials of all
    parts like it. With `at_random`, for learners that tune nothing, numbers are drawn instead."""

    def __init__(self, job: Job, rng: Rng, at_random: bool = False) -> None:
        self._job, self._rng, self._at_random = job, rng, at_random

    def invention(self) -> Phases:
        chosen = [p for p in self.optional_places() if self._rng.chance(CHANCES[p])]
        phases = Phases(self.first_build(), {"walk": self.head("walk")}, self.branches())
        for place in chosen:
            phases = self.with_phase(phases, place)
        return phases

    def optional_places(self) -> list[Place]:
        """A warm-up is of use only before routes are closed."""
        places = [place for place in CHANCES if self._rows(ROLES[place])]
        return [place for place in places if place != "warm-up" or "close" in places]

    def with_phase(self, phases: Phases, place: Place) -> Phases:
        places: list[Place] = [place, "children"] if place == "population" else [place]
        return replace(phases, heads={**phases.heads, **{p: self.head(p) for p in places}})

    def head(self, place: Place) -> Term:
        """A child needs only a short, cool walk, and a warm-up only a little of the budget."""
        is_slight = place in ("children", "warm-up")
        head = self._part(self._rng.pick(self._rows(ROLES[place])), at=0.2 if is_slight else 0.5)
        is_last = place in ("divide", "walk", "children")
        return replace(head, numbers=(100, *head.numbers[1:])) if is_last else head

    def first_build(self) -> Term:
        rows = self._rows("Construct", "Start")
        row = self._rng.weighted(rows, [3.0 if row.role == "Start" else 1.0 for row in rows])
        # Not the middle, so that it is tuned apart from the rebuild.
        return self._part(row, at=0.4)

    def rebuild(self) -> Term:
        rows = self._rows("Construct")
        build = self._part(self._rng.weighted(rows, [self._odds(row) for row in rows]))
        return self.finished(build) if self._rng.chance(_FINISHED) else build

    def finished(self, build: Term) -> Term:
        rows = self._rows("Finish")
        return self._part(self._rng.pick(rows), build) if rows else build

    def branches(self) -> tuple[Branch, ...]:
        """All quick steps, with one rebuild. Tuning takes the weight from those that do not pay."""
        rows, rebuild = self._rows("Rebuild", "Move"), self.rebuild()
        steps = [self._step(row, rebuild) for row in rows if row.name not in _SLOW]
        return tuple(Branch(self._weight(), step) for step in steps)

    def step(self, rebuild: Term, present: list[str]) -> Term:
        """Of an operator that is not present yet, if there is one."""
        rows = self._rows("Rebuild", "Move")
        rows = [row for row in rows if row.name not in present] or rows
        return self._step(self._rng.weighted(rows, [self._odds(row) for row in rows]), rebuild)

    def can_use(self, row: Operator) -> bool:
        # What these gain on a cut says nothing of the real size.
        is_misleading = row.role in ("Population", "Assemble", "Divide") and bool(self._job.cuts)
        is_idle = row.role == "Divide" and self._job.tasks < _DIVISIBLE
        return row.needs in self._job.traits and not is_misleading and not is_idle

    def _rows(self, *roles: Role) -> list[Operator]:
        rows = (row for row in OPERATORS.values() if row.role in roles and self.can_use(row))
        return [row for row in rows if row.name not in _SUPERSEDED]

    def _odds(self, row: Operator) -> float:
        if row.name == "INSERT" and self._job.budget.insertions:
            return 4.0  # Its local moves are free.
        return _RARELY if row.name in _SLOW else 1.0

    def _step(self, row: Operator, rebuild: Term) -> Term:
        if row.children:
            return self._part(row, rebuild)
        return self._part(row, at=0.0 if row.name in _SLOW else 0.5)

    def _weight(self) -> int:
        return self._rng.between(1, 100) if self._at_random else _USUAL_WEIGHT

    def _part(self, row: Operator, *children: Term, at: float = 0.5) -> Term:
        return Term(row.name, tuple(self._value(number, at) for number in row.numbers), children)

    def _value(self, number: Number, at: float) -> int:
        if self._at_random:
            return draw(number, self._rng)
        # No choice lies between two others. The last is the most general.
        return number.usual[1] if number.scale == "Choice" else value_at(number, at)
