"""Days with waves: the shipped policy, what learning adds to it, and too few vehicles.

A learning job has one thread and ten minutes.
"""

from collections.abc import Callable, Sequence
from functools import partial
from operator import call
from statistics import fmean
from typing import Any

import routewright as rw
from benches.runner import Line, Lines, side_by_side
from benches.scores import excesses, with_error
from routewright.solving.library import default_term
from routewright.solving.solver import TermLike
from routewright.sources.sets import Case, load

LEARNING, SECONDS = 600, 0.1
WORK = round(SECONDS * rw.WORK_PER_SECOND)
KINDS: dict[str, dict[str, Any]] = {
    "peaked": {"layout": "towns", "arrivals": "peaked", "windows": "slots", "depot": "corner"},
    "next-day": {"promise": "next-day", "windows": "wide", "fixed_cost": 50},
    "tight-fleet": {"room": 1.8},
}
AT_ONCE = default_term(rw.generate(1), "distance")


def replays(cases: Sequence[Case], term: TermLike | None, seed: int = 1) -> list[rw.Plan]:
    return [rw.replay(c.instance, term, history=c.history, work=WORK, seed=seed) for c in cases]


def against(plans: Sequence[rw.Plan], rivals: Sequence[rw.Plan]) -> str:
    cell = with_error(excesses([plan.cost for plan in plans], [plan.cost for plan in rivals]), 1)
    unserved = fmean(len(plan.unserved) for plan in plans)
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


def kind(name: str) -> Line:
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
    return name, f"{lost:.1f}", *(against(plans, at_once) for plans in rivals)


def learning() -> Lines:
    """Compares policies and hindsight with sending at once, on three kinds of day."""
    jobs: list[Callable[[], Line]] = [*(partial(kind, name) for name in KINDS), from_nothing]
    yield "kind", "unserved at once", "shipped, no history", "shipped", "learned", "hindsight"
    yield from side_by_side(call, zip(jobs))


def finals() -> Lines:
    for limit, runs in ((0.1, 3), (1.2, 2)):
        yield str(rw.bench("ortec-waves", time_limit=limit, runs=runs))


def short_fleet() -> Lines:
    yield "room", "unserved", "sending at once", "days with more unserved, of 40"
    for room in (1.0, 1.4):
        days = [rw.generate(100, seed=seed, waves=6, room=room) for seed in range(48)]
        unseen = [Case(day, history=tuple(days[:8])) for day in days[8:]]
        held, sent = ([len(p.unserved) for p in replays(unseen, t)] for t in (None, AT_ONCE))
        worse = sum(ours > theirs for ours, theirs in zip(held, sent, strict=True))
        yield room, f"{fmean(held):.1f}", f"{fmean(sent):.1f}", worse


PARTS = {"finals": finals, "learning": learning, "short-fleet": short_fleet}
