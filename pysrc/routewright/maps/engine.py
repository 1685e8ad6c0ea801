"""The two questions that are put to OSRM. Its page on the HTTP API describes the replies."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

# Longitude and latitude.
Point = tuple[float, float]


class TooBig(Exception):
    """A request has more points than the engine takes."""


class Engine(ABC):
    """Attributes:
    label: What messages call it.
    block: How many sources, and how many destinations, one table may have.
    """

    label: str
    block: int

    @abstractmethod
    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any:
        """With durations and distances."""

    @abstractmethod
    def route(self, points: Sequence[Point]) -> Any:
        """With its full shape in GeoJSON. It may turn round at each point, as a table does."""
