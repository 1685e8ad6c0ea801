"""What a dispatcher calls routes and orders: by number or driver, and by name or id."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from routewright.errors import InputError, one_of, shown, whole
from routewright.model import Instance
from routewright.model.identity import Order
from routewright.model.past import DayLog
from routewright.model.places import shown_details
from routewright.model.vehicle import driver_in, drivers_of
from routewright.phrases import listed


class OrderLabels:
    """Finds one of some orders by its name, its id or its customer."""

    def __init__(self, orders: Iterable[Order]) -> None:
        self._orders = orders

    @cached_property
    def _names(self) -> dict[str, set[str]]:
        names = defaultdict[str, set[str]](set)
        orders = list(self._orders)
        for order in orders:
            if order.recipient:
                names[order.recipient].add(order.name)
        # A customer's name is its first order's, if an order is called just that.
        names.update({it.name: {it.name} for it in orders if it.recipient == it.name})
        for order in orders:
            if order.id:
                names[order.id].add(order.name)
        for order in orders:
            # A name that we made up gives way to an id.
            names.setdefault(order.name, {order.name})
        return names

    def __contains__(self, label: str) -> bool:
        return label in self._names

    def name_of(self, label: object, what: str = "order") -> str:
        first, *others = sorted(self._names[one_of(what, str(label), self._names)])
        if others:
            could = listed([first, *others], word="or")
            raise InputError(f"{shown(label)} could be {could}; give its id, or its name in full")
        return first


def route_number(label: object, log: DayLog, instance: Instance, option: str) -> int:
    """Returns the number of the route that has this number, vehicle or driver."""
    if not isinstance(label, str):
        if (number := whole(option, label)) not in {route.number for route in log.routes}:
            raise InputError(f"{option} names route {number}, which the initial plan does not have")
        return number
    vehicles = vehicles_called(label, instance)
    if not (numbers := [it.number for it in log.routes if it.vehicle in vehicles | {label}]):
        if label.isdecimal():
            return route_number(int(label[:18]), log, instance, option)
        if not vehicles:
            names = (driver_in(shown_details(it)) or it.name for it in instance.vehicles)
            one_of("route or driver", label, list(dict.fromkeys(names)))
        raise InputError(f"{option} names {label}, who has no route in the initial plan")
    if numbers[1:]:
        raise InputError(f"{option}: {label} has the routes {listed(numbers)}; give the number")
    return numbers[0]


def vehicles_called(label: str, instance: Instance) -> set[str]:
    """Returns the names of the types of vehicle that have this name or driver, in any case."""
    return drivers_of(instance.vehicles).get(label.strip().casefold(), set())
