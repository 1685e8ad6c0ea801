"""The roads for one way to travel: tables of any size, and the shapes of routes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from routewright.errors import InputError
from routewright.maps.engine import Engine, Point, TooBig
from routewright.maps.modes import Mode

# An extract or a server, or one for each way to travel.
RoadSource = str | Mapping[str, str]
Array = NDArray[np.float64]
# A server takes 100 by default.
_USUAL_BLOCK = 100


class RoadTable(NamedTuple):
    """Ways between points, infinite for no road. `moved` is each source's way to its road."""

    metres: Array
    seconds: Array
    moved: Array


def is_server(source: str) -> bool:
    return bool(re.match(r"https?://", source, re.I))


def source_for(source: RoadSource, mode: Mode) -> str:
    if isinstance(source, str):
        return source
    known = {Mode.of(key): each for key, each in source.items()}
    if (found := known.get(mode) or known.get(Mode.of(mode.name))) is None:
        raise InputError(f"roads has no extract or server for {mode}")
    return found


class Network:
    def __init__(self, source: RoadSource, mode: Mode) -> None:
        self._engine = _engine(source_for(source, mode), mode)

    def table(self, sources: Sequence[Point], destinations: Sequence[Point]) -> RoadTable:
        """Returns the ways between the points, in blocks that shrink until OSRM takes them."""
        while True:
            try:
                return self._table(sources, destinations)
            except TooBig as refusal:
                self._shrink(refusal, max(len(sources), len(destinations)))

    def shape(self, points: Sequence[Point]) -> list[Point]:
        """Returns the points of the road that leads through these points."""
        line, done = list[Point](), 0
        while done < len(points) - 1:
            some = points[done : done + max(min(self._engine.block, _USUAL_BLOCK), 2)]
            try:
                reply = self._engine.route(some)
            except TooBig as refusal:
                self._shrink(refusal, len(some) - 1)
                continue
            with self._blamed():
                road = reply["routes"][0]["geometry"]["coordinates"]
                line += [(float(x), float(y)) for x, y in road]
            done += len(some) - 1
        return line

    def _shrink(self, refusal: TooBig, asked: int) -> None:
        if (size := min(self._engine.block, asked)) <= 1:
            raise InputError(str(refusal)) from None
        self._engine.block = min(size // 2, _USUAL_BLOCK) if size <= _USUAL_BLOCK else _USUAL_BLOCK

    def _table(self, sources: Sequence[Point], destinations: Sequence[Point]) -> RoadTable:
        shape, size = (len(sources), len(destinations)), self._engine.block
        found = RoadTable(np.empty(shape), np.empty(shape), np.empty(len(sources)))
        for top in range(0, len(sources), size):
            for left in range(0, len(destinations), size):
                down, across = slice(top, top + size), slice(left, left + size)
                block = self._block(sources[down], destinations[across])
                found.metres[down, across], found.seconds[down, across], found.moved[down] = block
        return found

    def _block(self, sources: Sequence[Point], destinations: Sequence[Point]) -> RoadTable:
        # OSRM wants two points at least.
        is_square = sources == destinations and len(sources) > 1
        points = [*sources] if is_square else [*sources, *destinations]
        ends = range(len(points) - len(destinations), len(points))
        reply = self._engine.table(points, range(len(sources)), ends)
        with self._blamed():
            metres = _cells(reply["distances"], len(sources), len(ends))
            seconds = _cells(reply["durations"], len(sources), len(ends))
            offsets = [source["distance"] for source in reply["sources"]]
            moved = np.array(offsets, float).reshape(len(sources))
            if not np.isfinite(moved).all() or "fallback_speed_cells" in reply:
                raise ValueError
        no_road = ~np.isfinite(metres + seconds)
        metres[no_road] = seconds[no_road] = np.inf
        return RoadTable(metres, seconds, moved)

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except (KeyError, IndexError, TypeError, ValueError) as error:
            lack = f"lacks {error}" if isinstance(error, KeyError) else "is not whole"
            raise InputError(f"the reply of {self._engine.label} {lack}") from None


def _engine(source: str, mode: Mode) -> Engine:
    """Returns the engine for a server or an extract, and imports only the one that is needed."""
    if is_server(source):
        from routewright.maps.server import Server

        return Server(source, mode)
    from routewright.maps.extract import Extract

    return Extract(Path(source), mode)


def _cells(rows: Any, height: int, width: int) -> Array:
    """Reads a reply's matrix. Null becomes NaN, and a value just below 0 becomes 0."""
    cells = np.array([list(row) for row in rows], float)
    if cells.shape != (height, width) or (cells < -20).any():
        raise ValueError
    return cells.clip(min=0)
