"""Makes the new shapes of an iteration."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from routewright.learning.breeding.diet import trimmed
from routewright.learning.breeding.full.phases import Phases
from routewright.learning.breeding.full.stock import Stock
from routewright.learning.breeding.full.vary import Variation
from routewright.learning.breeding.pool import couples, filled
from routewright.learning.dials import Dials
from routewright.learning.job import Job
from routewright.learning.member import Member
from routewright.learning.settings import births
from routewright.rng import Rng
from routewright.terms import OPERATORS, Term

_LIKE_CUTS = Term("REGIONS", (100, 400, 100, 0))


class PhaseBreeder:
    def __init__(self, job: Job, dials: Dials, rng: Rng) -> None:
        self._settings, self._dials, self._rng = job.settings, dials, rng
        self._stock = Stock(job, rng, at_random=job.settings.evaluation == "plain")
        self._variation = Variation(self._stock, dials, rng)

    def founders(self, seeds: Sequence[Term]) -> list[Term]:
        """A first pool: `seeds`, completed by invention."""
        pool = list(dict.fromkeys(self.filling(trimmed(seed, 0)) for seed in seeds))
        return filled(pool, [self.invention] * (self._settings.pool_size - len(pool)))

    def offspring(self, elites: Sequence[Member]) -> list[Term]:
        """The next pool: the best elite, and new shapes. Better elites breed first."""
        mutated, crossed, invented = births(self._settings)
        parents = [self._phases(member.term) for member in elites]
        makers: list[Callable[[], Term]] = [
            *(partial(self._mutant, parents[turn % len(parents)]) for turn in range(mutated)),
            *(partial(self._child, *couple) for couple in couples(parents, crossed)),
            *[self.invention] * invented,
        ]
        return filled([elites[0].term], makers)

    def invention(self) -> Term:
        return self._finished(self._stock.invention())

    def filling(self, term: Term) -> Term:
        """The term if it fills its budget, and otherwise a walk over its steps."""
        return term if term.fills_budget else self._finished(self._phases(term))

    def other_division(self, term: Term) -> Term:
        """The term region by region, as it ran on cuts, or on the whole if it has regions."""
        phases = self._phases(term)
        if "divide" in phases.heads:
            return phases.without("divide").term()
        return replace(phases, heads={**phases.heads, "divide": _LIKE_CUTS}).term()

    def _mutant(self, parent: Phases) -> Term:
        level = self._rng.weighted((1, 2, 3), self._settings.mutation_rates)
        return self._finished(self._variation.mutant(parent, level))

    def _child(self, one: Phases, other: Phases) -> Term:
        return self._finished(self._variation.child(one, other))

    def _phases(self, shape: Term) -> Phases:
        """Without the branches that tuning has switched off."""
        phases = Phases.of(shape, self._stock.head("walk"))
        if not phases.branches:
            return replace(phases, branches=self._stock.branches())
        weights = self._dials.numbers(Term("MIX", *zip(*phases.branches, strict=True)))
        live = (branch for branch, weight in zip(phases.branches, weights, strict=True) if weight)
        return replace(phases, branches=tuple(live) or phases.branches)

    def _finished(self, phases: Phases) -> Term:
        """Without idle steps, and cut down to the size allowed."""
        useful = tuple(
            branch
            for branch in dict.fromkeys(phases.branches)
            if all(self._stock.can_use(OPERATORS[step.operator]) for step in branch.step.steps())
        )
        phases = replace(phases, branches=useful or self._stock.branches())
        while len(set(phases.term().steps())) > self._settings.max_size:
            if len(phases.branches) > 1:
                phases = replace(phases, branches=tuple(self._rng.shuffled(phases.branches)[1:]))
            elif optional := [place for place in phases.heads if place != "walk"]:
                phases = phases.without(optional[-1])
            else:
                break
        return phases.term()
