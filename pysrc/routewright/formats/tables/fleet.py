"""A table with a row for each vehicle, or each type of vehicle."""

import datetime as dt
import math
from typing import Any

from routewright.errors import InputError, at
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.table import Record, Table
from routewright.model import Break, Vehicle

HEADINGS = {
    "name": "name vehicle vehicletype type id truck driver",
    "count": "count number available quantity",
    "capacity": "capacity maxload payload",
    "start": "startdepot depot",
    "end": "enddepot",
    "openroute": "openroute",
    "ready": "shiftstart ready from earliest start starttime",
    "due": "shiftend due to until latest end endtime",
    "window": "shift",
    "maxduration": "maxduration",
    "maxdistance": "maxdistance range",
    "fixedcost": "fixedcost",
    "distancecost": "distancecost costperkm",
    "timecost": "timecost costperminute",
    "skills": "skills skill",
    "breakready": "breakready breakfrom breakstart",
    "breakdue": "breakdue breakto breakuntil",
    "breaklength": "breaklength breakduration break",
    "openstart": "openstart",
    "reloaddepots": "reloaddepots reloaddepot reloadat",
    "maxreloads": "maxreloads",
    "maxstops": "maxstops maxtasks",
    "maxdriving": "maxdriving maxdrivingtime maxtraveltime",
    "drivingcost": "drivingcost",
    "servicecost": "servicecost",
    "overtimeafter": "overtimeafter",
    "overtimecost": "overtimecost",
    "speed": "speed",
    "distances": "distances distancematrix",
    "times": "times timematrix",
}
_AMOUNTS = (
    *("count", "speed", "max_distance", "max_reloads", "max_stops", "fixed_cost"),
    *("distance_cost", "time_cost", "driving_cost", "service_cost", "overtime_cost"),
)
_DURATIONS = ("max_duration", "max_driving", "overtime_after")
# For each profile, the files of its distances and times.
MatrixFiles = dict[str, tuple[str | None, str | None]]


def read_fleet(
    grid: Grid, dialect: Dialect, day: dt.date | None
) -> tuple[list[Vehicle], MatrixFiles]:
    """A row is one vehicle, unless it has a count. `day` is the orders' first.

    Speeds are as the table has them.
    """
    table = Table(
        grid, HEADINGS, Dialect(decimal=dialect.decimal), "vehicles, such as name,capacity"
    )
    table.times.day = day or table.times.day
    records = list(table)
    if len(records) > 1 and records[-1].is_called_total:
        records.pop()
    vehicles: list[Vehicle] = []
    profiles: MatrixFiles = {}
    for index, record in enumerate(records, 1):
        name = record.get("name", cells.text) or f"vehicle {index}"
        with at(f"{grid.label}, row {record.number} ({name:.60})"):
            if any(vehicle.name == name for vehicle in vehicles):
                raise InputError("an earlier row has the same name")
            files = record.get("distances", cells.text), record.get("times", cells.text)
            profile = ", ".join(filter(None, files)) or None
            profiles |= {profile: files} if profile else {}
            vehicles.append(_vehicle(table, record, name, profile))
    if not vehicles:
        raise InputError(f"{grid.label}: has no rows under its heading")
    table.warn_of_unused_columns()
    return vehicles, profiles


def _vehicle(table: Table, record: Record, name: str, profile: str | None) -> Vehicle:
    capacity = [record.get(field, table.numbers) for field in record.series("capacity")]
    shifts, pauses = table.windows(record), table.windows(record, "break")
    lengths = [table.duration(record, field) for field in record.series("breaklength")]
    given_lengths = [length for length in lengths if length is not None]
    if len(shifts) > 1 or len(pauses) != len(given_lengths):
        raise InputError("a vehicle has one shift, and each break a window and a length")
    given: dict[str, Any] = {
        **{key: record.get(key.replace("_", ""), table.numbers) for key in _AMOUNTS},
        "capacity": [math.inf if amount is None else amount for amount in capacity] or None,
        "start_depot": record.get("start", cells.text),
        "end_depot": record.get("end", cells.text),
        "open_route": record.get("openroute", cells.flag),
        "shift": shifts[0] if shifts else None,
        **{key: table.duration(record, key.replace("_", "")) for key in _DURATIONS},
        "open_start": record.get("openstart", cells.flag),
        "reload_depots": record.get("reloaddepots", cells.labels),
        "profile": profile,
        "skills": record.get("skills", cells.labels),
        "breaks": [Break(*pause) for pause in zip(pauses, given_lengths, strict=True)],
    }
    known = {key: value for key, value in given.items() if value is not None}
    return Vehicle(name, count=known.pop("count", 1), **known)
