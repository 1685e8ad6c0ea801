"""What re-planning and deadlines add to an instance."""

import math
from dataclasses import dataclass

from routewright.model.values import Window
from routewright.model.vehicle import Break, Vehicle


@dataclass(frozen=True)
class Unit:
    """Some vehicles of one type. Re-planning splits a type into several.

    Attributes:
        locked: The rows of the stops that the route must start with.
        not_before: The earliest departure.
        deadline: The latest end.
        departure: When it left, if it has.
        breaks: In place of the vehicle's.
        finished: Whether the route may hold no other stops.
        stranded: Whether it ends at its last stop, whatever the vehicle says.
    """

    vehicle: Vehicle
    count: int | None
    locked: tuple[int, ...] = ()
    not_before: float = -math.inf
    deadline: float = math.inf
    departure: float | None = None
    breaks: tuple[Break, ...] | None = None
    finished: bool = False
    stranded: bool = False


@dataclass(frozen=True)
class Pin:
    """What the past has settled about one customer.

    Attributes:
        start: When its service was planned to start, if it is locked.
        is_firm: Whether it may start no earlier than that.
        loading: When its goods are loaded.
        carrier: The index of the unit that has its goods on board.
    """

    start: float | None = None
    is_firm: bool = False
    loading: Window | None = None
    carrier: int | None = None
