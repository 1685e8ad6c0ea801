"""Speeds that change with the clock, for all roads or for classes of them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, real, shown, whole
from routewright.model import values

# From, until, the factor on the speed, and perhaps the class of road.
Period = tuple[float, float, float] | tuple[float, float, float, int]


class Speeds(NamedTuple):
    """The factor before the first change, and after each."""

    changes: list[float]
    factors: list[float]

    def progress(self, start: float, end: float) -> float:
        """How much is driven between two times, in the time that it takes without traffic."""
        periods = zip(pairwise([-math.inf, *self.changes, math.inf]), self.factors, strict=True)
        return sum(max(min(b, end) - max(a, start), 0) * factor for (a, b), factor in periods)

    def arrival(self, time: float, drive: float) -> float:
        for change, factor in zip(self.changes, self.factors, strict=False):
            if change > time:
                if drive <= (change - time) * factor:
                    return time + drive / factor
                drive, time = drive - (change - time) * factor, change
        return time + drive / self.factors[-1]


def checked_traffic(given: Any, has_classes: bool) -> tuple[Period, ...]:
    if given is not None and not values.is_many(given):
        raise InputError(f"traffic must be a list of (from, until, speed), not {shown(given)}")
    periods = []
    for number, each in enumerate(() if given is None else given, 1):
        with at(f"traffic, period {number}"):
            periods.append(_checked_period(each, has_classes))
            whole("the number of periods", number, most=limits.PERIODS)
    for one, other in pairwise(sorted(periods, key=lambda period: (period[3:], period))):
        if one[3:] == other[3:] and other[0] < one[1]:
            spans = (f"{shown(each[0])} to {shown(each[1])}" for each in (one, other))
            raise InputError("traffic: the periods {} and {} overlap".format(*spans))
    return tuple(periods)


def _checked_period(given: Any, has_classes: bool) -> Period:
    if not values.is_many(given) or len(parts := tuple(given)) not in (3, 4):
        raise InputError(f"expected (from, until, speed) and perhaps a class, not {shown(given)}")
    start, end = values.window("period", parts[:2])
    speed = real("the speed, as a factor on the usual one,", parts[2], 0.01, 10)
    if len(parts) == 3 or parts[3] is None:
        return start, end, speed
    if not has_classes:
        raise InputError("names a class of road, but there are no road_classes")
    return start, end, speed, whole("the class", parts[3], most=limits.ROAD_CLASSES - 1)


def checked_classes(given: Any, size: int, has_matrix: bool) -> Any:
    if given is None:
        return None
    classes = np.asarray(given)
    if not has_matrix:
        raise InputError("road_classes needs a matrix of distances or times")
    if classes.shape != (size, size) or classes.dtype.kind not in "iuf":
        raise InputError(f"road_classes must be a matrix of {size} x {size} whole numbers")
    if not ((classes >= 0) & (classes < limits.ROAD_CLASSES) & (classes % 1 == 0)).all():
        raise InputError(f"road_classes must be whole numbers from 0 to {limits.ROAD_CLASSES - 1}")
    classes = classes.astype(np.uint8)
    classes.flags.writeable = False
    return classes


def speeds_of(traffic: Sequence[Period], road_classes: Any) -> list[Speeds]:
    """For each class of road; none without traffic. A class's own period beats one for all."""
    if not traffic:
        return []
    count = 1 if road_classes is None else int(np.max(road_classes)) + 1
    periods = sorted(traffic, key=len, reverse=True)
    return [_speeds([each for each in periods if each[3:] in ((), (at,))]) for at in range(count)]


def _speeds(periods: Sequence[Period]) -> Speeds:
    changes = sorted({time for period in periods for time in period[:2] if time < math.inf})
    factors = (next((p[2] for p in periods if p[0] <= time < p[1]), 1.0) for time in changes)
    return Speeds(changes, [1.0, *factors])
