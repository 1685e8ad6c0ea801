"""The column of preferred drivers, which must name vehicles of the fleet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from routewright.formats.tables.headings import simple
from routewright.model import Vehicle
from routewright.model.places import shown_details
from routewright.notes import note
from routewright.phrases import listed


def with_known_drivers(places: Sequence[Any], fleet: Sequence[Vehicle], label: str) -> list[Any]:
    """A vehicle goes by its name or its column of drivers, in any case. A driver who is not in
    today's fleet may just be off duty."""
    vehicles = defaultdict[str, set[str]](set)
    for vehicle in fleet:
        details = shown_details(vehicle).items()
        for name in (vehicle.name, *(text for key, text in details if "driver" in simple(key))):
            vehicles[name.casefold()].add(vehicle.name)
    names = {name: None for place in places for name in getattr(place, "preferred", ())}
    if unknown := [name for name in names if name.casefold() not in vehicles]:
        advice = "; list the vehicles by those names to keep them" * (len(unknown) == len(names))
        note(f"{label}: no vehicle is named for the preferred {listed(unknown)}{advice}")

    def known(place: Any) -> Any:
        found = (vehicles.get(name.casefold(), ()) for name in place.preferred)
        return replace(place, preferred=set[str]().union(*found))

    return [known(place) if getattr(place, "preferred", ()) else place for place in places]
