"""From coordinates to a plan's map, which is drawn to scale in whole steps."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

Place = dict[str, Any]
# The longer side has so many steps, which is fine enough to zoom into a street.
_STEPS = 100_000
_KM_PER_DEGREE = 111.195
# The streets are drawn so many times the longer side beyond the plan, and at least so many degrees.
_AROUND, _LEAST_AROUND = 0.6, 0.005


class Projection:
    """Maps coordinates to whole steps of an SVG. Latitudes go by Mercator, as map tiles do.

    Attributes:
        step: The length of one step in `unit`.
        view: The SVG's viewBox.
        world: Where the square of all tiles starts, and how large it is.
    """

    def __init__(self, points: Sequence[Sequence[float]], is_geographic: bool, unit: str) -> None:
        self._is_geographic, given = is_geographic, np.array(points, float)
        self._low, self._high = given.min(axis=0), given.max(axis=0)
        flat = self._flat(given)
        self._origin, sides = flat.min(axis=0), np.ptp(flat, axis=0)
        self._step = max(*sides, 1e-3 if is_geographic else 1e-9) / _STEPS
        middle = math.radians(self._low[1] + self._high[1]) / 2
        self.step = self._step * (_KM_PER_DEGREE * math.cos(middle) if is_geographic else 1)
        self.unit = "km" if is_geographic else unit
        margin = _STEPS // 14
        sizes = (round(side / self._step) + 2 * margin for side in sides)
        self.view = " ".join(map(str, (-margin, -margin, *sizes)))
        self.world = " ".join(f"{x / self._step:.1f}" for x in (*(-180 - self._origin), 360))

    def point(self, place: Place) -> str:
        return self.line([(place["x"], place["y"])])

    def line(self, points: Sequence[Sequence[float]]) -> str:
        return " ".join(f"{x},{y}" for x, y in self._steps(points).tolist())

    def dots(self, places: Iterable[Place]) -> str:
        """Returns one SVG path with a dot for each place, which is quick to draw for thousands."""
        steps = self._steps([(place["x"], place["y"]) for place in places])
        return "".join(f"M{x},{y}h0" for x, y in steps.tolist())

    def streets(self, key: str) -> Iterator[tuple[str, str]]:
        """Yields one SVG path for each rank of street around the plan, the most important first."""
        from routewright.maps import streets  # Its cache is slow to load.

        around = max(_AROUND * max(self._high - self._low), _LEAST_AROUND)
        for rank, lines in streets.within(key, self._low - around, self._high + around):
            paths = []
            for line in lines:
                (x, y), *moves = np.diff(self._steps(line), axis=0, prepend=0).tolist()
                paths.append(f"M{x},{y}l" + " ".join(f"{dx},{dy}" for dx, dy in moves))
            yield rank, "".join(paths)

    def _flat(self, points: Any) -> Any:
        """Projects the points onto a plane in which y runs downward."""
        xs, ys = np.reshape(points, (-1, 2)).T
        if self._is_geographic:
            ys = np.degrees(np.arcsinh(np.tan(np.radians(np.clip(ys, -89, 89)))))
        return np.column_stack([xs, -ys])

    def _steps(self, points: Any) -> Any:
        return np.rint((self._flat(points) - self._origin) / self._step).astype(np.int64)
