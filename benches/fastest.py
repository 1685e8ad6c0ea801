"""routewright beside SISR and FILO2, in a part of the time that each of them takes.

Usage: python benches/fastest.py [--sisr-cvrp PATH] [--filo2 PATH] [--sisr-vrptw PATH]
                                 [--sisr-pdptw PATH] [--jobs 2]

Each path is that of a program which you have built (see programs.py). A contest without one is
skipped. On each instance and seed the rival runs first, and the default `solve` right after it.
"""

import argparse
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import programs
import routewright as rw
from peer_tables import seen_instances
from routewright.benchmark.published import best_known
from routewright.choices import Objective
from routewright.sources.sets import Case, load

SEEDS = (1, 2)


@dataclass(frozen=True)
class Contest:
    """routewright gets `share` of the rival's time."""

    source: str
    objective: Objective
    rival: Callable[[Path, Case, int], programs.Timed]
    share: float


CONTESTS = {
    "sisr-cvrp": Contest("cvrp", "distance", programs.sisr_cvrp, 1 / 5),
    "filo2": Contest("arnold", "distance", programs.filo2, 1 / 2),
    "sisr-vrptw": Contest("homberger-1000", "fleet", programs.sisr_vrptw, 1 / 2),
    "sisr-pdptw": Contest("li-lim-1000", "fleet", programs.sisr_pdptw, 1 / 2),
}


class Duel(NamedTuple):
    """The rival's time, and each side's routes and gap to the best known."""

    seconds: float
    their_routes: float
    their_gap: float
    our_routes: float
    our_gap: float


def duel(contest: Contest, program: Path, entry: tuple[Case, int]) -> Duel:
    case, seed = entry
    day, objective = case.instance, contest.objective
    theirs, seconds = contest.rival(program, case, seed)
    ours = rw.solve(day, objective=objective, time_limit=contest.share * seconds, seed=seed)
    best = best_known(case.set, day.name, objective, day.rounding).distance
    figures = []
    for plan in (theirs, ours):
        if not plan.feasible or plan.unserved:
            raise SystemExit(
                f"{day.name}: a plan fails the checker: {plan.faults or plan.unserved}"
            )
        figures += [len(plan.routes), 100 * (plan.cost / best - 1)]
    return Duel(seconds, *figures)


def row(name: str, duels: list[Duel]) -> str:
    seconds, their_routes, their_gap, our_routes, our_gap = map(fmean, zip(*duels, strict=True))
    sides = f"{their_routes:.1f} | {their_gap:.2f}% | {our_routes:.1f} | {our_gap:.2f}%"
    return f"| {name} | {seconds:.1f} | {sides} |"


def hold(contest: Contest, program: Path, jobs: int) -> None:
    cases, seen = load([contest.source], contest.objective), seen_instances()
    with ProcessPoolExecutor(jobs) as pool:
        duels = list(pool.map(partial(duel, contest, program), product(cases, SEEDS)))
    print("| instance | rival's time, s | its routes | its gap | our routes | our gap |")
    print("|---|---|---|---|---|---|")
    for at, case in enumerate(cases):
        name = case.instance.name + " (seen)" * (f"{case.set}:{case.instance.name}" in seen)
        print(row(name, duels[at * len(SEEDS) :][: len(SEEDS)]))
    print(row("mean", duels), end="\n\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in CONTESTS:
        parser.add_argument(f"--{name}", dest=name, type=Path, metavar="PATH")
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side, one a core")
    options = vars(parser.parse_args())
    for name, contest in CONTESTS.items():
        if options[name] is None:
            print(f"Skipping {contest.source}: there is no --{name}.\n")
        else:
            hold(contest, options[name], options["jobs"])


if __name__ == "__main__":
    main()
