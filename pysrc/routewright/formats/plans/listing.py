"""Reads back the CSV and XLSX plans that we wrote, also after a dispatcher has moved their rows."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from routewright.errors import InputError, at, shown, whole
from routewright.formats import stored
from routewright.formats.spreadsheet import printable
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Grid, Row, grid_from_text
from routewright.formats.tables.headings import simple
from routewright.formats.tables.times import Times
from routewright.formats.tables.workbook import Workbook
from routewright.model import Instance
from routewright.model.plan import Plan
from routewright.model.schedule import numbered
from routewright.notes import note

WORKBOOK_VERSION = 1


@dataclass(frozen=True)
class Entry:
    """One row of a route. Its times are as written, so they are rounded."""

    name: str = ""
    place: float | None = None
    start: float | None = None
    departure: float | None = None
    is_reload: bool = False


@dataclass
class ListedRoute:
    number: int
    vehicle: str
    stops: list[Entry] = field(default_factory=list)
    breaks: list[Entry] = field(default_factory=list)
    start_depot: str | None = None
    departure: float | None = None
    end: float | None = None
    # Whether its rows were sorted by some other column.
    is_shuffled: bool = False


@dataclass(frozen=True)
class Listing:
    routes: list[ListedRoute]
    unserved: list[str]

    @staticmethod
    def of_plan(plan: Plan) -> "Listing":
        routes = [
            ListedRoute(
                number,
                route.vehicle.name,
                [Entry(stop.name, is_reload=stop.kind == "reload") for stop in route.stops],
                departure=route.departure,
                end=route.end,
            )
            for number, route in numbered(plan.schedules)
        ]
        return Listing(routes, [])

    @staticmethod
    def of_document(document: stored.Document) -> "Listing":
        routes = [
            ListedRoute(
                int(route.get("number", place)),
                route["vehicle"],
                [Entry(s["name"], is_reload=s.get("kind") == "reload") for s in route["stops"]],
                departure=route.get("departure"),
                end=route.get("end"),
            )
            for place, route in enumerate(document["routes"], 1)
        ]
        return Listing(routes, [])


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
    return Listing(list(reader.routes.values()), reader.unserved)


class _Reader:
    def __init__(self, instance: Instance) -> None:
        self.routes: dict[int, ListedRoute] = {}
        self.unserved: list[str] = []
        self._instance = instance
        self._places = _by_spelling([place.name for place in instance.places])
        self._vehicles = _by_spelling([vehicle.name for vehicle in instance.vehicles])
        self._depots = {depot.name for depot in instance.depots.values()}

    def add(self, grid: Grid) -> bool:
        """Says whether it is a table of stops. A driver's sheet names its route in its title."""
        tops = (
            at
            for at, (_, row) in enumerate(grid.rows[:30])
            if {"name", "note"} <= {*map(simple, row)} or {"name", "route"} <= {*map(simple, row)}
        )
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
                self._add(record, times)
        return "route" in columns or "route" in title

    def _add(self, record: dict[str, Any], times: Times) -> None:
        name, remark = cells.text(record.get("name", "")), str(record.get("note", "")).lower()
        name = _respelled(name, self._places)
        if "route" not in record:
            self.unserved += [name] * bool(name)
            return
        number = whole("route", _number(record["route"]), 1)
        route = self.routes.setdefault(number, ListedRoute(number, ""))
        self._name_vehicle(route, record.get("vehicle"), is_sure=remark == "start")
        start, departure = (_time(record.get(key), times) for key in ("start", "departure"))
        if remark == "break" and not name:
            route.breaks.append(Entry("", None, start, departure))
        elif remark == "start" and (not name or name in self._depots or name not in self._places):
            route.departure, route.is_shuffled = departure, bool(route.stops)
            route.start_depot = name or None
        elif remark == "end" and (name in self._depots or name not in self._places):
            route.end = _time(record.get("arrival"), times)
        elif name:
            place = _number(record["stop"]) if "stop" in record else None
            route.stops.append(Entry(name, place, start, departure, remark == "reload"))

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
    """A cell has lost the spaces around its text, and what cannot be printed."""
    return {printable(name).strip(): name for name in names} | {name: name for name in names}


def _respelled(text: str, names: dict[str, str]) -> str:
    """Without the apostrophe that keeps it text."""
    return names.get(text) or names.get(bare := text.removeprefix("'").strip()) or bare


def _number(cell: Any) -> float:
    try:
        return float(str(cell).replace(",", "."))
    except ValueError:
        raise InputError(f"{shown(cell)} is not a number") from None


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
