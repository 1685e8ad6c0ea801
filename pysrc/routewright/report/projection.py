"""From coordinates to a plan's map, which is drawn to scale in whole steps."""

from collections.abc import Iterable, Sequence
from typing import Any

from routewright.report.axes import stretch

Place = dict[str, Any]
# The longer side has so many steps, which is fine enough to zoom into a street.
_STEPS = 100_000
_KM_PER_DEGREE = 111.195


class Projection:
    """`step` is the length of one step in `unit`, and `view` the SVG's viewBox."""

    def __init__(self, places: Sequence[Place], is_geographic: bool, unit: str) -> None:
        xs, ys = ([float(place[key]) for place in places] for key in "xy")
        self._stretch, self._left, self._top = stretch(ys, is_geographic), min(xs), max(ys)
        width, height = (max(xs) - min(xs)) * self._stretch, max(ys) - min(ys)
        self._step = max(width, height, 1e-9) / _STEPS
        self.step = self._step * (_KM_PER_DEGREE if is_geographic else 1)
        self.unit = "km" if is_geographic else unit
        margin = _STEPS // 14
        sides = (round(side / self._step) + 2 * margin for side in (width, height))
        self.view = " ".join(map(str, (-margin, -margin, *sides)))

    def point(self, place: Place) -> str:
        across, down = (place["x"] - self._left) * self._stretch, self._top - place["y"]
        return f"{across / self._step:.0f},{down / self._step:.0f}"

    def line(self, places: Iterable[Place | None]) -> str:
        return " ".join(self.point(place) for place in places if place)

    def dots(self, places: Iterable[Place]) -> str:
        """One path for all, so that ten thousand stay quick to draw."""
        return "".join(f"M{self.point(place)}h0" for place in places)
