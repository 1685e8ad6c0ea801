"""Makes the new terms of an iteration."""

from collections.abc import Callable, Sequence
from functools import partial

from routewright.learning.breeding.diet import diet, tidy
from routewright.learning.breeding.invent import invent
from routewright.learning.breeding.paper.cross import cross
from routewright.learning.breeding.paper.fit import fit
from routewright.learning.breeding.paper.mutate import mutate
from routewright.learning.breeding.pool import TRIES, couples, filled
from routewright.learning.breeding.shapes import ROOT
from routewright.learning.job import Job
from routewright.learning.member import Member
from routewright.learning.settings import births
from routewright.rng import Rng
from routewright.solving.budget import WORK_PER_INSERTION
from routewright.terms import Term

# A new term aims this far over the goal, since a little more is admitted.
_AIM = 1.08


class PaperBreeder:
    def __init__(self, job: Job, rng: Rng) -> None:
        self.job, self.rng = job, rng
        self._estimate_goal = job.budget.insertions or job.budget.amount / WORK_PER_INSERTION

    def founders(self, seeds: Sequence[Term]) -> list[Term]:
        """A first pool: `seeds`, completed by invention."""
        pool = list(dict.fromkeys(seeds))
        return filled(
            pool, self.job.legal, [self.invention] * (self.job.settings.pool_size - len(pool))
        )

    def offspring(self, elites: Sequence[Member]) -> list[Term]:
        """The next pool: the best elite, and new terms. Better elites breed first."""
        mutated, crossed, invented = births(self.job.settings)
        makers: list[Callable[[], Term]] = [
            *(partial(self._mutant, elites[turn % len(elites)]) for turn in range(mutated)),
            *(partial(self._child, *couple) for couple in couples(elites, crossed)),
            *[self.invention] * invented,
        ]
        return filled([elites[0].term], self.job.legal, makers)

    def invention(self) -> Term:
        """Of a few tries, the first that can be brought near the goal."""
        for _ in range(TRIES):
            term = self._fitted(invent(ROOT, self.job.operators, self.rng), self._estimate_goal)
            cost = term.estimate(self.job.tasks) / self._estimate_goal
            if 0.5 < cost < 1.15:
                break
        return term

    def _mutant(self, parent: Member) -> Term:
        settings = self.job.settings
        level = self.rng.weighted((1, 2, 3), settings.mutation_rates)
        is_steered = not self.rng.chance(settings.ignore_steer)
        grow = parent.cost < 1 if is_steered else self.rng.chance(0.5)
        mutant = mutate(parent.term, level, grow, self.rng, self.job.operators)
        return self._fitted(mutant, self._goal_after(parent) if is_steered else None)

    def _child(self, one: Member, other: Member) -> Term:
        goal = (self._goal_after(one) + self._goal_after(other)) / 2
        return self._fitted(cross(one.term, other.term, self.rng), goal)

    def _goal_after(self, parent: Member) -> float:
        """The estimate at which a term like `parent` would measure as much as it may."""
        return _AIM * parent.term.estimate(self.job.tasks) / max(parent.cost, 1e-3)

    def _fitted(self, term: Term, goal: float | None) -> Term:
        most = self.job.settings.max_size
        term = diet(tidy(term), most)
        if goal is None:
            return term
        return diet(tidy(fit(term, goal, self.job.tasks, "LOOP" in self.job.operators)), most)
