"""A table with a row for each vehicle, or each type of vehicle."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from routewright.errors import InputError, at
from routewright.formats.tables import cells
from routewright.formats.tables.dimensions import Dimension
from routewright.formats.tables.figures import Figures
from routewright.formats.tables.headings import simple
from routewright.formats.tables.table import Record
from routewright.model import Break, Depot, Vehicle

_FIGURES = (
    *("count", "speed", "max_distance", "max_reloads", "max_stops", "fixed_cost"),
    *("distance_cost", "time_cost", "driving_cost", "service_cost", "overtime_cost"),
    *("max_duration", "max_driving", "overtime_after"),
)
_IDENTIFIER = re.compile(r"(id|no|name|plate|driver)$")
# For each profile, the files of its distances and times.
MatrixFiles = dict[str, tuple[str | None, str | None]]


def read_fleet(
    figures: Figures, dimensions: Sequence[Dimension], homes: Mapping[tuple[str, str], Depot]
) -> tuple[list[Vehicle], MatrixFiles]:
    """A row is one vehicle, unless it has a count. `homes` are those of `homes_of`."""
    vehicles: dict[str, Vehicle] = {}
    profiles: MatrixFiles = {}
    for record, name in named_rows(figures):
        with at(record.where(name)):
            if name in vehicles:
                raise InputError("an earlier row has the same name")
            files = record.text("distances"), record.text("times")
            profile = ", ".join(filter(None, files)) or None
            profiles |= {profile: files} if profile else {}
            given = _fields(figures, record)
            given.update(profile=profile, capacity=_capacity(figures, record, dimensions))
            own = ((end, homes.get((name, end))) for end in ("start", "end"))
            given |= {f"{end}_depot": depot.name for end, depot in own if depot}
            known = {key: value for key, value in given.items() if value is not None}
            vehicles[name] = Vehicle(name, count=known.pop("count", 1), **known)
    if not vehicles:
        raise InputError(f"{figures.table.label}: has no rows under its heading")
    return list(vehicles.values()), profiles


def named_rows(figures: Figures) -> list[tuple[Record, str]]:
    records = list(figures.table)
    if len(records) > 1 and records[-1].is_called_total:
        records.pop()
    return list(zip(records, _names(records), strict=True))


def _names(records: Sequence[Record]) -> list[str]:
    """Where a column of types repeats, one of ids or plates tells the vehicles apart."""
    names = [row.text("name") or f"vehicle {index}" for index, row in enumerate(records, 1)]
    if len(set(names)) < len(names):
        for column in records[0].table.unused:
            keys = [record.read(column, cells.text) for record in records]
            if _IDENTIFIER.search(simple(column.heading)) and len({*keys} - {None}) == len(names):
                return [f"{name} ({key})" for name, key in zip(names, keys, strict=True)]
    return names


def _capacity(
    figures: Figures, record: Record, dimensions: Sequence[Dimension]
) -> list[float] | None:
    columns = [dimension.columns.get("capacity") for dimension in dimensions]
    limits = [figures.of(record, column, f"load {at}") for at, column in enumerate(columns)]
    return [math.inf if limit is None else limit for limit in limits] if any(columns) else None


def _fields(figures: Figures, record: Record) -> dict[str, Any]:
    shifts, pauses = figures.windows(record), figures.windows(record, "break")
    given = [
        (length, figures.value(record, f"breakmaxload{column.number}"))
        for column in figures.table.series("breaklength")
        if (length := figures.of(record, column)) is not None
    ]
    if len(shifts) > 1 or len(pauses) != len(given):
        raise InputError("a vehicle has one shift, and each break a window and a length")
    return {
        **{key: figures.value(record, key.replace("_", "")) for key in _FIGURES},
        "start_depot": record.text("start"),
        "end_depot": record.text("end"),
        "open_route": record.get("openroute", cells.flag),
        "shift": shifts[0] if shifts else None,
        "open_start": record.get("openstart", cells.flag),
        "reload_depots": record.get("reloaddepots", cells.labels),
        "skills": record.get("skills", cells.labels),
        "breaks": [
            Break(window, length, max_load=math.inf if load is None else load)
            for window, (length, load) in zip(pauses, given, strict=True)
        ],
        "details": record.details(),
    }
