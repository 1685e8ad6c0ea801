"""The two questions that are put to OSRM. Its page on the HTTP API describes the replies."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

# Longitude and latitude.
Point = tuple[float, float]


class TooBig(Exception):
    """A request has more points than the engine takes."""


class Engine(ABC):
    """OSRM, in this process or on a server.

    Attributes:
        label: What messages call it.
        block: How many sources, and how many destinations, one table may have.
    """

    label: str
    block: int

    @abstractmethod
    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any:
        """Returns OSRM's reply with the durations and distances among the points."""

    @abstractmethod
    def route(self, points: Sequence[Point]) -> Any:
        """Returns OSRM's reply with a route's full shape. It may turn round at each point."""
