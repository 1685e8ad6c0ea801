"""The vehicles of a generated day."""

import math
from dataclasses import replace
from itertools import product

from routewright.model.generating.area import HEAVIEST, Area
from routewright.model.vehicle import Break, Vehicle

SKILL = "lift"
_CAPACITY, _TRIPS = 200, 3
# Capacity, fixed cost and cost of distance, relative to the usual.
_SIZES = {"small": (0.6, 0.6, 0.8), "medium": (1.0, 1.0, 1.0), "large": (1.6, 1.5, 1.3)}


def fleet_for(
    area: Area,
    loads: list[float],
    *,
    fixed_cost: float,
    time_cost: float,
    room: float | None,
    sizes: bool,
    skills: bool,
    shifts: bool,
    reloads: bool,
) -> list[Vehicle]:
    """Makes a fleet for these loads, with equally many vehicles of every type at every depot."""
    types = _SIZES if sizes else {"vehicle": _SIZES["medium"]}
    trips = _TRIPS if reloads else 1
    kinds = list(product(area.depots, types, ["", SKILL] if skills else [""]))
    capacities = {
        size: max(round(_CAPACITY * area.scale * volume / trips), HEAVIEST)
        for size, (volume, _, _) in types.items()
    }
    needed = sum(loads) / (trips * sum(capacities[size] for _, size, _ in kinds))
    count = max(len(loads) if room is None else math.ceil(room * needed), 1)
    several = len(area.depots) > 1
    fleet = [
        Vehicle(
            "-".join(filter(None, [size, skill, depot.name * several])),
            count=count,
            capacity=capacities[size],
            fixed_cost=fixed_cost * types[size][1],
            distance_cost=types[size][2],
            time_cost=time_cost,
            skills=[skill] if skill else [],
            start_depot=depot.name if several else None,
            reload_depots=[depot.name] if reloads else [],
        )
        for depot, size, skill in kinds
    ]
    return [_on_shifts(vehicle, area) for vehicle in fleet] if shifts else fleet


def _on_shifts(vehicle: Vehicle, area: Area) -> Vehicle:
    lunch = Break((round(0.3 * area.horizon), round(0.7 * area.horizon)), round(12 * area.scale))
    return replace(vehicle, max_duration=area.horizon - round(60 * area.scale), breaks=[lunch])
