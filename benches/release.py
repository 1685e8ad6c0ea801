"""Today's default against that of an earlier release, at equal time.

Usage: python benches/release.py PYTHON [CONTEST ...]

PYTHON is the interpreter of an environment with adeda0b or a later release. The two run side by
side, one a core, on instances that today's default was not trained on. A figure is how much more
today's plans cost, so less than 0 is better. About 20 minutes.
"""

import json
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean, stdev
from typing import NamedTuple

import routewright as rw
from mixes import mix
from peer_tables import seen_instances
from routewright.sources.sets import load

# Each interpreter runs this.
SOLVE = """
import json, sys, routewright as rw
sources, objective, limit, seeds = json.load(sys.stdin)
rw.solve(rw.generate(5), objective=objective, work=0)
for source, options in sources:
    day = rw.read(source, **options)
    rw.solve(day, "INSERT(0)", work=0)
    for seed in range(1, seeds + 1):
        plan = rw.solve(day, seed=seed, objective=objective, time_limit=limit)
        out = [row for row in plan.unserved if day.places[row].prize is None]
        print(json.dumps([len(out), len(plan.routes), plan.cost]))
"""
# For each limit, the most instances of a set. Runs are repeated until they take so many seconds.
LIMITS, ENOUGH = {0.1: 40, 1: 16, 10: 4}, 8
# For each limit, the seeds on each of so many generated days.
SHORT_LIMITS, DAYS = {0.02: 3, 0.3: 1}, 300
RICH_DAYS = 120


class Contest(NamedTuple):
    source: str
    objective: str = "distance"


SETS = (
    *("solomon", "homberger-200", "homberger-400", "homberger-1000", "ortec", "cvrp", "arnold"),
    *("sdvrptw", "mdvrptw", "hfvrp", "pcvrptw", "mtvrptwr", "vrpb"),
)
FLEETS = ("solomon", "homberger-400", "li-lim-100", "li-lim-1000")
CONTESTS = {name: Contest(name) for name in SETS}
CONTESTS |= {f"{name}-fleet": Contest(name, "fleet") for name in FLEETS}
Sources = list[tuple[str, dict[str, str]]]


def unseen(contest: Contest) -> Sources:
    cases = load([contest.source], contest.objective)
    named = ((f"{case.set}:{case.instance.name}", case.instance.rounding) for case in cases)
    return [
        (name, {"rounding": rounding}) for name, rounding in named if name not in seen_instances()
    ]


def cell(
    python: str, sources: Sources, objective: str, limit: float, seeds: int, longer: float = 1
) -> str:
    """The release gets so many times as long."""

    def results(interpreter: str, times: float) -> list[list[float]]:
        request = json.dumps([sources, objective, times * limit, seeds])
        lines = subprocess.check_output([interpreter, "-c", SOLVE], input=request, text=True)
        return [json.loads(line) for line in lines.splitlines()]

    with ThreadPoolExecutor(2) as pool:
        pairs = list(zip(*pool.map(results, [sys.executable, python], [1, longer]), strict=True))
    unserved, routes = (fmean(new[at] - old[at] for new, old in pairs) for at in (0, 1))
    gaps = [100 * (new[2] / old[2] - 1) for new, old in pairs]
    by_day = [fmean(gaps[start : start + seeds]) for start in range(0, len(gaps), seeds)]
    parts = [f"{unserved:+.2f} unserved"] * bool(unserved)
    parts += [f"{routes:+z.2f} routes"] * (objective == "fleet")
    error = stdev(by_day) / math.sqrt(len(by_day))
    return ", ".join([*parts, f"{fmean(gaps):+z.2f}% ± {error:.2f}"])


def public_row(python: str, contest: Contest) -> list[str]:
    sources, cells = unseen(contest), []
    for limit, most in LIMITS.items():
        count = min(most, len(sources))
        some = [sources[(2 * at + 1) * len(sources) // (2 * count)] for at in range(count)]
        seeds = math.ceil(ENOUGH / (limit * count))
        cells.append(cell(python, some, contest.objective, limit, seeds))
    return cells


def generated_row(python: str) -> list[str]:
    days: Sources = [(f"generated:seeds={9000 + n},{mix('release', n)}", {}) for n in range(DAYS)]
    return [cell(python, days, "distance", limit, seeds) for limit, seeds in SHORT_LIMITS.items()]


def rich_cell(python: str) -> str:
    """Ours in 0.3 s, against the release in 1 s, on days of 80 and 150 stops."""
    sizes = ("customers=80,", "customers=150,")
    kinds = (mix("rich", n) for n in range(2 * DAYS))
    sources = (
        f"generated:seeds={9000 + n},{k}" for n, k in enumerate(kinds) if k.startswith(sizes)
    )
    days: Sources = [(source, {}) for source in sources if rw.features(rw.read(source))["rich"]]
    return cell(python, days[:RICH_DAYS], "distance", 0.3, 1, longer=1 / 0.3)


def show(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    wanted = sys.argv[2:] or ["generated", "rich", *CONTESTS]
    if "generated" in wanted:
        show("days", *(f"{limit} s" for limit in SHORT_LIMITS))
        show(f"{DAYS} generated", *generated_row(sys.argv[1]))
    if "rich" in wanted:
        show(f"{RICH_DAYS} rich, 0.3 s against 1 s", rich_cell(sys.argv[1]))
    show("set", *(f"{limit} s" for limit in LIMITS))
    for name in filter(CONTESTS.get, wanted):
        show(name, *public_row(sys.argv[1], CONTESTS[name]))
