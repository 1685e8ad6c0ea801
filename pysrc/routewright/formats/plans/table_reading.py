"""Reads back the CSV and XLSX plans that we wrote, also after a dispatcher has moved their rows."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from routewright.errors import InputError, at, one_of, real, whole
from routewright.formats.plans import keys
from routewright.formats.plans.past import EXACT, PAST, PastReader, times_in
from routewright.formats.spreadsheet import xml_safe
from routewright.formats.tables import cells
from routewright.formats.tables.dates import Clock, date_order, moment_in
from routewright.formats.tables.grid import Grid, Row, grid_from_text, trimmed
from routewright.formats.tables.headings import simple
from routewright.formats.tables.workbook import Workbook
from routewright.model import Instance
from routewright.model.identity import Amounts, Order
from routewright.model.past import Call, DayLog, RouteLog
from routewright.model.values import Window
from routewright.model.vehicle import driver_in
from routewright.notes import note

WORKBOOK_VERSION = 3
_FEW = 3


class TableLog(NamedTuple):
    """A table's log, and the numbers of the routes whose rows someone has moved."""

    log: DayLog
    moved: set[int]


def log_in_table(content: bytes | str, path: Path, instance: Instance) -> TableLog:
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
        route.put_in_order(path)
    with at(str(path)):
        return TableLog(reader.log(), {n for n, route in reader.routes.items() if route.is_moved})


class _StopRow(NamedTuple):
    """A stop's row, with the stop's number as `place` and the cell of `past` as `mark`."""

    call: Call
    place: float | None
    mark: str


@dataclass
class _RouteRows:
    """The rows of one route so far. A time that they lack is NaN."""

    number: int
    vehicle: str = ""
    driver: str | None = None
    stops: list[_StopRow] = field(default_factory=list)
    breaks: list[Window] = field(default_factory=list)
    start_depot: str | None = None
    departure: float = math.nan
    end: float = math.nan
    # Whether they were sorted by some other column.
    is_shuffled: bool = False

    @property
    def is_moved(self) -> bool:
        """Whether its stops are not those that were numbered."""
        return [stop.place for stop in self.stops] != list(range(1, len(self.stops) + 1))

    def put_in_order(self, path: Path) -> None:
        places = [stop.place for stop in self.stops if stop.place is not None]
        if self.is_shuffled and len(set(places)) == len(self.stops):
            self.stops.sort(key=lambda stop: stop.place or 0)
        elif places != sorted(places):
            note(f"route {self.number} follows the order of its rows, not their stop numbers", path)

    def log(self) -> RouteLog:
        calls = tuple(stop.call for stop in self.stops)
        breaks = tuple(sorted(span for span in self.breaks if span[0] <= span[1]))
        ends = [over for _, over in breaks] if math.isnan(self.end) else [self.end]
        end = max([calls[-1].departure, *ends])
        own = (self.number, self.vehicle, self.start_depot, self.departure, end, calls, breaks)
        return RouteLog(*own, driver=self.driver)


class _Reader:
    def __init__(self, instance: Instance) -> None:
        self.routes: dict[int, _RouteRows] = {}
        self._marks, self._instance, self._date = PastReader(), instance, ""
        # What the rows show of each order, and what their keys say, which is more.
        self._shown: dict[str, Order] = {}
        self._known: dict[str, Order] = {}
        self._carriers: dict[str, int | None] = {}
        self._late: dict[str, float] = {}
        self._places = _by_spelling([place.name for place in instance.places])
        self._vehicles = _by_spelling([vehicle.name for vehicle in instance.vehicles])
        self._depots = {depot.name for depot in instance.depots.values()}

    def add(self, grid: Grid) -> bool:
        """Reads a grid, and says whether it is part of a plan."""
        texts = ((at, {*map(simple, row)}) for at, (_, row) in enumerate(grid.rows[:30]))
        tops = (at for at, row in texts if {"name", "note"} <= row or {"name", "route"} <= row)
        # A title such as `route 3 vehicle name` is none.
        tops = (at for at in tops if not any(type(it) in (int, float) for it in grid.rows[at][1]))
        if (top := next(tops, None)) is None:
            is_overview = any(simple(row[0]) == "route" for _, row in grid.rows[:30])
            return is_overview and not grid.separator
        columns: dict[str, int] = {}
        for index, heading in enumerate(grid.rows[top][1]):
            columns.setdefault(simple(heading), index)
        title = _title(grid.rows[:top])
        records = []
        for number, row in grid.rows[top + 1 :]:
            if row != grid.rows[top][1]:
                own = {key: row[i] for key, i in columns.items() if i < len(row)}
                records.append((number, title | {k: it for k, it in own.items() if it is not None}))
        typed = [record.get(key) for _, record in records for key in ("start", "departure")]
        times = Clock(typed, date_order(typed))
        times.day = self._instance.day or times.day
        _note_stray_rows(records, grid.label)
        for number, record in records:
            with at(f"{grid.label}, row {number}"):
                self._add(record, times, simple(EXACT) in columns)
        return "route" in columns or "route" in title

    def log(self) -> DayLog:
        orders, marks = {**self._shown, **self._known}, self._marks
        planned = [rows for rows in self.routes.values() if rows.stops]
        routes = [marks.applied(it.log(), [stop.mark for stop in it.stops]) for it in planned]
        carriers = {} if self._known else _carriers_by_position(routes, orders, marks.now)
        loaded = defaultdict[int | None, list[str]](list)
        for name, number in (carriers | self._carriers | marks.carriers).items():
            loaded[number].append(name)
        routes = [replace(r, loaded=frozenset(loaded[r.number])) if r.done else r for r in routes]
        numbers = {route.number for route in routes}
        routes += (route for route in marks.held() if route.number not in numbers)
        return DayLog(tuple(routes), marks.now, orders, self._late, self._date)

    def _add(self, record: dict[str, Any], times: Clock, has_past: bool) -> None:
        remark, key = str(record.get("note", "")).lower(), record.get(simple(keys.KEY))
        # A column of the user's own may have had that heading in the first releases.
        said = keys.keys_in(key) if str(key).startswith("{") else {}
        name = _respelled(cells.text(record.get("name", "")), self._places, said.get("name"))
        mark = str(record.get(PAST, "") if has_past else "").lower()
        if name and name not in self._depots and remark not in ("start", "end", "reload", "unload"):
            self._add_order(name, record, said)
        vehicle = record.get("vehicle")
        vehicle = vehicle and _respelled(cells.text(vehicle), self._vehicles, said.get("vehicle"))
        if "route" not in record:
            if mark:
                self._marks.of_other(mark, name, vehicle or "", record.get(simple(EXACT)), key)
            return
        number = whole("route", _number(record["route"]), 1)
        route = self.routes.setdefault(number, _RouteRows(number))
        # A row that was moved from another route may still name that one's vehicle.
        if vehicle and (remark == "start" or not route.vehicle):
            own = {key: cell for key, cell in record.items() if key.startswith("vehicle")}
            route.vehicle, route.driver = vehicle, driver_in(own)
        elif not route.vehicle and len(self._instance.vehicles) == 1:
            route.vehicle = self._instance.vehicles[0].name
        arrival, start, departure = self._times(record, times)
        if remark == "break" and not name:
            route.breaks.append((start, departure))
        elif remark == "start" and (not name or name in self._depots or name not in self._places):
            route.departure, route.is_shuffled = departure, bool(route.stops)
            route.start_depot, self._date = name or None, said.get("date", self._date)
            if mark:
                self._marks.of_route(number, mark)
        elif remark == "end" and (name in self._depots or name not in self._places):
            route.end = arrival
        elif name:
            place = _number(record["stop"]) if "stop" in record else None
            is_reload = name in self._depots and not remark.startswith("unload")
            mark = mark and one_of(PAST, mark, ("done", "under way", "promised"))
            arrival = start if math.isnan(arrival) else arrival
            call = Call(name, arrival, start, departure, is_reload)
            route.stops.append(_StopRow(call, place, mark))

    def _add_order(self, name: str, record: dict[str, Any], said: dict[str, Any]) -> None:
        """Records a row's order. Its key holds for the order named in it, whatever the row says."""
        self._shown.setdefault(name, _order_shown(name, record))
        if "name" in said:
            order = keys.order_in(said)
            self._known[order.name] = order
            if "loaded_on" in said:
                self._carriers[order.name] = whole("loaded_on", said["loaded_on"], 1)
            if "late_cost" in said:
                self._late[order.name] = real("late_cost", said["late_cost"])

    def _times(self, record: dict[str, Any], times: Clock) -> list[float]:
        """Returns a row's exact times, unless someone has changed the ones that are shown."""
        seen = [_time(record.get(key), times) for key in ("arrival", "start", "departure")]
        if (cell := record.get(simple(EXACT))) is None:
            return seen
        rounding = 1 if self._instance.clock else 0.01
        pairs = zip(seen, times_in(cell), strict=True)
        return [it if abs(it - exact) >= rounding else exact for it, exact in pairs]


def _note_stray_rows(records: list[tuple[int, dict[str, Any]]], label: str) -> None:
    """Tells of a row that lies amid another route. It was moved there, or its route was retyped."""
    routes = [(number, record.get("route")) for number, record in records]
    triples = zip(routes, routes[1:], routes[2:], strict=False)
    strays = [own for (_, before), own, (_, after) in triples if before == after != own[1]]
    # Many would mean that the rows were sorted by some other column.
    for number, route in strays if len(strays) <= _FEW else ():
        if route is not None:
            cause = f"row {number} lies amid another route, but its column route says {route}"
            note(f"{cause}, and that counts", label)


def _order_shown(name: str, record: dict[str, Any]) -> Order:
    """Reads an order from its row's visible cells. A drop-off gets nothing from the depot."""

    def amounts(column: str) -> Amounts:
        parts = str(record.get(column, 0)).removeprefix("'").split("|")
        try:
            return keys.amounts_in([_number(part.strip()) for part in parts])
        except InputError:
            return ()  # The column is for the driver, who may have written in it.

    is_dropoff = str(record.get("note", "")).startswith("delivery from")
    return Order(name, demand=() if is_dropoff else amounts("deliver"), pickup=amounts("collect"))


def _carriers_by_position(
    routes: list[RouteLog], orders: dict[str, Order], now: float
) -> dict[str, int | None]:
    """Assumes, for a table without keys, that each vehicle has its present trip's goods."""
    names = ((it.calls[at].name, it.number) for it in routes if it.done for at in it.trip(now)[0])
    return {name: number for name, number in names if name in orders and orders[name].demand}


def _title(rows: list[Row]) -> dict[str, Any]:
    """Reads a sheet's title, such as the cells `route`, `3`, `vehicle`, `Van`, `driver: Anna`."""
    pairs = (pair for _, row in rows for pair in pairwise(row))
    found = [(simple(key), value) for key, value in pairs if value is not None]
    parts = (str(cell).partition(": ") for _, row in rows for cell in row)
    details = {f"vehicle{simple(key)}": text for key, _, text in parts if text}
    return details | {key: value for key, value in reversed(found) if key in ("route", "vehicle")}


def _by_spelling(names: list[str]) -> dict[str, str]:
    """Maps each name as a cell would hold it, trimmed and made printable, to the name itself."""
    spellings = (xml_safe, lambda name: name.replace("\r\n", "\n").replace("\r", "\n"))
    read = {trimmed(spelled(name)) or "": name for spelled in spellings for name in names}
    return read | {name: name for name in names}


def _respelled(text: str, names: dict[str, str], written: object) -> str:
    """Returns the name that a cell stands for, without the apostrophe that keeps it text. That is
    the name `written` in the row's key, unless someone has typed another."""
    bare = text.removeprefix("'").strip()
    if isinstance(written, str) and {text, bare} & _by_spelling([written]).keys():
        return written
    return names.get(text) or names.get(bare) or bare


def _number(cell: Any) -> float:
    return cells.number(str(cell).replace(",", "."))


def _time(cell: Any, times: Clock) -> float:
    if cell is None:
        return math.nan
    return times.minutes(moment) if (moment := moment_in(cell)) else _number(cell)
