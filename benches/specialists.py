"""Against solvers for one kind of problem: SISR, FILO2, HGS and AILS-II, and our long solves.

Each is a program that you have built; rivals/programs.py in this folder names the sources.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean

import routewright as rw
from benches.rivals import programs
from benches.runner import Lines, rival, side_by_side
from benches.scores import gap, means_of, unseen
from routewright.choices import Objective
from routewright.sources.sets import Case

SEEDS, MINUTE = (1, 2), 60
Rival = Callable[[Path, Case, int], programs.Timed]


def duel(
    run: Rival, path: Path, goal: Objective, share: float, case: Case, seed: int
) -> list[float]:
    """Runs the rival, and then us for a share of its time. Returns that time and both results."""
    theirs, seconds = run(path, case, seed)
    ours = rw.solve(case.instance, objective=goal, time_limit=share * seconds, seed=seed)
    figures = [seconds]
    for plan in (theirs, ours):
        assert plan.feasible and not plan.unserved, f"{case.instance.name}: {plan}"
        figures += [len(plan.routes), gap(case, plan.cost, goal)]
    return figures


def duels(name: str, run: Rival, source: str, goal: Objective, share: float) -> Lines:
    contest, cases = partial(duel, run, rival(name), goal, share), unseen(source, goal, most=12)
    results = side_by_side(contest, product(cases, SEEDS))
    columns = [means_of(len(SEEDS), column) for column in zip(*results, strict=True)]
    rows = [*zip(*columns, strict=True), map(fmean, columns)]
    yield f"`{source}`", "its time, s", "the rival", f"ours, in {share:.0%} of that time"
    for label, (seconds, *sides) in zip(
        [*(c.instance.name for c in cases), "mean"], rows, strict=True
    ):
        pairs = (sides[:2], sides[2:])
        cells = (f"{n:.3g} routes, " * (goal == "fleet") + f"{g:z.2f}%" for n, g in pairs)
        yield label, f"{seconds:.1f}", *cells


def after_a_minute(case: Case, seed: int) -> float:
    return rw.solve(case.instance, time_limit=MINUTE, seed=seed).cost


def minute(source: str, seeds: int, rivals: dict[str, Callable[..., float]]) -> Lines:
    """Compares us with the rivals in a minute each. A rival gets one run."""
    timed = [partial(run, rival(name), MINUTE) for name, run in rivals.items()]
    cases = unseen(source)
    ours = side_by_side(after_a_minute, product(cases, range(1, seeds + 1)))
    costs = [means_of(seeds, ours), *(side_by_side(run, product(cases)) for run in timed)]
    yield "", *(case.instance.name for case in cases), "mean"
    for name, row in zip(["routewright", *rivals], costs, strict=True):
        gaps = list(map(gap, cases, row))
        yield name, *(f"{each:z.2f}%" for each in (*gaps, fmean(gaps)))


PARTS = {
    "sisr-cvrp": partial(duels, "sisr-cvrp", programs.sisr_cvrp, "cvrp", "distance", 1 / 5),
    "filo2": partial(duels, "filo2", programs.filo2, "arnold", "distance", 1 / 2),
    "sisr-vrptw": partial(
        duels, "sisr-vrptw", programs.sisr_vrptw, "homberger-1000", "fleet", 1 / 2
    ),
    "sisr-pdptw": partial(duels, "sisr-pdptw", programs.sisr_pdptw, "li-lim-1000", "fleet", 1 / 2),
    "minute-cvrp": partial(minute, "cvrp", 2, {"hgs": programs.hgs, "ails.jar": programs.ails}),
    "minute-xl": partial(minute, "xl", 1, {"ails.jar": programs.ails}),
    "minute-windows": partial(minute, "homberger-1000:*_10_1", 1, {}),
}
