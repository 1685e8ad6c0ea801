"""A table with a row for each depot and customer."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, one_of, real, whole
from routewright.formats.tables import cells
from routewright.formats.tables.goods import read_goods
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.table import Record, Table
from routewright.model import Customer, Depot
from routewright.model.values import ALWAYS

HEADINGS = {
    "name": "name customername customer client stop location label",
    "id": "id orderid orderno ordernumber order customerid custno no nr number",
    "type": "type kind role isdepot depot",
    "x": "x xcoord xcoordinate easting",
    "y": "y ycoord ycoordinate northing",
    "latitude": "latitude lat",
    "longitude": "longitude lon lng long",
    "demand": "demand quantity qty load weight amount size units pallets volume",
    "ready": "ready readytime opens open opening earliest from start starttime twstart windowstart "
    "timewindowstart twearly timefrom",
    "due": "due duetime duedate closes close closing latest to until end endtime twend windowend "
    "timewindowend twlate timeto deadline",
    "window": "window windows timewindow timewindows",
    "service": "service servicetime serviceduration serviceminutes duration stoptime",
    "skills": "skills skill requires",
    "vehicles": "vehicles allowedvehicles",
    "prize": "prize",
    "priority": "priority",
    "latecost": "latecost",
    "pickup": "pickup pickups pickupquantity pickupamount pickupweight collect backhaul returns",
    "deliverto": "deliverto dropoff dropoffat",
    "pair": "pair pairid shipment shipmentid request requestid",
    "maxride": "maxride maxridetime",
    "release": "release releasetime released releasedat",
    "setup": "setup setuptime",
    "site": "site",
    "reloadtime": "reloadtime",
}
_WHAT = "orders, such as name,x,y,demand; nor is it a Solomon or VRPLIB file"
_DEPOT_WORDS = ("depot", "warehouse")


def read_orders(grid: Grid, dialect: Dialect, depot: str | None) -> dict[str, Any]:
    """The fields of an Instance."""
    table = Table(grid, HEADINGS, dialect, _WHAT)
    if "pickup" in table.headings and "demand" not in table.headings:
        table = Table(
            grid, HEADINGS | {"demand": "delivery deliveries deliver linehaul"}, dialect, _WHAT
        )
    records = list(table)
    if len(records) > 1 and _is_total(table, records):
        records.pop()
    with at(grid.label):
        limits.check_places(len(records))
        axes = _axes(table, dialect)
        names = _names(records)
        depots = _depots(table, records, names, depot)
    places, goods = [], read_goods(table, records, names, depots)
    rows: dict[str, int] = {}
    for index, (record, name) in enumerate(zip(records, names, strict=True)):
        with at(f"{grid.label}, row {record.number} ({name:.60})"):
            if rows.setdefault(name, record.number) != record.number:
                raise InputError(f"row {rows[name]} has the same name or id")
            where = _where(table, record, axes)
            make = _depot if index in depots else _customer
            places.append(make(table, record, name, where | goods[index]))
    table.warn_of_unused_columns()
    return {
        "places": places,
        "geographic": axes == ("longitude", "latitude"),
        "clock": table.times.clock,
        "day": table.times.day,
        "name": Path(grid.label.split(", sheet ")[0]).stem,
    }


def _is_total(table: Table, records: list[Record]) -> bool:
    """Whether the last row is called a total, and its demand is the sum of the others."""
    if not records[-1].is_called_total:
        return False
    try:
        *others, total = (record.get("demand", table.numbers) or 0.0 for record in records)
    except InputError:
        return False  # It is reported when its row is read.
    return math.isclose(sum(others), total)


def _axes(table: Table, dialect: Dialect) -> tuple[str, str] | None:
    for field, heading in dialect.columns.items():
        if heading.strip().lower() not in (known.lower() for known in table.headings.values()):
            one_of("field", field.replace("_", "").rstrip("0123456789"), HEADINGS)
            raise InputError(f"has no column {heading!r}")
    for axes in (("longitude", "latitude"), ("x", "y")):
        present = [axis in table.headings for axis in axes]
        if any(present) and not all(present):
            raise InputError(f"has a column for {axes[present[1]]} but none for {axes[present[0]]}")
        if all(present):
            return axes
    return None


def _names(records: list[Record]) -> list[str]:
    """Names; with the id beside those that repeat; or else ids, or row numbers from 0."""
    ids = [record.get("id", cells.text) for record in records]
    names = [record.get("name", cells.text) for record in records]
    first_rows: dict[str, int] = {}
    for record, key in zip(records, ids, strict=True):
        if key is not None and first_rows.setdefault(key, record.number) != record.number:
            raise InputError(f"row {record.number} has the same id as row {first_rows[key]}: {key}")
    repeated = {name for name, count in Counter(names).items() if count > 1}
    return [
        f"{name} ({key})" if name and key and name in repeated else name or key or str(index)
        for index, (name, key) in enumerate(zip(names, ids, strict=True))
    ]


def _depots(table: Table, records: list[Record], names: list[str], named: str | None) -> set[int]:
    if not records:
        raise InputError("has no rows under its heading, and needs at least the depot's")
    if named is not None:
        return {names.index(one_of("depot", named, names))}
    is_flag = "depot" in table.headings.get("type", "").lower()
    marks = (*_DEPOT_WORDS, *(("yes", "y", "true", "1", "x") if is_flag else ()))
    types = [(record.get("type", cells.text) or "").lower() for record in records]
    depots = {index for index, kind in enumerate(types) if kind in marks}
    depots = depots or {index for index, name in enumerate(names) if name.lower() in _DEPOT_WORDS}
    return depots or {0}


def _where(table: Table, record: Record, axes: tuple[str, str] | None) -> dict[str, Any]:
    x, y = (record.get(axis, table.numbers) for axis in axes) if axes else (None, None)
    if axes and (x is None or y is None):
        raise InputError(f"{table.headings[axes[x is not None]]} is empty")
    if axes == ("longitude", "latitude"):
        real("longitude", x, -180, 180)
        real("latitude", y, -90, 90)
    has_setups = any(field.startswith("setup") for field in table.headings)
    return {"x": x, "y": y, "site": record.get("site", cells.text) if has_setups else None}


def _depot(table: Table, record: Record, name: str, fields: dict[str, Any]) -> Depot:
    if "demand" in fields or "pickup" in fields:
        raise InputError(
            "is taken as the depot, but has a demand; add a row named Depot, or say which it is"
        )
    if len(windows := table.windows(record) or [ALWAYS]) > 1 or fields.keys() & {
        "deliver_to",
        "max_ride",
    }:
        raise InputError("a depot has one window, and is no part of a pair")
    reload_time = table.duration(record, "reloadtime") or 0.0
    return Depot(name, window=windows[0], reload_time=reload_time, **fields)


def _customer(table: Table, record: Record, name: str, fields: dict[str, Any]) -> Customer:
    if table.duration(record, "reloadtime"):
        raise InputError("has a reload time, but is no depot")
    return Customer(
        name,
        window=table.windows(record) or [ALWAYS],
        service=table.duration(record, "service") or 0.0,
        skills=record.get("skills", cells.labels) or (),
        vehicles=record.get("vehicles", cells.labels),
        prize=record.get("prize", table.numbers),
        priority=whole(
            "priority", record.get("priority", table.numbers) or 0, most=limits.PRIORITY
        ),
        late_cost=record.get("latecost", table.numbers),
        release=record.get("release", table.times),
        setup=table.duration(record, "setup") or 0.0,
        service_per_type=table.per_type(record, "service"),
        setup_per_type=table.per_type(record, "setup"),
        **fields,
    )
