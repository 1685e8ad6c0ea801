"""A race in which the same runs rank shapes and tune their numbers.

Runs come in pairs, on one instance and seed. One nudges all numbers at random, and the other
nudges them the opposite way (Spall, 1992). Their mean says how good the shape is, and their
difference says a little about every number.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import fmean

from routewright.learning.dials import Dials, dials_of
from routewright.learning.judging.judge import Block, Judge
from routewright.learning.judging.statistics import is_worse, margin
from routewright.learning.ladder import Rung
from routewright.learning.member import Member
from routewright.rng import Rng
from routewright.terms import Term

# The pairs of runs in each heat. Half of the newcomers leave after each.
_HEATS = (2, 2, 4, 8)
# So many pairs for each place in the pool cost about as much as a race.
_REFINING_PAIRS, _REFINING_HEAT = 8, 12
# As a part of a number's usual range.
_NUDGE = 0.25
# How far a pair turns a dial, in nudges. By the end of learning, most of the pace is gone.
_PACE, _SLOWING = 0.48, 0.8
# How sure a shape must be of being better than the leader, to take the lead.
_TO_LEAD = 0.75
_LONGEST_RECORD = 200


class TuningRace:
    """One iteration's runs. They turn `dials`. `done` is the progress of learning."""

    def __init__(self, judge: Judge, dials: Dials, rung: Rung, rng: Rng, done: float) -> None:
        self._judge, self._dials, self._rung, self._rng = judge, dials, rung, rng
        self._settings, self._pace = judge.job.settings, _PACE * (1 - _SLOWING * done)
        self._blocks = self._fresh_blocks()
        self._values: dict[Term, list[float]] = defaultdict(list)
        self._differences: dict[Term, list[float]] = defaultdict(list)

    def select(self, pool: Sequence[Term], survivors: Sequence[Member]) -> list[Member]:
        """The new survivors, the best first. A newcomer need only beat the worst of the old."""
        old = [member.term for member in survivors]
        new = [shape for shape in pool if shape not in old]
        vacancies = self._settings.elites - len(old)
        for pairs in _HEATS[:-1]:
            self._heat([*old, *new], pairs)
            new.sort(key=lambda shape: fmean(self._values[shape]))
            hopeful = [s for s in new if not old or not self._is_beaten(s, old[-1])]
            hopeful = hopeful[: (len(new) + 1) // 2]
            new = hopeful if len(hopeful) >= vacancies else new[:vacancies]
        self._heat([*old, *new], _HEATS[-1])
        ranked = self._ranked([*survivors, *(Member(shape, math.inf, 1.0) for shape in new)])
        # Of shapes that differ only in their numbers, one is enough.
        kinds = [self._outline(member.term) for member in ranked]
        distinct = [member for at, member in enumerate(ranked) if kinds[at] not in kinds[:at]]
        return distinct[: self._settings.elites]

    def refine(self, survivors: Sequence[Member]) -> list[Member]:
        """The same shapes, tuned further and ranked anew."""
        pairs = _REFINING_PAIRS * self._settings.pool_size / self._rung.length / len(survivors)
        heats = math.ceil(pairs * len(survivors) / _REFINING_HEAT)
        for _ in range(heats):
            self._heat([member.term for member in survivors], math.ceil(pairs / heats))
        return self._ranked(survivors)

    def _heat(self, shapes: list[Term], pairs: int) -> None:
        """All shapes get the same blocks, and the same nudges where they share a dial."""
        blocks = list(islice(self._blocks, pairs))
        names = dict.fromkeys(name for shape in shapes for name in dials_of(shape))
        forth = [{name: self._rng.pick((-_NUDGE, _NUDGE)) for name in names} for _ in blocks]
        back = [{name: -nudge for name, nudge in nudges.items()} for nudges in forth]
        runs = [
            (self._dials.tuned(shape, nudges[at]), block)
            for shape in shapes
            for at, block in enumerate(blocks)
            for nudges in (forth, back)
        ]
        values = iter(self._judge.try_out(runs, self._rung.share))
        for shape in shapes:
            results = [(next(values), next(values)) for _ in blocks]
            self._values[shape] += map(fmean, results)
            self._learn(shape, forth, [other - one for one, other in results])

    def _learn(self, shape: Term, nudges: list[dict[str, float]], gains: list[float]) -> None:
        """A gain counts relative to the shape's usual ones, and a freak one counts little."""
        self._differences[shape] += map(abs, gains)
        usual = 1.25 * fmean(self._differences[shape]) or 1.0
        for tried, gain in zip(nudges, gains, strict=True):
            self._dials.turn(shape, tried, self._pace * max(-2, min(gain / usual, 2)))

    def _is_beaten(self, shape: Term, rival: Term) -> bool:
        behind = _behind(self._values[shape], self._values[rival])
        return is_worse(behind, self._settings.strictness)

    def _ranked(self, members: Sequence[Member]) -> list[Member]:
        """By how far behind the leader each may be, so that a short record counts against it."""

        def updated(member: Member) -> Member:
            values = self._values[member.term]
            record = (*member.record, *values)[-_LONGEST_RECORD:]
            return Member(member.term, fmean(values), 1.0, record)

        def handicap(member: Member) -> float:
            behind = _behind(member.record, field[0].record)
            return fmean(behind) + margin(behind, _TO_LEAD) if any(behind) else 0.0

        field = [updated(member) for member in members]
        return sorted(field, key=handicap)

    def _outline(self, shape: Term) -> list[str]:
        return [step.operator for step in self._dials.tuned(shape).steps()]

    def _fresh_blocks(self) -> Iterator[Block]:
        while True:
            yield from ((at, self._rng.seed()) for at in self._rng.shuffled(self._rung.problems))


def _behind(record: Sequence[float], rival: Sequence[float]) -> list[float]:
    return [ours - theirs for ours, theirs in zip(record[::-1], rival[::-1], strict=False)]
