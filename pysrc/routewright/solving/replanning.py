"""Starting from an earlier plan, part of which may have been driven."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from routewright import _native
from routewright.errors import LARGEST_NUMBER, InputError, one_of, real, whole
from routewright.model import Instance, Schedule
from routewright.model.checking import fault_text
from routewright.model.core import Core, Unit
from routewright.model.plan import Plan


def resume(
    instance: Instance, plan: Plan, locked: Sequence[int] | None, now: float | None
) -> tuple[Core, "_native.Contents"]:
    """The instance with a vehicle set aside for each locked route, and the routes to start from.

    Customers and vehicles are matched by name, so the instance may have gained or lost some.
    """
    if not isinstance(plan, Plan):
        raise InputError("initial must be a Plan; check() makes one from routes")
    now = -math.inf if now is None else real("now", now, -LARGEST_NUMBER)
    counts = _locked_counts(plan, locked, now)
    rows = {customer.name: row for row, customer in instance.customers.items()}
    types = {vehicle.name: index for index, vehicle in enumerate(instance.vehicles)}
    units = [Unit(vehicle, vehicle.count, not_before=now) for vehicle in instance.vehicles]
    routes = []
    for schedule, count in zip(plan.schedules, counts, strict=True):
        names = [stop.name for stop in schedule.stops]
        unit = types.get(schedule.vehicle.name)
        if count:
            unit = types[one_of("vehicle", schedule.vehicle.name, types)]
            driven = tuple(rows[one_of("locked customer", name, rows)] for name in names[:count])
            unit = _set_aside(units, unit, schedule, driven, now)
        if unit is not None:
            routes.append((unit, [rows[name] for name in names if name in rows]))
    for row, visits in Counter(row for _, route in routes for row in route).most_common(1):
        if visits > 1:
            raise InputError(f"the initial plan serves {instance.places[row].name} more than once")

    core = Core(instance, units) if any(counts) or now > -math.inf else Core.of(instance)
    _check_locks(core)
    return core, [(unit, [core.indices[row] for row in route]) for unit, route in routes]


def _locked_counts(plan: Plan, locked: Sequence[int] | None, now: float) -> list[int]:
    """By `now`, a stop is locked once the vehicle has set off for it."""
    schedules = plan.schedules
    if locked is None:
        locked = [0] * len(schedules)
    if not hasattr(locked, "__len__") or len(locked) != len(schedules):
        raise InputError(f"locked needs a number of stops for each of the {len(schedules)} routes")
    counts = []
    for number, (schedule, count) in enumerate(zip(schedules, locked, strict=True), 1):
        set_off = [schedule.departure] + [stop.departure for stop in schedule.stops[:-1]]
        count = whole(f"locked for route {number}", count, 0, len(schedule.stops))
        counts.append(max(count, sum(time < now for time in set_off)))
    return counts


def _set_aside(
    units: list[Unit], kind: int, schedule: Schedule, driven: tuple[int, ...], now: float
) -> int:
    """Take one vehicle from its type for a locked route, and return its unit."""
    pool = units[kind]
    if pool.count == 0:
        raise InputError(f"more routes are locked than there are of {pool.vehicle.name!r}")
    units[kind] = replace(pool, count=None if pool.count is None else pool.count - 1)
    not_before = schedule.departure if schedule.departure < now else now
    is_heading_home = schedule.stops[-1].departure < now
    units.append(Unit(pool.vehicle, 1, driven, not_before, is_heading_home))
    return len(units) - 1


def _check_locks(core: Core) -> None:
    for index, unit in enumerate(core.units):
        if unit.locked:
            route = [core.indices[row] for row in unit.locked]
            for fault in core.problem.check_route(index, route)["faults"]:
                first = core.instance.places[unit.locked[0]].name
                cause = fault_text(core, unit, fault)
                raise InputError(f"the locked stops from {first} on break a rule: {cause}")
