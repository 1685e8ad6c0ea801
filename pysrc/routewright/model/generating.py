"""Seeded example instances, in the manner of Solomon's (1987) three classes."""

import math
from typing import Literal

from routewright import limits
from routewright.dice import Dice
from routewright.errors import one_of, whole
from routewright.model.instance import Instance
from routewright.model.places import Customer, Depot
from routewright.model.vehicle import Vehicle

Layout = Literal["random", "clustered", "mixed"]
_SHARE_IN_CLUSTERS = {"random": 0.0, "clustered": 1.0, "mixed": 0.5}
_SERVICE = 10


def generate(customers: int = 100, layout: Layout = "random", seed: int = 1) -> Instance:
    """A day of deliveries with time windows. The area grows with the number of customers."""
    count = whole("customers", customers, most=limits.PLACES - 1)
    in_clusters = _SHARE_IN_CLUSTERS[one_of("layout", layout, _SHARE_IN_CLUSTERS)]
    dice = Dice("generate", count, layout, seed)
    side = 10 * math.sqrt(max(count, 25))
    middle, horizon = round(side / 2), round(1.5 * side) + 200
    centres = [(dice.uniform(0, side), dice.uniform(0, side)) for _ in range(1 + count // 12)]

    def position() -> tuple[int, int]:
        if not dice.chance(in_clusters):
            return round(dice.uniform(0, side)), round(dice.uniform(0, side))
        x, y = (min(max(v + dice.uniform(-7, 7), 0), side) for v in dice.pick(centres))
        return round(x), round(y)

    def customer(row: int) -> Customer:
        x, y = position()
        earliest = math.ceil(math.hypot(x - middle, y - middle))
        latest = horizon - earliest - _SERVICE
        centre, half = dice.between(earliest, latest), dice.pick([15, 30, 60, horizon])
        window = (max(0, centre - half), min(latest, centre + half))
        return Customer(str(row), x, y, demand=dice.between(1, 30), window=window, service=_SERVICE)

    depot = Depot("0", middle, middle, window=(0, horizon))
    places: list[Depot | Customer] = [depot, *map(customer, range(1, count + 1))]
    fleet = [Vehicle(count=max(count, 1), capacity=200)]
    return Instance(places, fleet, name=f"{layout}-{count}-{seed}")
