"""The map, the hours and the customers of a generated day. All but strays can be served."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from routewright.model.matrices import Matrix
from routewright.model.places import Customer, Depot
from routewright.model.values import ALWAYS, Window
from routewright.rng import Rng

Layout = Literal["random", "clustered", "mixed", "towns"]
Windows = Literal["varied", "tight", "wide", "slots", "none"]
Depots = Literal["centre", "corner", "four"]
Point = tuple[float, float]

USUAL_STOPS, HEAVIEST = 13, 30
_SHARE_IN_CLUSTERS = {"random": 0.0, "clustered": 1.0, "mixed": 0.5, "towns": 0.9}
# As parts of the map's side.
_DEPOTS = {
    "centre": [(0.5, 0.5)],
    "corner": [(0.0, 0.0)],
    "four": [(0.3, 0.3), (0.7, 0.3), (0.3, 0.7), (0.7, 0.7)],
}
# On routes of the usual length.
_HALF_WINDOWS = {"varied": (15, 30, 60, math.inf), "tight": (5, 10, 15), "wide": (60, 90, math.inf)}
_SERVICE, SLOTS, _TOWNS = 10, 5, 6
# How far a one-way street, and the ride of a pair, may reach along each axis.
_STREET, _RIDE = 3, 25
# How wide a block of flats is, and how many sides of the map a stray lies away.
_BLOCK, _ASTRAY = 0.02, 50


class Area:
    """Draws the places and windows of one day. The generator `town` draws where clusters lie.

    Attributes:
        scale: The length of a route, relative to the usual.
        horizon: When the day ends.
    """

    def __init__(
        self,
        customers: int,
        rng: Rng,
        *,
        layout: str,
        depot: str,
        windows: str,
        stops: int,
        one_way: bool,
        pairs: bool,
        per_address: int,
        town: Rng,
    ) -> None:
        self.scale, self._rng = stops / USUAL_STOPS, rng
        self._layout, self._windows = layout, windows
        self._side = side = 10 * math.sqrt(max(customers, 25))
        self._detour = 3 * _STREET if one_way else 0
        there_and_back = round((3 if depot == "corner" else 1.5) * side) + 3 * self._detour
        self.horizon = there_and_back + round(200 * self.scale) + (4 * _RIDE if pairs else 0)

        hours = ALWAYS if windows == "none" else (0, self.horizon)
        self._depots = [(round(x * side), round(y * side)) for x, y in _DEPOTS[depot]]
        self.depots = [
            Depot(f"depot-{number}" if number else "0", *point, window=hours)
            for number, point in enumerate(self._depots)
        ]
        clusters = _TOWNS if layout == "towns" else 1 + customers // 12
        self._centres = [(town.uniform(0, side), town.uniform(0, side)) for _ in range(clusters)]
        shared = range(math.ceil(customers / per_address) if per_address > 1 else 0)
        self._addresses = [(self._anywhere(), rng.pick([0, _BLOCK])) for _ in shared]

    def customer(self, number: int) -> Customer:
        here = self._position()
        away = min(self._drive(depot, here) for depot in self._depots)
        window = self._window(away, self.horizon - away - _SERVICE)
        demand = self._rng.between(1, HEAVIEST)
        return Customer(str(number), *here, demand=demand, window=window, service=_SERVICE)

    def stray(self, number: int) -> Customer:
        """Draws a customer far off the map, as if its coordinates were wrong."""
        customer, away = self.customer(number), _ASTRAY * self._side + self.horizon
        return replace(customer, name=f"stray-{number}", x=away * self._rng.uniform(1, 2), y=away)

    def pair(self, number: int, from_depot: bool) -> tuple[Customer, Customer]:
        """Draws a pickup with this number, and its drop-off with the next."""
        rng, here = self._rng, self._position()
        there = self._on_the_map(*(at + rng.uniform(-_RIDE, _RIDE) for at in here))
        depot = min(self._depots, key=lambda point: self._drive(point, here))
        here, there = (depot, here) if from_depot else (here, there)
        first, ride = self._drive(depot, here), _SERVICE + self._drive(here, there)
        last = self.horizon - self._drive(there, depot) - _SERVICE
        leaves = rng.between(first, last - ride)
        early = self._window(leaves, last - ride, leaves)
        early = ALWAYS if from_depot else early
        late = self._window(leaves + ride, last, min(leaves + rng.between(1, 2) * ride, last))
        loading = _SERVICE / 10 if from_depot else _SERVICE
        goods, end = rng.between(1, HEAVIEST), str(number + 1)
        return (
            Customer(
                str(number), *here, window=early, service=loading, pickup=goods, deliver_to=end
            ),
            Customer(end, *there, window=late, service=_SERVICE),
        )

    def one_way_roads(self, places: Sequence[Depot | Customer]) -> Matrix:
        """Returns a matrix in which each place lies on a short one-way street."""
        points = np.array([(place.x, place.y) for place in places], dtype=np.float64)
        streets = np.array([[self._rng.uniform(-_STREET, _STREET) for _ in "xy"] for _ in places])
        east, north = ((points + streets)[:, None] - (points - streets)).transpose(2, 0, 1)
        return np.asarray(np.round(np.sqrt(east * east + north * north), 2))

    def _position(self) -> Point:
        if not self._addresses:
            return self._anywhere()
        (x, y), width = self._rng.pick(self._addresses)
        return x + self._rng.uniform(0, width), y + self._rng.uniform(0, width)

    def _anywhere(self) -> Point:
        rng, side = self._rng, self._side
        if not rng.chance(_SHARE_IN_CLUSTERS[self._layout]):
            return round(rng.uniform(0, side)), round(rng.uniform(0, side))
        centre = rng.pick(self._centres)
        if self._layout == "towns":
            spread = side * rng.pick([0.03, 0.08])
            return self._on_the_map(*(at + spread * rng.normal() for at in centre))
        return self._on_the_map(*(at + rng.uniform(-7, 7) for at in centre))

    def _on_the_map(self, x: float, y: float) -> Point:
        return round(min(max(x, 0), self._side)), round(min(max(y, 0), self._side))

    def _drive(self, one: Point, other: Point) -> int:
        """Returns an upper bound on the drive between two points."""
        return math.ceil(math.dist(one, other)) + self._detour

    def _window(self, earliest: int, latest: int, around: int | None = None) -> Window:
        """Draws a window that holds a time between these two, and closes by the second."""
        centre = self._rng.between(earliest, latest) if around is None else around
        if self._windows == "none":
            return ALWAYS
        if self._windows == "slots":
            length = math.ceil(self.horizon / SLOTS)
            opens = centre - centre % length
            return opens, min(opens + length, latest)
        half = self.scale * self._rng.pick(_HALF_WINDOWS[self._windows])
        return math.floor(max(0, centre - half)), math.ceil(min(latest, centre + half))
