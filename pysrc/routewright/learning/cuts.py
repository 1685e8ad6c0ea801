"""Small instances cut out of a large one: the customers of a few neighbouring routes."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routewright.model import Instance
from routewright.model.instance import part_of
from routewright.model.pairs import with_whole_pairs
from routewright.model.plan import Plan
from routewright.model.problems import Problem
from routewright.rng import Rng
from routewright.solving.solver import solve

# A cut has at least so many customers and routes. It is worth making from twice that size on.
CUSTOMERS, _ROUTES = 300, 4
_CUTS = 16
_FIRST_PLAN = "INSERT(1)"


class Cut(NamedTuple):
    """`source` is the index of the instance that it was cut from."""

    source: int
    instance: Instance


def cuts_of(problems: Sequence[Problem], seconds: float | None) -> tuple[Cut, ...]:
    """Cuts of the large instances. Their first plans get about so many seconds in all."""
    large = {
        index: problem
        for index, problem in enumerate(problems)
        if isinstance(problem, Instance) and len(problem.customers) >= 2 * CUSTOMERS
    }
    cuts = []
    for index, instance in large.items():
        plan = solve(instance, _FIRST_PLAN, time_limit=seconds and seconds / len(large))
        pivots = Rng("cuts", index).shuffled(list(instance.customers))
        chosen = pivots[: math.ceil(_CUTS / len(large))] if plan.routes else []
        cuts += [Cut(index, _around(pivot, instance, plan)) for pivot in chosen]
    return tuple(cuts)


def _around(pivot: int, instance: Instance, plan: Plan) -> Instance:
    away = _distances_from(pivot, instance)
    nearest = sorted(range(len(plan.routes)), key=lambda at: np.median(away[plan.routes[at]]))
    sizes = np.cumsum([len(plan.routes[at]) for at in nearest])
    chosen = nearest[: max(int(np.searchsorted(sizes, CUSTOMERS)) + 1, _ROUTES)]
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
