"""An instance in the form that the Rust core takes."""

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routewright import _native
from routewright.errors import InputError, shown
from routewright.model.instance import Instance
from routewright.model.places import Customer
from routewright.model.values import Window, as_tuple
from routewright.model.vehicle import Vehicle


@dataclass(frozen=True)
class Unit:
    """Some vehicles of one type. Re-planning splits a type into several.

    Attributes:
        locked: The rows of the customers that the route must start with.
        not_before: The earliest departure.
        finished: Whether the route may hold no others.
    """

    vehicle: Vehicle
    count: int | None
    locked: tuple[int, ...] = ()
    not_before: float = -math.inf
    finished: bool = False


class Core:
    """The core numbers customers from 0 without the depots; `rows` maps them back."""

    def __init__(self, instance: Instance, units: Sequence[Unit]) -> None:
        self.instance = instance
        self.units = tuple(units)
        self.rows = list(instance.customers)
        self.indices = {row: index for index, row in enumerate(self.rows)}
        self._customers = list(instance.customers.values())
        self._depot_rows = {depot.name: row for row, depot in instance.depots.items()}
        self._is_picky = any(c.skills or c.vehicles is not None for c in self._customers)
        loads = [v.capacity for v in instance.vehicles] + [c.demand for c in self._customers]
        self.dimensions = max(len(as_tuple(load)) for load in loads)
        distances = instance.times if instance.distances is None else instance.distances
        self.problem = _native.Problem.routing(
            {
                "points": [(p.x, p.y) for p in instance.places] if distances is None else [],
                "geographic": bool(instance.geographic),
                "distances": distances,
                "times": instance.times,
                "speed": instance.speed,
                "rounding": instance.rounding,
                "customers": [self._customer(*item) for item in instance.customers.items()],
                "vehicles": [self._vehicle(unit) for unit in self.units],
                "rule": instance.rule and _RuleByIndex(instance, self.units),
            }
        )

    @staticmethod
    def of(instance: Instance) -> "Core":
        """Made once, and kept with the instance."""
        if "_core" not in vars(instance):
            vars(instance)["_core"] = Core(instance, [Unit(v, v.count) for v in instance.vehicles])
        core: Core = vars(instance)["_core"]
        return core

    def depots(self, vehicle: Vehicle) -> tuple[int, int | None]:
        """The rows where a vehicle starts and ends."""
        first = next(iter(self.instance.depots))
        start = first if vehicle.start_depot is None else self._depot_rows[vehicle.start_depot]
        end = start if vehicle.end_depot is None else self._depot_rows[vehicle.end_depot]
        return start, None if vehicle.open_route else end

    def spread(self, load: float | Sequence[float]) -> tuple[float, ...]:
        """A demand or capacity with a value for every dimension."""
        amounts = as_tuple(load)
        return amounts * (self.dimensions // len(amounts))

    def _customer(self, row: int, customer: Customer) -> dict[str, object]:
        return {
            "place": row,
            "demand": self.spread(customer.demand),
            "windows": customer.windows,
            "service": customer.service,
            "prize": customer.prize,
            "priority": customer.priority,
            "late_cost": customer.late_cost,
        }

    def _vehicle(self, unit: Unit) -> dict[str, object]:
        vehicle = unit.vehicle
        start, end = self.depots(vehicle)
        serves = None
        if unit.finished:
            serves = [row in unit.locked for row in self.rows]
        elif self._is_picky:
            serves = [may_serve(vehicle, customer) for customer in self._customers]
        return {
            "count": len(self.rows) if unit.count is None else unit.count,
            "capacity": self.spread(vehicle.capacity),
            "start": start,
            "end": end,
            "shift": self._shift(unit, start, end),
            "max_duration": vehicle.max_duration,
            "max_distance": vehicle.max_distance,
            "fixed_cost": vehicle.fixed_cost,
            "distance_cost": vehicle.distance_cost,
            "time_cost": vehicle.time_cost,
            "serves": serves,
            "breaks": [(pause.window, pause.length) for pause in vehicle.breaks],
            "locked": [self.indices[row] for row in unit.locked],
        }

    def _shift(self, unit: Unit, start: int, end: int | None) -> Window:
        """When the driver is on duty and the depots are open."""
        opens, closes = unit.vehicle.shift or (-math.inf, math.inf)
        depots = self.instance.depots
        opens = max(opens, depots[start].window[0], unit.not_before)
        return opens, closes if end is None else min(closes, depots[end].window[1])


def may_serve(vehicle: Vehicle, customer: Customer) -> bool:
    is_named = customer.vehicles is None or vehicle.name in customer.vehicles
    skills = [skill.casefold() for skill in vehicle.skills]
    return is_named and all(skill.casefold() in skills for skill in customer.skills)


class _RuleByIndex:
    """The user's rule as the core calls it: on indices, for a cost that is infinite to forbid."""

    def __init__(self, instance: Instance, units: Sequence[Unit]) -> None:
        assert instance.rule is not None
        self.rule = instance.rule
        self.customers = list(instance.customers.values())
        self.vehicles = [unit.vehicle for unit in units]

    def __call__(self, unit: int, indices: list[int]) -> float:
        answer = self.rule([self.customers[index] for index in indices], self.vehicles[unit])
        if answer is None or isinstance(answer, bool | np.bool_):
            return 0.0 if answer is None or answer else math.inf
        if not isinstance(answer, numbers.Real) or not float(answer) >= 0:
            raise InputError(
                f"the rule returned {shown(answer)}; return True, False or a cost of at least 0"
            )
        return float(answer)
