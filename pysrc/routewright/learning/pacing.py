"""How a job's limits are divided between its rounds and the final evaluation."""

import math
from collections.abc import Sequence

from routewright.learning.job import Job
from routewright.learning.judging.judge import SLOWER_AT_REAL_SIZE
from routewright.learning.result import Iteration

# The part of a limit that is kept for the final evaluation, at least and at most.
_LEAST_KEPT, _MOST_KEPT = {"full": 0.08, "paper": 0.2}, 0.5
# It should have time for two finalists, then the winner and the default, and to spare.
_FINAL_SOLVES, _SPARE = 4, 1.25
# Replays differ more, and are set beside more.
_FINAL_REPLAYS = 30


def kept(job: Job, history: Sequence[Iteration]) -> float:
    """The part of the limits that breeding leaves to the final evaluation."""
    least = _LEAST_KEPT[job.grammar]
    if job.grammar == "paper" or not job.time_limit or not history:
        return least
    work = job.budget.expected_work * max(job.waves, 1)
    solve = work * job.workers * history[-1].seconds / max(history[-1].work, 1)
    solves = _FINAL_REPLAYS if job.waves else _FINAL_SOLVES
    needed = math.ceil(solves / job.workers) * solve * SLOWER_AT_REAL_SIZE * _SPARE
    return min(max(needed / job.time_limit, least), _MOST_KEPT)


def progress(job: Job, history: Sequence[Iteration]) -> float:
    """From 0 to 1. An iteration starts only if half of one like the last still fits."""
    if not history:
        return 0.0
    *_, before, last = [history[0]._replace(work=0, seconds=0), *history]
    seconds = last.seconds + (last.seconds - before.seconds) / 2
    work = last.work + (last.work - before.work) / 2
    share = 1 - kept(job, history)
    spent = ((last.number, job.iterations), (work / share, job.total_work))
    return max(used / limit for used, limit in (*spent, (seconds / share, job.time_limit)) if limit)


def round_at(job: Job, done: float) -> tuple[int, bool]:
    """The round at this point of the run, from 1, and whether it is the final one."""
    rounds = job.settings.rounds
    if rounds is None:
        count = job.iterations or 40
        rounds, length = (count // 12 if count >= 24 else 0), 10 / count
    else:
        length = 1 / (rounds + 1)
    index = min(rounds, int(done / length + 1e-9))
    return index + 1, index == rounds
