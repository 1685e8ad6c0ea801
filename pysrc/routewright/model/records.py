"""Stops in the form that the Rust core takes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from routewright import limits
from routewright.model.commitments import Pin
from routewright.model.instance import Instance
from routewright.model.pairs import pickups_of, prizes_of
from routewright.model.places import Customer, Depot
from routewright.model.values import Window, as_tuple

# Goods on board come before every priority, and a pair that is under way must be completed.
_ON_BOARD, _PICKED_UP = limits.PRIORITY + 1, limits.PRIORITY + 2
# The checker lets a stop be late by less than this, and the search by less still.
_HAIR = 1e-6
_NO_PIN = Pin()
_USUAL: dict[str, Any] = {
    "role": "single",
    "partner": 0,
    "max_ride": math.inf,
    "loading": (-math.inf, math.inf),
    "setup": 0.0,
    "prize": None,
    "priority": 0,
    "weight": 1,
    "late_cost": None,
}


class StopRecords:
    """`indices` has the core's index for the row of each stop."""

    def __init__(self, instance: Instance, indices: Mapping[int, int], pins: Mapping[int, Pin]):
        self._instance, self._indices, self._pins = instance, indices, pins
        self._partners = instance.pairs | pickups_of(instance.pairs)
        self._prizes = prizes_of(instance.customers, instance.pairs)
        customers = instance.customers.values()
        loads = [vehicle.capacity for vehicle in instance.vehicles]
        loads += [each.demand for each in customers if type(each.demand) is tuple]
        loads += [each.pickup for each in customers if type(each.pickup) is tuple]
        self.dimensions = max(len(as_tuple(load)) for load in loads)

    def spread(self, load: float | Sequence[float]) -> tuple[float, ...]:
        """A demand or capacity with a value for every dimension."""
        amounts = as_tuple(load)
        return amounts * (self.dimensions // len(amounts))

    def of(self, row: int) -> tuple[object, ...]:
        place = self._instance.places[row]
        if isinstance(place, Depot):
            extras = _USUAL | {"role": "reload", "pickup": self.spread(0.0)}
            return row, self.spread(0.0), [place.window], place.reload_time, extras
        pin = self._pins.get(row, _NO_PIN)
        windows = place.windows if pin.start is None else _pinned(place.windows, pin.start, pin)
        return row, self.spread(place.demand), windows, place.service, self._extras(row, place, pin)

    def own_features(self, rows: Sequence[int]) -> list[tuple[str, list[float]]]:
        """Each with its value at each of these stops. The two of a pair fill in for each other."""
        given = {row: c.features for row, c in self._instance.customers.items() if c.features}
        names = dict.fromkeys(name for features in given.values() for name in features)

        def value(row: int, name: str) -> float:
            partners = given.get(self._partners.get(row, row), {})
            return given.get(row, {}).get(name, partners.get(name, 0.0))

        return [(name, [value(row, name) for row in rows]) for name in names]

    def _extras(self, row: int, customer: Customer, pin: Pin) -> dict[str, Any] | None:
        """None for the many customers that have nothing but a demand, windows and a service."""
        rare = (customer.prize, customer.late_cost, customer.release, self._partners.get(row))
        is_usual = not (customer.pickup or customer.setup or customer.priority)
        if is_usual and pin is _NO_PIN and rare == (None, None, None, None):
            return None
        release = -math.inf if customer.release is None else customer.release
        extras: dict[str, Any] = _USUAL | {
            "pickup": self.spread(customer.pickup),
            "loading": pin.loading or (release, math.inf),
            "setup": customer.setup,
            "prize": self._prizes.get(row),
            "priority": customer.priority,
            "late_cost": customer.late_cost,
        }
        if (partner := self._partners.get(row)) is not None:
            extras["role"] = "dropoff" if customer.deliver_to is None else "pickup"
            extras["priority"] = max(customer.priority, self._instance.customers[partner].priority)
            extras |= {"partner": self._indices[partner], "max_ride": customer.max_ride}
        if self._instance.priorities == "summed":
            # One point of priority outweighs any number of customers.
            extras |= {"priority": 0, "weight": 1 + extras["priority"] * len(self._indices)}
        if pin.carrier is not None and extras["role"] == "dropoff":
            extras |= {"priority": _PICKED_UP, "prize": None}
        elif pin.carrier is not None:
            extras["priority"] = _ON_BOARD
        return extras


def _pinned(windows: Sequence[Window], start: float, pin: Pin) -> Sequence[Window]:
    """The windows of a locked stop. One that it was planned in holds it, if only by a hair."""
    eased = [(a, start if b < start < b + _HAIR else b) for a, b in windows]
    later = [(max(opens, start), closes) for opens, closes in eased if closes >= start]
    return later if pin.is_firm and later else eased


def sites_of(instance: Instance) -> list[int]:
    """For each place, the first row at its site; nothing if no set-up depends on that."""
    if not any(each.setup or each.setup_per_type for each in instance.customers.values()):
        return []
    firsts: dict[object, int] = {}
    keys = (p.site or (None if p.x is None else (p.x, p.y)) for p in instance.places)
    return [row if key is None else firsts.setdefault(key, row) for row, key in enumerate(keys)]
