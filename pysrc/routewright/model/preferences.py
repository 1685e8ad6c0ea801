"""The price of a preferred vehicle, where a customer names none."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from routewright.model.places import Customer, Depot

if TYPE_CHECKING:
    from routewright.model.instance import Instance

# A usual vehicle is worth a drive of so many times the way to the nearest neighbour.
_NEAR_LINKS = 2
_SAMPLE, _KM_PER_DEGREE = 100, 111.2


def with_prices(instance: "Instance") -> Sequence[Depot | Customer]:
    """The places, with a price for each preference."""
    if not any(map(lacks_price, instance.places)):
        return instance.places
    price, places = usual_price(instance), list[Any](instance.places)
    return tuple(replace(p, preference_cost=price) if lacks_price(p) else p for p in places)


def lacks_price(place: Depot | Customer) -> bool:
    return isinstance(place, Customer) and bool(place.preferred) and place.preference_cost is None


def usual_price(instance: "Instance") -> float:
    """To two digits. It goes by the first type of vehicle, and a sample of the places."""
    sample = np.arange(len(instance.places))[:: len(instance.places) // _SAMPLE + 1]
    if instance.straight_lines:
        points = np.array([(place.x, place.y) for place in instance.places])
        if instance.geographic:
            points *= _KM_PER_DEGREE * np.array([np.cos(np.radians(points[0, 1])), 1])
        lengths = np.hypot(*(axis[sample, None] - axis for axis in points.T))
    else:
        given = instance.times if instance.distances is None else instance.distances
        lengths = np.asarray(given)[sample]
    times = (
        lengths / instance.speed if instance.times is None else np.asarray(instance.times)[sample]
    )
    first = instance.vehicles[0]
    cost = first.distance_cost * _nearest(lengths)
    cost += (first.driving_cost + first.time_cost) * _nearest(times)
    return float(f"{_NEAR_LINKS * cost:.2g}") or 1.0


def _nearest(rows: Any) -> float:
    """The median way to the nearest other address."""
    least = np.where(rows > 0, rows, np.inf).min(axis=1)
    return float(np.median(known)) if len(known := least[np.isfinite(least)]) else 0.0
