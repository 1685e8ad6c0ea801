"""Who has usually served each customer, by earlier plans."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from os import PathLike
from typing import Any

from routewright.errors import InputError, real
from routewright.formats.files import as_path, is_in_memory
from routewright.formats.plans.reading import listing_of
from routewright.model import Instance, values
from routewright.model.plan import Plan
from routewright.model.preferences import usual_price
from routewright.notes import keeping_notes, note
from routewright.phrases import counted, with_unit

_SUFFIXES = (".json", ".csv", ".xlsx")
Earlier = Plan | str | PathLike[str]


def with_usual_drivers(
    instance: Instance, plans: Earlier | Iterable[Earlier], *, preference_cost: float | None = None
) -> Instance:
    """The instance in which each customer prefers the type of vehicle that has come most often.

    Customers and vehicles are matched by name, so list the fleet driver by driver. A customer keeps
    a preference of its own.

    Args:
        plans: Earlier plans, their JSON, CSV or XLSX files, or a folder of those.
        preference_cost: What it costs if another comes; see `Customer`.
    """
    fleet, visits = (
        {vehicle.name for vehicle in instance.vehicles},
        defaultdict[str, Counter[str]](Counter),
    )
    if len(fleet) == 1:
        raise InputError(
            "the fleet has one type of vehicle; list it driver by driver to prefer any"
        )
    price = (
        usual_price(instance)
        if preference_cost is None
        else real("preference_cost", preference_cost)
    )
    with keeping_notes(instance.notes) as notes:
        earlier = list(_each(plans))
        for route in (route for plan in earlier for route in listing_of(plan, instance).routes):
            for stop in route.stops if route.vehicle in fleet else ():
                visits[stop.name][route.vehicle] += 1
        places, found = list(instance.places), 0
        for row, customer in instance.customers.items():
            if (counts := visits.get(customer.name)) and not customer.preferred:
                usual = [name for name, count in counts.items() if count == max(counts.values())]
                own = price if customer.preference_cost is None else customer.preference_cost
                places[row] = replace(customer, preferred=usual, preference_cost=own)
                found += 1
        among = f"{found:,} of {counted(len(instance.customers), 'customer')}"
        cost, source = with_unit(f"{price:g}", instance.units.cost), counted(len(earlier), "plan")
        note(f"{among} have a usual driver in {source}; another costs {cost}")
    return instance.replace(places=places, notes=notes)


def _each(plans: Any) -> Iterator[Any]:
    for plan in plans if values.is_many(plans) and not is_in_memory(plans) else [plans]:
        if not isinstance(plan, str | PathLike) or not (path := as_path(plan)).is_dir():
            yield plan
            continue
        visible = (file for file in sorted(path.iterdir()) if not file.name.startswith((".", "~$")))
        ours = [file for file in visible if file.suffix.lower() in _SUFFIXES and file.is_file()]
        if not (ours := [file for file in ours if not file.name.lower().endswith(".vroom.json")]):
            raise InputError(f"{path}: has no plan that ends in {', '.join(_SUFFIXES)}")
        yield from ours
