"""OSRM in this process."""

import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from routewright.errors import InputError
from routewright.maps.engine import Engine, Point
from routewright.maps.modes import Mode
from routewright.maps.preparing import GRAPH, prepared

# A reply takes some 300 bytes for each cell, and the process keeps that memory.
_BLOCK = 600


class Extract(Engine):
    def __init__(self, path: Path, mode: Mode) -> None:
        folder = prepared(path, mode)
        import osrm

        self.label, self.block, self._osrm = str(path), _BLOCK, osrm
        try:
            graph = str(folder / GRAPH)
            self._engine = osrm.OSRM(algorithm="MLD", storage_config=graph, use_shared_memory=False)
        except RuntimeError:
            shutil.rmtree(folder, ignore_errors=True)
            raise InputError(
                f"{folder}: the prepared map was damaged, and is removed; try again"
            ) from None

    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any:
        asked = self._osrm.TableParameters(
            coordinates=points,
            sources=list(sources),
            destinations=list(destinations),
            annotations=["duration", "distance"],
            generate_hints=False,
        )
        return self._answer(self._engine.Table, asked)

    def route(self, points: Sequence[Point]) -> Any:
        options = {"geometries": "geojson", "overview": "full", "continue_straight": False}
        asked = self._osrm.RouteParameters(coordinates=points, generate_hints=False, **options)
        return self._answer(self._engine.Route, asked)

    def _answer(self, service: Callable[[Any], Any], asked: Any) -> Any:
        try:
            return service(asked)
        except RuntimeError as error:
            raise InputError(f"{self.label}: OSRM answered {error}") from None
