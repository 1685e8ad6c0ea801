"""A table with a row for each vehicle, or each type of vehicle."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from routewright.errors import InputError, at, one_of, real
from routewright.formats.tables import cells
from routewright.formats.tables.dimensions import Dimension
from routewright.formats.tables.figures import Figures
from routewright.formats.tables.headings import simple
from routewright.formats.tables.table import Record
from routewright.maps.modes import Mode
from routewright.model import Break, Depot, Vehicle
from routewright.notes import without_folder

_FIGURES = (
    *("count", "speed", "max_distance", "max_reloads", "max_stops", "fixed_cost"),
    *("distance_cost", "time_cost", "driving_cost", "service_cost", "overtime_cost"),
    *("max_duration", "max_driving", "overtime_after"),
)
_IDENTIFIER = re.compile(r"(id|no|name|plate|driver)$")
# What a vehicle is like in the size that its row leaves out.
_VAN = Mode("truck", 2.0, 2.0)
_METRES = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_TONNES = {"t": 1, "tonnes": 1, "kg": 0.001, "lb": 0.000453592, "lbs": 0.000453592}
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
            profile = _profile_name(files, profiles)
            profiles |= {profile: files} if profile else {}
            given = _fields(figures, record)
            given.update(
                profile=profile or _mode(record), capacity=_capacity(figures, record, dimensions)
            )
            own = ((end, homes.get((name, end))) for end in ("start", "end"))
            given |= {f"{end}_depot": depot.name for end, depot in own if depot}
            known = {key: value for key, value in given.items() if value is not None}
            vehicles[name] = Vehicle(name, count=known.pop("count", 1), **known)
    if not vehicles:
        raise InputError(f"{figures.table.label}: has no rows under its heading")
    return list(vehicles.values()), profiles


def _profile_name(files: tuple[str | None, str | None], known: MatrixFiles) -> str | None:
    """The names of its files, without their folders, which a saved instance must not hold."""
    name = ", ".join(without_folder(file) for file in files if file)
    while known.get(name, files) != files:
        name += "'"
    return name or None


def named_rows(figures: Figures) -> list[tuple[Record, str]]:
    records = list(figures.table)
    if len(records) > 1 and records[-1].is_called_total:
        records.pop()
    return list(zip(records, _names(records), strict=True))


def _names(records: Sequence[Record]) -> list[str]:
    """Where a column of types repeats, one of ids or plates tells the vehicles apart."""
    names = [row.text("name") or f"vehicle {index}" for index, row in enumerate(records, 1)]
    if len(set(names)) < len(names):
        table = records[0].table
        for column in (each for each in table.unused if not table.is_private(each)):
            keys = [record.read(column, cells.text) for record in records]
            if _IDENTIFIER.search(simple(column.heading)) and len({*keys} - {None}) == len(names):
                return [f"{name} ({key})" for name, key in zip(names, keys, strict=True)]
    return names


def _mode(record: Record) -> str | None:
    """On real roads. A vehicle with any size or a weight is a truck."""
    sizes = {size: _size(record, size, _METRES) for size in ("height", "width", "length")}
    sizes["weight"] = _size(record, "grossweight", _TONNES)
    given: dict[str, Any] = {name: size for name, size in sizes.items() if size}
    mode = record.get("profile", lambda cell: Mode.of(cells.text(cell)))
    if given and (mode is None or mode.name in ("car", "truck")):
        mode = (mode if mode and mode.name == "truck" else _VAN)._replace(**given)
    return None if mode is None or mode.name == "car" else str(mode)


def _size(record: Record, field: str, units: Mapping[str, float]) -> float | None:
    """In the first of the units, which it is in unless its cell or heading says otherwise."""
    usual = next(iter(units))

    def read(cell: Any) -> float:
        figure, own = cells.figure_and_unit(cell)
        unit = one_of("unit", (own or record.table.columns[field].unit or usual).lower(), units)
        return round(real(f"in {usual}, it", record.table.numbers(figure) * units[unit], 0, 99), 3)

    return record.get(field, read)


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
