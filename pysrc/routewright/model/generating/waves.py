"""When the orders of a generated day come in, and its vehicles leave."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from routewright.model.generating.area import SLOTS
from routewright.model.instance import Instance
from routewright.model.places import Customer, Depot
from routewright.model.values import ALWAYS
from routewright.rng import Rng

Arrivals = Literal["steady", "peaked"]
Promise = Literal["same-day", "next-day"]
# A peak comes at this point of the day, and has so many times the orders of the quietest wave.
_PEAK, _HEIGHT = 0.35, 6
# So many of the first day's orders are for the second.
_FOR_TOMORROW = 0.7


def in_waves(
    day: Instance, horizon: int, count: int, arrivals: str, promise: str, rng: Rng
) -> Instance:
    """Gives the day waves and releases. Windows move with their wave, so they can be kept."""
    gap, today = math.ceil(horizon / SLOTS), count if promise == "same-day" else (count + 1) // 2
    night = SLOTS * gap * 2
    waves = [gap * (wave + 1) + night * (wave >= today) for wave in range(count)]
    heights = (_HEIGHT ** (1 - 2 * abs((wave + 0.5) / count - _PEAK)) for wave in range(count))
    odds = [max(height, 1.0) if arrivals == "peaked" else 1.0 for height in heights]
    places: list[Depot | Customer] = []
    for row, place in enumerate(day.places):
        if isinstance(place, Depot):
            places.append(replace(place, window=(0, waves[-1] + horizon)))
            continue
        if row - 1 not in day.pairs:
            known = rng.weighted(range(count), odds)
            release = waves[known] - rng.between(0, gap - 1)
            is_put_off = known < today < count and rng.chance(_FOR_TOMORROW)
            start = rng.pick(waves[today:]) if is_put_off else waves[known]
        places.append(replace(place, window=_from(start, place, horizon), release=release))
    vehicles = day.vehicles
    if today < count:
        # Nobody spends the night on the road.
        vehicles = [replace(v, max_duration=min(v.max_duration, horizon)) for v in vehicles]
    return day.replace(places=places, vehicles=vehicles, waves=waves)


def _from(start: int, customer: Customer, horizon: int) -> Sequence[tuple[float, float]]:
    windows = [(0, horizon) if window == ALWAYS else window for window in customer.windows]
    return [(start + opens, start + closes) for opens, closes in windows]
