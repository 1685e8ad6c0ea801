"""A table of where the vehicles are."""

from typing import Any

from routewright.errors import InputError, at
from routewright.formats.now import moment
from routewright.formats.tables import cells
from routewright.formats.tables.infer.columns import guessed_table
from routewright.formats.tables.options import Options
from routewright.formats.tables.sources import Sources
from routewright.model import Instance
from routewright.model.plan import Route


def read_progress(source: Any, instance: Instance) -> dict[Route, tuple[str, float]]:
    """Reads each route's stop and time. A row with only a route says nothing new."""
    sources = Sources("progress", Options())
    with sources.faults.gathering():
        grid = sources.open(source, "progress")
        table = guessed_table(grid, "progress", sources.options, sources.faults)
    columns = table.first("route") or table.first("driver"), *map(table.first, ("stop", "leaves"))
    if None in columns:
        field = ("route", "stop", "leaves")[columns.index(None)]
        raise InputError(
            f"{table.where}: has no column for {field}; it needs route, stop and leaves"
        )
    found: dict[Route, tuple[str, float]] = {}
    for number, row in table.rows:
        given = (table.cell(row, column) for column in columns)
        route, stop, time = (None if cell is None else cells.text(cell) for cell in given)
        if stop is None and time is None:
            continue
        with at(f"{table.label}, row {number}"):
            if route is None or stop is None or time is None:
                raise InputError("needs a route, a stop, and when the vehicle leaves it")
            # A column of vehicles may have numbers for their names.
            label = int(route[:18]) if route.isdecimal() and table.first("route") else route
            if label in found:
                raise InputError(f"an earlier row is for route {route} too")
            unit = table.series("leaves")[0].unit
            found[label] = stop.removeprefix("'"), moment(time, instance, "leaves", unit)
    return found
