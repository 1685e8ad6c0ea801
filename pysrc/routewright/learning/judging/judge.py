"""Measures terms, never making the same run twice, and turns measures into values."""

import math
import time
from collections.abc import Iterable, Sequence
from statistics import fmean

from routewright.learning.job import Job
from routewright.learning.member import Member
from routewright.model import problems
from routewright.solving.runner import Measure, Run, Runner
from routewright.terms import Term

# The index of a problem, and a seed.
Block = tuple[int, int]

# The paper accepts 57,000 insertions for a goal of 50,000.
ADMITTED = 1.15
# Values are relative to this term's plan, so that instances of any scale weigh alike.
_REFERENCE = Term("INSERT", (3,))
# For 100 customers, in multiples of the reference's cost: a route, and an unserved customer.
_ROUTE, _UNSERVED = 0.5, 10.0
_OVER_BUDGET = 1e6


class Judge:
    """A value is the lower the better. The reference plan has about 1.

    Attributes:
        deadline: On the monotonic clock; past it, `measure` raises TimeoutError.
    """

    def __init__(self, job: Job, runner: Runner) -> None:
        self.job, self._runner = job, runner
        self.runs: dict[Term, dict[Block, Measure]] = {}
        self.work = 0
        self.deadline = math.inf
        targets = enumerate(job.targets)
        batch = [Run(i, str(_REFERENCE), target, 0, (None,) * 3) for i, target in targets]
        self._references = runner.run(batch)
        self._sizes = [max(problems.size(problem), 1) for problem in job.problems]

    def measure(self, terms: Iterable[Term], blocks: Sequence[Block]) -> None:
        """Run every term on every block."""
        self._measure((term, blocks) for term in dict.fromkeys(terms))

    def measure_each(self, runs: Iterable[tuple[Term, Block]]) -> None:
        self._measure((term, [block]) for term, block in dict.fromkeys(runs))

    def forget(self, runs: Iterable[tuple[Term, Block]]) -> None:
        """Drop runs that nothing will ask for again, which keeps checkpoints small."""
        for term, block in dict.fromkeys(runs):
            del self.runs[term][block]
            if not self.runs[term]:
                del self.runs[term]

    def _measure(self, wanted: Iterable[tuple[Term, Sequence[Block]]]) -> None:
        """Run, as one batch, whatever has not been run."""
        batch, slots = [], []
        for term, blocks in wanted:
            known, text, limits = self.runs.setdefault(term, {}), str(term), self.job.limits(term)
            for index, seed in (block for block in blocks if block not in known):
                batch.append(Run(index, text, self.job.targets[index], seed, limits))
                slots.append((known, (index, seed)))
        if batch:
            measures = self._runner.run(batch, self.deadline - time.monotonic())
            for (known, block), measure in zip(slots, measures, strict=True):
                known[block] = measure
                self.work += measure.work

    def measures(self, term: Term, blocks: Sequence[Block]) -> list[Measure]:
        known = self.runs[term]
        return [known[block] for block in blocks]

    def cost(self, term: Term, blocks: Sequence[Block]) -> float:
        """What the term spent on average, as a multiple of the goal."""
        by_work = self.job.budget.work is not None
        spent = (m.work if by_work else m.insertions for m in self.measures(term, blocks))
        return fmean(spent) / self.job.budget.amount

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
        reference, target = self._references[index], self.job.targets[index]
        per_hundred = 100 / min(self._sizes[index], 10_000)
        value = 1 + (measure.cost - reference.cost) / (abs(reference.cost) or 1.0)
        value += _UNSERVED * (measure.missing - reference.missing) * max(per_hundred, 1)
        if target is not None:
            extra = max(measure.routes, target) - max(reference.routes, target)
            value += _ROUTE * extra * per_hundred
        return value
