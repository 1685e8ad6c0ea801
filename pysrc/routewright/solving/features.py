"""What the choice among the shipped terms goes by. A problem's name is no part of it."""

import math
from dataclasses import replace
from itertools import islice
from statistics import fmean
from typing import Any

import numpy as np

from routewright.model import BinPacking, Instance, Vehicle, problems
from routewright.model.problems import Problem
from routewright.model.values import as_tuple

# Beyond so many tasks, size no longer matters to the choice.
_MOST_TASKS = 3000
# Where capacity alone ends a route, one with more stops than this is long.
_LONG_ROUTE = 40
_KM_PER_DEGREE = 111
# A fleet is crowded if service and the shortest drives take this part of its time.
_CROWDED = 0.75


def features(problem: Problem, objective: str, work: float) -> dict[str, Any]:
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
        "crowded": _is_crowded(problem),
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


def _is_crowded(instance: Instance) -> bool:
    """Whether some required customers are likely to be left out, going by a sample of them."""
    fleet, rows = instance.vehicles, list(instance.customers)
    if not rows or any(vehicle.count is None for vehicle in fleet):
        return False
    sample = rows[:: len(rows) // 30 + 1]
    required = [each for each in map(instance.customers.__getitem__, sample) if each.prize is None]
    scale = len(rows) / len(sample)
    load = scale * sum(as_tuple(each.demand)[0] for each in required)
    room = sum(
        math.inf if v.reload_depots else v.count * as_tuple(v.capacity)[0] for v in fleet if v.count
    )
    hours = sum(v.count * _hours(instance, v) for v in fleet if v.count)
    work = scale * sum(each.service + each.setup for each in required)
    # The drives are worked out only where they can tip the balance.
    if _CROWDED * hours / 4 < work < _CROWDED * hours:
        work += 2 * scale * len(required) * _time_to_nearest(instance, sample)
    return load > 1.1 * room or work > _CROWDED * hours


def _hours(instance: Instance, vehicle: Vehicle) -> float:
    opens, closes = vehicle.shift or next(iter(instance.depots.values())).window
    return min(closes - opens, vehicle.max_duration) - sum(pause.length for pause in vehicle.breaks)


def _time_to_nearest(instance: Instance, sample: list[int]) -> float:
    """The mean, from these rows."""
    if instance.times is not None:
        times = np.asarray(instance.times)[sample]
    elif instance.distances is not None:
        times = np.asarray(instance.distances)[sample] / instance.speed
    else:
        points = np.array([(place.x, place.y) for place in instance.places])
        unit = _KM_PER_DEGREE if instance.geographic else 1
        times = np.linalg.norm(points[sample, None] - points, axis=2) * unit / instance.speed
    return float(np.partition(times, 1)[:, 1].mean())
