"""The default against an untuned template and against release adeda0b, at equal time.

It needs rivals/adeda0b, an environment with that release, and for `trades` rivals/untuned.txt.
"""

import json
import math
import subprocess
import sys
from collections.abc import Sequence
from functools import partial
from itertools import product
from statistics import fmean
from typing import NamedTuple

from benches.peers import RICH
from benches.rivals.libraries import file_of
from benches.runner import ROOT, Lines, rival, side_by_side
from benches.scores import evenly, excesses, means_of, needs, unseen, with_error
from benches.trades import TRADES
from routewright.sources.sets import Case

# For each limit: the days of each trade, and the multiples of it that a rival gets.
ON_TRADES = {0.5: (8, (1, 3, 9)), 5: (3, (1, 3))}
# For each limit: the most instances of a set, and the seconds that its runs add up to at least.
ON_SETS = {0.01: (24, 2), 0.1: (24, 6), 1: (12, 12), 10: (3, 30), 60: (1, 60)}
SETS = (
    *("solomon", "homberger-200", "homberger-400", "homberger-1000", "ortec", "cvrp", "arnold"),
    *("xl", *RICH),
)
FLEETS = ("solomon", "homberger-400", "li-lim-100", "li-lim-1000")
# A term or None, a limit, and a seed.
Run = tuple[str | None, float, int]


class Result(NamedTuple):
    unserved: int
    routes: int
    cost: float


def solved(python: str, day: tuple[str, object], goal: str, runs: Sequence[Run]) -> list[Result]:
    command, request = [python, "-m", "benches.rivals.release"], json.dumps([*day, goal, runs])
    printed = subprocess.check_output(command, input=request, text=True, cwd=ROOT)
    return [Result(*json.loads(line)) for line in printed.splitlines()]


def release() -> str:
    return str(rival("adeda0b") / "bin" / "python")


def trades(limit: float) -> Lines:
    """A figure is how much more the rival's plans cost in the same time, and the time it needs."""
    count, multiples = ON_TRADES[limit]
    solvers = [
        (sys.executable, None, (1,)),
        (sys.executable, rival("untuned.txt").read_text(), multiples),
        (release(), None, multiples),
    ]

    def cells(days: list[list[list[Result]]]) -> list[str]:
        ours, row = [own.cost for [own], *_ in days], []
        for side in (1, 2):
            dearer = {
                times: excesses([day[side][at].cost for day in days], ours)
                for at, times in enumerate(multiples)
            }
            behind = {times: fmean(each) for times, each in dearer.items()}
            row += [with_error(dearer[1]), needs(behind)]
        return row

    yield f"{limit} s", "untuned costs", "needs", "adeda0b costs", "needs"
    every = []
    for trade in TRADES:
        runs = [
            (python, (trade, seed), "distance", [(term, limit * times, 1) for times in its])
            for seed, (python, term, its) in product(range(count), solvers)
        ]
        results = side_by_side(solved, runs)
        assert not any(result.unserved for each in results for result in each), trade
        every += (days := [results[at : at + 3] for at in range(0, len(results), 3)])
        yield trade, *cells(days)
    yield "all", *cells(every)


def against_release(cases: list[Case], objective: str, limit: float) -> str:
    """The two take turns on each instance."""
    most, enough = ON_SETS[limit]
    cases = evenly(cases, most)
    runs = [(None, limit, seed + 1) for seed in range(math.ceil(enough / limit / len(cases)))]
    days = [(_source(case), case.instance.rounding) for case in cases]
    both = product(days, (sys.executable, release()))
    results = side_by_side(solved, [(python, day, objective, runs) for day, python in both])
    ours, theirs = ([run for day in results[side::2] for run in day] for side in (0, 1))
    unserved, routes = (fmean(r[at] for r in ours) - fmean(r[at] for r in theirs) for at in (0, 1))
    dearer = excesses([run.cost for run in ours], [run.cost for run in theirs])
    parts = [f"{unserved:+.2f} unserved"] * bool(unserved)
    parts += [f"{routes:+.2f} routes"] * (objective == "fleet" and bool(routes))
    return ", ".join([*parts, with_error(means_of(len(runs), dearer) if cases[1:] else dearer)])


def _source(case: Case) -> str:
    """The release does not know `xl` by name."""
    return str(file_of(case)) if case.set == "xl" else f"{case.set}:{case.instance.name}"


def public(sets: Sequence[str], objective: str) -> Lines:
    """A figure is how much more our plans cost than the release's."""
    yield "set", *(f"{limit} s" for limit in ON_SETS)
    for name in sets:
        cases = unseen(name, objective)
        yield f"`{name}`", *(against_release(cases, objective, limit) for limit in ON_SETS)


PARTS = {
    "trades": partial(trades, 0.5),
    "trades-long": partial(trades, 5),
    "distance": partial(public, SETS, "distance"),
    "fleet": partial(public, FLEETS, "fleet"),
}
