"""The learning loop (section 4.2): rounds that start afresh, and a final one of their winners."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field

from routewright.dice import Dice
from routewright.learning.breeding.breed import Breeder
from routewright.learning.job import Job
from routewright.learning.judging.evaluate import evaluate
from routewright.learning.judging.judge import Judge
from routewright.learning.judging.race import race, race_blocks
from routewright.learning.member import Member
from routewright.learning.refine import refine
from routewright.learning.result import Iteration
from routewright.terms import Term

# The rest of a time limit is kept for the final evaluation.
_SHARE_OF_TIME = 0.8


@dataclass
class State:
    """All that one iteration hands to the next, apart from the judge's runs."""

    elites: list[Member] = field(default_factory=list)
    winners: list[Term] = field(default_factory=list)
    history: list[Iteration] = field(default_factory=list)


def progress(job: Job, state: State) -> float:
    """From 0 to 1. An iteration starts only if half of one like the last still fits."""
    if not state.history:
        return 0.0
    *_, before, last = [state.history[0]._replace(work=0, seconds=0), *state.history]
    seconds = last.seconds + (last.seconds - before.seconds) / 2
    work = last.work + (last.work - before.work) / 2
    limits = (job.iterations, job.total_work, job.time_limit and job.time_limit * _SHARE_OF_TIME)
    spent = zip((last.number, work, seconds), limits, strict=True)
    return max(used / limit for used, limit in spent if limit)


def iterations(judge: Judge, state: State, started: float) -> Iterator[Iteration]:
    """Iterate until the job is done, with a pause after each iteration."""
    while progress(judge.job, state) < 1:
        _iterate(judge, state, started)
        yield state.history[-1]


def _iterate(judge: Judge, state: State, started: float) -> None:
    """One iteration. If it raises, the state is as it was."""
    job, number = judge.job, len(state.history) + 1
    dice, done = Dice(job.seed, "iteration", number), progress(job, state)
    breeding = 1 - job.settings.refine_share if job.grammar == "full" else 1.0
    current, is_final = _round(job, min(done / breeding, 0.999))
    elites, winners = state.elites, state.winners
    is_same_round = bool(elites) and current == state.history[-1].round

    if is_same_round and done >= breeding - 1e-9 and elites[0].term.fills_budget:
        # The term that refinement starts from stays second, for the final evaluation.
        start = elites[1] if state.history[-1].refined else elites[0]
        elites, refined = [refine(judge, elites[0].term, dice), start], True
    elif is_same_round:
        elites, refined = (
            _select(judge, Breeder(job, dice).offspring(elites), elites, dice, number),
            False,
        )
    else:
        winners = [*winners, *(member.term for member in elites[:1])]
        seeds = [*(winners if is_final else []), *job.start, *filter(None, [job.shipped])]
        pool = Breeder(job, dice).founders(seeds) or [Term("INSERT", (0,))]
        elites, refined = _select(judge, pool, [], dice, number), False

    best, seconds = elites[0], time.monotonic() - started
    record = Iteration(number, current, best.term, best.value, judge.work, seconds, refined)
    state.elites, state.winners, state.history = elites, winners, [*state.history, record]


def _select(
    judge: Judge, pool: list[Term], elites: list[Member], dice: Dice, number: int
) -> list[Member]:
    if judge.job.settings.evaluation == "plain":
        return evaluate(judge, pool, dice)
    return race(judge, pool, [member.term for member in elites], race_blocks(judge, number))


def _round(job: Job, done: float) -> tuple[int, bool]:
    """The round at this point of the run, from 1, and whether it is the final one."""
    rounds = job.settings.rounds
    if rounds is None:
        count = job.iterations or 40
        rounds, length = (count // 12 if count >= 24 else 0), 10 / count
    else:
        length = 1 / (rounds + 1)
    index = min(rounds, int(done / length + 1e-9))
    return index + 1, index == rounds


def best_so_far(job: Job, state: State) -> Term:
    """The best term that a round has ended with, or has at present."""
    latest = {entry.round: entry for entry in state.history}.values()
    if latest:
        return min(latest, key=lambda entry: entry.value).term
    return next(filter(None, [*job.start, job.shipped]), Term("INSERT", (3,)))
