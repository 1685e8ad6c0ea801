"""Reads an instance or a plan in whichever format it has."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from routewright.choices import Rounding
from routewright.errors import InputError, at, one_of, positive, whole
from routewright.formats import solomon, stored, vrplib
from routewright.formats.files import PathLike, as_path, decoded, read_bytes, read_text
from routewright.formats.plans import sol
from routewright.formats.roads import read_roads
from routewright.formats.tables.fleet import read_fleet
from routewright.formats.tables.grid import Dialect, Grid, grid_from_text, grid_of, is_workbook
from routewright.formats.tables.orders import read_orders
from routewright.model import Instance, Vehicle
from routewright.model.plan import Plan, check

_SUFFIXES = (".txt", ".vrp", ".tsp", ".atsp", ".vrptw", ".csv", ".tsv", ".xlsx")


def read(
    source: PathLike | Any,
    *,
    rounding: Rounding = "exact",
    vehicles: int | Sequence[Vehicle] | PathLike | Any | None = None,
    capacity: float | Sequence[float] | None = None,
    distances: PathLike | Any | None = None,
    times: PathLike | Any | None = None,
    speed: float | None = None,
    first: int | None = None,
    columns: Mapping[str, str] | None = None,
    depot: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
) -> Instance:
    """Read a Solomon or VRPLIB file, or orders from a CSV file, an XLSX file or a DataFrame.

    Args:
        vehicles: How many there are, a list of `Vehicle`, or a table of them.
        capacity: Of every vehicle.
        distances: A road matrix: an array, a CSV or `.npy` file, or a saved OSRM table reply.
        times: Travel times, likewise.
        speed: Distance per hour where times are clock times or places have latitudes, and
            otherwise per unit of time.
        first: Keep only so many customers, as in Solomon's sets of 25 and 50.
        columns: The headings of a table that are not recognised, as `{"demand": "Pallets"}`.
        depot: The name of the depot's row, if nothing in the table marks it.
        sheet: The sheet of a workbook that has the orders.
        encoding: Of text that is neither Unicode nor Windows-1252.
        decimal: The decimal mark, where a table leaves it unclear.
    """
    dialect = Dialect(columns or {}, sheet, encoding, decimal)
    found = _benchmark_or_grid(source, dialect)
    fields = read_orders(found, dialect, depot) if isinstance(found, Grid) else found.__getstate__()
    fields |= read_roads([place.name for place in fields["places"]], distances, times, dialect)
    fields["vehicles"] = _fleet(fields, vehicles, capacity, dialect)
    with at(found.label if isinstance(found, Grid) else str(source)):
        fields |= {"rounding": rounding, "speed": _speed(fields, speed)}
        instance = Instance(**fields)
        if first is not None:
            instance = _cut(instance, whole("first", first, most=len(instance.customers)))
    return instance


def read_all(path: Path, **options: Any) -> list[Instance]:
    """A file's instance, or those of a folder."""
    if not path.is_dir():
        return [read(path, **options)]
    # A folder may hold the table of vehicles beside the days.
    fleet = Path(str(options.get("vehicles"))).resolve()
    if not (files := [file for file in files_at(path) if file.resolve() != fleet]):
        raise InputError(f"{path}: has no file that ends in {', '.join(_SUFFIXES)}")
    return [read(file, **options) for file in files]


def files_at(path: Path) -> list[Path]:
    """The file itself, or those of the folder that may hold an instance."""
    if not path.is_dir():
        return [path] if path.is_file() else []
    visible = (file for file in sorted(path.iterdir()) if not file.name.startswith((".", "~$")))
    return [file for file in visible if file.suffix.lower() in _SUFFIXES and file.is_file()]


def read_plan(path: PathLike, instance: Instance) -> Plan:
    """Read a `.sol` file or a plan's JSON file, and check it against `instance`."""
    file = as_path(path)
    text = read_text(file)
    if not text.lstrip().startswith("{"):
        return check(instance, *sol.parse(text, file, instance))
    rows = {customer.name: row for row, customer in instance.customers.items()}
    with stored.opened(file, "plan") as document:
        stops = [route["stops"] for route in document["routes"]]
        routes = [[rows[one_of("customer", s["name"], rows)] for s in route] for route in stops]
        return check(instance, routes, [route["vehicle"] for route in document["routes"]])


def _benchmark_or_grid(source: Any, dialect: Dialect) -> Instance | Grid:
    if hasattr(source, "columns"):
        return grid_of(source, dialect)
    path = as_path(source)
    content = read_bytes(path)
    if is_workbook(content, path):
        return grid_of(path, dialect)
    text = decoded(content, path, dialect.encoding)
    if path.suffix.lower() not in (".csv", ".tsv"):
        for reader in (solomon, vrplib):
            if reader.recognises(text):
                return reader.parse(text, path)  # type: ignore[no-any-return]
    return grid_from_text(text, path)


def _fleet(fields: dict[str, Any], vehicles: Any, capacity: Any, dialect: Dialect) -> list[Any]:
    fleet = list(fields.get("vehicles", [Vehicle()]))
    if isinstance(vehicles, list | tuple):
        fleet = list(vehicles)
    elif isinstance(vehicles, int | float | np.number):
        if len(fleet) > 1:
            raise InputError("the instance has several types of vehicle, so one count is unclear")
        fleet = [replace(fleet[0], count=vehicles)]
    elif vehicles is not None:
        fleet = read_fleet(grid_of(vehicles, dialect, "vehicles"), dialect, fields.get("day"))
    return fleet if capacity is None else [replace(kind, capacity=capacity) for kind in fleet]


def _speed(fields: dict[str, Any], speed: float | None) -> float:
    """In distance per unit of time."""
    if speed is not None:
        return positive("speed", speed) / (60 if fields["clock"] or fields["geographic"] else 1)
    if fields["geographic"] and fields.get("times") is None:
        raise InputError("has latitudes and longitudes; give a speed in km/h, or travel times")
    return 1.0


def _cut(instance: Instance, count: int) -> Instance:
    rows = sorted([*instance.depots, *list(instance.customers)[:count]])
    given = {"distances": instance.distances, "times": instance.times}
    matrices = {k: np.asarray(m)[np.ix_(rows, rows)] for k, m in given.items() if m is not None}
    places = [instance.places[row] for row in rows]
    return instance.replace(places=places, name=f"{instance.name}.{count}", **matrices)
