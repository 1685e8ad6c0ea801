"""Starting from an earlier plan, part of which may have been driven."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from routewright import _native
from routewright.errors import LARGEST_NUMBER, InputError, one_of, real, whole
from routewright.model import Instance, Vehicle, values
from routewright.model.checking import fault_text
from routewright.model.commitments import Pin, Unit
from routewright.model.core import Core
from routewright.solving.past import Past, PastRoute
from routewright.solving.progress import Progress, breaks_from, progress_of, trips, until_breakdown


@dataclass(frozen=True)
class Start:
    """What to search, the routes to start from, and the number that each of them had."""

    core: Core
    routes: "_native.Contents"
    numbers: tuple[int, ...] = ()


@dataclass(frozen=True)
class News:
    """The options of `solve` that say what has happened since the earlier plan."""

    locked: Sequence[int] | None = None
    now: float | None = None
    at_depot: Collection[str] = ()
    broken: Collection[int] = ()

    def check(self, has_initial: bool) -> None:
        if not has_initial and (self.locked is not None or self.now is not None or self.broken):
            raise InputError("locked, now and broken need an initial plan")
        if self.at_depot and self.now is None:
            raise InputError("at_depot needs now")


def resume(instance: Instance, past: Past, news: News) -> Start:
    """Customers and vehicles are matched by name, so the instance may have gained or lost some."""
    now = -math.inf if news.now is None else real("now", news.now, -LARGEST_NUMBER)
    broken = _checked_numbers(news.broken, past)
    instance, lost = _with_lost_vehicles(instance, past, now)
    day = _Day(instance, now, values.labels("at_depot", news.at_depot))
    for route, asked in zip(past.routes, _locked_counts(past, news.locked), strict=True):
        day.take(route, asked, route.number in broken or route.vehicle in lost)
    for name in past.left_behind & day.rows.keys():
        day.hold_back(day.rows[name])
    return day.start()


class _Day:
    """Sets a vehicle aside for each route that is locked, and pins what the past has settled."""

    def __init__(self, instance: Instance, now: float, at_depot: Collection[str]) -> None:
        self.instance, self.now = instance, now
        self.types = {vehicle.name: index for index, vehicle in enumerate(instance.vehicles)}
        self.units = [Unit(vehicle, vehicle.count, not_before=now) for vehicle in instance.vehicles]
        self.rows = {instance.places[row].name: row for row in Core.of(instance).rows}
        self.routes: dict[int, tuple[int, list[int]]] = {}
        self.pins: dict[int, Pin] = {}
        customers = {customer.name: row for row, customer in instance.customers.items()}
        for row in (customers[one_of("order at the depot", name, customers)] for name in at_depot):
            self.pins[row] = Pin(loading=self._from_now(row))

    def take(self, route: PastRoute, asked: int, is_broken: bool) -> None:
        progress, has_left = (
            progress_of(route, self.rows, asked, self.now),
            route.departure < self.now,
        )
        planned = list(trips(self.instance, route.departure, progress.visits))
        if is_broken:
            progress = until_breakdown(self.instance, progress, self.now)
        unit = self.types.get(route.vehicle)
        if progress.locked or has_left or (is_broken and unit is not None):
            unit = self._set_aside(route, progress, is_broken)
            self._pin_stops(unit, progress)
        for loaded, row in planned:
            if unit is not None and loaded < self.now and row in progress.rows:
                self._put_on_board(row, unit, loaded, row in self.units[unit].locked)
            else:
                self.hold_back(row)
        if unit is not None and progress.visits:
            self.routes[route.number] = unit, progress.rows

    def hold_back(self, row: int) -> None:
        """Its goods, if it has any, are still at the depot."""
        if self.now > -math.inf and self._has_goods(row):
            self._pin(row, loading=self._from_now(row))

    def start(self) -> Start:
        served = Counter(row for _, rows in self.routes.values() for row in rows)
        for row in (row for row in self.instance.customers if served[row] > 1):
            raise InputError(
                f"the initial plan serves {self.instance.places[row].name} more than once"
            )
        is_untouched = self.now == -math.inf and len(self.units) == len(self.types)
        core = (
            Core.of(self.instance) if is_untouched else Core(self.instance, self.units, self.pins)
        )
        routes = [
            (unit, [core.indices[row] for row in rows]) for unit, rows in self.routes.values()
        ]
        return Start(_with_sound_locks(core, routes), routes, tuple(self.routes))

    def _set_aside(self, route: PastRoute, progress: Progress, is_broken: bool) -> int:
        """Take one vehicle from its type, and return its unit."""
        kind = self.types[one_of("vehicle", route.vehicle, self.types)]
        pool = self.units[kind]
        if pool.count == 0 and not is_broken:
            cause = f"more routes are locked than there are of {route.vehicle!r}"
            raise InputError(f"{cause}; keep a broken vehicle in the fleet, and name it in broken")
        self.units[kind] = replace(pool, count=pool.count and pool.count - 1)
        unit = Unit(pool.vehicle, 1, tuple(progress.rows[: progress.locked]), self.now)
        if not unit.locked:
            # It has nothing left to do, and is free once it is back, unless it is broken.
            unit = replace(unit, count=int(not is_broken), not_before=max(self.now, route.end))
        elif route.departure < self.now:
            breaks = breaks_from(self.now, pool.vehicle, route, is_broken)
            unit = replace(unit, departure=route.departure, breaks=breaks)
            unit = replace(unit, finished=progress.finished, stranded=is_broken)
        self.units.append(unit)
        return len(self.units) - 1

    def _pin_stops(self, unit: int, progress: Progress) -> None:
        for place, (row, start) in enumerate(progress.visits[: progress.locked]):
            if (customer := self.instance.customers.get(row)) and math.isfinite(start):
                is_firm = place < progress.begun or customer.max_ride < math.inf
                self._pin(row, start=start, is_firm=is_firm)
            if row in self.instance.pairs:
                self._pin(self.instance.pairs[row], carrier=unit)

    def _put_on_board(self, row: int, unit: int, loaded: float, is_locked: bool) -> None:
        """Unless the user says that its goods were not there to be loaded."""
        release = self.instance.customers[row].release
        is_late = release is not None and release > loaded + 1e-6
        if not is_locked and (is_late or self.pins.get(row, Pin()).loading):
            self._pin(row, loading=self._from_now(row))
        elif self._has_goods(row) or release is not None or row in self.pins:
            # Any time before now would do, but a reload that is still to come must not.
            self._pin(row, loading=(loaded, (loaded + self.now) / 2))
            if self._has_goods(row):
                self._pin(row, carrier=unit)

    def _pin(self, row: int, **fields: object) -> None:
        self.pins[row] = replace(self.pins.get(row, Pin()), **fields)  # type: ignore[arg-type]

    def _has_goods(self, row: int) -> bool:
        return row in self.instance.customers and values.any_amount(
            self.instance.customers[row].demand
        )

    def _from_now(self, row: int) -> values.Window:
        release = self.instance.customers[row].release
        return self.now if release is None else max(self.now, release), math.inf


def _locked_counts(past: Past, locked: Sequence[int] | None) -> list[int]:
    routes = past.routes
    if locked is None:
        return [0] * len(routes)
    if not hasattr(locked, "__len__") or len(locked) != len(routes):
        raise InputError(f"locked needs a number of stops for each of the {len(routes)} routes")
    return [
        whole(f"locked for route {route.number}", count, 0, len(route.calls))
        for route, count in zip(routes, locked, strict=True)
    ]


def _checked_numbers(broken: Collection[int], past: Past) -> set[int]:
    numbers = {whole("broken", each) for each in (broken if values.is_many(broken) else [broken])}
    for number in numbers - {route.number for route in past.routes}:
        raise InputError(f"broken names route {number}, which the initial plan does not have")
    return numbers


def _with_lost_vehicles(instance: Instance, past: Past, now: float) -> tuple[Instance, set[str]]:
    """Stand-ins for the types that left the fleet while they were out, to hold what they did."""
    fleet = {vehicle.name for vehicle in instance.vehicles}
    lost = [route for route in past.routes if route.departure < now and route.vehicle not in fleet]
    depots = {depot.name for depot in instance.depots.values()}
    stand_ins = {
        route.vehicle: Vehicle(
            route.vehicle,
            count=0,
            start_depot=route.start_depot if route.start_depot in depots else None,
            open_start=route.start_depot not in depots,
            reload_depots={call.name for each in lost for call in each.calls} & depots,
        )
        for route in lost
    }
    vehicles = [*instance.vehicles, *stand_ins.values()]
    return instance.replace(vehicles=vehicles) if lost else instance, set(stand_ins)


def _with_sound_locks(core: Core, routes: "_native.Contents") -> Core:
    """Locks more of a route where its locked stops cannot end it, as without a road home."""

    def faults(unit: int, stops: list[int]) -> "list[_native.Fault]":
        found = core.problem.check_route(unit, stops)["faults"]
        return [fault for fault in found if fault[0] != "not_dropped_off"]

    units = list(core.units)
    for index, stops in routes:
        unit, least = units[index], len(units[index].locked)
        if least and (first_faults := faults(index, stops[:least])):
            counts = (n for n in range(least + 1, len(stops) + 1) if not faults(index, stops[:n]))
            if (count := next(counts, None)) is None:
                first = core.instance.places[unit.locked[0]].name
                cause = fault_text(core, unit, first_faults[0])
                raise InputError(f"the locked stops from {first} on break a rule: {cause}")
            units[index] = replace(unit, locked=tuple(core.rows[stop] for stop in stops[:count]))
    return core if tuple(units) == core.units else Core(core.instance, units, core.pins)
