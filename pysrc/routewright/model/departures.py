"""With waves: which one a route leaves with, and the checker of the rules between routes."""

from collections.abc import Sequence

from routewright.errors import InputError
from routewright.model.core import Core
from routewright.model.instance import Instance
from routewright.model.schedule import Schedule, time_text
from routewright.phrases import listed

# Files have their times to a hundredth.
ROUNDING = 0.01


def wave_at(instance: Instance, time: float) -> int:
    """Return the index of the wave that a user or a file means by this time."""
    nearest = min(instance.waves, key=lambda wave: abs(wave - time))
    if abs(nearest - time) > ROUNDING:
        waves = listed((time_text(instance, wave) for wave in instance.waves), 12)
        raise InputError(f"no wave leaves at {time_text(instance, time)}; they leave at {waves}")
    return instance.waves.index(nearest)


def wave_faults(core: Core, entries: Sequence[int], schedules: Sequence[Schedule]) -> list[str]:
    """Check what no single route shows: that its orders are known, and its vehicle is back.

    This is part of the checker, so it shares no code with the search's rules of waves.
    """
    day, faults, out = core.instance, [], list[tuple[float, Schedule]]()

    def is_after(time: float, wave: float) -> bool:
        return time > wave + 2e-9 * (day.waves[-1] - day.waves[0]) + 2e-13 * abs(wave)

    for entry, route in sorted(zip(entries, schedules, strict=True), key=lambda each: each[0]):
        wave, van = day.waves[entry // len(day.vehicles)], route.vehicle
        name, when = f"route {route.number}", time_text(day, wave)
        orders = (day.customers.get(stop.customer) for stop in route.stops)
        if any(it and it.release is not None and is_after(it.release, wave) for it in orders):
            faults.append(f"{name}: it leaves at {when}, before all its orders are known")
        if van.count is not None:
            is_one_way = route.start_depot != route.end_depot
            same = ((left, other.end) for left, other in out if other.vehicle is van)
            away = [left for left, end in same if is_one_way or left == wave or is_after(end, wave)]
            # Too many routes in one wave are a fault of their own.
            if len(away) >= van.count > away.count(wave):
                faults.append(f"{name}: at {when}, no {van.name!r} is back yet")
            out.append((wave, route))
    return faults
