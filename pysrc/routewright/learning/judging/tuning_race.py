"""A race in which the same runs rank shapes and tune their numbers.

Runs come in pairs, on one instance and seed, with opposite nudges. Their mean says how good the
shape is, and their difference goes to `numbers.evidence`.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import fmean
from typing import NamedTuple

from routewright.learning.job import Block, Job
from routewright.learning.judging.judge import Judge
from routewright.learning.judging.statistics import is_worse, margin
from routewright.learning.ladder import Rung, rung_at
from routewright.learning.member import Member
from routewright.learning.numbers import evidence
from routewright.learning.numbers.parameters import Parameters, Place, places_of
from routewright.learning.numbers.selection import genes_in_play
from routewright.learning.numbers.tuned import Day, Nudges, nudged
from routewright.rng import Rng
from routewright.terms import Term
from routewright.terms.layout import distinct_steps

# So many pairs for each place in the pool cost about as much as a race.
_REFINING_PAIRS, _REFINING_HEAT = 8, 12
# How sure a shape must be of being better, to pass another, and to take the lead.
_TO_PASS, _TO_LEAD = 0.75, 0.95
# Hundreds try for the lead, and most changes do a little harm that a race is too short to show. So
# one that seems to have won must show it again, on so many fresh pairs.
_DUEL = 24
# Survivors have no duel, and are compared again and again.
_TO_LEAD_LATE = 0.99
_LONGEST_RECORD = 200


class _Pair(NamedTuple):
    """`differ` has the places in which its two terms do."""

    terms: tuple[Term, Term]
    differ: list[Place]


class TuningRace:
    """One iteration's runs. They move `parameters`. `done` is the progress of learning."""

    def __init__(
        self, judge: Judge, parameters: Parameters, rung: Rung, rng: Rng, done: float
    ) -> None:
        self._judge, self._parameters, self._rung, self._rng = judge, parameters, rung, rng
        self._settings, self._done = judge.job.settings, done
        self._blocks, self._pairs_in_all = self._fresh_blocks(), _pairs_of(judge.job)
        self._values: dict[Term, list[float]] = defaultdict(list)

    def select(self, pool: Sequence[Term], survivors: Sequence[Member]) -> list[Member]:
        """The new survivors, the best first. A newcomer need only beat the worst of the old."""
        old = [member.term for member in survivors]
        new = [shape for shape in pool if shape not in old]
        vacancies = self._settings.elites - len(old)
        # The pairs of runs in each heat. Half of the newcomers leave after each.
        heats = [2 ** max(heat, 1) for heat in range(self._settings.heats)]
        for pairs in heats[:-1]:
            self._heat([*old, *new], pairs)
            new.sort(key=lambda shape: fmean(self._values[shape]))
            hopeful = [s for s in new if not old or not self._is_beaten(s, old[-1])]
            hopeful = hopeful[: (len(new) + 1) // 2]
            new = hopeful if len(hopeful) >= vacancies else new[:vacancies]
        self._heat([*old, *new], heats[-1])
        # A change that made no difference here could still do harm on other days.
        new = [s for s in new if all(self._values[s] != self._values[rival] for rival in old)]
        new.sort(key=lambda shape: fmean(self._values[shape]))
        ranked = self._ranked([*survivors, *(Member(shape, math.inf, 1.0) for shape in new)])
        if old and ranked[0].term != old[0] and not self._wins_duel(ranked[0].term, old[0]):
            ranked.sort(key=lambda member: member.term != old[0])
        # Of shapes that differ only in their numbers, one is enough.
        kinds = [[step.operator for step in distinct_steps(member.term)] for member in ranked]
        distinct = [member for at, member in enumerate(ranked) if kinds[at] not in kinds[:at]]
        return distinct[: self._settings.elites]

    def refine(self, survivors: Sequence[Member]) -> list[Member]:
        """The same shapes, tuned further and ranked anew."""
        pairs = _REFINING_PAIRS * self._settings.pool_size / self._rung.length / len(survivors)
        heats = math.ceil(pairs * len(survivors) / _REFINING_HEAT)
        for _ in range(heats):
            self._heat([member.term for member in survivors], math.ceil(pairs / heats))
        return self._ranked(survivors, _TO_LEAD_LATE)

    def _heat(self, shapes: list[Term], count: int) -> None:
        """All shapes get the same blocks, and the same nudges where they share a parameter."""
        job, parameters = self._judge.job, self._parameters
        places = {place.name: place for shape in shapes for place in places_of(shape)}.values()
        genes, trials = genes_in_play(parameters, job.genes), []
        for block in islice(self._blocks, count):
            features = job.features(block, self._rung.share)
            day = Day(features, {gene: job.genes.standard(gene, features) for gene in genes})
            nudges = evidence.draw_nudges(
                places, parameters, self._done, job.settings.nudge, self._rng
            )
            trials.append((block, day, nudges, [self._pair(s, day, nudges) for s in shapes]))
        runs = [(t, block) for block, *_, pairs in trials for pair in pairs for t in pair.terms]
        results = iter(self._judge.try_out(runs, self._rung.share))
        for block, day, nudges, pairs in trials:
            gains, share = [], job.share(block) * self._rung.share
            for shape in shapes:
                forth, back = next(results), next(results)
                self._values[shape].append((forth.value + back.value) / 2)
                if forth.shortfall != back.shortfall:
                    gains.append(evidence.decisive(back.shortfall - forth.shortfall))
                else:
                    gain = evidence.weighed(parameters, block[0], share, back.value - forth.value)
                    gains.append(evidence.secondary(gain) if job.objective == "fleet" else gain)
            by_place: dict[Place, list[evidence.Gain]] = defaultdict(list)
            for pair, gain in zip(pairs, gains, strict=True):
                for place in pair.differ:
                    by_place[place].append(gain)
            standing = evidence.Standing(
                self._done, self._pairs_in_all, job.weight(block), job.settings.pace
            )
            evidence.credit(parameters, by_place, nudges, day, standing)

    def _pair(self, shape: Term, day: Day, nudges: Nudges) -> _Pair:
        known = (shape, self._parameters, self._judge.job.genes, day, nudges)
        (forth, one), (back, other) = nudged(*known, 1), nudged(*known, -1)
        differ = [place for place in one | other if one.get(place) != other.get(place)]
        return _Pair((forth, back), differ)

    def _wins_duel(self, challenger: Term, leader: Term) -> bool:
        self._heat([challenger, leader], _DUEL)
        behind = _behind(self._values[leader], self._values[challenger])[:_DUEL]
        return is_worse(behind, _TO_LEAD)

    def _is_beaten(self, shape: Term, rival: Term) -> bool:
        behind = _behind(self._values[shape], self._values[rival])
        return is_worse(behind, self._settings.strictness)

    def _ranked(self, members: Sequence[Member], to_lead: float = _TO_LEAD) -> list[Member]:
        """By how far behind the leader each may be, so that a short record counts against it."""

        def updated(member: Member) -> Member:
            values = self._values[member.term]
            record = (*member.record, *values)[-_LONGEST_RECORD:]
            return Member(member.term, fmean(values), 1.0, record)

        def handicap(member: Member, sureness: float = _TO_PASS) -> float:
            behind = _behind(member.record, field[0].record)
            return fmean(behind) + margin(behind, sureness) if any(behind) else 0.0

        field = [updated(member) for member in members]
        leader = min(field, key=lambda member: handicap(member, to_lead))
        return [leader, *sorted((m for m in field if m is not leader), key=handicap)]

    def _fresh_blocks(self) -> Iterator[Block]:
        while True:
            yield from ((at, self._rng.seed()) for at in self._rng.shuffled(self._rung.problems))


def _pairs_of(job: Job) -> float:
    """About how many its limits allow."""
    work = 2 * rung_at(job, 0).share * job.usual_share * job.budget.expected_work
    iterated = job.iterations and job.iterations * _REFINING_PAIRS * job.settings.pool_size
    return min(iterated or math.inf, job.available_work / work)


def _behind(record: Sequence[float], rival: Sequence[float]) -> list[float]:
    return [ours - theirs for ours, theirs in zip(record[::-1], rival[::-1], strict=False)]
