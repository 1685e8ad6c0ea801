"""The matrices of an instance that names its `roads`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from routewright.errors import InputError, at, one_of, shown
from routewright.maps.engine import Point
from routewright.maps.modes import Mode
from routewright.maps.network import Network, RoadSource, is_server
from routewright.model.matrices import Profile
from routewright.model.places import PlaceError, Places
from routewright.model.snapping import far_from_roads, note_islands
from routewright.model.units import Units
from routewright.model.values import Source
from routewright.model.vehicle import Vehicle
from routewright.notes import note

NO_COORDINATES = "has no latitude and longitude; addresses are not looked up, so add those first"
_METRES = {"km": 1000.0, "m": 1.0, "mi": 1609.344}
_SECONDS = {"min": 60.0, "s": 1.0, "h": 3600.0}


def checked_source(given: Any) -> RoadSource:
    if isinstance(given, Mapping) and given:
        return {str(Mode.of(str(key))): _checked_one(each) for key, each in given.items()}
    return _checked_one(given)


def _checked_one(given: Any) -> str:
    if not isinstance(given, str | os.PathLike) or not str(given):
        raise InputError(
            f"roads must be an extract's file or a server's address, not {shown(given)}"
        )
    if "://" in str(given) and not is_server(str(given)):
        raise InputError("the address of a server for roads starts with http:// or https://")
    return str(given) if is_server(str(given)) else str(Path(given).expanduser().absolute())


def mode_of(vehicle: Vehicle) -> Mode:
    """Returns the vehicle's way to travel, which one from VROOM's JSON has in its details."""
    given = vehicle.details.get("profile") if isinstance(vehicle.details, Source) else None
    with at(f"vehicle {vehicle.name}"):
        return Mode.of(str(vehicle.profile or given or "car"))


def road_fields(
    source: RoadSource, places: Places, fleet: Sequence[Vehicle], units: Units, is_geographic: bool
) -> dict[str, Any]:
    """Returns an instance's matrices, profiles and units, from real roads.

    Its own matrices are those of the vehicles without a profile, if there are any.
    """
    units, (own, named) = _units(units), modes_of(fleet)
    found = tables(source, places, [own, *named.values()], is_geographic)
    roads = {mode: in_units(each, units) for mode, each in found.items()}
    profiles = {name: Profile() if mode == own else roads[mode] for name, mode in named.items()}
    return vars(roads[own]) | {"profiles": profiles or None, "units": units}


def tables(
    source: RoadSource, places: Places, modes: Sequence[Mode], is_geographic: bool = True
) -> dict[Mode, Profile]:
    """Returns each mode's matrices in metres and seconds. A place far from its roads has none."""
    points, distinct = points_of(places, is_geographic), list(dict.fromkeys(modes))
    if len(distinct) > 1 and isinstance(source, str) and is_server(source):
        cause = f"a server has one profile, and the fleet needs {' and '.join(map(str, distinct))}"
        raise InputError(f"{cause}; name a server for each, as in {distinct[0].name}=ADDRESS")
    if isinstance(source, str) and is_server(source) and distinct[0].name == "truck":
        note("a server keeps to its own profile, so it must be one that was made for this truck")
    numbers = {point: number for number, point in enumerate(dict.fromkeys(points))}
    rows, known = [numbers[point] for point in points], list(numbers)
    networks = {mode: Network(source, mode) for mode in distinct}
    found = {mode: network.table(known, known) for mode, network in networks.items()}
    roads, moved = {}, {mode: each.moved[rows] for mode, each in found.items()}
    for mode, far in far_from_roads(places, moved, networks).items():
        metres, seconds = found.pop(mode)[:2]
        if len(known) != len(rows):
            metres, seconds = metres[np.ix_(rows, rows)], seconds[np.ix_(rows, rows)]
        for matrix in (metres, seconds):
            matrix[far], matrix[:, far] = np.inf, np.inf
        roads[mode] = Profile(metres, seconds)
    note_islands(places, [each.distances for each in roads.values()])
    return roads


def modes_of(fleet: Sequence[Vehicle]) -> tuple[Mode, dict[str, Mode]]:
    own = mode_of(next((vehicle for vehicle in fleet if vehicle.profile is None), fleet[0]))
    return own, {vehicle.profile: mode_of(vehicle) for vehicle in fleet if vehicle.profile}


def points_of(places: Places, is_geographic: bool) -> list[Point]:
    points = []
    for row, place in enumerate(places):
        if place.x is None or place.y is None:
            raise PlaceError(row, place.name, NO_COORDINATES)
        points.append((place.x, place.y))
    if not is_geographic:
        raise InputError(
            "roads need latitudes and longitudes; head the columns so, or say geographic"
        )
    return points


def _units(units: Units) -> Units:
    distance = one_of("unit of distance on roads", units.distance or "km", _METRES)
    time = one_of("unit of time on roads", units.time or "min", _SECONDS)
    return Units(distance=distance, time=time, load=units.load, cost=units.cost)


def in_units(roads: Profile, units: Units) -> Profile:
    """Converts from metres and seconds, in place, since large matrices take much memory."""
    metres, seconds = np.asarray(roads.distances), np.asarray(roads.times)
    metres /= _METRES[units.distance]
    seconds /= _SECONDS[units.time]
    return roads
