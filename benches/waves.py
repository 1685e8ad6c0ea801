"""What learning adds to the shipped policy for waves, and what it does with too few vehicles.

Usage: python benches/waves.py [CONTEST ...]

A learning job has one thread and ten minutes, and two go side by side. About 25 minutes.
"""

import math
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from statistics import fmean, stdev
from typing import Any

import routewright as rw
from routewright.solving.solver import TermLike
from routewright.sources.sets import Case, load

LEARNING, SECONDS = 600, 0.1
WORK = round(SECONDS * rw.WORK_PER_SECOND)
KINDS: dict[str, dict[str, Any]] = {
    "peaked": {"layout": "towns", "arrivals": "peaked", "windows": "slots", "depot": "corner"},
    "next-day": {"promise": "next-day", "windows": "wide", "fixed_cost": 50},
    "tight-fleet": {"room": 1.8},
}
AT_ONCE = rw.solve(rw.generate(5), work=0).term


def replays(cases: Sequence[Case], term: TermLike | None, seed: int = 1) -> list[rw.Plan]:
    return [rw.replay(c.instance, term, history=c.history, work=WORK, seed=seed) for c in cases]


def against(plans: Sequence[rw.Plan], rivals: Sequence[rw.Plan]) -> str:
    gaps = [100 * (plan.cost / rival.cost - 1) for plan, rival in zip(plans, rivals, strict=True)]
    unserved = fmean(len(plan.unserved) for plan in plans)
    cell = f"{fmean(gaps):+.1f}% ± {stdev(gaps) / math.sqrt(len(gaps)):.1f}"
    return cell + f", {unserved:.1f} unserved" * bool(unserved)


def from_nothing() -> str:
    settings = rw.Settings(warm_start=False)
    options: dict[str, Any] = {"seconds": SECONDS, "time_limit": LEARNING, "threads": 1}
    result = rw.learn("ortec-training", settings=settings, **options)
    finals = load(["ortec-waves"])
    learned, shipped = (
        [plan for seed in (1, 2) for plan in replays(finals, term, seed)] for term in (result, None)
    )
    return f"from nothing, against the shipped policy on the finals: {against(learned, shipped)}"


def kind(name: str) -> str:
    days = [rw.generate(200, seed=seed, waves=6, **KINDS[name]) for seed in range(70)]
    past, unseen = days[:40], [Case(day, history=tuple(days[:8])) for day in days[40:]]
    result = rw.learn(past, seconds=SECONDS, time_limit=LEARNING, threads=1)
    at_once = replays(unseen, AT_ONCE)
    rivals = [
        replays([Case(case.instance) for case in unseen], None),
        replays(unseen, None),
        replays(unseen, result),
        [rw.solve(case.instance, work=12 * WORK) for case in unseen],
    ]
    lost = fmean(len(plan.unserved) for plan in at_once)
    cells = [name, f"{lost:.1f}", *(against(plans, at_once) for plans in rivals)]
    return f"| {' | '.join(cells)} |"


def short_fleet() -> str:
    lines = []
    for room in (1.0, 1.4):
        days = [rw.generate(100, seed=seed, waves=6, room=room) for seed in range(48)]
        unseen = [Case(day, history=tuple(days[:8])) for day in days[8:]]
        held, sent = ([len(p.unserved) for p in replays(unseen, t)] for t in (None, AT_ONCE))
        worse = sum(ours > theirs for ours, theirs in zip(held, sent, strict=True))
        lines.append(
            f"room {room}: {fmean(held):.1f} unserved against {fmean(sent):.1f} at once, "
            f"and more on {worse} of {len(unseen)} days"
        )
    return "\n".join(lines)


def contest(name: str) -> str:
    return kind(name) if name in KINDS else OTHERS[name]()


OTHERS = {"from-nothing": from_nothing, "short-fleet": short_fleet}

if __name__ == "__main__":
    print("| kind | unserved at once | shipped, no history | shipped | learned | hindsight |")
    with ProcessPoolExecutor(2) as pool:
        for line in pool.map(contest, sys.argv[1:] or [*KINDS, *OTHERS]):
            print(line, flush=True)
