"""Makes the new shapes of an iteration."""

from collections.abc import Callable, Sequence
from functools import partial

from routewright.learning.breeding.full.parts import (
    last_phase,
    role,
    shares_well,
    size,
    steps_where,
)
from routewright.learning.breeding.full.stock import Stock
from routewright.learning.breeding.full.vary import Variation
from routewright.learning.breeding.pool import TRIES, couples, filled
from routewright.learning.breeding.shapes import put, put_everywhere
from routewright.learning.job import Job
from routewright.learning.member import Member
from routewright.learning.numbers.parameters import Parameters
from routewright.learning.numbers.tuned import tuned
from routewright.learning.settings import births
from routewright.rng import Rng
from routewright.terms import OPERATORS, Term

_LIKE_CUTS = (100, 400, 100, 0)
# With its shared steps written out, a term stays small enough to keep a record of each.
_MOST_STEPS = 2000


class FullBreeder:
    def __init__(self, job: Job, parameters: Parameters, rng: Rng) -> None:
        self._job, self._settings, self._rng = job, job.settings, rng
        self._stock = Stock(job, rng, at_random=job.settings.evaluation == "plain")
        as_tuned = partial(tuned, parameters=parameters, genes=job.genes)
        self._variation = Variation(self._stock, job.operators, as_tuned, rng)

    def founders(self, seeds: Sequence[Term]) -> list[Term]:
        """A first pool: `seeds` as they are, a walk for each of fixed cost, and inventions."""
        pool = list(dict.fromkeys(seeds))
        walks = [partial(self._variation.filling, seed) for seed in pool if not seed.fills_budget]
        room = max(self._settings.pool_size - len(pool), 0)
        makers: list[Callable[[], Term]] = [*walks, *[self.invention] * room]
        return filled(pool, self._job.legal, makers[:room])

    def offspring(self, elites: Sequence[Member]) -> list[Term]:
        """The next pool: the best elite, and new shapes. Better elites breed first."""
        mutated, crossed, invented = births(self._settings)
        parents = [member.term for member in elites]
        makers: list[Callable[[], Term]] = [
            *(partial(self._mutant, parents[turn % len(parents)]) for turn in range(mutated)),
            *(partial(self._child, *couple) for couple in couples(parents, crossed)),
            *[self.invention] * invented,
        ]
        return filled(parents[:1], self._job.legal, makers)

    def invention(self) -> Term:
        """Cut down by chance to the size allowed, as far as it can be."""
        term = self._stock.invention()
        for _ in range(4 * TRIES):
            if size(term) <= self._settings.max_size:
                break
            term = self._variation.smaller(term)
        return term

    def _mutant(self, parent: Term) -> Term:
        level = self._rng.weighted((1, 2, 3), self._settings.mutation_rates)
        return self._if_fit(self._variation.mutant(parent, level), parent)

    def _child(self, one: Term, other: Term) -> Term:
        return self._if_fit(self._variation.child(one, other), max(one, other, key=size))

    def _if_fit(self, new: Term, parent: Term) -> Term:
        """Otherwise the parent, which makes for another try."""
        known = {step.operator for step in steps_where(parent, bool)}
        added = {step.operator for step in steps_where(new, bool)} - known
        is_useful = all(self._stock.can_use(OPERATORS[name]) for name in added)
        is_small = size(new) <= max(self._settings.max_size, size(parent))
        is_sound = shares_well(new) and _written_out(new) <= _MOST_STEPS
        return new if is_useful and is_small and is_sound else parent


def other_division(term: Term) -> Term:
    """The term region by region, as it ran on cuts, or on the whole if it has regions."""
    if divided := steps_where(term, lambda step: role(step) == "Divide"):
        return put_everywhere(term, divided[0], divided[0].children[0])
    path, phase = last_phase(term), term
    for index in path:
        phase = phase.children[index]
    return put(term, path, Term("REGIONS", _LIKE_CUTS, (phase,))) if path else term


def _written_out(term: Term) -> int:
    return sum(1 for _ in term.steps())
