"""Measures terms, never making the same run twice, and turns measures into values."""

import math
import time
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from routewright.learning.job import Block, Job
from routewright.learning.member import Member
from routewright.model.problems import problem_of
from routewright.solving.budget import WORK_PER_SECOND
from routewright.solving.runner import Measure, Run, Runner
from routewright.terms import Term

# The paper accepts 57,000 insertions for a goal of 50,000.
ADMITTED = 1.15
# Values are relative to this term's plan, so that instances of any scale weigh alike.
_REFERENCE = Term("INSERT", (3,))
# For 100 customers, in multiples of the reference's cost: a route, and an unserved customer.
_ROUTE, _UNSERVED = 0.5, 10.0
_OVER_BUDGET = 1e6
# Work tracks time less well from a cut to an instance that outgrows the cache.
SLOWER_AT_REAL_SIZE = 1.3
_PLENTY = 10**9


class Trial(NamedTuple):
    """`shortfall` is the part of the value that comes before all cost: tasks out, and routes."""

    value: float
    shortfall: float


class SpentError(Exception):
    """The time or the work for learning has run out."""


class Judge:
    """A value is the lower the better. The reference plan has about 1.

    Attributes:
        deadline: On the monotonic clock. A batch that is not done by then raises SpentError.
        ration: So does a batch that takes `work` past this.
    """

    def __init__(self, job: Job, runner: Runner) -> None:
        self.job, self._runner = job, runner
        self.runs: dict[Term, dict[Block, Measure]] = {}
        self.work = 0
        self.deadline = self.ration = math.inf
        self._references: dict[int, Measure] = {}
        self._sizes = [max(problem_of(problem).size, 1) for problem in job.all_problems]
        self._waves = [problem_of(problem).searches for problem in job.all_problems]
        # What the runs of this process have come to, in budgets, and the work and seconds for them.
        self._solves = self._work = self._seconds = 0.0

    def measure(self, terms: Iterable[Term], blocks: Sequence[Block]) -> None:
        """Run every term on every block, as one batch, unless it has been run there."""
        self._refer_to(blocks)
        known = {term: self.runs.setdefault(term, {}) for term in terms}
        runs = [(term, block) for term in known for block in blocks if block not in known[term]]
        for (term, block), measure in zip(runs, self._run(runs, 1), strict=True):
            known[term][block] = measure

    def try_out(self, runs: Sequence[tuple[Term, Block]], budgets: float) -> list[Trial]:
        """For runs that nothing will ask for again, each with so many times the budget.

        Going over the budget counts by degrees, so that tuning has a slope to follow.
        """
        self._refer_to([block for _, block in runs])
        trials = []
        for (_, block), measure in zip(runs, self._run(runs, budgets), strict=True):
            overrun = max(self._spent(block, measure) / budgets - ADMITTED, 0)
            value, shortfall = self._value(block[0], measure), self._shortfall(block[0], measure)
            trials.append(Trial(value + overrun, shortfall))
        return trials

    def with_hindsight(self, days: Sequence[int], budgets: float) -> list[Measure]:
        """Of the default on days with waves, with so many times the budget of all their waves."""
        job, routing, runs = self.job, self.job.default_routing, []
        for at in days:
            limits = job.limits(routing, budgets * self._waves[at])
            runs.append(Run(len(job.problems) + at, str(routing), job.target(at), 1, limits))
        measures = self._in_time(runs)
        self.work += sum(measure.work for measure in measures)
        return measures

    def affordable(self) -> int:
        """How many more real solves the limits allow, at the pace so far."""
        job, solves = self.job, self._solves
        work = self._work / solves if solves else job.budget.expected_work * max(job.waves, 1)
        seconds = job.workers * self._seconds / solves if solves else work / WORK_PER_SECOND
        seconds *= SLOWER_AT_REAL_SIZE if job.cuts else 1
        turns = (self.deadline - time.monotonic()) / max(seconds, 1e-9)
        by_time = job.workers * int(min(turns, _PLENTY))
        return max(int(min(by_time, (self.ration - self.work) / max(work, 1))), 0)

    def _run(self, runs: Sequence[tuple[Term, Block]], budgets: float) -> list[Measure]:
        job, started = self.job, time.monotonic()
        measures = self._in_time(
            [
                Run(
                    at, str(t), job.target(at), seed, job.limits(t, budgets * job.share((at, seed)))
                )
                for t, (at, seed) in runs
            ]
        )
        work = sum(measure.work for measure in measures)
        self.work += work
        self._solves += budgets * sum(job.share(b) if job.is_cut(b[0]) else 1 for _, b in runs)
        self._work += work
        self._seconds += time.monotonic() - started
        if self.work > self.ration:
            raise SpentError
        return measures

    def _refer_to(self, blocks: Sequence[Block]) -> None:
        new = sorted({index for index, _ in blocks} - self._references.keys())
        batch = [Run(at, str(_REFERENCE), self.job.target(at), 0, (None,) * 3) for at in new]
        self._references.update(zip(new, self._in_time(batch), strict=True))

    def _in_time(self, batch: list[Run]) -> list[Measure]:
        try:
            return self._runner.run(batch, self.deadline - time.monotonic()) if batch else []
        except TimeoutError:
            if time.monotonic() < self.deadline - 0.05:
                raise  # Not ours, but from a user's rule.
            raise SpentError from None

    def measures(self, term: Term, blocks: Sequence[Block]) -> list[Measure]:
        known = self.runs[term]
        return [known[block] for block in blocks]

    def cost(self, term: Term, blocks: Sequence[Block]) -> float:
        """What the term spent on average, as a multiple of the goal."""
        return fmean(map(self._spent, blocks, self.measures(term, blocks)))

    def _spent(self, block: Block, measure: Measure) -> float:
        amount = measure.insertions if self.job.budget.work is None else measure.work
        return amount / (self.job.share(block) * self.job.budget.amount * self._waves[block[0]])

    def values(self, term: Term, blocks: Sequence[Block]) -> list[float]:
        """One for each block. A term over budget is worse than any within it."""
        cost = self.cost(term, blocks)
        penalty = _OVER_BUDGET * cost if cost > ADMITTED else 0.0
        return [penalty + merit for merit in self.merits(term, blocks)]

    def merits(self, term: Term, blocks: Sequence[Block]) -> list[float]:
        """The values, whatever the term spent."""
        pairs = zip(blocks, self.measures(term, blocks), strict=True)
        return [self._value(index, measure) for (index, _), measure in pairs]

    def member(self, term: Term, blocks: Sequence[Block]) -> Member:
        return Member(term, fmean(self.values(term, blocks)), self.cost(term, blocks))

    def _value(self, index: int, measure: Measure) -> float:
        usual = self._references[index].cost
        return 1 + (measure.cost - usual) / (abs(usual) or 1.0) + self._shortfall(index, measure)

    def _shortfall(self, index: int, measure: Measure) -> float:
        reference, target = self._references[index], self.job.target(index)
        per_hundred = 100 / min(self._sizes[index], 10_000)
        shortfall = _UNSERVED * (measure.missing - reference.missing) * max(per_hundred, 1)
        if target is not None:
            extra = max(measure.routes, target) - max(reference.routes, target)
            shortfall += _ROUTE * extra * per_hundred
        return shortfall
