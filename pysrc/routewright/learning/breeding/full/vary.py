"""Mutation and crossover. Both keep what works, and change one thing or a few.

Level 1 gives a number a new value, or adds or drops a branch. Level 2 changes a build. Level 3
adds or drops a phase, or adds a branch of any form that the grammar allows.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from routewright.learning.breeding.full.phases import ROLES, Branch, Phases
from routewright.learning.breeding.full.stock import Stock
from routewright.learning.breeding.invent import draw, invent
from routewright.learning.breeding.shapes import Slot, put_everywhere
from routewright.learning.dials import Dials
from routewright.rng import Rng
from routewright.terms import OPERATORS, Term

# A new branch starts so light that it does little harm, and tuning may then give it more.
_LIGHT = 9


@dataclass(frozen=True)
class Variation:
    stock: Stock
    dials: Dials
    rng: Rng

    def mutant(self, parent: Phases, level: int) -> Phases:
        ways: dict[int, dict[Callable[[Phases], Phases], float]] = {
            1: {self._new_number: 1, self._new_branch: 2, self._fewer_branches: 1},
            2: {self._new_first_build: 1, self._new_rebuild: 1, self._other_finish: 1},
            3: {self._other_phases: 4, self._free_branch: 1},
        }
        return self.rng.weighted(list(ways[level]), list(ways[level].values()))(parent)

    def child(self, one: Phases, other: Phases) -> Phases:
        """Each phase comes from either parent, and the mix has the steps of both."""
        parents = {place: self.rng.pick([one, other]) for place in ROLES}
        parents["children"] = parents["population"]
        heads = {place: p.heads[place] for place, p in parents.items() if place in p.heads}
        main, donor = self.rng.shuffled([one, other])
        present = [branch.step.operator for branch in main.branches]
        extra = tuple(branch for branch in donor.branches if branch.step.operator not in present)
        child = Phases(self.rng.pick([one, other]).first, heads, main.branches + extra)
        return _with_rebuild(child, self._rebuild_of(self.rng.pick([one, other])))

    def _new_number(self, parent: Phases) -> Phases:
        """Tuning moves by small steps, and never changes a choice. This jumps."""
        term = parent.term()
        numbers = [
            (step, at, number)
            for step in dict.fromkeys(term.steps())
            for at, number in enumerate(OPERATORS[step.operator].numbers)
            if not OPERATORS[step.operator].weighted and not number.is_share
        ]
        step, at, number = self.rng.pick(numbers)
        values = list(self.dials.numbers(step))
        values[at] = draw(number, self.rng)
        changed = put_everywhere(term, step, replace(step, numbers=tuple(values)))
        return Phases.of(changed, parent.heads["walk"])

    def _new_branch(self, parent: Phases) -> Phases:
        present = [branch.step.operator for branch in parent.branches]
        return _with_branch(parent, self.stock.step(self._rebuild_of(parent), present))

    def _free_branch(self, parent: Phases) -> Phases:
        step = invent(Slot("Optimize", repeated=True), "full", self.rng, depth=2)
        return _with_branch(parent, step)

    def _fewer_branches(self, parent: Phases) -> Phases:
        return replace(parent, branches=tuple(self.rng.shuffled(parent.branches)[1:]))

    def _new_first_build(self, parent: Phases) -> Phases:
        return replace(parent, first=self.stock.first_build())

    def _new_rebuild(self, parent: Phases) -> Phases:
        return _with_rebuild(parent, self.stock.rebuild())

    def _other_finish(self, parent: Phases) -> Phases:
        build = self._rebuild_of(parent)
        is_finished = OPERATORS[build.operator].role == "Finish"
        return _with_rebuild(
            parent, build.children[0] if is_finished else self.stock.finished(build)
        )

    def _other_phases(self, parent: Phases) -> Phases:
        place = self.rng.pick(self.stock.optional_places())
        return (
            parent.without(place) if place in parent.heads else self.stock.with_phase(parent, place)
        )

    def _rebuild_of(self, phases: Phases) -> Term:
        """That of the heaviest branch that has one."""
        branches = sorted(phases.branches, key=lambda branch: -branch.weight)
        builds = (branch.step.children[0] for branch in branches if _rebuilds(branch.step))
        return next(builds, None) or self.stock.rebuild()


def _rebuilds(step: Term) -> bool:
    return OPERATORS[step.operator].role == "Rebuild"


def _with_rebuild(phases: Phases, build: Term) -> Phases:
    branches = (
        Branch(weight, replace(step, children=(build,)) if _rebuilds(step) else step)
        for weight, step in phases.branches
    )
    return replace(phases, branches=tuple(branches))


def _with_branch(phases: Phases, step: Term) -> Phases:
    return replace(phases, branches=(*phases.branches, Branch(_LIGHT, step)))
