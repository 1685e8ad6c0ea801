"""An instance in the form that the Rust core takes."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from routewright import _native
from routewright.errors import InputError, shown
from routewright.model.commitments import Pin, Unit
from routewright.model.instance import Instance
from routewright.model.matrices import Profile
from routewright.model.places import Customer
from routewright.model.records import StopRecords, sites_of
from routewright.model.stops import Stops
from routewright.model.values import Window
from routewright.model.vehicle import Break, Vehicle

_AS_THEY_ARE = (
    *("max_duration", "max_distance", "max_driving", "max_stops", "max_reloads", "overtime_after"),
    *("fixed_cost", "distance_cost", "time_cost", "driving_cost", "service_cost", "overtime_cost"),
)


class Core:
    """Its vehicles are the `units`, and `stops` says how it numbers the customers and depots."""

    def __init__(
        self, instance: Instance, units: Sequence[Unit], pins: Mapping[int, Pin] | None = None
    ) -> None:
        self.instance, self.units, self.pins = instance, tuple(units), pins or {}
        self._depot_rows = {depot.name: row for row, depot in instance.depots.items()}
        self.stops = Stops.of(instance)
        self.rows, self.indices = self.stops.rows[: self.stops.usual], self.stops.indices
        customers = list(enumerate(instance.customers.values()))
        self._picky: dict[object, list[tuple[int, Customer]]] = {}
        for at, each in ((at, c) for at, c in customers if c.skills or c.vehicles is not None):
            self._picky.setdefault((each.skills, each.vehicles), []).append((at, each))
        self._by_type = [(at, c) for at, c in customers if c.service_per_type or c.setup_per_type]
        self._records = StopRecords(instance, self.pins)
        self.dimensions = self._records.dimensions

    @cached_property
    def problem(self) -> _native.Problem:
        return _native.Problem.routing(self.record())

    def record(self) -> dict[str, object]:
        instance = self.instance
        profiles = [Profile(), *(instance.profiles or {}).values()]
        return {
            "points": [(p.x, p.y) for p in instance.places] if instance.straight_lines else [],
            "geographic": bool(instance.geographic),
            "matrices": [_matrices(instance, profile) for profile in profiles],
            "speed": instance.speed,
            "rounding": instance.rounding,
            "sites": sites_of(instance),
            "stops": [self._records.of(stop) for stop in range(len(self.rows))],
            "own_features": self._records.own_features(len(self.rows)),
            "vehicles": [self._vehicle(*item) for item in enumerate(self.units)],
            "backhauls": instance.backhauls,
            "balance": (instance.duration_balance, instance.load_balance),
            "rule": instance.rule and _RuleByIndex(instance, self.units),
        }

    @staticmethod
    def of(instance: Instance) -> "Core":
        """Made once, and kept with the instance. With waves, it has the types wave by wave."""
        if "_core" not in vars(instance):
            core = Core.by_type(instance)
            if instance.waves:
                leaving = (core._leaving_at(u, time) for time in instance.waves for u in core.units)
                core = Core(instance, list(leaving))
            vars(instance)["_core"] = core
        found: Core = vars(instance)["_core"]
        return found

    @staticmethod
    def by_type(instance: Instance) -> "Core":
        return Core(instance, [Unit(vehicle, vehicle.count) for vehicle in instance.vehicles])

    def _leaving_at(self, unit: Unit, time: float) -> Unit:
        opens, closes = self._shift(unit, *self.depots(unit))
        return replace(unit, departure=time, count=unit.count if opens <= time <= closes else 0)

    def depots(self, unit: Unit) -> tuple[int | None, int | None]:
        """The rows where a route starts and ends; None for an open end."""
        vehicle, first = unit.vehicle, next(iter(self.instance.depots))
        start = first if vehicle.start_depot is None else self._depot_rows[vehicle.start_depot]
        end = start if vehicle.end_depot is None else self._depot_rows[vehicle.end_depot]
        is_open = vehicle.open_route or unit.stranded
        return None if vehicle.open_start else start, None if is_open else end

    def _vehicle(self, index: int, unit: Unit) -> dict[str, object]:
        vehicle, profiles = unit.vehicle, list(self.instance.profiles or ())
        start, end = self.depots(unit)
        breaks = vehicle.breaks if unit.breaks is None else unit.breaks
        return {field: getattr(vehicle, field) for field in _AS_THEY_ARE} | {
            "count": len(self.instance.customers) if unit.count is None else unit.count,
            "capacity": self._records.spread(vehicle.capacity),
            "start": start,
            "end": end,
            "shift": self._shift(unit, start, end),
            "leaves_by": math.inf if unit.departure is None else unit.departure,
            "profile": None if vehicle.profile is None else profiles.index(vehicle.profile),
            "slowness": self.instance.speed / (vehicle.speed or self.instance.speed),
            "serves": self._serves(index, unit),
            "handling": [
                (at, *own)
                for at, each in self._by_type
                if (own := _handling(each, vehicle)) != (each.setup, each.service)
            ],
            "reloads": [self.indices[self._depot_rows[name]] for name in vehicle.reload_depots],
            "breaks": [self._break(each) for each in breaks],
            "locked": [self.indices[row] for row in unit.locked],
        }

    def _break(self, pause: Break) -> tuple[object, ...]:
        max_load = () if pause.max_load == math.inf else self._records.spread(pause.max_load)
        return pause.window, pause.length, bool(pause.required), max_load

    def _serves(self, index: int, unit: Unit) -> list[bool] | None:
        """For each stop, or None for all."""
        refusing = (
            alike for alike in self._picky.values() if not may_serve(unit.vehicle, alike[0][1])
        )
        barred = [at for alike in refusing for at, _ in alike]
        barred += [self.indices[r] for r, p in self.pins.items() if p.carrier not in (None, index)]
        if unit.finished:
            barred = [at for at, row in enumerate(self.rows) if row not in unit.locked]
        serves = [True] * len(self.rows) if barred else []
        for at in barred:
            serves[at] = False
        return serves or None

    def _shift(self, unit: Unit, start: int | None, end: int | None) -> Window:
        """When the driver is on duty and the depots are open."""
        depots = self.instance.depots
        opens, closes = unit.vehicle.shift or (0.0 if start is None else -math.inf, math.inf)
        opens = max(opens, unit.not_before, opens if start is None else depots[start].window[0])
        closes = min(closes, unit.deadline, closes if end is None else depots[end].window[1])
        return opens if unit.departure is None else unit.departure, closes


def _matrices(instance: Instance, profile: Profile) -> tuple[Any, Any]:
    """The distances and the times. Where the instance has only times, they are distances too."""
    times = instance.times if profile.times is None else profile.times
    choices = (profile.distances, instance.distances, None if instance.times is None else times)
    return next((matrix for matrix in choices if matrix is not None), None), times


def _handling(customer: Customer, vehicle: Vehicle) -> tuple[float, float]:
    setup = (customer.setup_per_type or {}).get(vehicle.name, customer.setup)
    return setup, (customer.service_per_type or {}).get(vehicle.name, customer.service)


def may_serve(vehicle: Vehicle, customer: Customer) -> bool:
    is_named = customer.vehicles is None or vehicle.name in customer.vehicles
    skills = [skill.casefold() for skill in vehicle.skills]
    return is_named and all(skill.casefold() in skills for skill in customer.skills)


class _RuleByIndex:
    """The user's rule as the core calls it: on indices, for a cost that is infinite to forbid."""

    def __init__(self, instance: Instance, units: Sequence[Unit]) -> None:
        assert instance.rule is not None
        self.rule, self.stops = instance.rule, Stops.of(instance)
        self.places: list[Any] = [instance.places[row] for row in self.stops.rows]
        self.vehicles = [unit.vehicle for unit in units]

    def __call__(self, unit: int, route: list[int]) -> float:
        if self.stops.unloadings:
            route = [route[first] for first, _ in self.stops.spans(route)]
        answer = self.rule([self.places[stop] for stop in route], self.vehicles[unit])
        if answer is None or isinstance(answer, bool | np.bool_):
            return 0.0 if answer is None or answer else math.inf
        if not isinstance(answer, numbers.Real) or not float(answer) >= 0:
            raise InputError(
                f"the rule returned {shown(answer)}; return True, False or a cost of at least 0"
            )
        return float(answer)
