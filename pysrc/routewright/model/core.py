"""An instance in the form that the Rust core takes."""

import copy
import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from routewright import _native
from routewright.errors import InputError, shown
from routewright.model.commitments import FleetEntry, Pin
from routewright.model.instance import Instance
from routewright.model.matrices import Profile
from routewright.model.places import Customer, Depot
from routewright.model.records import StopRecords, sites_of
from routewright.model.stops import Stops
from routewright.model.sums import terms_of
from routewright.model.traffic import speeds_of
from routewright.model.values import Window
from routewright.model.vehicle import Break, Vehicle

_AS_THEY_ARE = ("max_duration", "fixed_cost", "time_cost", "overtime_cost", "overtime_after")


class Core:
    """An instance as the Rust core sees it: with numbered stops and fleet entries.

    Attributes:
        fleet: The kinds of vehicle that a route can name. On a day with waves, the types are
            listed once for each wave.
        pins: What an earlier plan has settled about some stops.
        rows: The row of each stop that the core has, and `indices` the other way round.
    """

    def __init__(
        self, instance: Instance, fleet: Sequence[FleetEntry], pins: Mapping[int, Pin] | None = None
    ) -> None:
        self.instance, self.fleet, self.pins = instance, tuple(fleet), pins or {}
        self.stops, self.records = Stops.of(instance), StopRecords(instance, self.pins)
        is_under_way = any(entry.facts for entry in self.fleet)
        self.rows = self.stops.rows if is_under_way else self.stops.rows[: self.stops.usual]
        self.indices = self.stops.indices
        self._depot_rows = {depot.name: row for row, depot in instance.depots.items()}
        self._kept: Core | None = None

    @staticmethod
    def of(instance: Instance) -> "Core":
        """Return the usual core of an instance, which is made once and kept with it.

        The kept core refers to a copy of the instance, since a cycle of references would hold its
        memory until the next garbage collection.
        """
        if "_core" not in vars(instance):
            vars(twin := copy.copy(instance)).update(vars(instance))
            times: Sequence[float | None] = instance.waves or (None,)
            fleet = [
                FleetEntry(v, v.count, departure=time) for time in times for v in instance.vehicles
            ]
            vars(instance)["_core"] = Core(twin, fleet)
        view: Core = copy.copy(kept := vars(instance)["_core"])
        view.instance, view._kept = instance, kept
        return view

    @cached_property
    def routing(self) -> _native.Problem:
        """The problem without any waves."""
        return self._kept.routing if self._kept else _native.Problem.routing(self._record())

    @cached_property
    def wave_day(self) -> _native.WaveDay:
        return self._kept.wave_day if self._kept else self.in_waves(self.instance.waves)

    @cached_property
    def problem(self) -> _native.Problem:
        """What the checker checks and the search solves, with hindsight if there are waves."""
        return self.wave_day.hindsight([], 0) if self.instance.waves else self.routing

    def in_waves(self, times: Sequence[float]) -> _native.WaveDay:
        """Return the day on which the vehicles leave at these times."""
        day, counts = self.instance, [vehicle.count for vehicle in self.instance.vehicles]
        points = [(p.x, p.y) for p in day.places if p.x is not None and p.y is not None]
        points = points if len(points) == len(day.places) else []
        return _native.WaveDay(self.routing, times, counts, points, bool(day.geographic))

    def _record(self) -> dict[str, object]:
        instance = self.instance
        profiles = [Profile(), *(instance.profiles or {}).values()]
        fleet: Sequence[FleetEntry] = self.fleet
        if instance.waves:
            # The Rust core takes the types, and lists them for each wave by itself.
            fleet = [replace(entry, departure=None) for entry in fleet[: len(instance.vehicles)]]
        customers = instance.customers.values()
        labelled = {name for each in customers if each.preference_cost for name in each.preferred}
        return {
            "points": [(p.x, p.y) for p in instance.places] if instance.straight_lines else [],
            "geographic": bool(instance.geographic),
            "matrices": [matrices_for(instance, profile) for profile in profiles],
            "traffic": speeds_of(instance.traffic, instance.road_classes),
            "classes": instance.road_classes,
            "speed": instance.speed,
            "rounding": instance.rounding,
            "sites": sites_of(instance),
            "stops": [self.records.of(stop) for stop in range(len(self.rows))],
            "own_features": self.records.own_features(len(self.rows)),
            "types": self._types(),
            "vehicles": [self._vehicle(entry, entry.vehicle.name in labelled) for entry in fleet],
            "backhauls": instance.backhauls,
            "balance": (instance.duration_balance, instance.load_balance),
            "rule": instance.rule and RuleByIndex(self),
        }

    def depots(self, entry: FleetEntry) -> tuple[int | None, int | None]:
        """Return the rows where a route starts and ends, or None for an open end."""
        vehicle, first = entry.vehicle, next(iter(self.instance.depots))
        start = first if vehicle.start_depot is None else self._depot_rows[vehicle.start_depot]
        end = start if vehicle.end_depot is None else self._depot_rows[vehicle.end_depot]
        is_open = vehicle.open_route or (entry.facts is not None and entry.facts.is_broken)
        return None if vehicle.open_start else start, None if is_open else end

    def _vehicle(self, entry: FleetEntry, is_preferred: bool) -> dict[str, object]:
        vehicle, profiles = entry.vehicle, list(self.instance.profiles or ())
        start, end = self.depots(entry)
        breaks = vehicle.breaks if entry.breaks is None else entry.breaks
        of_type = self.records.types[vehicle.name]
        reloads, most_reloads = self._reloads(entry, end)
        return {field: getattr(vehicle, field) for field in _AS_THEY_ARE} | {
            "of_type": of_type,
            "label": of_type if is_preferred else None,
            "number": entry.number,
            "past": entry.facts and entry.facts._asdict(),
            "count": len(self.instance.customers) if entry.count is None else entry.count,
            "capacity": self.records.spread(vehicle.capacity),
            "start": start,
            "end": end,
            "shift": self._shift(entry, start, end),
            "leaves_by": math.inf if entry.departure is None else entry.departure,
            "profile": None if vehicle.profile is None else profiles.index(vehicle.profile),
            "slowness": self.instance.speed / (vehicle.speed or self.instance.speed),
            "reloads": reloads,
            "sums": terms_of(vehicle, max_reloads=most_reloads),
            "breaks": [self._break(each) for each in breaks],
            "locked": entry.locked,
        }

    def _reloads(self, entry: FleetEntry, end: int | None) -> tuple[list[int], int | None]:
        """Return where the vehicle may reload, and how often.

        One that is out may come home and go out once more, even if it does not usually reload. For
        one that is heading home already, the core knows that.
        """
        vehicle, facts = entry.vehicle, entry.facts
        rows, most = [self._depot_rows[name] for name in vehicle.reload_depots], vehicle.max_reloads
        if facts is not None and facts.end is None and end is not None and end not in rows:
            if not rows and most is None:
                made = entry.locked[: len(facts.calls)]
                most = 1 + sum(stop >= self.stops.unloadings.stop for stop in made)
            rows.append(end)
        return [self.indices[row] for row in rows], most

    def _break(self, pause: Break) -> tuple[object, ...]:
        max_load = () if pause.max_load == math.inf else self.records.spread(pause.max_load)
        return pause.window, pause.length, bool(pause.required), max_load

    def _types(self) -> list[tuple[object, object]]:
        """Return for each type which stops it may serve (None for all), and its own times."""
        customers = list(enumerate(self.instance.customers.values()))
        picky: dict[object, list[tuple[int, Customer]]] = {}
        for at, each in ((at, c) for at, c in customers if c.skills or c.vehicles is not None):
            picky.setdefault((each.skills, each.vehicles), []).append((at, each))
        by_type = [(at, c) for at, c in customers if c.service_per_type or c.setup_per_type]

        def serves(vehicle: Vehicle) -> list[bool] | None:
            refusing = [alike for alike in picky.values() if not may_serve(vehicle, alike[0][1])]
            allowed = [True] * len(self.rows) if refusing else []
            for at, _ in (each for alike in refusing for each in alike):
                allowed[at] = False
            return allowed or None

        def times(vehicle: Vehicle) -> list[tuple[float, ...]]:
            own = ((at, each, handling_of(each, vehicle)) for at, each in by_type)
            return [(at, *time) for at, each, time in own if time != (each.setup, each.service)]

        return [(serves(vehicle), times(vehicle)) for vehicle in self.instance.vehicles]

    def _shift(self, entry: FleetEntry, start: int | None, end: int | None) -> Window:
        """Return when the driver is on duty and the depots are open."""
        depots = self.instance.depots
        opens, closes = entry.vehicle.shift or (0.0 if start is None else -math.inf, math.inf)
        opens = max(opens, entry.not_before, opens if start is None else depots[start].window[0])
        closes = min(closes, entry.deadline, closes if end is None else depots[end].window[1])
        return opens if entry.departure is None else entry.departure, closes


def matrices_for(instance: Instance | Profile, profile: Profile) -> tuple[Any, Any]:
    """Return a profile's distances and times. If there are only times, they stand for both."""
    times = instance.times if profile.times is None else profile.times
    choices = (profile.distances, instance.distances, None if instance.times is None else times)
    return next((matrix for matrix in choices if matrix is not None), None), times


def handling_of(customer: Customer, vehicle: Vehicle) -> tuple[float, float]:
    setup = (customer.setup_per_type or {}).get(vehicle.name, customer.setup)
    return setup, (customer.service_per_type or {}).get(vehicle.name, customer.service)


def may_serve(vehicle: Vehicle, customer: Customer) -> bool:
    is_named = customer.vehicles is None or vehicle.name in customer.vehicles
    skills = [skill.casefold() for skill in vehicle.skills]
    return is_named and all(skill.casefold() in skills for skill in customer.skills)


class RuleByIndex:
    """The user's rule as the core calls it: on indices, and returning infinity to forbid a route.

    The `new` stops of a quoted order are numbered after the core's.
    """

    def __init__(self, core: Core, new: Sequence[Depot | Customer] = ()) -> None:
        instance = core.instance
        assert instance.rule is not None
        self.rule, self.vehicles = instance.rule, [entry.vehicle for entry in core.fleet]
        self.places: list[Any] = [*(instance.places[row] for row in core.rows), *new]
        self.unloadings = {*core.stops.unloadings}
        self.unloadings |= {at for at, p in enumerate(new, len(core.rows)) if type(p) is Depot}

    def __call__(self, entry: int, route: list[int]) -> float:
        places = [self.places[stop] for stop in route]
        if self.unloadings:
            # Unloadings that follow each other at one depot are one call.
            for at in reversed(range(1, len(route))):
                if places[at] is places[at - 1] and {*route[at - 1 : at + 1]} <= self.unloadings:
                    del places[at]
        answer = self.rule(places, self.vehicles[entry])
        if answer is None or isinstance(answer, bool | np.bool_):
            return 0.0 if answer is None or answer else math.inf
        if not isinstance(answer, numbers.Real) or not float(answer) >= 0:
            raise InputError(
                f"the rule returned {shown(answer)}; return True, False or a cost of at least 0"
            )
        return float(answer)
