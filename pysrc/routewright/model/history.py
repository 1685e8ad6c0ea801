"""Picks the past days that can give a day's forecast."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from statistics import fmean
from typing import Any

from routewright.errors import InputError, shown
from routewright.model.instance import Instance
from routewright.model.values import as_tuple, is_many
from routewright.notes import note
from routewright.phrases import listed

# A depot is the same one within this part of the way to a usual order.
_SAME_DEPOT = 0.05
# No forecast looks at more days.
_MOST = 16


def usable(history: Iterable[Instance], day: Instance) -> list[Instance]:
    """Return the past days that are like this one, the latest first. The others get a note."""
    given: Any = history if is_many(history) else [history]
    found, left_out = [], defaultdict(list)
    for number, past in enumerate(given, 1):
        if not isinstance(past, Instance):
            raise InputError(f"history must be a list of Instance, not of {shown(past)}")
        if cause := "the day itself" if past.places == day.places else unlike(day, past):
            left_out[cause].append(past.name or f"day {number}")
        else:
            found.append(past)
    for cause, names in left_out.items():
        note(f"left out of the history, as {cause}: {listed(names)}")
    return found[::-1][:_MOST]


def unlike(day: Instance, past: Instance) -> str | None:
    """Say why a past day can give no forecast. Today's orders play no part: most are to come."""
    if all(customer.release is None for customer in past.customers.values()):
        return "without any order that says when it came in"
    if (day.geographic, day.clock) != (past.geographic, past.clock) and _has_points(day, past):
        return "in other units"
    if _dimensions(day) != _dimensions(past) and 0 not in (_dimensions(day), _dimensions(past)):
        return "with other dimensions of load"
    if _has_points(day, past):
        ours, theirs = _points(day.depots.values()), _points(past.depots.values())
        reach = fmean(math.dist(theirs[0], point) for point in _points(past.customers.values()))
        if min(math.dist(one, other) for one in ours for other in theirs) > _SAME_DEPOT * reach:
            return "from another town"
    return None


def among_days(days: Sequence[Instance], index: int, others: Sequence[int], most: int) -> list[int]:
    """Pick a history for one of many days: others like it, the nearest in the list first."""
    day, nearest = days[index], sorted(others, key=lambda other: abs(other - index))
    alike = (at for at in nearest if days[at].waves == day.waves and days[at].places != day.places)
    return list(islice((at for at in alike if unlike(day, days[at]) is None), most))


def _has_points(*days: Instance) -> bool:
    return all(place.x is not None for day in days for place in day.places)


def _points(places: Iterable[Any]) -> list[tuple[float, float]]:
    return [(place.x, place.y) for place in places]


def _dimensions(day: Instance) -> int:
    """Count the dimensions of load, or return 0 if no vehicle has a capacity."""
    capacities = (vehicle.capacity for vehicle in day.vehicles if vehicle.capacity != math.inf)
    return max(map(len, map(as_tuple, capacities)), default=0)
