"""A table of where the vehicles are."""

from typing import Any

from routewright.errors import InputError, at
from routewright.formats.now import moment
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Dialect
from routewright.formats.tables.headings import Field, Vocabulary
from routewright.formats.tables.sheets import grid_of
from routewright.formats.tables.table import Table
from routewright.model import Instance
from routewright.model.plan import Route

_PROGRESS = Vocabulary(
    "progress, such as route,stop,leaves",
    {
        "route": Field("text", "route routeno routenumber driver vehicle"),
        "stop": Field("text", "stop id orderid orderno order name customer at place"),
        "leaves": Field("text", "leaves leavesat left departure time until"),
    },
)


def read_progress(source: Any, instance: Instance) -> dict[Route, tuple[str, float]]:
    """A row with a route alone says that there is no news of it."""
    table = Table(grid_of(source, Dialect(), "progress"), _PROGRESS, Dialect(hidden_rows="read"))
    for field in (field for field in _PROGRESS.fields if field not in table.columns):
        raise InputError(
            f"{table.where}: has no column for {field}; it needs route, stop and leaves"
        )
    table.note_unused_columns()
    found: dict[Route, tuple[str, float]] = {}
    for record in table:
        with at(f"{table.label}, row {record.number}"):
            route, stop = record.text("route"), record.text("stop")
            time = record.get("leaves", lambda cell: moment(cells.text(cell), instance, "leaves"))
            if stop is None and time is None:
                continue
            if route is None or stop is None or time is None:
                raise InputError("needs a route, a stop, and when the vehicle leaves it")
            # A column of vehicles may have numbers for their names.
            is_number = route.isdecimal() and table.columns["route"].word.startswith("route")
            if (label := int(route[:18]) if is_number else route) in found:
                raise InputError(f"an earlier row is for route {route} too")
            found[label] = stop.removeprefix("'"), time
    return found
