"""The learning loop (section 4.2): rounds that start afresh, and a final one of their winners."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from routewright.learning.breeding.diet import trimmed
from routewright.learning.breeding.full.breed import PhaseBreeder
from routewright.learning.breeding.paper.breed import PaperBreeder
from routewright.learning.dials import Dials
from routewright.learning.job import Job
from routewright.learning.judging.evaluate import evaluate
from routewright.learning.judging.judge import Judge
from routewright.learning.judging.race import race, race_blocks
from routewright.learning.judging.tuning_race import TuningRace
from routewright.learning.ladder import rung_at, screening_share
from routewright.learning.member import Member
from routewright.learning.pacing import kept, progress, round_at
from routewright.learning.result import Iteration
from routewright.rng import Rng
from routewright.terms import Term

# Pruning takes out the branches that have less of a mix, in per cent.
_LIGHTEST_BRANCH = 2


@dataclass
class State:
    """All that one iteration hands to the next, apart from the judge's runs."""

    elites: list[Member] = field(default_factory=list)
    winners: list[Term] = field(default_factory=list)
    history: list[Iteration] = field(default_factory=list)
    dials: Dials = field(default_factory=Dials)


def iterations(judge: Judge, state: State, started: float) -> Iterator[Iteration]:
    """Iterate until the job is done, with a pause after each iteration."""
    job = judge.job
    while progress(job, state.history) < 1:
        # A last iteration may run over, but not by so much that no verdict is possible.
        most = 1 - kept(job, state.history) * 2 / 3
        judge.deadline = started + most * (job.time_limit or math.inf)
        judge.ration = most * (job.total_work or math.inf)
        _iterate(judge, state, started)
        yield state.history[-1]


def _iterate(judge: Judge, state: State, started: float) -> None:
    """One iteration. If it raises, the state is as it was."""
    job, number = judge.job, len(state.history) + 1
    rng, done = Rng(job.seed, "iteration", number), progress(job, state.history)
    breeding = 1 - job.settings.refine_share if job.grammar == "full" else 1.0
    current, is_final = round_at(job, min(done / breeding, 0.999))
    elites, winners = state.elites, state.winners
    dials = state.dials.worth_keeping([member.term for member in elites])
    if elites and current != state.history[-1].round:
        elites, winners, dials = [], [*winners, state.history[-1].term], Dials()

    breeder = PhaseBreeder(job, dials, rng) if job.grammar == "full" else PaperBreeder(job, rng)
    tuner = TuningRace(judge, dials, rung_at(job, done), rng, done)
    if isinstance(breeder, PhaseBreeder):
        elites = [replace(member, term=breeder.filling(member.term)) for member in elites]
    if refined := bool(elites) and done >= breeding - 1e-9:
        # The field narrows, so that the last runs all go to the leader.
        left = (1 - done) / max(1 - breeding, 1e-9)
        count = max(math.ceil(job.settings.elites * left**2), _finalist_count(job))
        elites = tuner.refine(elites[:count])
    else:
        seeds = [*(winners if is_final else []), *job.start, *filter(None, [job.shipped])]
        pool = breeder.offspring(elites) if elites else breeder.founders(seeds)
        pool = pool or [Term("INSERT", (0,))]
        if job.settings.evaluation == "plain":
            elites = evaluate(judge, pool, rng)
        elif job.grammar == "paper":
            elites = race(judge, pool, [m.term for m in elites], race_blocks(judge, number))
        else:
            elites = tuner.select(pool, elites)

    best, seconds = _as_run(job, dials, elites[0].term), time.monotonic() - started
    record = Iteration(number, current, best, elites[0].value, judge.work, seconds, refined)
    state.elites, state.winners, state.dials = elites, winners, dials
    state.history = [*state.history, record]


def _as_run(job: Job, dials: Dials, shape: Term) -> Term:
    return trimmed(dials.tuned(shape), _LIGHTEST_BRANCH if job.settings.prune else 0)


def _finalist_count(job: Job) -> int:
    """A race of real solves knows its winner better than a final evaluation could."""
    return 1 if screening_share(job) == 1 else 2


def finalists(job: Job, state: State) -> list[Term]:
    """The terms for the final evaluation, the favourite first."""
    terms = [_as_run(job, state.dials, member.term) for member in state.elites]
    if job.grammar == "full" and job.settings.evaluation == "race":
        terms = terms[: _finalist_count(job)]
        if terms and job.cuts:
            # Only real solves can tell whether regions pay.
            breeder = PhaseBreeder(job, Dials(), Rng(job.seed, "final"))
            terms.insert(1, breeder.other_division(terms[0]))
    else:
        terms += state.winners
    return list(dict.fromkeys(terms)) or [best_so_far(job, state)]


def best_so_far(job: Job, state: State) -> Term:
    """The best term that a round has ended with, or has at present."""
    latest = {entry.round: entry for entry in state.history}.values()
    if latest:
        return min(latest, key=lambda entry: entry.value).term
    seeds = [*job.start, *filter(None, [job.shipped])]
    if job.grammar == "paper":
        return [*seeds, Term("INSERT", (3,))][0]
    return [*seeds, PhaseBreeder(job, Dials(), Rng(job.seed, "untested")).invention()][0]
