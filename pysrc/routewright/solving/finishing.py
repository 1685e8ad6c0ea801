"""The earliest finish. When the last route ends is no sum over routes, so no term can seek it.
Instead, the search is run under a deadline for all vehicles, which is found by bisection."""

import math
from dataclasses import replace
from typing import NamedTuple

from routewright import _native
from routewright.model.core import Core
from routewright.model.instance import Instance
from routewright.model.pairs import prizes_of
from routewright.solving.searcher import Searcher

ROUNDS = 14


class Attempt(NamedTuple):
    """The result of one search. An earlier `finish` counts only if none of the `losses` grows."""

    core: Core
    solved: "_native.Solved"
    losses: tuple[float, ...]
    finish: float
    departure: float


def finish_early(
    core: Core, routes: "_native.Contents", searcher: Searcher
) -> tuple[Core, "_native.Solved"]:
    """Returns the plan with the earliest finish found, and the core with its deadline."""
    best = _attempt(core, searcher.run(core.problem, routes, ROUNDS // 2), searcher.target)
    too_early, insisting = best.departure, _with_served_required(core, best.solved["contents"])
    for left in range(ROUNDS, 0, -1):
        if searcher.interrupted or not best.solved["contents"] or searcher.is_spent:
            break
        # The last round only lowers the cost.
        deadline = best.finish if left == 1 else (too_early + best.finish) / 2
        fleet = [replace(entry, deadline=deadline) for entry in core.fleet]
        tighter = Core(core.instance, fleet, core.pins)
        searched = Core(insisting, fleet, core.pins) if insisting else tighter
        solved = searcher.run(searched.problem, best.solved["contents"], left)
        tried = _attempt(tighter, solved, searcher.target)
        if all(now <= then for now, then in zip(tried.losses, best.losses, strict=True)):
            best = tried
        else:
            too_early = deadline
    return best.core, best.solved


def _with_served_required(core: Core, contents: "_native.Contents") -> Instance | None:
    """Makes the served optional orders required, so that none is dropped to finish earlier. Returns
    None if there are none."""
    served = {core.rows[stop] for _, stops in contents for stop in stops}
    own = ((row, each) for row, each in core.instance.customers.items() if row in served)
    required = {row: replace(each, prize=None) for row, each in own if each.prize is not None}
    places = [required.get(row, place) for row, place in enumerate(core.instance.places)]
    return core.instance.replace(places=places) if required else None


def _attempt(core: Core, solved: "_native.Solved", target: int | None) -> Attempt:
    contents = solved["contents"]
    routes, _ = core.problem.check(contents)
    served = {core.rows[stop] for _, stops in contents for stop in stops}
    prizes = prizes_of(core.instance.customers, core.instance.pairs)
    forfeited = math.fsum(prize for row, prize in prizes.items() if row not in served)
    faults = sum(len(route["faults"]) for route in routes)
    losses = faults, solved["missing"], forfeited, 0 if target is None else max(len(routes), target)
    finish = max((route["end"] for route in routes), default=0.0)
    return Attempt(core, solved, losses, finish, min((r["departure"] for r in routes), default=0.0))
