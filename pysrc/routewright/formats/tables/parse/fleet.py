"""A table with a row for each vehicle, or each type of vehicle."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from routewright.errors import InputError, at, one_of, real
from routewright.formats.tables import cells
from routewright.formats.tables.fields import GLOBE, PLANE, SIZES
from routewright.formats.tables.grid import Row
from routewright.formats.tables.parse.presence import rows_present
from routewright.formats.tables.parse.records import Reader, Record
from routewright.maps.modes import Mode
from routewright.model import Break, Depot, Vehicle
from routewright.notes import without_folder

# These fields are a Vehicle's, just as they are read.
_PLAIN = (
    *("count", "speed", "max distance", "max reloads", "max stops", "max duration", "max driving"),
    *("fixed cost", "distance cost", "time cost", "driving cost", "service cost", "overtime cost"),
    *("overtime after", "start depot", "end depot", "open route", "open start", "reload depots"),
)
_LIMITS = ("capacity", "shift", "shift start", "shift end", "max duration", "max distance")
# What a vehicle is like in the size that its row leaves out.
_VAN = Mode("truck", 2.0, 2.0)
_METRES = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_TONNES = {"t": 1, "tonnes": 1, "kg": 0.001, "lb": 0.000453592, "lbs": 0.000453592}


class Fleet:
    """Reads a table of vehicles. A row is one vehicle, unless it has a count.

    Attributes:
        homes: The depots that vehicles have of their own, as coordinates.
        files: For each profile, the files of its distances and times.
    """

    def __init__(
        self, reader: Reader, loads: Sequence[str], axes: tuple[str, str] | None, has_roads: bool
    ) -> None:
        """Takes the labels of the dimensions to limit as `loads`, and the orders' `axes`."""
        self._table, self._loads, self._axes, self._has_roads = reader.table, loads, axes, has_roads
        self.label = self._table.label
        self.homes: list[Depot] = []
        self.files: dict[str, dict[str, str]] = {}
        if not self._table.rows:
            reader.faults.add(self._table.label, "has no rows under its heading")
        rows = zip(self._table.rows, rows_present(self._table), strict=True)
        # Nothing but the name is read of a vehicle that is not there.
        records = [
            reader.record(row) if is_there else _absent(reader, row) for row, is_there in rows
        ]
        self._check_each_is_a_vehicle(records)
        vehicles: dict[str, Vehicle] = {}
        for record, name in zip(records, _names(records), strict=True):
            try:
                if name in vehicles:
                    raise InputError(
                        f"an earlier row has the same name; call them {name} 1 and {name} 2"
                    )
                vehicles |= {} if record.is_faulty else {name: self._vehicle(record, name)}
            except InputError as error:
                record.fault(error, name)
        self.vehicles = list(vehicles.values())

    def _check_each_is_a_vehicle(self, records: Sequence[Record]) -> None:
        """Refuses a stray cell or a remark, which would become a vehicle without limits."""
        limits = {column.key for column in self._table.series(*_LIMITS)}
        free = [record for record in records if limits.isdisjoint(record.values)]
        has_names = any("name" in record.values for record in records)
        for record in records:
            if has_names and "name" not in record.values and not record.is_faulty:
                record.fault("has no name, unlike the others; name it, or take the row out")
        for record in free if 2 * len(free) < len(records) else ():
            if record.values.keys() <= {"name", "id"} and not record.is_faulty:
                record.fault("has none of the others' limits; fill them in, or take the row out")

    def _vehicle(self, record: Record, name: str) -> Vehicle:
        fields = record.take_arguments(_PLAIN)
        is_rostered = fields.setdefault("count", 1) and record.take_all("date")
        record.take("available"), record.take("absent")
        shifts = record.take_windows("shift start", "shift end", "shift")
        if len(shifts) > 1:
            raise InputError(f"has two shifts; give them two rows, as {name} 1 and {name} 2")
        timed = self._table.series("shift", "shift start")
        if is_rostered and not shifts and any(self._table.cells(it.heading) for it in timed):
            raise InputError("has a day but no shift, unlike the others; write one, or off")
        for end in ("start", "end"):
            if point := self._point(record, end, f"{end}_depot" in fields):
                self.homes.append(Depot(fields.setdefault(f"{end}_depot", f"{name} {end}"), *point))
        record.take("name")
        return Vehicle(
            name,
            capacity=self._capacity(record, fields["count"]),
            shift=shifts[0] if shifts else None,
            skills=record.take_skills(),
            breaks=_breaks(record),
            profile=self._profile(record),
            details=record.details(),
            **fields,
        )

    def _capacity(self, record: Record, count: float) -> Any:
        limits = record.take_all("capacity") if self._loads else {}
        for column in self._table.series("capacity") if count and self._loads else ():
            if column.label not in limits and self._table.cells(column.heading):
                raise InputError(f"{column.heading:.60} is empty; write a number, 0 or unlimited")
        return [limits.get(label, math.inf) for label in self._loads] if limits else math.inf

    def _point(self, record: Record, end: str, has_depot: bool) -> list[float] | None:
        if not any(f"{end} {axis}" in record.values for axis in (*PLANE, *GLOBE)):
            return None
        if self._axes is None:
            raise InputError(f"has coordinates for its {end}, but the orders have none")
        if None in (point := [record.take(f"{end} {axis}") for axis in self._axes]):
            raise InputError(f"its {end} needs {' and '.join(self._axes)}, as the orders have them")
        if has_depot:
            raise InputError(f"has both a depot and coordinates for its {end}")
        return point

    def _profile(self, record: Record) -> str | None:
        """Names a vehicle's profile after its own matrices' files, without their folders."""
        files = {key: file for key in ("distances", "times") if (file := record.take(key))}
        if not files:
            return self._mode(record) if self._has_roads else None
        name = ", ".join(map(without_folder, files.values()))
        while self.files.setdefault(name, files) != files:
            name += "'"
        return name

    def _mode(self, record: Record) -> str | None:
        """Returns the way to travel on real roads. A vehicle with a size or weight is a truck."""
        given: dict[str, Any] = {}
        for column in self._table.series(*SIZES):
            size, units = column.field.split()[-1], _TONNES if "weight" in column.field else _METRES
            with at(f"{column.heading:.60}"):
                figure = _size(record.take(column.key, "0"), column.unit, units, record.reader)
            given |= {size: figure} if figure else {}
        mode = Mode.of(text) if (text := record.take("profile")) else None
        if given and (mode is None or mode.name in ("car", "truck")):
            mode = (mode if mode and mode.name == "truck" else _VAN)._replace(**given)
        return None if mode is None or mode.name == "car" else str(mode)


def _absent(reader: Reader, row: Row) -> Record:
    own = {key: reader.table.cell(row[1], reader.table.first(key)) for key in ("name", "id")}
    labels = {key: cells.text(cell) for key, cell in own.items() if cell is not None}
    return Record(reader, *row, values={"count": 0, **labels})


def _size(text: str, heading: str, units: Mapping[str, float], reader: Reader) -> float:
    """Reads a size in the first of the units, which is assumed if no other is named."""
    (figure, own), usual = cells.figure_and_unit(text), next(iter(units))
    factor = units[one_of("unit", (own or heading or usual).lower(), units)]
    size = factor * cells.number_with(figure, reader.values.decimal)
    return round(real(f"in {usual}, it", size, 0, 99), 3)


def _names(records: Sequence[Record]) -> list[str]:
    """Names the vehicles. Where their types repeat, their ids or plates tell them apart."""
    names = [it.values.get("name") or f"vehicle {at}" for at, it in enumerate(records, 1)]
    ids = [record.values.get("id") for record in records]
    if len(set(names)) < len(names) == len({*ids} - {None}):
        return [f"{name} ({key})" for name, key in zip(names, ids, strict=True)]
    return names


def _breaks(record: Record) -> list[Break]:
    """Reads the breaks. `break to` is the latest start, or the end if there is no length."""
    lengths, loads = record.take_all("break length"), record.take_all("break max load")
    has_end = not record.reader.table.first("break to")
    if not has_end and record.take_all("break end"):
        raise InputError("a break has either break to or break end; make one of them a detail")
    last = "break end" if has_end else "break to"
    windows = record.take_windows("break from", last, "break window")
    lengths = lengths if windows or any(lengths.values()) else {}
    lengths = lengths or {str(at): b - a for at, (a, b) in enumerate(windows) if b < math.inf}
    if len(windows) != len(lengths):
        advice = "add the columns break from and break to, or make the length a detail"
        raise InputError(f"a break needs a start, and a length or an end; {advice}")
    found = []
    for (opens, closes), (label, length) in zip(windows, sorted(lengths.items()), strict=True):
        if has_end or (length == closes - opens and not record.reader.table.first("break length")):
            closes = opens if closes == math.inf else max(opens, closes - length)
        max_load = loads.get(label, loads.get("", math.inf))
        found.append(Break((opens, closes), length, max_load=max_load))
    return found
