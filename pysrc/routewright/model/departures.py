"""With waves: which one a route leaves with, and the rules that hold between routes."""

import bisect
import math
from collections.abc import Sequence

from routewright import _native
from routewright.errors import InputError
from routewright.model.core import Core
from routewright.model.instance import Instance
from routewright.model.schedule import Schedule, time_text
from routewright.phrases import listed

# Files round their times, and sums of floats are not exact.
_ROUNDING, _HAIR = 0.01, 1e-7


def wave_at(instance: Instance, time: float) -> int:
    """Its index."""
    nearest = min(instance.waves, key=lambda wave: abs(wave - time))
    if abs(nearest - time) > _ROUNDING:
        waves = listed((time_text(instance, wave) for wave in instance.waves), 12)
        raise InputError(f"no wave leaves at {time_text(instance, time)}; they leave at {waves}")
    return instance.waves.index(nearest)


def back_for(core: Core, vehicle: int, end: float) -> int:
    """The first wave that can use a vehicle again. One that ends elsewhere is never back."""
    first, last = core.depots(core.units[vehicle])
    return _wave_from(core.instance, end if first == last else math.inf)


def with_waves(
    core: Core, routes: "_native.Contents", waves: Sequence[int | None]
) -> "_native.Contents":
    """`routes` name types of vehicle. One without a wave gets the first that breaks no rule."""
    instance, types, chosen = core.instance, len(core.instance.vehicles), list(waves)
    ready = [_first_to_know(instance, [core.rows[at] for at in stops]) for _, stops in routes]
    out: list[tuple[int, range]] = []
    for at in sorted(range(len(routes)), key=lambda at: (waves[at] is None, ready[at])):
        (vehicle, stops), given = routes[at], waves[at]
        count, options = instance.vehicles[vehicle].count, []
        last = len(instance.waves) - 1
        for wave in range(min(ready[at], last), last + 1) if given is None else [given]:
            found = core.problem.check_route(unit := wave * types + vehicle, stops)
            busy = sum(of == vehicle and wave in span for of, span in out)
            lacks_vehicle = core.units[unit].count == 0 or (count is not None and busy >= count)
            options.append((bool(found["faults"]), lacks_vehicle, wave, found["end"]))
        _, _, wave, end = min(options)
        chosen[at] = wave
        out.append((vehicle, range(wave, max(back_for(core, vehicle, end), wave + 1))))
    return [((w or 0) * types + of, stops) for w, (of, stops) in zip(chosen, routes, strict=True)]


def wave_faults(core: Core, units: Sequence[int], schedules: Sequence[Schedule]) -> list[str]:
    """The checker sees each wave's routes apart from the others', and each trip by itself."""
    instance, faults = core.instance, []
    out: list[tuple[int, int, int]] = []
    for unit, route in sorted(zip(units, schedules, strict=True), key=lambda each: each[0]):
        number, (wave, vehicle) = route.number, divmod(unit, len(instance.vehicles))
        rows, when = [s.customer for s in route.stops], time_text(instance, instance.waves[wave])
        if _first_to_know(instance, rows) > wave:
            faults.append(f"route {number}: it leaves at {when}, before all its orders are known")
        busy = [left for of, left, back in out if of == vehicle and back > wave]
        if route.vehicle.count is not None and len(busy) >= route.vehicle.count > busy.count(wave):
            faults.append(f"route {number}: at {when}, no {route.vehicle.name!r} is back yet")
        out.append((vehicle, wave, max(back_for(core, vehicle, route.end), wave + 1)))
    return faults


def _first_to_know(instance: Instance, rows: Sequence[int]) -> int:
    releases = (instance.customers[row].release for row in rows if row in instance.customers)
    latest = max((release for release in releases if release is not None), default=-math.inf)
    return _wave_from(instance, latest)


def _wave_from(instance: Instance, time: float) -> int:
    """The index of the first that leaves no earlier."""
    return bisect.bisect_left(instance.waves, time - _HAIR)
