"""Assignment, frequencies and rosters: against a rival, and against terms not learned for them."""

from collections.abc import Callable
from functools import partial
from itertools import product
from statistics import fmean
from typing import Any, NamedTuple

import routewright as rw
from benches.days import FROM_NOTHING
from benches.rivals import others
from benches.runner import Lines, side_by_side
from benches.scores import gap, means_of, unseen
from routewright.learning.breeding.full.stock import Stock
from routewright.learning.job import Job, budget_from
from routewright.rng import Rng
from routewright.solving.library import default_term
from routewright.sources.sets import Case

SEEDS = (1, 2, 3)
SECONDS_OF_WORK = 1


class Contest(NamedTuple):
    seconds: float
    rival: Callable[[Any, float], others.Choices]
    rival_seconds: float


CONTESTS = {
    "assignment": Contest(5, others.cp_sat_assignment, 50),
    "frequency": Contest(3, others.toulbar2_frequencies, 30),
    "rosters": Contest(10, others.cp_sat_roster, 10),
}


def gap_of(case: Case, answer: rw.Assignment | None) -> float:
    """Returns an answer's gap, which is infinite if it is missing or breaks a rule."""
    return gap(case, answer.cost) if answer and answer.feasible else float("inf")


def ours(case: Case, seed: int, term: rw.Term | None = None, **limit: Any) -> float:
    return gap_of(case, rw.solve(case.problem, term, seed=seed, **limit))


def theirs(contest: Contest, case: Case) -> float:
    choices = contest.rival(case.problem, contest.rival_seconds)
    return gap_of(case, choices and rw.check(case.problem, choices))


def against_rival(name: str) -> Lines:
    contest, cases = CONTESTS[name], unseen(name)
    own = side_by_side(partial(ours, time_limit=contest.seconds), product(cases, SEEDS))
    # toulbar2 can solve only one problem in a process.
    its = side_by_side(theirs, product([contest], cases), afresh=True)
    yield f"`{name}`", *(case.problem.name for case in cases), "mean"
    rows = {f"ours, {contest.seconds} s": means_of(len(SEEDS), own)}
    for label, gaps in (rows | {f"rival, {contest.rival_seconds} s": its}).items():
        yield label, *(f"{each:z.2f}%" for each in (*gaps, fmean(gaps)))


def untuned(cases: list[Case], seed: int) -> rw.Term:
    """Returns the learner's first term: every operator that can act, with middling numbers."""
    problems, budget = tuple(case.problem for case in cases), budget_from(None, SECONDS_OF_WORK)
    job = Job(problems, (None,) * len(cases), "distance", budget, "full", FROM_NOTHING, seed)
    return Stock(job, Rng("untuned", seed)).invention()


def worth() -> Lines:
    """Compares the shipped terms with untuned ones, with a second of work."""
    routing = default_term(rw.generate(1), "distance")
    yield "set", "shipped", "untuned", "untuned, with ten times the work", "routing's default"
    for name in CONTESTS:
        cases = unseen(name)
        first = {seed: untuned(cases, seed) for seed in SEEDS}
        columns = [({}, 1), (first, 1), (first, 10), (dict.fromkeys(SEEDS, routing), 1)]
        yield f"`{name}`", *(_mean_gap(cases, terms, times) for terms, times in columns)


def _mean_gap(cases: list[Case], terms: dict[int, rw.Term], times: int) -> str:
    """Returns the mean gap with a term for each seed, or else with the shipped term."""
    run = partial(ours, work=times * SECONDS_OF_WORK * rw.WORK_PER_SECOND)
    runs = [(case, seed, terms.get(seed)) for case, seed in product(cases, SEEDS)]
    return f"{fmean(side_by_side(run, runs)):.2f}%"


PARTS = {name: partial(against_rival, name) for name in CONTESTS} | {"worth": worth}
