"""An earlier plan, by names and times alone, since its instance may have changed."""

from dataclasses import dataclass
from typing import NamedTuple

from routewright.model.values import Window


class Call(NamedTuple):
    name: str
    start: float
    departure: float


@dataclass(frozen=True)
class PastRoute:
    number: int
    vehicle: str
    start_depot: str | None
    departure: float
    end: float
    calls: tuple[Call, ...]
    breaks: tuple[Window, ...]


@dataclass(frozen=True)
class Past:
    """`left_behind` has the names of the orders that the plan knew of and did not serve."""

    routes: tuple[PastRoute, ...]
    left_behind: frozenset[str]
