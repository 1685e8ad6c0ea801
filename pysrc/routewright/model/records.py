"""Stops in the form that the Rust core takes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from routewright import limits
from routewright.model.commitments import Pin
from routewright.model.instance import Instance
from routewright.model.pairs import prizes_of
from routewright.model.places import Customer
from routewright.model.stops import Stops
from routewright.model.values import Window, any_amount, as_tuple

# Goods on board come before every priority, and a pair that is under way must be completed.
_ON_BOARD, _PICKED_UP = limits.PRIORITY + 1, limits.PRIORITY + 2
# The checker lets a stop be late by less than this, and the search by less still.
_HAIR = 1e-6
_NO_PIN = Pin()
_USUAL: dict[str, Any] = {
    "role": "single",
    "partner": 0,
    "rides": (math.inf, math.inf),
    "loading": (-math.inf, math.inf),
    "setup": 0.0,
    "prize": None,
    "priority": 0,
    "weight": 1,
    "late_cost": None,
}


class StopRecords:
    def __init__(self, instance: Instance, pins: Mapping[int, Pin]):
        self._instance, self._stops, self._pins = instance, Stops.of(instance), pins
        self._partners = self._stops.dropoffs | self._stops.pickups
        self._prizes = prizes_of(instance.customers, instance.pairs)
        customers = instance.customers.values()
        loads = [vehicle.capacity for vehicle in instance.vehicles]
        loads += [pause.max_load for vehicle in instance.vehicles for pause in vehicle.breaks]
        loads += [each.demand for each in customers if type(each.demand) is tuple]
        loads += [each.pickup for each in customers if type(each.pickup) is tuple]
        self.dimensions = max(len(as_tuple(load)) for load in loads)

    def spread(self, load: float | Sequence[float]) -> tuple[float, ...]:
        """A demand or capacity with a value for every dimension."""
        amounts = as_tuple(load)
        return amounts * (self.dimensions // len(amounts))

    def of(self, stop: int) -> tuple[object, ...]:
        place = self._instance.places[row := self._stops.rows[stop]]
        pin, none = self._pins.get(row, _NO_PIN), self.spread(0.0)
        if isinstance(place, Customer):
            windows = place.windows if pin.start is None else _pinned(place.windows, pin.start, pin)
            extras = self._extras(stop, place, pin)
            return row, self.spread(place.demand), windows, place.service, extras
        if stop not in self._stops.unloadings:
            extras = _USUAL | {"role": "reload", "pickup": none}
            return row, none, [place.window], place.reload_time, extras
        pickup = self._partners[stop]
        extras = _USUAL | {"role": "unloading", "partner": pickup, "pickup": none, "weight": 0}
        extras |= {"setup": place.reload_time}
        return row, none, [place.window], 0.0, extras

    def own_features(self, count: int) -> list[tuple[str, list[float]]]:
        """Each with its value at so many stops. The two of a pair fill in for each other."""
        customers = enumerate(self._instance.customers.values())
        given = {stop: each.features for stop, each in customers if each.features}
        names = dict.fromkeys(name for features in given.values() for name in features)

        def value(stop: int, name: str) -> float:
            partners = given.get(self._partners.get(stop, stop), {})
            return given.get(stop, {}).get(name, partners.get(name, 0.0))

        return [(name, [value(stop, name) for stop in range(count)]) for name in names]

    def _extras(self, stop: int, customer: Customer, pin: Pin) -> dict[str, Any] | None:
        """None for the many customers that have nothing but a demand, windows and a service."""
        partner, rows = self._partners.get(stop), self._stops.rows
        rare = (customer.prize, customer.late_cost, customer.release, partner)
        is_usual = not (customer.pickup or customer.setup or customer.priority)
        if is_usual and pin is _NO_PIN and rare == (None,) * 4 and customer.max_ride == math.inf:
            return None
        release = -math.inf if customer.release is None else customer.release
        extras: dict[str, Any] = _USUAL | {
            "pickup": self.spread(customer.pickup),
            "rides": _rides(customer),
            "loading": pin.loading or (release, math.inf),
            "setup": customer.setup,
            "prize": self._prizes.get(rows[stop]),
            "priority": customer.priority,
            "late_cost": customer.late_cost,
        }
        if partner is not None:
            other = self._instance.customers.get(rows[partner], customer)
            extras["role"] = "dropoff" if customer.deliver_to is None else "pickup"
            extras |= {"partner": partner, "priority": max(customer.priority, other.priority)}
        if self._instance.priorities == "summed":
            # One point of priority outweighs any number of customers.
            extras |= {"priority": 0, "weight": 1 + extras["priority"] * self._stops.usual}
        if pin.carrier is not None and extras["role"] == "dropoff":
            extras |= {"priority": _PICKED_UP, "prize": None}
        elif pin.carrier is not None:
            extras["priority"] = _ON_BOARD
        return extras


def _rides(customer: Customer) -> tuple[float, float]:
    """The longest from the depot, and the longest onward."""
    collects = customer.deliver_to is not None or any_amount(customer.pickup)
    delivers = any_amount(customer.demand) or not collects
    return customer.max_ride if delivers else math.inf, customer.max_ride if collects else math.inf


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
