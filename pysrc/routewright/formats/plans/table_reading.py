"""Reads back the CSV and XLSX plans that we wrote, also after a dispatcher has moved their rows."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Any

from routewright.errors import InputError, at, one_of, whole
from routewright.formats.plans.listing import Entry, ListedRoute, Listing
from routewright.formats.plans.past import EXACT, PAST, Marks, times_in
from routewright.formats.spreadsheet import printable
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Grid, Row, grid_from_text, trimmed
from routewright.formats.tables.headings import simple
from routewright.formats.tables.times import Times
from routewright.formats.tables.workbook import Workbook
from routewright.model import Instance
from routewright.notes import note

# A plan with a past has version 2.
WORKBOOK_VERSION = 2


def listing_in(content: bytes | str, path: Path, instance: Instance) -> Listing:
    reader = _Reader(instance)
    if isinstance(content, str):
        grids = [grid_from_text(content, path)]
    else:
        book = Workbook(content, path)
        version = re.search(r"routewright-plan (\d{1,9})", book.keywords)
        if version and int(version[1]) > WORKBOOK_VERSION:
            raise InputError(f"{path}: has format version {version[1]}; upgrade routewright")
        grids = [book.grid(title) for title in book.titles]
    if not sum(map(reader.add, grids)):
        raise InputError(
            f"{path}: has no columns for route and name, and no line such as 'Route #1: 5 3 7'"
        )
    for route in reader.routes.values():
        _put_in_order(route, path)
        with at(str(path)):
            reader.marks.of_stops(route.number, [stop.mark for stop in route.stops])
    past = reader.marks.past
    return Listing(list(reader.routes.values()), reader.unserved, None if past.is_blank else past)


class _Reader:
    def __init__(self, instance: Instance) -> None:
        self.routes: dict[int, ListedRoute] = {}
        self.unserved: list[str] = []
        self.marks, self._instance = Marks(), instance
        self._places = _by_spelling([place.name for place in instance.places])
        self._vehicles = _by_spelling([vehicle.name for vehicle in instance.vehicles])
        self._depots = {depot.name for depot in instance.depots.values()}

    def add(self, grid: Grid) -> bool:
        """Says whether it is a table of stops. A driver's sheet names its route in its title."""
        texts = ((at, {*map(simple, row)}) for at, (_, row) in enumerate(grid.rows[:30]))
        tops = (at for at, row in texts if {"name", "note"} <= row or {"name", "route"} <= row)
        # A title such as `route 3 vehicle name` is none.
        tops = (at for at in tops if not any(type(it) in (int, float) for it in grid.rows[at][1]))
        if (top := next(tops, None)) is None:
            return (
                any(simple(row[0]) == "route" for _, row in grid.rows[:30]) and not grid.separator
            )
        columns: dict[str, int] = {}
        for index, heading in enumerate(grid.rows[top][1]):
            columns.setdefault(simple(heading), index)
        title = _title(grid.rows[:top])
        records = [
            (
                number,
                title
                | {
                    key: row[i] for key, i in columns.items() if i < len(row) and row[i] is not None
                },
            )
            for number, row in grid.rows[top + 1 :]
            if row != grid.rows[top][1]
        ]
        times = Times(record.get(key) for _, record in records for key in ("start", "departure"))
        times.day = self._instance.day or times.day
        for number, record in records:
            with at(f"{grid.label}, row {number}"):
                self._add(record, times, simple(EXACT) in columns)
        return "route" in columns or "route" in title

    def _add(self, record: dict[str, Any], times: Times, has_past: bool) -> None:
        name, remark = cells.text(record.get("name", "")), str(record.get("note", "")).lower()
        name = _respelled(name, self._places)
        mark = str(record.get(PAST, "") if has_past else "").lower()
        if "route" not in record:
            self.unserved += [name] * bool(name)
            if mark:
                vehicle = _respelled(cells.text(record.get("vehicle", "")), self._vehicles)
                self.marks.of_other(mark, name, vehicle, record.get(simple(EXACT)))
            return
        number = whole("route", _number(record["route"]), 1)
        route = self.routes.setdefault(number, ListedRoute(number, ""))
        self._name_vehicle(route, record.get("vehicle"), is_sure=remark == "start")
        arrival, start, departure = self._times(record, times)
        if remark == "break" and not name:
            route.breaks.append(Entry("", None, start, start, departure))
        elif remark == "start" and (not name or name in self._depots or name not in self._places):
            route.departure, route.is_shuffled = departure, bool(route.stops)
            route.start_depot = name or None
            if mark:
                self.marks.of_route(number, mark)
        elif remark == "end" and (name in self._depots or name not in self._places):
            route.end = arrival
        elif name:
            place = _number(record["stop"]) if "stop" in record else None
            is_reload = name in self._depots and not remark.startswith("unload")
            mark = mark and one_of(PAST, mark, ("done", "under way", "promised"))
            route.stops.append(Entry(name, place, arrival, start, departure, is_reload, mark))

    def _times(self, record: dict[str, Any], times: Times) -> list[float | None]:
        """The exact ones, unless someone has changed what is shown."""
        seen = [_time(record.get(key), times) for key in ("arrival", "start", "departure")]
        if (cell := record.get(simple(EXACT))) is None:
            return seen
        rounding = 1 if self._instance.clock else 0.01
        pairs = zip(seen, times_in(cell), strict=True)
        return [exact if it is None or abs(it - exact) < rounding else it for it, exact in pairs]

    def _name_vehicle(self, route: ListedRoute, cell: Any, is_sure: bool) -> None:
        """A row that was moved from another route may still name that one's vehicle."""
        if cell is not None and (is_sure or not route.vehicle):
            route.vehicle = _respelled(cells.text(cell), self._vehicles)
        elif not route.vehicle and len(self._instance.vehicles) == 1:
            route.vehicle = self._instance.vehicles[0].name


def _title(rows: list[Row]) -> dict[str, Any]:
    """From cells such as `route`, `3`, `vehicle`, `Van`."""
    pairs = (pair for _, row in rows for pair in pairwise(row))
    found = [(simple(key), value) for key, value in pairs if value is not None]
    return {key: value for key, value in reversed(found) if key in ("route", "vehicle")}


def _by_spelling(names: list[str]) -> dict[str, str]:
    """A cell has lost the spaces around its text, its kind of line end, and what is unprintable."""
    spellings = (printable, lambda name: name.replace("\r\n", "\n").replace("\r", "\n"))
    read = {trimmed(spelled(name)) or "": name for spelled in spellings for name in names}
    return read | {name: name for name in names}


def _respelled(text: str, names: dict[str, str]) -> str:
    """Without the apostrophe that keeps it text."""
    return names.get(text) or names.get(bare := text.removeprefix("'").strip()) or bare


def _number(cell: Any) -> float:
    return cells.number(str(cell).replace(",", "."))


def _time(cell: Any, times: Times) -> float | None:
    if cell is None:
        return None
    minutes = times(cell)
    return _number(cell) if minutes is None else minutes


def _put_in_order(route: ListedRoute, path: Path) -> None:
    places = [stop.place for stop in route.stops if stop.place is not None]
    if route.is_shuffled and len(set(places)) == len(route.stops):
        route.stops.sort(key=lambda stop: stop.place or 0)
    elif places != sorted(places):
        note(f"{path}: route {route.number} follows the order of its rows, not their stop numbers")
