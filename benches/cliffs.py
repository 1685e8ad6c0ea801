"""Hunts for days that the default gets badly wrong. The list that it prints should be empty.

Each day is of a random kind. It is listed if plain insertion beats the default, if four times the
work costs 2% more, or if relaxing a rule does. Seeds alone can differ by that much, so a suspect is
run with further seeds, and listed only if the means still differ so.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from math import inf
from statistics import fmean
from typing import Any, NamedTuple

import routewright as rw
from benches.runner import Lines, side_by_side
from routewright.rng import Rng

MARGIN, FURTHER_SEEDS = 0.02, 4
DAYS, MOST_STOPS, SECONDS_OF_WORK = 300, 5000, 0.25
_SIZES = (40, 60, 80, 100, 150, 150, 200, 250, 300, 400, 600, 1000, 2000, 5000)
_LARGEST_MATRIX = 1000


def kind_of(seed: int, most: int) -> dict[str, Any]:
    """Draws the arguments of `generate` for one day."""
    rng = Rng("cliffs", seed)
    kind: dict[str, Any] = {
        "customers": rng.pick([size for size in _SIZES if size <= most]),
        "layout": rng.pick(["random", "mixed", "clustered", "towns"]),
        "stops": rng.pick([3, 6, 10, 13, 20, 40, 100]),
        "windows": rng.pick(["none", "none", "varied", "tight", "wide", "slots"]),
        "depot": rng.pick(["centre", "centre", "corner", "four"]),
    }
    rules = {
        "one_way": (0.15 * (kind["customers"] <= _LARGEST_MATRIX), [True]),
        "fixed_cost": (0.5, [20, 100, 400]),
        "time_cost": (0.2, [0.3, 2]),
        "room": (0.25, [0.5, 0.8, 1.05, 1.3, 2]),
        "sizes": (0.3, [True]),
        "skills": (0.2, [True]),
        "shifts": (0.25, [True]),
        "prizes": (0.12, [True]),
        "pairs": (0.2, [True]),
        "reloads": (0.2, [True]),
        "per_address": (0.25, [3, 10, 40, 150]),
        "strays": (0.15, [1, 3]),
        "late_cost": (0.2 * (kind["windows"] != "none"), [0.1, 0.5, 5]),
    }
    kind |= {
        name: rng.pick(values) for name, (chance, values) in rules.items() if rng.chance(chance)
    }
    kind |= {"hub": True} if "pairs" in kind and rng.chance(0.4) else {}
    is_ranked = "room" in kind and "prizes" not in kind and rng.chance(0.5)
    return kind | ({"priorities": True} if is_ranked else {})


def stricter(day: rw.Instance) -> Iterator[tuple[str, rw.Instance]]:
    """Yields stricter versions of a day, each with the name of the rule that is tightened."""

    def with_vehicles(change: Callable[[rw.Vehicle], rw.Vehicle]) -> rw.Instance:
        return day.replace(vehicles=list(map(change, day.vehicles)))

    if any(each.late_cost for each in day.customers.values()):
        yield "allowing lateness", _with_customers(day, late_cost=None)
    if any(van.reload_depots for van in day.vehicles):
        yield "allowing reloads", with_vehicles(partial(replace, reload_depots=()))
    if len(sizes := sorted({van.capacity for van in day.vehicles})) > 1:
        for name, size in (("smallest", sizes[0]), ("largest", sizes[-1])):
            fleet = [van for van in day.vehicles if van.capacity == size]
            yield f"offering more than the {name} vehicles", day.replace(vehicles=fleet)


def looser(day: rw.Instance) -> Iterator[tuple[str, rw.Instance]]:
    """Yields looser versions of a day, which allow all of its plans."""
    vans, customers = day.vehicles, day.customers.values()
    if any(each.skills for each in customers):
        yield "dropping skills", _with_customers(day, skills=())
    if any(each.window[1] < inf for each in customers):
        yield "dropping windows", _with_customers(day, window=(0, inf))
    if any(van.breaks for van in vans):
        free = [replace(van, breaks=(), max_duration=inf) for van in vans]
        yield "dropping shifts", day.replace(vehicles=free)
    if any(van.count < len(customers) for van in vans):
        yield "adding vehicles", day.replace(vehicles=[replace(van, count=None) for van in vans])
    if not any(van.reload_depots for van in vans) and len(day.depots) == 1:
        depots = [depot.name for depot in day.depots.values()]
        reloading = [replace(van, reload_depots=depots) for van in vans]
        yield "allowing reloads", day.replace(vehicles=reloading)


def _with_customers(day: rw.Instance, **changes: Any) -> rw.Instance:
    places = enumerate(day.places)
    return day.replace(
        places=[replace(p, **changes) if at in day.customers else p for at, p in places]
    )


class Result(NamedTuple):
    """What a plan achieves. `served` is the importance of the required orders that it serves."""

    served: float
    cost: float

    def loses_to(self, other: "Result", margin: float) -> bool:
        if self.served != other.served:
            return self.served * (1 + margin) < other.served
        return self.cost > other.cost * (1 + margin + 1e-9)


def result(day: rw.Instance, term: str | None, work: int | None, seed: int) -> Result:
    plan = rw.solve(day, term, work=work, seed=seed)
    served = (day.customers[row] for row in day.customers.keys() - set(plan.unserved))
    return Result(sum(max(each.priority, 1) for each in served if each.prize is None), plan.cost)


def cliffs(seed: int, most: int, seconds: float, tried: str | None = None) -> list[str]:
    """Returns a line for each way in which the default does badly on one day."""
    kind, work = kind_of(seed, most), round(seconds * rw.WORK_PER_SECOND)
    day = rw.generate(seed=seed, **kind)

    def runs(
        day: rw.Instance, term: str | None = tried, times: int | None = 1
    ) -> Callable[[int], Result]:
        return cache(partial(result, day, term, times and times * work))

    usual = runs(day)
    contests = [
        ("the default, against plain insertion", usual, runs(day, "INSERT(0)", None), 0.0),
        ("four times the work", runs(day, times=4), usual, MARGIN),
        *((name, usual, runs(other), MARGIN) for name, other in stricter(day)),
        *((name, runs(other), usual, MARGIN) for name, other in looser(day)),
    ]
    source = "generated:" + ",".join(f"{k}={'yes' if v is True else v}" for k, v in kind.items())
    lines = []
    for name, favourite, rival, margin in contests:
        if favourite(1).loses_to(rival(1), margin):
            seeds = range(2, 2 + FURTHER_SEEDS)
            ours, theirs = (
                Result(*map(fmean, zip(*map(run, seeds), strict=True)))
                for run in (favourite, rival)
            )
            if ours.loses_to(theirs, margin):
                served, cost = ((a - b) / (b or 1) for a, b in zip(ours, theirs, strict=True))
                lines.append(
                    f"{name}: {served:+.1%} served, {cost:+.1%} cost, on {source},seeds={seed}"
                )
    return lines


def hunt() -> Lines:
    days = side_by_side(cliffs, [(seed + 1, MOST_STOPS, SECONDS_OF_WORK) for seed in range(DAYS)])
    yield from (line for lines in days for line in lines)
    yield f"{sum(map(bool, days))} of {DAYS} days are listed."


PARTS = {"hunt": hunt}
