"""Who has usually served each customer, by earlier plans."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from os import PathLike
from typing import Any

from routewright.errors import InputError, real
from routewright.formats.files import as_path, files_in, is_in_memory
from routewright.formats.plans.reading import log_in
from routewright.live.matching import recognised
from routewright.model import Instance, values
from routewright.model.identity import Order, orders_of
from routewright.model.past import RouteLog
from routewright.model.places import shown_details
from routewright.model.plan import Plan
from routewright.model.preferences import usual_price
from routewright.model.vehicle import driver_in
from routewright.notes import keeping_notes, note
from routewright.phrases import counted, with_unit

_SUFFIXES = (".json", ".csv", ".xlsx")
Earlier = Plan | str | PathLike[str]


def with_usual_drivers(
    instance: Instance, plans: Earlier | Iterable[Earlier], *, preference_cost: float | None = None
) -> Instance:
    """Makes each customer prefer the type of vehicle that has come most often.

    All orders of a customer count together, and of two with one name, those at the same place.
    Vehicles are matched by driver or by name, so list them one by one. A customer keeps a
    preference of its own.

    Args:
        plans: Earlier plans, their JSON, CSV or XLSX files, or a folder of those.
        preference_cost: What it costs if another comes; see `Customer`.
    """
    fleet, today = {vehicle.name for vehicle in instance.vehicles}, orders_of(instance)
    visits = defaultdict[Hashable, Counter[str]](Counter)
    pairs = ((driver_in(shown_details(each)), each.name) for each in instance.vehicles)
    by_driver = {driver.casefold(): vehicle for driver, vehicle in pairs if driver}
    if len(fleet) == 1:
        raise InputError(
            "the fleet has one type of vehicle; list it driver by driver to prefer any"
        )
    price = preference_cost
    price = usual_price(instance) if price is None else real("preference_cost", price)
    with keeping_notes(instance.notes) as notes:
        earlier = list(_each(plans))
        for log in (log_in(plan, instance) for plan in earlier):
            driven = ((route, _vehicle_today(route, by_driver)) for route in log.routes)
            drivers = {call.name: vehicle for route, vehicle in driven for call in route.calls}
            for order in recognised(log.orders.values(), today):
                for key in _customer_keys(order) if drivers.get(order.name) in fleet else ():
                    visits[key][drivers[order.name]] += 1
        places, found = list(instance.places), 0
        for row, customer in instance.customers.items():
            known = (visits[key] for key in _customer_keys(today[customer.name]) if key in visits)
            if (counts := next(known, None)) and not customer.preferred:
                usual = [name for name, count in counts.items() if count == max(counts.values())]
                own = price if customer.preference_cost is None else customer.preference_cost
                places[row] = replace(customer, preferred=usual, preference_cost=own)
                found += 1
        among = f"{found:,} of {counted(len(instance.customers), 'customer')}"
        cost, source = with_unit(f"{price:g}", instance.units.cost), counted(len(earlier), "plan")
        note(f"{among} have a usual driver in {source}; another costs {cost}")
    return instance.replace(places=places, notes=notes)


def _vehicle_today(route: RouteLog, by_driver: Mapping[str, str]) -> str:
    """Returns the vehicle that the route's driver has today, or "" if they are off duty."""
    if route.driver is None or not by_driver:
        return route.vehicle
    return by_driver.get(route.driver.removeprefix("'").casefold(), "")


def _customer_keys(order: Order) -> list[Hashable]:
    """Returns the keys by which the order's customer is known, the surest first."""
    at_place: list[Hashable] = [(order.recipient, order.point)] if order.point else []
    # Without a name or a place, all that is left is an id, or the number of a row.
    label = order.recipient or order.id or (None if order.point else order.name)
    return [*at_place, label] if label else at_place


def _each(plans: Any) -> Iterator[Any]:
    for plan in plans if values.is_many(plans) and not is_in_memory(plans) else [plans]:
        if not isinstance(plan, str | PathLike) or not (path := as_path(plan)).is_dir():
            yield plan
            continue
        ours = [file for file in files_in(path) if file.suffix.lower() in _SUFFIXES]
        if not (ours := [file for file in ours if not file.name.lower().endswith(".vroom.json")]):
            raise InputError(f"{path}: has no plan that ends in {', '.join(_SUFFIXES)}")
        yield from ours
