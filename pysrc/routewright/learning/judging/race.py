"""Elitist racing, as in irace (López-Ibáñez et al., 2016).

All terms run on the same instances and seeds, and a term leaves as soon as it is beaten. The
elites have run on all earlier blocks already, so a newcomer must match that record to lead.
"""

from collections.abc import Sequence

import numpy as np

from routewright.learning.job import Block
from routewright.learning.judging.judge import Judge
from routewright.learning.judging.statistics import is_worse
from routewright.learning.member import Member
from routewright.rng import Rng
from routewright.terms import Term

FIRST_TEST = 4
# The record grows by so many blocks in each iteration, so luck cannot keep a term in the lead.
_NEW_BLOCKS = 3
_MOST_BLOCKS = 400


def race_blocks(judge: Judge, iteration: int) -> list[Block]:
    """The blocks of an iteration's race: the newest first, then the old ones shuffled."""
    job, training = judge.job, judge.job.training
    count = min(len(training), 12) + FIRST_TEST + _NEW_BLOCKS * iteration
    blocks: list[Block] = []
    while len(blocks) < count:
        rng = Rng(job.seed, "blocks", len(blocks))
        blocks += [(index, rng.seed()) for index in rng.shuffled(training)]
    *old, newest = blocks[max(0, count - _MOST_BLOCKS) : count]
    return [newest, *Rng(job.seed, "race", iteration).shuffled(old)]


def race(
    judge: Judge, pool: Sequence[Term], elites: Sequence[Term], blocks: Sequence[Block]
) -> list[Member]:
    """The new elites, the best first."""
    settings = judge.job.settings
    newcomers = [term for term in pool if term not in elites]
    entered, done = len(newcomers), FIRST_TEST
    while newcomers and done < len(blocks):
        field = [*elites, *newcomers]
        judge.measure(field, blocks[:done])
        values = {term: np.array(judge.values(term, blocks[:done])) for term in field}
        field.sort(key=lambda term: values[term].mean())
        leader = values[field[0]]
        unbeaten = [t for t in field if not is_worse(values[t] - leader, settings.strictness)]
        # Terms too close to tell apart would cost the most, so each stage also has a quota.
        quota = max(1, round(1.5 * entered * FIRST_TEST / (2 * done)))
        newcomers = [term for term in unbeaten if term not in elites][:quota]
        vacancies = settings.elites - len(elites) - len(newcomers)
        newcomers += [t for t in field if t not in (*elites, *newcomers)][: max(vacancies, 0)]
        done += (done + 1) // 2
    finishers = [*elites, *newcomers]
    judge.measure(finishers, blocks)
    members = (judge.member(term, blocks) for term in finishers)
    return sorted(members, key=lambda member: member.value)[: settings.elites]
