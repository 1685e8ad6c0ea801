"""Smaller instances cut out of a large one: the customers of neighbouring routes."""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple, TypeGuard

import numpy as np
from numpy.typing import NDArray

from routewright.model import Instance
from routewright.model.instance import part_of
from routewright.model.pairs import with_whole_pairs
from routewright.model.plan import Plan
from routewright.model.problems import Solvable
from routewright.rng import Rng
from routewright.solving.solver import solve

# The smallest cuts have so many customers and routes. They are worth making from twice that size.
CUSTOMERS, _ROUTES = 300, 4
# For each size, how many are made of all large instances together.
_CUTS = {CUSTOMERS: 12, 4 * CUSTOMERS: 4, 16 * CUSTOMERS: 1}
_FIRST_PLAN = "INSERT(1)"


class Cut(NamedTuple):
    """What stands in for a problem in the race. A small one stands for itself.

    Attributes:
        source: The index of that problem.
        shares: The least and the most of a real solve's budget that a run gets.
    """

    source: int
    instance: Solvable
    shares: tuple[float, float]


def is_large(problem: Solvable) -> TypeGuard[Instance]:
    return isinstance(problem, Instance) and len(problem.customers) >= 2 * CUSTOMERS


def cut_up(instance: Instance, among: int, seconds: float | None, rng: Rng) -> list[Instance]:
    """In several sizes, so that a trend can show. It is one among so many large instances, and its
    first plan gets so many seconds."""
    plan = solve(instance, _FIRST_PLAN, time_limit=seconds)
    cuts: list[Instance] = []
    pivots = iter(rng.shuffled(list(instance.customers)))
    for size, count in _CUTS.items():
        count = math.ceil(count / among)
        if 2 * size > len(instance.customers) or not plan.routes:
            return [*cuts, *[instance] * count]
        cuts += [_around(next(pivots), size, instance, plan) for _ in range(count)]
    return cuts


def _around(pivot: int, size: int, instance: Instance, plan: Plan) -> Instance:
    away = _distances_from(pivot, instance)
    nearest = sorted(range(len(plan.routes)), key=lambda at: np.median(away[plan.routes[at]]))
    sizes = np.cumsum([len(plan.routes[at]) for at in nearest])
    chosen = nearest[: max(int(np.searchsorted(sizes, size)) + 1, _ROUTES)]
    served = [row for at in chosen for row in plan.routes[at]]

    # The cut gets its part of the customers that are left out, and of the vehicles that are spare.
    part = len(served) / sizes[-1]
    left_out = sorted(plan.unserved, key=lambda row: away[row])[: round(part * len(plan.unserved))]
    types = [schedule.vehicle for schedule in plan.schedules]
    used, in_cut = Counter(types), Counter(types[at] for at in chosen)
    vehicles = [
        vehicle
        if vehicle.count is None
        else replace(
            vehicle, count=in_cut[vehicle] + math.ceil(part * (vehicle.count - used[vehicle]))
        )
        for vehicle in instance.vehicles
    ]

    rows = with_whole_pairs(instance.pairs, {*instance.depots, *served, *left_out})
    return part_of(instance, rows, vehicles=vehicles)


def _distances_from(pivot: int, instance: Instance) -> NDArray[np.float64]:
    """Roughly, and in any unit."""
    if not instance.straight_lines:
        matrix = instance.times if instance.distances is None else instance.distances
        return np.asarray(np.asarray(matrix)[pivot], dtype=np.float64)
    points = np.array([(place.x, place.y) for place in instance.places], dtype=np.float64)
    east, north = (points - points[pivot]).T
    squeeze = math.cos(math.radians(points[pivot, 1])) if instance.geographic else 1.0
    return np.asarray(np.hypot(squeeze * east, north))
