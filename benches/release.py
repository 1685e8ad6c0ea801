"""Today's default against that of an earlier release, on the public sets, at equal time.

Usage: python benches/release.py PYTHON [CONTEST ...]

PYTHON is the interpreter of an environment with that release. The two run side by side, one a core.
A figure is how much more today's plans cost, so less than 0 is better. About 20 minutes.
"""

import json
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean
from typing import NamedTuple

from routewright.sources.sets import load
from solvers import file_of

# Each interpreter runs this, so it keeps to what release 0.1 has. That reads no pairs or reloads.
SOLVE = """
import json, sys, routewright as rw
files, objective, runs = json.load(sys.stdin)
days = [rw.read(path, rounding=rounding) for path, rounding in files]
for limit, seeds in runs:
    options = {"objective": objective, "time_limit": limit}
    plans = [rw.solve(day, seed=seed, **options) for day in days for seed in range(1, seeds + 1)]
    print(json.dumps([(len(plan.unserved), len(plan.routes), plan.cost) for plan in plans]))
"""
LIMITS = (0.001, 0.01, 0.1, 1, 10, 60)
# Short runs are repeated until they take about so many seconds on a set.
ENOUGH, MOST_SEEDS = 8, 20


class Contest(NamedTuple):
    source: str
    longest: float
    objective: str = "distance"


CONTESTS = {
    "solomon": Contest("solomon", 1),
    "solomon-fleet": Contest("solomon", 1, "fleet"),
    "homberger-200": Contest("homberger-200", 1),
    "homberger-400": Contest("homberger-400", 1),
    "homberger-400-fleet": Contest("homberger-400", 1, "fleet"),
    "homberger-1000": Contest("homberger-1000:*_10_[14]", 10),
    "ortec": Contest("ortec", 1),
    "arnold": Contest("arnold", 60),
    **{name: Contest(name, 10) for name in ("cvrp", "sdvrptw", "mdvrptw", "hfvrp", "pcvrptw")},
}


def cells(python: str, contest: Contest) -> list[str]:
    cases = load([contest.source], contest.objective)
    files = [(str(file_of(case)), case.instance.rounding) for case in cases]
    customers = sum(len(case.instance.customers) for case in cases)
    runs = [
        (limit, min(math.ceil(ENOUGH / (limit * len(cases) + 5e-5 * customers)), MOST_SEEDS))
        for limit in LIMITS
        if limit <= contest.longest
    ]

    def results(interpreter: str) -> list[list[list[float]]]:
        request = json.dumps([files, contest.objective, runs])
        lines = subprocess.check_output([interpreter, "-c", SOLVE], input=request, text=True)
        return [json.loads(line) for line in lines.splitlines()]

    with ThreadPoolExecutor(2) as pool:
        ours, theirs = pool.map(results, [sys.executable, python])
    found = [difference(*plans, contest) for plans in zip(ours, theirs, strict=True)]
    return found + [""] * (len(LIMITS) - len(found))


def difference(ours: list[list[float]], theirs: list[list[float]], contest: Contest) -> str:
    pairs = list(zip(ours, theirs, strict=True))
    unserved, routes = (fmean(new[at] - old[at] for new, old in pairs) for at in (0, 1))
    parts = [f"{fmean(100 * (new[2] / old[2] - 1) for new, old in pairs):+z.2f}%"]
    if contest.objective == "fleet":
        parts.insert(0, f"{routes:+z.2f} routes")
    # A prize that is missed is part of the cost.
    if unserved and contest.source != "pcvrptw":
        parts.insert(0, f"{unserved:+.2f} unserved")
    return ", ".join(parts)


if __name__ == "__main__":
    print(f"| set | {' | '.join(f'{s} s' for s in LIMITS)} |\n|{'---|' * (1 + len(LIMITS))}")
    for name in sys.argv[2:] or CONTESTS:
        print(f"| {name} | {' | '.join(cells(sys.argv[1], CONTESTS[name]))} |", flush=True)
