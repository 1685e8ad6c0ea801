"""What adds up along a route, with the fields of `Vehicle` that limit and price each sum."""

import math
from typing import Any, NamedTuple

from routewright.model.vehicle import Vehicle


class Sum(NamedTuple):
    """One sum. The core knows it by its key in `SUMS`.

    Attributes:
        limit: The field that limits it, if there is one.
        price: The field that says what a unit of it costs, if there is one.
        unit: The field of `Units` that labels it, if there is one.
        fault: What `check` says of a route that is over the limit.
        reason: Why an order is left out that is over the limit on its own.
    """

    limit: str = ""
    price: str = ""
    unit: str = ""
    fault: str = ""
    reason: str = ""


SUMS = {
    "stops": Sum(
        limit="max_stops",
        fault="its {value} stops are over the limit of {limit}",
        reason="takes {value} stops, and the limit is {limit}",
    ),
    "reloads": Sum(limit="max_reloads", fault="its {value} reloads are over the limit of {limit}"),
    "distance": Sum(
        limit="max_distance",
        price="distance_cost",
        unit="distance",
        fault="its distance of {value} is over the limit of {limit}",
        reason="the trip is {value} long, and the limit is {limit}",
    ),
    "driving": Sum(
        limit="max_driving",
        price="driving_cost",
        unit="time",
        fault="its driving time of {value} is over the limit of {limit}",
        reason="the driving takes {value}, and the limit is {limit}",
    ),
    "service": Sum(price="service_cost"),
}


def terms_of(vehicle: Vehicle, **changes: int | None) -> dict[str, tuple[float, float]]:
    """Returns a vehicle's limit and price for each sum. `changes` stand in for its fields."""
    fields = vars(vehicle) | changes
    terms: dict[str, tuple[Any, Any]] = {}
    for name, each in SUMS.items():
        limit = fields.get(each.limit)
        terms[name] = math.inf if limit is None else limit, fields.get(each.price, 0.0)
    return terms
