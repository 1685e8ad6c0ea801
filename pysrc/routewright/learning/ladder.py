"""Learn small, use large: the runs that stand in for real solves when those are too long."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from routewright.learning.cuts import CUSTOMERS, Cut, cut_up, is_large
from routewright.learning.job import LEAST_WORK, Job
from routewright.model.problems import problem_of
from routewright.rng import Rng
from routewright.solving.budget import WORK_PER_SECOND

# Screening runs are so short that the job could afford this many. Without a limit they take 1 s.
_SCREENING_RUNS = 3000
# Real solves are better than stand-ins that would be nearly as long.
_WORTH_IT = 1 / 3
# The upper rung takes over at this point of learning, with runs so many times as long.
_PROMOTION, _LONGER = 0.7, 4
# Runs on cuts have all lengths between these multiples of a screening run's.
_ON_CUTS = (1 / 4, 16)
# The part of a time limit that the plans to cut from may take.
_CUTTING = 0.05
# On days with waves, the work of a screening run for each order that a wave brings. With a
# third of it, set-up leaves nothing for the search, and the price learns to make up for that.
_FOR_A_WAVE = 200_000


class Rung(NamedTuple):
    """Where shapes race.

    Attributes:
        problems: Indices of instances, or of their cuts.
        share: The part of a real solve's budget that one run gets.
        length: That of a run, relative to the lowest rung's.
    """

    problems: Sequence[int]
    share: float
    length: float


def screening_share(job: Job) -> float:
    """The part of a real solve's budget that a run on the lowest rung gets."""
    if job.waves:
        return min(_FOR_A_WAVE * job.tasks / job.waves / job.budget.expected_work, 1.0)
    if job.grammar == "paper" or job.settings.evaluation == "plain" or job.shortest < 1:
        return 1.0
    work = job.available_work / _SCREENING_RUNS
    work = work if math.isfinite(work) else WORK_PER_SECOND
    share = max(work, LEAST_WORK * min(job.tasks, CUSTOMERS)) / job.budget.expected_work
    return share if share < _WORTH_IT else 1.0


def with_cuts(job: Job) -> Job:
    """On a cut, a short run has as much work for each customer as a far longer one on the whole."""
    share, large = screening_share(job), sum(map(is_large, job.problems))
    if share == 1 or job.waves or not large:
        return job
    seconds, cuts = job.time_limit and _CUTTING * job.time_limit / large, []
    for at, whole in enumerate(job.problems):
        for part in cut_up(whole, large, seconds, Rng("cuts", at)) if is_large(whole) else [whole]:
            size = problem_of(part).size
            least = min(max(_ON_CUTS[0] * share, LEAST_WORK * size / job.budget.expected_work), 1)
            most = min(_ON_CUTS[1] * share, size / max(problem_of(whole).size, 1))
            cuts.append(Cut(at, part, (least, max(least, most))))
    return replace(job, cuts=tuple(cuts))


def rung_at(job: Job, done: float) -> Rung:
    """`done` is the progress of learning. Cuts bring their own lengths."""
    if job.cuts:
        return Rung(job.stand_ins, 1.0, 1.0)
    lowest = screening_share(job)
    share = lowest if done < _PROMOTION else min(_LONGER * lowest, 1.0)
    return Rung(job.stand_ins, share, share / lowest)
