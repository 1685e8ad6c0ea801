"""The price of a preferred vehicle, where a customer names none."""

from typing import Any

import numpy as np

from routewright.model.places import Customer, Depot

# A usual vehicle is worth a drive of so many times the way to the nearest neighbour.
_NEAR_LINKS = 2
_SAMPLE, _KM_PER_DEGREE = 100, 111.2


def lacks_price(place: Depot | Customer) -> bool:
    return isinstance(place, Customer) and bool(place.preferred) and place.preference_cost is None


def usual_price(instance: Any) -> float:
    """Prices twice an instance's usual drive to a nearest neighbour, to two digits, by a sample."""
    places, vehicle = instance.places, instance.vehicles[0]
    sample = np.arange(len(places))[:: len(places) // _SAMPLE + 1]
    if (given := instance.times if instance.distances is None else instance.distances) is None:
        points = np.array([(place.x, place.y) for place in places])
        if instance.geographic:
            points *= _KM_PER_DEGREE * np.array([np.cos(np.radians(points[0, 1])), 1])
        lengths = np.hypot(*(axis[sample, None] - axis for axis in points.T))
    else:
        lengths = given[sample]
    times = lengths / instance.speed if instance.times is None else instance.times[sample]
    cost = vehicle.distance_cost * _nearest(lengths)
    cost += (vehicle.driving_cost + vehicle.time_cost) * _nearest(times)
    return float(f"{_NEAR_LINKS * cost:.2g}") or 1.0


def _nearest(rows: Any) -> float:
    """Returns the median distance to the nearest other address."""
    least = np.where(rows > 0, rows, np.inf).min(axis=1)
    return float(np.median(known)) if len(known := least[np.isfinite(least)]) else 0.0
