"""Scores settings: a whole learning run with fixed work, tested on instances it has not seen."""

from dataclasses import dataclass, replace
from statistics import fmean

from routewright.learning.job import Job
from routewright.learning.judging.judge import ADMITTED, Judge
from routewright.learning.ladder import screening_share
from routewright.learning.learner import run_job
from routewright.learning.settings import Settings
from routewright.rng import Rng
from routewright.solving.runner import Runner

# Stored scores carry this number. Raise it when a change to the learner outdates them.
LEARNER = 3
_TEST_SHARE = 1 / 3
_TEST_RUNS = 12


@dataclass(frozen=True)
class Arena:
    """`job` has the problems, the budget, each learner's total work, and the settings to beat."""

    job: Job
    runner: Runner

    def score(self, settings: Settings, stage: str, repeat: int) -> float:
        """Lower is better. A stage and repeat give all settings the same split and seeds."""
        rng = Rng(self.job.seed, "tuning", stage, repeat)
        order = rng.shuffled(range(len(self.job.problems)))
        held_out = max(1, round(_TEST_SHARE * len(order)))
        job = replace(self.job, settings=settings, seed=rng.seed(), usable=tuple(order[held_out:]))
        job = replace(job, cuts=()) if screening_share(job) == 1 else job

        if (learned := run_job(job, self.runner)).interrupted:
            raise KeyboardInterrupt
        term, examiner = learned.term, Judge(job, self.runner)
        blocks = [(index, rng.seed()) for index in order[:held_out] for _ in range(_TEST_RUNS)]
        examiner.measure([term], blocks)
        # Unseen instances may cost a little more, so going over budget is charged by degrees.
        overrun = max(0.0, examiner.cost(term, blocks) - ADMITTED)
        return fmean(examiner.merits(term, blocks)) + 0.05 * overrun
