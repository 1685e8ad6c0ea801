"""Reads an instance or a plan in whichever format it has."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from routewright.choices import Backhauls, Rounding
from routewright.errors import InputError, at, one_of, positive, whole
from routewright.formats import lilim, solomon, stored, vrplib
from routewright.formats.files import PathLike, as_path, decoded, read_bytes, read_text
from routewright.formats.plans import sol
from routewright.formats.roads import read_roads
from routewright.formats.tables.fleet import read_fleet
from routewright.formats.tables.grid import Dialect, Grid, grid_from_text, grid_of, is_workbook
from routewright.formats.tables.orders import read_orders
from routewright.formats.vroom import answer, problem
from routewright.model import Instance, Profile, Vehicle
from routewright.model.core import Core
from routewright.model.instance import part_of
from routewright.model.pairs import with_whole_pairs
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
    backhauls: Backhauls | None = None,
    duration_balance: float | None = None,
    load_balance: float | None = None,
) -> Instance:
    """Read orders from CSV, XLSX or a DataFrame, or a Solomon, Li and Lim, VRPLIB or VROOM file.

    Args:
        vehicles: How many there are, a list of `Vehicle`, or a table of them.
        capacity: Of every vehicle.
        distances: A road matrix: an array, a CSV or `.npy` file, or a saved OSRM table reply.
        times: Travel times, likewise.
        speed: Distance per hour where times are clock times or places have latitudes, and
            otherwise per unit of time.
        first: Keep only so many customers and their partners, as in Solomon's sets of 25 and 50.
        columns: The headings of a table that are not recognised, as `{"demand": "Pallets"}`.
        depot: The name of the depot's row, if nothing in the table marks it.
        sheet: The sheet of a workbook that has the orders.
        encoding: Of text that is neither Unicode nor Windows-1252.
        decimal: The decimal mark, where a table leaves it unclear.
        backhauls: This and the two balances set the fields of `Instance`.
    """
    dialect = Dialect(columns or {}, sheet, encoding, decimal)
    found = _instance_or_grid(source, dialect, speed)
    fields = read_orders(found, dialect, depot) if isinstance(found, Grid) else found.__getstate__()
    label = found.label if isinstance(found, Grid) else str(source)
    is_vrooms = fields.get("priorities") == "summed"
    if is_vrooms and not (distances is None and times is None):
        raise InputError(f"{label}: a VROOM problem takes its roads from its own matrices")
    fields |= read_roads([place.name for place in fields["places"]], distances, times, dialect)
    fields |= _fleet(fields, vehicles, capacity, dialect, speed)
    with at(label):
        rules = {
            "backhauls": backhauls,
            "duration_balance": duration_balance,
            "load_balance": load_balance,
        }
        fields |= {name: value for name, value in rules.items() if value is not None}
        fields |= {"rounding": rounding} | ({} if is_vrooms else {"speed": _speed(fields, speed)})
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
    """Read a `.sol` file, a plan's JSON file or VROOM's answer, and check it against `instance`."""
    file = as_path(path)
    text = read_text(file)
    if not text.lstrip().startswith("{"):
        return check(instance, *sol.parse(text, file, instance))
    if not is_our_plan(file):
        with stored.blamed(file):
            return answer.plan_in(stored.parsed(text, file), instance)
    rows = {instance.places[row].name: row for row in Core.of(instance).rows}
    with stored.opened(file, "plan") as document:
        stops = [[stop["name"] for stop in route["stops"]] for route in document["routes"]]
        routes = [[rows[n if n in rows else one_of("customer", n, rows)] for n in r] for r in stops]
        return check(instance, routes, [route["vehicle"] for route in document["routes"]])


def is_our_plan(path: Path) -> bool:
    """Whether the file is JSON, and not VROOM's answer."""
    text = read_text(path)
    document = stored.parsed(text, path) if text.lstrip().startswith("{") else None
    return document is not None and ("format" in document or "routes" not in document)


def _instance_or_grid(source: Any, dialect: Dialect, speed: float | None) -> Instance | Grid:
    if hasattr(source, "columns"):
        return grid_of(source, dialect)
    path = as_path(source)
    content = read_bytes(path)
    if is_workbook(content, path):
        return grid_of(path, dialect)
    text = decoded(content, path, dialect.encoding)
    if path.suffix.lower() not in (".csv", ".tsv"):
        if problem.recognises(text):
            return problem.parse(text, path, speed)
        for reader in (solomon, lilim, vrplib):
            if reader.recognises(text):
                return reader.parse(text, path)  # type: ignore[no-any-return]
    return grid_from_text(text, path)


def _fleet(
    fields: dict[str, Any], vehicles: Any, capacity: Any, dialect: Dialect, speed: float | None
) -> dict[str, Any]:
    """The instance's vehicles, and any profiles that come with them."""
    found: dict[str, Any] = {"vehicles": list(fields.get("vehicles", [Vehicle()]))}
    if isinstance(vehicles, list | tuple):
        found["vehicles"] = list(vehicles)
    elif isinstance(vehicles, int | float | np.number):
        if len(found["vehicles"]) > 1:
            raise InputError("the instance has several types of vehicle, so one count is unclear")
        found["vehicles"] = [replace(found["vehicles"][0], count=vehicles)]
    elif vehicles is not None:
        found = _fleet_table(fields, vehicles, dialect, speed)
    if capacity is not None:
        found["vehicles"] = [replace(kind, capacity=capacity) for kind in found["vehicles"]]
    return found


def _fleet_table(
    fields: dict[str, Any], source: Any, dialect: Dialect, speed: float | None
) -> dict[str, Any]:
    """The files of a vehicle's own matrices are looked for beside the table."""
    grid = grid_of(source, dialect, "vehicles")
    fleet, files = read_fleet(grid, dialect, fields.get("day"))
    if speed is None and fields.get("times") is not None and any(kind.speed for kind in fleet):
        note = "the column of speeds is not used; give the speed that the travel times stand for"
        warnings.warn(f"{grid.label}: {note}", stacklevel=2)
        fleet = [replace(kind, speed=None) for kind in fleet]
    fleet = [replace(kind, speed=kind.speed and _per_unit(fields, kind.speed)) for kind in fleet]
    folder = Path() if hasattr(source, "columns") else as_path(source).parent
    names, profiles = [place.name for place in fields["places"]], {}
    for profile, given in files.items():
        distances, times = (None if file is None else folder / file for file in given)
        profiles[profile] = Profile(**read_roads(names, distances, times, dialect))
    return {"vehicles": fleet, "profiles": profiles}


def _speed(fields: dict[str, Any], speed: float | None) -> float:
    """In distance per unit of time."""
    if speed is not None:
        return _per_unit(fields, positive("speed", speed))
    profiles = fields.get("profiles") or {}

    def needs_speed(kind: Any) -> bool:
        own = profiles.get(getattr(kind, "profile", None), Profile())
        return getattr(kind, "speed", None) is None and own.times is None

    if (
        fields["geographic"]
        and fields.get("times") is None
        and any(map(needs_speed, fields["vehicles"]))
    ):
        raise InputError("has latitudes and longitudes; give a speed in km/h, or travel times")
    return float(fields.get("speed", 1.0))


def _per_unit(fields: dict[str, Any], speed: float) -> float:
    return speed / (60 if fields["clock"] or fields["geographic"] else 1)


def _cut(instance: Instance, count: int) -> Instance:
    rows = with_whole_pairs(instance.pairs, {*instance.depots, *list(instance.customers)[:count]})
    return part_of(instance, rows, name=f"{instance.name}.{count}")
