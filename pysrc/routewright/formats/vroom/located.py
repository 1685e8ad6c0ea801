"""Gives a problem without matrices those of real roads, as VROOM has its routing engine do."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from routewright import limits
from routewright.errors import InputError, at
from routewright.formats.vroom.entries import Entry
from routewright.formats.vroom.roads import Matrices, profile_name
from routewright.maps.modes import Mode
from routewright.model import Customer, Depot
from routewright.model.roads import checked_source, tables


def on_roads(problem: Entry, roads: Any) -> Matrices:
    """Returns matrices in whole metres and seconds, and gives each entry its location's index."""
    if "matrices" in problem or "matrix" in problem:
        raise InputError("has its own matrices, so roads do not apply")
    places: dict[tuple[float, float], Depot | Customer] = {}
    for name, given, key in _located(problem):
        with at(name):
            if point := Entry(given, " ".join(given), problem.unknown).point(key):
                if abs(point[0]) > 180 or abs(point[1]) > 90:
                    raise InputError(f"{key} must be [longitude, latitude]")
                places.setdefault(point, (Customer if key == "location" else Depot)(name, *point))
    indices = {point: index for index, point in enumerate(places)}
    limits.check_places(len(places), with_matrix=True)
    for _, given, key in _located(problem):
        if given.get(key) is not None:
            given[f"{key}_index"] = indices[tuple(given[key][:2])]
    names = dict.fromkeys(map(profile_name, _objects(problem, "vehicles")))
    if not places:
        raise InputError("has no locations")
    found = tables(checked_source(roads), list(places.values()), [Mode.of(name) for name in names])
    own = {name: vars(found[Mode.of(name)]) for name in names}
    return {
        name: {"distances": np.round(each["distances"]), "durations": np.round(each["times"])}
        for name, each in own.items()
    }


def _located(problem: Entry) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Yields each entry with a location: its name in messages, itself, and the location's key."""
    for each in _objects(problem, "vehicles"):
        yield from (
            (f"the {key} of vehicle {each.get('id')}", each, key) for key in ("start", "end")
        )
    yield from ((f"job {each.get('id')}", each, "location") for each in _objects(problem, "jobs"))
    for shipment in _objects(problem, "shipments"):
        steps = ((key, shipment.get(key)) for key in ("pickup", "delivery"))
        yield from (
            (f"{key} {it.get('id')}", it, "location") for key, it in steps if type(it) is dict
        )


def _objects(problem: Entry, key: str) -> list[dict[str, Any]]:
    """Returns the objects in a list. Anything else in it is refused later, when it is read."""
    return [each for each in problem.list(key) if isinstance(each, dict)]
