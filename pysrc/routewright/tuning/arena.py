"""Scores settings: a learner with a fixed amount of work, tested on instances it has not seen."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import fmean

from routewright.dice import Dice
from routewright.learning.job import Job
from routewright.learning.judging.judge import ADMITTED, Judge
from routewright.learning.loop import State, best_so_far, iterations
from routewright.learning.settings import Settings
from routewright.solving.runner import Measure, Run, Runner

_TEST_SHARE = 1 / 3
_TEST_RUNS = 4


class _WorkSpentError(Exception):
    pass


@dataclass
class _Rationed:
    """Withholds the batch that goes over the ration, so no learner gains by spending more."""

    runner: Runner
    ration: int

    def run(self, runs: Sequence[Run], patience: float = math.inf) -> list[Measure]:
        measures = self.runner.run(runs, patience)
        self.ration -= sum(measure.work for measure in measures)
        if self.ration < 0:
            raise _WorkSpentError
        return measures


@dataclass(frozen=True)
class Arena:
    """`job` has the problems, the budget and each learner's total work."""

    job: Job
    runner: Runner

    def score(self, settings: Settings, stage: str, repeat: int) -> float:
        """Lower is better. A stage and repeat give all settings the same split and seeds."""
        dice = Dice(self.job.seed, "tuning", stage, repeat)
        order = dice.shuffled(range(len(self.job.problems)))
        held_out = max(1, round(_TEST_SHARE * len(order)))
        # A shipped term would hide the learner's own merit, and may have seen the test instances.
        cold = settings.replace(warm_start=False)
        job = replace(self.job, settings=cold, seed=dice.seed(), usable=tuple(order[held_out:]))

        state = State()
        with suppress(_WorkSpentError):
            judge = Judge(job, _Rationed(self.runner, job.total_work or 0))
            list(iterations(judge, state, time.monotonic()))
        term, examiner = best_so_far(job, state), Judge(job, self.runner)
        blocks = [(index, dice.seed()) for index in order[:held_out] for _ in range(_TEST_RUNS)]
        examiner.measure([term], blocks)
        # Unseen instances may cost a little more, so going over budget is charged by degrees.
        overrun = max(0.0, examiner.cost(term, blocks) - ADMITTED)
        return fmean(examiner.merits(term, blocks)) + 0.05 * overrun
