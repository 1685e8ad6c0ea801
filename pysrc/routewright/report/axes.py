"""From values to positions in a drawing."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

# Distinct in normal vision, and dark enough for thin lines on white.
COLOURS = (
    *("#1f6fb4", "#e0730b", "#2a9147", "#cf3333", "#8558b8", "#8c564b"),
    *("#d24fa6", "#0f9fae", "#8f9112", "#4b5aa8", "#b8860b", "#5c6670"),
)
_CLOCK_STEPS = (1, 5, 15, 30, 60, 120, 240, 720, 1440)


@dataclass(frozen=True)
class Axis:
    """Maps `low` to the position `start`, and `high` to `end`."""

    low: float
    high: float
    start: float
    end: float

    @staticmethod
    def over(values: Iterable[float | None], start: float, end: float) -> "Axis":
        known = [value for value in values if value is not None] or [0.0]
        low, high = min(known), max(known)
        pad = 0.0 if high - low > 1e-9 * abs(high) else 0.01 * abs(high) or 1.0
        return Axis(low - pad, high + pad, start, end)

    def __call__(self, value: float | None) -> float:
        """Returns a value's position. One beyond an end, or None for infinity, is drawn there."""
        within = self.high if value is None else min(max(value, self.low), self.high)
        part = (within - self.low) / (self.high - self.low)
        return round(self.start + part * (self.end - self.start), 1)

    def ticks(self, clock: bool = False) -> list[float]:
        rough = (self.high - self.low) / 9
        power = 10 ** math.floor(math.log10(rough))
        steps = (*(_CLOCK_STEPS if clock else ()), power, 2 * power, 5 * power, 10 * power)
        step = next(step for step in steps if step >= rough)
        return [
            n * step for n in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        ]


def stretch(latitudes: list[float], geographic: bool) -> float:
    """Returns how long a unit of x is on the map, in units of y."""
    return max(math.cos(math.radians(sum(latitudes) / len(latitudes))), 0.01) if geographic else 1.0
