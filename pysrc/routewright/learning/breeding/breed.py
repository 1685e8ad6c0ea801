"""Makes the new terms of an iteration."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial

from routewright.dice import Dice
from routewright.learning.breeding.cross import cross
from routewright.learning.breeding.diet import diet, tidy
from routewright.learning.breeding.fit import fit
from routewright.learning.breeding.invent import invent
from routewright.learning.breeding.mutate import mutate
from routewright.learning.breeding.shapes import ROOT, is_sensible
from routewright.learning.job import Job
from routewright.learning.member import Member
from routewright.learning.settings import births
from routewright.solving.budget import WORK_PER_INSERTION
from routewright.terms import Term

# A new term aims this far over the goal, since a little more is admitted.
_AIM = 1.08
_TRIES = 30
# The shipped terms were learned for time. A budget of insertions leaves local moves free, and
# then terms of this shape do best.
_WITH_LOCAL_MOVES = Term.parse("DO(INSERT(3),LOOP(100,LNS(7,20,INSERT(3))))")


class Breeder:
    def __init__(self, job: Job, dice: Dice) -> None:
        self.job, self.dice = job, dice
        self._estimate_goal = job.budget.insertions or job.budget.amount / WORK_PER_INSERTION

    def founders(self, seeds: Sequence[Term]) -> list[Term]:
        """A first pool: `seeds`, completed by invention."""
        pool = list(dict.fromkeys(seeds))
        if self.job.shipped and self.job.budget.insertions:
            pool.append(self._fitted(_WITH_LOCAL_MOVES, self._estimate_goal))
        return self._filled(pool, [self.invention] * (self.job.settings.pool_size - len(pool)))

    def offspring(self, elites: Sequence[Member]) -> list[Term]:
        """The next pool: the best elite, and new terms. Better elites breed first."""
        mutated, crossed, invented = births(self.job.settings)
        pairs = sorted(itertools.combinations(range(len(elites)), 2), key=lambda pair: pair[::-1])
        couples = itertools.islice(itertools.cycle(pairs or [(0, 0)]), crossed)
        makers: list[Callable[[], Term]] = [
            *(partial(self._mutant, elites[turn % len(elites)]) for turn in range(mutated)),
            *(partial(self._child, elites[one], elites[other]) for one, other in couples),
            *[self.invention] * invented,
        ]
        return self._filled([elites[0].term], makers)

    def invention(self) -> Term:
        """Of a few tries, the first that can be brought near the goal."""
        for _ in range(_TRIES):
            term = self._fitted(invent(ROOT, self.job.grammar, self.dice), self._estimate_goal)
            cost = term.estimate(self.job.tasks) / self._estimate_goal
            if term.fills_budget or 0.5 < cost < 1.15:
                break
        return term

    def _mutant(self, parent: Member) -> Term:
        settings = self.job.settings
        level = self.dice.weighted((1, 2, 3), settings.mutation_rates)
        is_steered = not self.dice.chance(settings.ignore_steer)
        grow = (
            parent.cost < 1
            if is_steered and not parent.term.fills_budget
            else self.dice.chance(0.5)
        )
        mutant = mutate(parent.term, level, grow, self.job.grammar, self.dice)
        return self._fitted(mutant, self._goal_after(parent) if is_steered else None)

    def _child(self, one: Member, other: Member) -> Term:
        goal = (self._goal_after(one) + self._goal_after(other)) / 2
        return self._fitted(cross(one.term, other.term, self.dice), goal)

    def _goal_after(self, parent: Member) -> float:
        """The estimate at which a term like `parent` would measure as much as it may."""
        if parent.term.fills_budget:
            return self._estimate_goal
        return _AIM * parent.term.estimate(self.job.tasks) / max(parent.cost, 1e-3)

    def _fitted(self, term: Term, goal: float | None) -> Term:
        most = self.job.settings.max_size
        term = diet(tidy(term), most)
        if goal is None or term.fills_budget:
            return term
        return diet(tidy(fit(term, goal, self.job.tasks)), most)

    def _filled(self, pool: list[Term], makers: Sequence[Callable[[], Term]]) -> list[Term]:
        for make in makers:
            tries = (make() for _ in range(_TRIES))
            new = next((term for term in tries if term not in pool and is_sensible(term)), None)
            pool += [new] if new else []
        return pool
