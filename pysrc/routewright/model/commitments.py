"""What re-planning and deadlines add to an instance."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from routewright.model.values import Window
from routewright.model.vehicle import Break, Vehicle


class Facts(NamedTuple):
    """What a vehicle that is out has done so far. Rust knows it as `Past`.

    Attributes:
        calls: The arrival, start and end at the first of its locked stops.
        resumes: When it is free to go on.
        end: When it ends its route, if it has set off to do so.
        undelivered: The goods on board that no stop accounts for, in each dimension: those that
            were loaded, and those that were `collected`.
    """

    departure: float
    calls: list[tuple[float, float, float]]
    breaks: list[Window]
    resumes: float
    end: float | None
    is_broken: bool
    undelivered: tuple[float, ...]
    collected: tuple[float, ...]


@dataclass(frozen=True)
class FleetEntry:
    """A group of like vehicles that the search can use. Re-planning sets single ones aside.

    Attributes:
        number: Of the route that it is set aside for.
        locked: The core's stops that the route must start with.
        not_before: The earliest departure.
        deadline: The latest end.
        departure: The only time at which it may leave.
        breaks: In place of the vehicle's.
    """

    vehicle: Vehicle
    count: int | None
    number: int | None = None
    locked: tuple[int, ...] = ()
    not_before: float = -math.inf
    deadline: float = math.inf
    departure: float | None = None
    breaks: tuple[Break, ...] | None = None
    facts: Facts | None = None


class Pin(NamedTuple):
    """What an earlier plan has settled about one stop.

    Attributes:
        loading: When its goods are loaded.
        tie: The number of its route, and the price of leaving that.
        is_planned: Whether it comes before new orders of its priority.
        is_barred: Whether no vehicle may serve it.
        late_cost: Lets it be late, although its window is hard.
    """

    loading: Window | None = None
    tie: tuple[int, float] | None = None
    is_planned: bool = False
    is_barred: bool = False
    late_cost: float | None = None

    @property
    def carrier(self) -> int | None:
        """The number of the route that has its goods on board."""
        return self.tie[0] if self.tie and self.tie[1] == math.inf else None
