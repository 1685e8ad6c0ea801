"""The vehicles of a VRPLIB file."""

import itertools
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats.tables.cells import text as label
from routewright.formats.vrplib.sections import VEHICLE_FIELDS, Sections
from routewright.model import Vehicle

_SINGLE_VALUES = {
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
    "VEHICLES_UNIT_DURATION_COST": "time_cost",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_MAX_DISTANCE": "max_distance",
}
_LISTS = ("CAPACITY", "VEHICLES_ALLOWED_CLIENTS", "VEHICLES_RELOAD_DEPOT")


def read_fleet(sections: Sections) -> tuple[list[Vehicle], list[set[str]] | None]:
    """Returns the types of vehicle, and for each node's row those that may serve it.

    Alike vehicles that follow each other make one type, so vehicle k of the file is still the
    k-th of the fleet.
    """
    count = sections.number("VEHICLES")
    count = 1 if count is None and "TSP" in sections.type else count
    is_listed = any(f"{field}_SECTION" in sections for field in VEHICLE_FIELDS)
    with sections.at("VEHICLES"):
        if count is None and is_listed:
            raise InputError("lists vehicles, but does not say how many VEHICLES there are")
        most = limits.PLACES if is_listed else 2**62
        total = None if count is None else whole("the number of vehicles", count, is_listed, most)
    rows = _rows(sections, total if total and is_listed else 1)

    vehicles: list[Vehicle] = []
    allowed: list[set[str]] = [set() for _ in range(sections.dimension)]
    for _, group in itertools.groupby(rows, key=lambda row: row[1]):
        (line, fields), *others = group
        name = f"type {len(vehicles) + 1}" if is_listed else "vehicle"
        with at(f"{sections.path}, line {line}"):
            if not fields.get("reload_depots"):
                fields.pop("max_reloads", None)  # It limits nothing.
            for row in fields.pop("clients", ()):
                allowed[row].add(name)
            vehicles.append(Vehicle(name, count=1 + len(others) if is_listed else total, **fields))
    return vehicles, allowed if any(allowed) else None


def _rows(sections: Sections, count: int) -> list[tuple[int, dict[str, Any]]]:
    """Returns each vehicle's fields, and the number of a line that speaks of it."""
    common: dict[str, Any] = {"open_route": sections.type == "OVRP"}
    if length := sections.number("DISTANCE"):
        # In the classic instances, service counts towards the length of a route.
        has_service = "SERVICE_TIME" in sections and "TIME_WINDOW_SECTION" not in sections
        common["max_duration" if has_service else "max_distance"] = length
    rows = [(1, dict(common)) for _ in range(count)]
    for field in VEHICLE_FIELDS:
        width = None if field in _LISTS else 1
        for index, (line, numbers) in enumerate(sections.table(field, count, 1, width)):
            first, last = sections.first_node, sections.first_node + sections.dimension - 1
            with at(f"{sections.path}, line {line} ({field})"):
                rows[index] = line, rows[index][1] | _fields(field, numbers, first, last)
    return rows


def _fields(field: str, numbers: list[float], first: int, last: int) -> dict[str, Any]:
    if field == "VEHICLES_ALLOWED_CLIENTS":
        return {"clients": {whole("a client", node, first, last) - first for node in numbers}}
    if field == "VEHICLES_DEPOT":
        return {"start_depot": label(numbers[0])}
    if field == "VEHICLES_RELOAD_DEPOT":
        return {"reload_depots": [label(number) for number in numbers]}
    if field == "VEHICLES_MAX_RELOADS":
        return {"max_reloads": whole("the most reloads", numbers[0])}
    name = _SINGLE_VALUES.get(field)
    given: dict[str, Any] = {name: numbers[0]} if name else {"capacity": numbers}
    Vehicle(**given)  # Checked here, while the line is known.
    return given
