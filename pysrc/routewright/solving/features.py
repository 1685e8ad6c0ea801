"""What the choice among the shipped terms goes by. A problem's name is no part of it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Literal, NamedTuple

import numpy as np

from routewright.model import BinPacking, Customer, Instance, Vehicle, problems
from routewright.model.matrices import Matrix
from routewright.model.problems import Problem
from routewright.model.values import as_tuple

Purpose = Literal["distance", "fleet", "packing"]

# So many customers stand for the orders, and so many of those for the map.
_ORDERS, _PLACES = 96, 24
_KM_PER_DEGREE = 111
# Where fixed costs are more than this part of the whole, the aim is in effect the fewest routes.
_MOSTLY_FIXED = 0.7


class Features(NamedTuple):
    """Rough estimates. The first three are logarithms to base 10, and the rest run from 0 to 1.

    Attributes:
        effort: The work for each task.
        stops: On one route.
        windows: The part of the day for which a customer is closed.
        remoteness: 0 if the customers are at a depot, and 1 if it is far outside them all.
        fixed_share: The part of the cost that is paid for using vehicles.
        crowding: 0 if the fleet has plenty of room and time, and 1 if it has too little.
        types: Whether vehicles differ at all, and `mixed_costs` whether their costs do.
        shifts: Whether a route's duration is limited or paid for, or drivers have breaks.
    """

    tasks: float
    effort: float
    stops: float = 1.0
    windows: float = 0.0
    remoteness: float = 0.5
    fixed_share: float = 0.0
    crowding: float = 0.0
    one_way: float = 0.0
    types: float = 0.0
    mixed_costs: float = 0.0
    shifts: float = 0.0
    prizes: float = 0.0
    pairs: float = 0.0
    reloads: float = 0.0


class _Map(NamedTuple):
    """Means: from a customer to the nearest depot, to any other customer, and to the nearest."""

    to_depot: float
    across: float
    link: float


def purpose(problem: Problem, objective: str, found: Features) -> Purpose:
    if isinstance(problem, BinPacking):
        return "packing"
    routes_are_dear = found.fixed_share > _MOSTLY_FIXED and not found.mixed_costs
    return "fleet" if objective == "fleet" or routes_are_dear else "distance"


def features(problem: Problem, work: float) -> Features:
    tasks = max(problems.size(problem), 1)
    size = Features(math.log10(tasks), math.log10(max(work, 1) / tasks))
    fleet = [v for v in problem.vehicles if v.count != 0] if isinstance(problem, Instance) else []
    if not (isinstance(problem, Instance) and problem.customers and fleet):
        return size

    rows = _spread(list(problem.customers), _ORDERS)
    orders = [problem.customers[row] for row in rows]
    largest = max(as_tuple(vehicle.capacity)[0] for vehicle in fleet)
    # One order that fits no vehicle would upset every mean.
    orders = [order for order in orders if as_tuple(order.demand)[0] <= largest] or orders
    distances, times = _roads(problem, _spread(rows, _PLACES))
    lengths, drives = (_map(problem, roads) for roads in (distances, times))
    van = min(fleet, key=lambda vehicle: _smallness(problem, vehicle))
    stops = _stops(problem, van, orders, drives)
    driving = van.distance_cost * _route(lengths, stops)
    driving += (van.driving_cost + van.time_cost) * _route(drives, stops)
    return size._replace(
        stops=math.log10(stops),
        windows=_closed_share(problem, van, orders),
        remoteness=_share(lengths.to_depot, lengths.across),
        fixed_share=_share(van.fixed_cost, driving),
        crowding=_crowding(problem, fleet, orders, drives),
        one_way=not np.array_equal(distances, distances.T),
        types=any(replace(v, name=van.name, count=van.count) != van for v in fleet if v is not van),
        mixed_costs=len({(v.fixed_cost, v.distance_cost, v.driving_cost) for v in fleet}) > 1,
        shifts=any(v.breaks or v.time_cost or v.max_duration < math.inf for v in fleet),
        prizes=fmean(order.prize is not None for order in orders),
        pairs=len(problem.pairs) / tasks,
        reloads=any(vehicle.reload_depots for vehicle in fleet),
    )


def _smallness(instance: Instance, van: Vehicle) -> tuple[float, ...]:
    """The least stands for the fleet. It covers all that is read of that one, so no tie matters."""
    costs = (van.fixed_cost, van.distance_cost, van.driving_cost + van.time_cost)
    return (as_tuple(van.capacity)[0], *costs, _hours(instance, van), van.max_stops or math.inf)


def _spread(rows: list[int], most: int) -> list[int]:
    return rows[:: math.ceil(len(rows) / most)]


def _share(part: float, rest: float) -> float:
    return part / (part + rest) if 0 < part < math.inf else 0.0


def _roads(instance: Instance, customers: list[int]) -> tuple[Matrix, Matrix]:
    """The distances and times among a few depots, and then these customers."""
    rows = [*_spread(list(instance.depots), _PLACES), *customers]
    given = (instance.distances, instance.times)
    distances, times = (None if m is None else np.asarray(m)[np.ix_(rows, rows)] for m in given)
    if distances is None and times is None:
        places = (instance.places[row] for row in rows)
        points = np.array([complex(place.x or 0, place.y or 0) for place in places])
        distances = np.abs(points[:, None] - points) * (
            _KM_PER_DEGREE if instance.geographic else 1
        )
    lengths = np.asarray(times if distances is None else distances)
    with np.errstate(over="ignore"):
        return lengths, lengths / instance.speed if times is None else times


def _map(instance: Instance, roads: Matrix) -> _Map:
    """Missing roads count as long as the longest."""
    depots = len(_spread(list(instance.depots), _PLACES))
    roads = np.minimum(roads, roads[roads < 1e100].max())
    among = np.sort(roads[depots:, depots:])
    # Customers lie closer together than a sample of them does.
    link = among[:, 1:2].sum() / math.sqrt(len(among) * len(instance.customers))
    return _Map(float(roads[:depots, depots:].min(axis=0).mean()), float(among.mean()), float(link))


def _route(area: _Map, stops: float) -> float:
    return 2 * area.to_depot + 1.5 * area.link * stops


def _stops(instance: Instance, van: Vehicle, orders: Sequence[Customer], drives: _Map) -> float:
    load = fmean(as_tuple(order.demand)[0] for order in orders)
    by_load = as_tuple(van.capacity)[0] / load if load else math.inf
    turn = _turn(orders, drives)
    by_time = (_hours(instance, van) - 2 * drives.to_depot) / turn if turn else math.inf
    return max(min(by_load, by_time, van.max_stops or math.inf, len(instance.customers)), 1)


def _turn(orders: Sequence[Customer], drives: _Map) -> float:
    """The time from one stop to the next."""
    return fmean(order.service + order.setup for order in orders) + 2 * drives.link


def _hours(instance: Instance, vehicle: Vehicle) -> float:
    opens, closes = vehicle.shift or next(iter(instance.depots.values())).window
    return min(closes - opens, vehicle.max_duration) - sum(pause.length for pause in vehicle.breaks)


def _closed_share(instance: Instance, van: Vehicle, orders: Sequence[Customer]) -> float:
    windows = [order.windows for order in orders]
    ends = [each[-1][1] for each in windows if each[-1][1] < math.inf]
    if not ends:
        return 0.0
    day = min(max(ends) - min(each[0][0] for each in windows), 2 * _hours(instance, van))
    lengths = (sum(closes - opens for opens, closes in each) for each in windows)
    return 1 - fmean(min(length / day, 1) for length in lengths) if day > 0 else 1.0


def _crowding(
    instance: Instance, fleet: list[Vehicle], orders: Sequence[Customer], drives: _Map
) -> float:
    required = [order for order in orders if order.prize is None]
    if not required or any(vehicle.count is None for vehicle in fleet):
        return 0.0
    count = len(required) * len(instance.customers) / len(orders)
    load = count * fmean(as_tuple(order.demand)[0] for order in required)
    room = hours = 0.0
    for van in fleet:
        room += (van.count or 0) * (math.inf if van.reload_depots else as_tuple(van.capacity)[0])
        hours += (van.count or 0) * max(_hours(instance, van) - drives.to_depot, 0)
    used = max(_share(load, room), _share(count * _turn(required, drives), hours))
    # At a share of a half, need equals supply.
    return min(max((used - 0.4) / 0.15, 0), 1)
