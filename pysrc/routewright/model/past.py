"""What had happened when a plan was made. The times are those of the plan's own schedules."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple


class Driven(NamedTuple):
    """Of a route whose vehicle has left.

    Attributes:
        stops: How many it has made or set off for.
        is_homeward: Whether it has also set off from the last of those to end its route.
        is_reported: Whether `progress` said when it leaves the last of those.
    """

    stops: int
    is_homeward: bool = False
    is_broken: bool = False
    is_reported: bool = False


class Held(NamedTuple):
    """A vehicle that has not left, and cannot before it is `ready`. A broken one never is."""

    vehicle: str
    ready: float


@dataclass(frozen=True)
class Past:
    """Routes go by their numbers, and orders by their names.

    Attributes:
        promised: How many of a route's first stops are locked.
        left: The orders that are unserved, each with the route that has its goods on board, or
            None if they are at the depot. Any other is new.
    """

    now: float = -math.inf
    driven: dict[int, Driven] = field(default_factory=dict)
    promised: dict[int, int] = field(default_factory=dict)
    held: dict[int, Held] = field(default_factory=dict)
    left: dict[str, int | None] = field(default_factory=dict)

    @property
    def is_blank(self) -> bool:
        return self.now == -math.inf and not (self.promised or self.held)
