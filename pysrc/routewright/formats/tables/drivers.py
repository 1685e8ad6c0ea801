"""The column of preferred drivers, which must name vehicles of the fleet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from routewright.formats.tables.table import Table
from routewright.model import Vehicle
from routewright.model.vehicle import drivers_of
from routewright.notes import note
from routewright.phrases import listed


def with_known_drivers(places: Sequence[Any], fleet: Sequence[Vehicle], orders: Table) -> list[Any]:
    """A vehicle goes by its name or its column of drivers, in any case. A driver who is not in
    today's fleet may just be off duty."""
    vehicles = drivers_of(fleet)
    names = {name: None for place in places for name in getattr(place, "preferred", ())}
    if unknown := [name for name in names if name.casefold() not in vehicles]:
        advice = "; list the vehicles by those names to keep them" * (len(unknown) == len(names))
        is_private = any(map(orders.is_private, orders.series("preferred")))
        who = "drivers of a hidden column" if is_private else listed(unknown)
        note(f"no vehicle is named for the preferred {who}{advice}", orders.label)

    def known(place: Any) -> Any:
        found = (vehicles.get(name.casefold(), ()) for name in place.preferred)
        return replace(place, preferred=set[str]().union(*found))

    return [known(place) if getattr(place, "preferred", ()) else place for place in places]
