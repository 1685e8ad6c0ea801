"""Long solves: the default's gap to the best known after a minute, beside two rivals on `cvrp`.

Usage: python benches/minute.py [CONTEST ...] [--hgs PATH] [--ails PATH] [--seeds 3] [--jobs 2]

Each path is that of a program which you have built (see programs.py). A rival gets five times as
long, and one seed, on the instances that the default was not trained on. About 35 minutes, and 10
more for each rival.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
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

RIVALS, LONGER = {"hgs": programs.hgs, "ails": programs.ails}, 5


class Contest(NamedTuple):
    source: str
    objective: Objective = "distance"
    seconds: float = 60


CONTESTS = {
    "cvrp": Contest("cvrp"),
    "xl": Contest("xl"),
    "windows": Contest("homberger-1000:*_10_1"),
    "fleet": Contest("homberger-1000:R1_10_[25]", "fleet", 10),
}


def ours(contest: Contest, entry: tuple[Case, int]) -> tuple[int, float]:
    case, seed = entry
    options = {"objective": contest.objective, "time_limit": contest.seconds, "seed": seed}
    plan = rw.solve(case.instance, **options)
    return len(plan.routes), plan.cost


def hold(contest: Contest, rivals: dict[str, Path], seeds: int, jobs: int) -> None:
    cases = load([contest.source], contest.objective)
    unseen = [case for case in cases if f"{case.set}:{case.instance.name}" not in seen_instances()]
    with ProcessPoolExecutor(jobs) as pool:
        runs = list(pool.map(partial(ours, contest), product(cases, range(1, seeds + 1))))
        timed = (partial(RIVALS[n], at, LONGER * contest.seconds) for n, at in rivals.items())
        theirs = [list(pool.map(rival, unseen)) for rival in timed]
    print(f"| `{contest.source}` | routes | our gap |", *(f"{name} |" for name in rivals))
    print("|---" * (3 + len(rivals)) + "|")
    every, compared = [], []
    for at, case in enumerate(cases):
        day, own = case.instance, runs[at * seeds :][:seeds]
        best = best_known(case.set, day.name, contest.objective, day.rounding).distance
        costs = [fmean(cost for _, cost in own)]
        costs += [each[unseen.index(case)] for each in theirs if case in unseen]
        row = [fmean(routes for routes, _ in own), *(100 * (c / best - 1) for c in costs)]
        show(day.name + " (seen)" * (case not in unseen), *row)
        every.append(row[:2])
        compared += [row] * (case in unseen)
    show("mean", *map(fmean, zip(*every, strict=True)))
    if 0 < len(unseen) < len(cases):
        show("mean of the unseen", *map(fmean, zip(*compared, strict=True)))


def show(name: str, routes: float, *gaps: float) -> None:
    print(f"| {name} | {routes:.1f} |", *(f"{gap:.2f}% |" for gap in gaps), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contests", nargs="*", metavar="CONTEST", help=", ".join(CONTESTS))
    for name in RIVALS:
        parser.add_argument(f"--{name}", type=Path, metavar="PATH")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=2, help="runs side by side, one a core")
    options = parser.parse_args()
    rivals = {name: path for name in RIVALS if (path := getattr(options, name))}
    for name in options.contests or CONTESTS:
        hold(CONTESTS[name], rivals if name == "cvrp" else {}, options.seeds, options.jobs)


if __name__ == "__main__":
    main()
