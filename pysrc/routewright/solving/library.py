"""The learned terms that ship with the package, and which of them suits a problem."""

import math
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from statistics import fmean
from typing import Any

import numpy as np

from routewright.formats import stored
from routewright.formats.shipped import data_folder
from routewright.model import BinPacking, Instance, problems
from routewright.model.problems import Problem
from routewright.terms import Term

# How much each difference counts against an entry. Size and effort count per factor of ten.
_WEIGHTS = {"domain": 100.0, "objective": 10.0, "prizes": 3.0, "mixed_costs": 3.0, "windows": 2.0}
_WEIGHTS |= {"several_types": 2.5, "one_way": 1.2, "long_routes": 1.5, "tasks": 2.0, "effort": 1.0}
_WEIGHTS |= {"pairs": 6.0, "reloads": 4.0}
# Beyond so many tasks, size no longer matters to the choice.
_MOST_TASKS = 3000
# Where capacity alone ends a route, one with more stops than this is long.
_LONG_ROUTE = 40
_KM_PER_DEGREE = 111


@dataclass(frozen=True)
class Entry:
    """A term, and the features of the problems and budget that it was learned for."""

    name: str
    term: Term
    features: dict[str, Any]


@cache
def entries() -> tuple[Entry, ...]:
    document = stored.load(data_folder() / "library.json", "library")
    return tuple(Entry(e["name"], Term.parse(e["term"]), e["features"]) for e in document["terms"])


def features(problem: Problem, objective: str, work: float) -> dict[str, Any]:
    """All that the choice of a term goes by. A problem's name is no part of it."""
    tasks = max(problems.size(problem), 1)
    found = {
        "domain": "packing" if isinstance(problem, BinPacking) else "routing",
        "objective": objective,
        "tasks": round(math.log10(min(tasks, _MOST_TASKS)), 2),
        "effort": round(math.log10(max(work, 1) / tasks), 2),
    }
    if not isinstance(problem, Instance):
        return found
    customers, matrix = problem.customers.values(), problem.distances
    corner = None if matrix is None else np.asarray(matrix)[:50, :50]
    costs = {
        (vehicle.fixed_cost, vehicle.distance_cost, vehicle.driving_cost)
        for vehicle in problem.vehicles
    }
    windows = any(customer.windows[-1][1] < math.inf for customer in customers)
    return found | {
        "objective": "fleet" if len(costs) == 1 and _routes_are_dear(problem) else objective,
        "windows": windows,
        "long_routes": not windows and _has_room_for_long_routes(problem),
        "pairs": bool(problem.pairs),
        "reloads": any(vehicle.reload_depots for vehicle in problem.vehicles),
        "prizes": any(customer.prize is not None for customer in customers),
        "several_types": _has_several_types(problem),
        "mixed_costs": len(costs) > 1,
        "one_way": corner is not None and not np.array_equal(corner, corner.T),
    }


def _has_several_types(instance: Instance) -> bool:
    """Vehicles that differ only in name are searched as one type."""
    first, *others = instance.vehicles
    return any(replace(other, name=first.name, count=first.count) != first for other in others)


def _routes_are_dear(instance: Instance) -> bool:
    """Whether a vehicle costs more to use than to drive across the map and back."""
    vehicle = instance.vehicles[0]
    if not vehicle.fixed_cost:
        return False
    if instance.straight_lines:
        points = np.array([(place.x, place.y) for place in instance.places[:50]])
        width = math.hypot(*np.ptp(points, axis=0)) * (_KM_PER_DEGREE if instance.geographic else 1)
    else:
        matrix = instance.times if instance.distances is None else instance.distances
        corner = np.asarray(matrix)[:50, :50]
        width = corner[np.isfinite(corner)].max(initial=0)
    return vehicle.fixed_cost > 2 * width * (vehicle.distance_cost or vehicle.driving_cost)


def _has_room_for_long_routes(instance: Instance) -> bool:
    """Going by the first vehicle, the first dimension of load, and a sample of the customers."""
    sample = list(islice(instance.customers.values(), 200))
    if not sample or not instance.vehicles:
        return False
    demand = fmean(np.ravel(customer.demand)[0] for customer in sample)
    return bool(np.ravel(instance.vehicles[0].capacity)[0] > _LONG_ROUTE * demand)


def best_entry(problem: Problem, objective: str, work: float) -> Entry:
    wanted = features(problem, objective, work)

    def mismatch(entry: Entry) -> float:
        return sum(
            _WEIGHTS[key] * _difference(wanted.get(key, False), value)
            for key, value in entry.features.items()
        )

    return min(entries(), key=mismatch)


def _difference(one: Any, other: Any) -> float:
    """Beyond a factor of ten, a term suits ever worse."""
    apart = abs(one - other) if isinstance(one, float) else float(one != other)
    return max(apart, apart**2)
