"""A day's matrices and its speed."""

from pathlib import Path
from typing import Any

import numpy as np

from routewright import limits
from routewright.errors import InputError, positive
from routewright.formats.files import MEMORY
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.matrices import doubt_of_unit, matrices_in, osrm
from routewright.formats.tables.matrices.labels import Aliases
from routewright.formats.tables.matrices.matrix_table import stated_unit, unit_in_cells
from routewright.formats.tables.options import MATRICES
from routewright.formats.tables.parse.fleet import Fleet
from routewright.formats.tables.parse.legs import matrices_of_legs
from routewright.formats.tables.parse.records import Reader
from routewright.formats.tables.parse.tables import Tables
from routewright.model import Profile, Vehicle
from routewright.notes import note

# How many of each make a km or a mile. Nobody drives under 500 of them in an hour.
_SHORT_UNITS, _SLOWEST = {"m": 1000, "ft": 5280, "yd": 1760}, 500


def speed_of(fields: dict[str, Any], tables: Tables, fleet: Fleet | None) -> float:
    """Returns the distance per unit of time, which real distances with real times need."""
    sources, scales, unit = tables.sources, tables.scales, tables.scales.symbol("distance")
    if sources.options.speed is not None:
        speed = positive("speed", sources.options.speed)
        is_in_km = scales.hour > 1 and speed < _SLOWEST
        return speed * (_SHORT_UNITS.get(unit, 1) if is_in_km else 1) / scales.hour
    if _has_times(tables) or fields.get("times") is not None or fields.get("roads") is not None:
        if fleet and any(vehicle.speed for vehicle in fleet.vehicles):
            advice = "give the speed that they stand for, or ignore that column"
            sources.faults.add(fleet.label, f"has speeds, beside travel times; {advice}")
    elif fields["geographic"] or (unit and tables.schema.clock):
        profiles = fields.get("profiles") or {}
        timed = {name for name, it in profiles.items() if it.times is not None}
        timed |= {name for name, own in (fleet.files if fleet else {}).items() if "times" in own}
        vehicles = (it for it in fields["vehicles"] if isinstance(it, Vehicle) and it.count != 0)
        if any(not it.speed and it.profile not in timed for it in vehicles):
            has = "latitudes and longitudes" if fields["geographic"] else f"clock times and {unit}"
            hourly = "mph" if unit in ("mi", "ft", "yd") else "km/h"
            cause = f"has {has}; give a speed in {hourly}, or travel times, or roads"
            if sources.options.needs_speed:
                sources.faults.add(sources.label, cause)
            else:
                note(cause, sources.label)
    return float(fields.get("speed", 1.0))


def roads_of(
    fields: dict[str, Any],
    tables: Tables,
    readers: dict[str, Reader],
    fleet: Fleet | None,
    aliases: Aliases,
) -> dict[str, Any]:
    """Returns the fields of the instance that the matrices give, or that ask OSRM for them."""
    sources, schema, scales, places = tables.sources, tables.schema, tables.scales, fields["places"]
    roads, files = sources.options.roads, fleet.files if fleet else {}
    has_matrix = bool(files) or any(map(sources.has, MATRICES))
    if has_matrix and (roads is not None or (fields.get("priorities") == "summed" and not files)):
        own = "give roads, or distances and times, but not both"
        raise InputError(own if roads else "a VROOM problem takes its roads from its own matrices")
    limits.check_places(len(places), with_matrix=has_matrix or roads is not None)
    found: dict[str, Any] = matrices_in(sources.matrices, schema, places, aliases, scales)
    for topic in (it for it in MATRICES if it in readers):
        legs = matrices_of_legs(readers[topic], topic, aliases)
        found = legs | found | {topic: legs[topic]}
    for topic in (it for it in found if not _names_its_unit(tables, it)):
        is_assumed = topic == "distances" and fields["geographic"] and not _has_times(tables)
        unit = scales.symbol(MATRICES[topic]) or ("km" if is_assumed else "")
        if unit in ("km", "min"):
            known = _straight_lines(places) if fields["geographic"] else None
            if known is None and topic == "times" and scales.symbol("distance") == "km":
                known = found["distances"][0] if "distances" in found else None
            if doubt := doubt_of_unit(topic, found[topic], known, unit):
                sources.faults.add(sources.label, doubt)
    if roads is not None and fields.get("roads") is None:
        found |= {"roads": roads, "distances": None, "times": None}
    if fleet is None:
        return found
    # The files of a vehicle's own matrices are looked for beside the table.
    folder, profiles = Path(sources.grids["vehicles"].source).parent, {}
    if files and folder == MEMORY:
        raise InputError(f"{fleet.label}: names files, but is not a file itself")
    for profile, given in files.items():
        opened = {topic: sources.open(folder / file, topic) for topic, file in given.items()}
        profiles[profile] = Profile(**matrices_in(opened, schema, places, aliases, scales))
    return found | {"profiles": profiles}


def _straight_lines(places: list[Any]) -> Any:
    """Returns about how many km each place is from the first."""
    east, north = np.radians(np.array([(it.x, it.y) for it in places], dtype=float).T)
    return 6371 * np.hypot((east - east[0]) * np.cos(north), north - north[0])


def _has_times(tables: Tables) -> bool:
    sources = tables.sources
    replies = (it for it in sources.matrices.values() if isinstance(it, osrm.Reply))
    is_in_reply = any("durations" in reply.document for reply in replies)
    is_in_legs = any(table.first("time") for table in tables.fitted.values())
    return is_in_reply or is_in_legs or sources.has("times") or sources.options.roads is not None


def _names_its_unit(tables: Tables, topic: str) -> bool:
    scale, source = MATRICES[topic], tables.sources.matrices.get(topic)
    if source is None:
        return all(it.unit for table in tables.fitted.values() for it in table.series(scale))
    if isinstance(source, osrm.Reply) or tables.schema.table(topic).unit:
        return True
    return isinstance(source, Grid) and bool(
        stated_unit(source, scale) or (topic == "distances" and unit_in_cells(source, scale))
    )
