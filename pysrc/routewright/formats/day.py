"""Puts orders, vehicles and roads together, in one set of units."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, one_of, positive, shown
from routewright.formats.files import MEMORY
from routewright.formats.roads import Roads
from routewright.formats.roads.labels import Aliases
from routewright.formats.tables.depots import Depots, added_depots, find_depots
from routewright.formats.tables.dimensions import Dimension, dimensions_of
from routewright.formats.tables.drivers import with_known_drivers
from routewright.formats.tables.fields import ORDERS, fleet_vocabulary
from routewright.formats.tables.figures import Figures
from routewright.formats.tables.fleet import read_fleet
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.headings import places_of
from routewright.formats.tables.homes import Homes, all_start_at_home, homes_of
from routewright.formats.tables.orders import GEOGRAPHIC, Orders
from routewright.formats.tables.overnight import past_midnight
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.sheets import grid_of
from routewright.formats.tables.table import Table
from routewright.formats.tables.units import KILOMETRE, MINUTE, heading_measure
from routewright.model import Depot, Instance, Profile, Vehicle, values
from routewright.model.pairs import only_depot
from routewright.notes import note
from routewright.phrases import counted, listed


@dataclass(frozen=True)
class Extras:
    """What comes beside the orders. Each is the argument of `read`."""

    dialect: Dialect
    vehicles: Any = None
    capacity: Any = None
    distances: Any = None
    times: Any = None
    speed: float | None = None
    depot: Any = None
    roads: Any = None


@dataclass
class Day:
    """An instance in the making.

    Attributes:
        fields: Those of the Instance.
        tables: All that were read for it.
        rows: For each place from a table, where it stands.
        homes: The depots that come after the other places.
    """

    label: str
    fields: dict[str, Any]
    scales: Scales
    tables: list[Figures] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    rows: dict[str, str] = field(default_factory=dict)
    homes: Homes = field(default_factory=dict)


def day_of_table(grid: Grid, extras: Extras) -> Day:
    scales = Scales(grid.label)
    orders, fleet = Orders(grid, extras.dialect, scales), _fleet_table(extras, scales)
    depots = find_depots(extras.depot, orders, extras.dialect, scales)
    tables = [table.figures for table in (orders, depots.table) if table] + (
        [fleet] if fleet else []
    )
    _check_mapping(extras.dialect, tables, grid.label)
    roads, is_geographic = _roads(len(orders.names), extras), orders.axes == GEOGRAPHIC
    clock = _settle_units(tables, roads, is_geographic, scales)
    day = Day(grid.label, {}, scales, tables, dimensions_of(orders.figures, fleet))
    _settle_loads(day, extras.capacity)
    day.homes = homes_of(fleet, orders.axes)
    needs_none = depots.rows is None and day.homes and all_start_at_home(fleet, day.homes)
    rows = orders.places(day.dimensions, set() if needs_none else depots.rows)
    added = added_depots(depots, rows)
    day.rows = {
        name: row.where(name) for row, name in zip(orders.records, orders.names, strict=True)
    }
    day.fields = {
        "places": [*added, *rows],
        "geographic": is_geographic,
        "clock": clock,
        "day": orders.figures.times.day,
        "name": Path(grid.source).stem,
    }
    _add_roads_and_fleet(day, roads, fleet, _aliases(orders, depots), extras)
    if all(isinstance(kind, Vehicle) for kind in day.fields["vehicles"]):
        _forget_the_only_depot(day)
        if "preferred" in orders.table.columns:
            places, vehicles = day.fields["places"], day.fields["vehicles"]
            day.fields["places"] = with_known_drivers(places, vehicles, orders.table)
        if clock and day.fields["day"] is None:
            _carry_past_midnight(day)
    if orders.axes == ("x", "y") and not roads.sources and _look_like_degrees(rows):
        _doubt_degrees(orders.table, is_timed=clock or extras.speed is not None)
    _check_limits(day, orders.table, fleet, extras.capacity)
    day.fields["units"] = scales.units()
    return day


def day_of_instance(instance: Instance, label: str, extras: Extras) -> Day:
    scales = Scales(label)
    scales.settle("time", heading_measure(instance.units.time, "time").unit)
    fleet, roads = _fleet_table(extras, scales), _roads(len(instance.places), extras)
    if instance.priorities == "summed" and roads.sources:
        raise InputError(f"{label}: a VROOM problem takes its roads from its own matrices")
    if extras.depot is not None:
        raise InputError(f"{label}: names its own depots, so depot does not apply")
    day = Day(label, instance.__getstate__(), scales, [fleet] if fleet else [])
    roads.is_real &= instance.roads is None  # VROOM's reader has taken them, in its own units.
    _settle_units(day.tables, roads, instance.geographic and instance.straight_lines, scales)
    day.dimensions = dimensions_of(None, fleet)
    has_points = all(place.x is not None for place in instance.places)
    axes = GEOGRAPHIC if instance.geographic else ("x", "y")
    day.homes = homes_of(fleet, axes if has_points else None)
    _add_roads_and_fleet(day, roads, fleet, [(place.name,) for place in instance.places], extras)
    day.fields["units"] = (
        scales.units() if day.tables or roads.sources or roads.is_real else instance.units
    )
    return day


def speed_of(day: Day, speed: float | None) -> float | None:
    """In distance per unit of time; None if one is needed and not given."""
    if speed is not None:
        if day.scales.symbol("distance") not in ("", "km"):
            day.scales.factor("distance", None, "the speed")
        return positive("speed", speed) / day.scales.hour
    profiles = day.fields.get("profiles") or {}

    def needs_speed(kind: Any) -> bool:
        own = profiles.get(getattr(kind, "profile", None), Profile())
        return getattr(kind, "speed", None) is None and own.times is None

    is_needed = day.fields["geographic"] and not _has_times(day)
    return (
        None
        if is_needed and any(map(needs_speed, day.fields["vehicles"]))
        else day.fields.get("speed", 1.0)
    )


def _has_times(day: Day) -> bool:
    return day.fields.get("times") is not None or day.fields.get("roads") is not None


def _fleet_table(extras: Extras, scales: Scales) -> Figures | None:
    if extras.vehicles is None or isinstance(
        extras.vehicles, list | tuple | int | float | np.number
    ):
        return None
    grid = grid_of(extras.vehicles, extras.dialect, "vehicles")
    return Figures(Table(grid, fleet_vocabulary(extras.dialect.has_roads), extras.dialect), scales)


def _check_mapping(dialect: Dialect, tables: Sequence[Figures], label: str) -> None:
    fleet = fleet_vocabulary(dialect.has_roads)
    for name, heading in dialect.mapped:
        targets = [each.field for kind in (ORDERS, fleet) if (each := kind.field_named(name))]
        with at(f"{label}: columns"):
            if not targets:
                one_of("field", name, {**ORDERS.fields, **fleet.fields})
            mapped = (c for each in tables for c in each.table.mapped if c.field in targets)
            if not places_of(heading, dict(enumerate(column.heading for column in mapped))):
                among = "the orders" if ORDERS.field_named(name) else "a table of vehicles"
                raise InputError(f"there is no column {shown(heading)} in {among}")


def _roads(places: int, extras: Extras) -> Roads:
    has_matrix = extras.distances is not None or extras.times is not None
    if has_matrix and extras.roads is not None:
        raise InputError("give roads, or distances and times, but not both")
    if has_matrix or extras.roads is not None:
        limits.check_places(places, with_matrix=True)
    return Roads(extras.distances, extras.times, extras.dialect, extras.roads is not None)


def _settle_units(
    tables: Sequence[Figures], roads: Roads, is_geographic: bool, scales: Scales
) -> bool:
    """Says whether the day has clock times. Beside them, latitudes or OSRM, time is in minutes."""
    has_clock = any(each.shows_clock for each in tables)
    is_real = has_clock or is_geographic or roads.has_osrm
    clocks = [each.settle_clock(is_real, has_clock) for each in tables]
    has_speed = is_geographic and "times" not in roads.sources
    if any(clocks) or has_speed or roads.has_osrm:
        scales.settle("time", MINUTE)
    if has_speed or roads.has_osrm:
        scales.settle("distance", KILOMETRE, is_known=roads.has_osrm or not roads.sources)
    for each in tables:
        each.times.day = tables[0].times.day or each.times.day
        each.check_headings()
    if any(clocks) or is_geographic:
        scales.count_speeds_per_hour()
    return any(clocks)


def _settle_loads(day: Day, capacity: Any) -> None:
    """The orders' unit is the instance's."""
    for index, dimension in enumerate(day.dimensions):
        day.scales.settle(f"load {index}", dimension.amount.unit or dimension.counted)
        if capacity is not None:
            day.scales.factor(f"load {index}", None, "the capacity")
    given = len(list(capacity)) if values.is_many(capacity) else 1
    if capacity is not None and len(day.dimensions) > given:
        headings = listed(shown(each.amount.column.heading) for each in day.dimensions)
        advice = "give one for each, in this order, or choose the demand in columns"
        raise InputError(
            f"{day.label}: the capacity has {counted(given, 'number')} for {headings}; {advice}"
        )


def _aliases(orders: Orders, depots: Depots) -> Aliases:
    added: Aliases = [(depots.added.name,) * 3] if depots.added else []
    return [*(depots.table.aliases() if depots.table else added), *orders.aliases()]


def _add_roads_and_fleet(
    day: Day, roads: Roads, fleet: Figures | None, aliases: Aliases, extras: Extras
) -> None:
    day.fields["places"] = [*day.fields["places"], *day.homes.values()]
    aliases = [
        *aliases,
        *((home.name,) * len(aliases[0] if aliases else ()) for home in day.homes.values()),
    ]
    day.fields |= roads.matrices(day.fields["places"], aliases, day.scales)
    if extras.roads is not None and day.fields.get("roads") is None:
        day.fields |= {"roads": extras.roads, "distances": None, "times": None}
    vehicles, given = list(day.fields.get("vehicles", [Vehicle()])), extras.vehicles
    if fleet is not None:
        vehicles = _vehicles_of_table(day, fleet, aliases, extras)
    elif isinstance(given, list | tuple):
        vehicles = list(given)
    elif given is not None:
        if len(vehicles) > 1:
            raise InputError("the instance has several types of vehicle, so one count is unclear")
        vehicles = [replace(vehicles[0], count=given)]
    if extras.capacity is not None:
        vehicles = [replace(kind, capacity=extras.capacity) for kind in vehicles]
    day.fields["vehicles"] = vehicles


def _vehicles_of_table(day: Day, fleet: Figures, aliases: Aliases, extras: Extras) -> list[Vehicle]:
    """The files of a vehicle's own matrices are looked for beside the table."""
    vehicles, files = read_fleet(fleet, day.dimensions, day.homes)
    if extras.speed is None and _has_times(day) and any(v.speed for v in vehicles):
        advice = "give the speed that they stand for, or ignore that column"
        raise InputError(f"{fleet.table.label}: has speeds, beside travel times; {advice}")
    if files and extras.roads is not None:
        raise InputError(f"{fleet.table.label}: names its own matrices, so roads do not apply")
    folder = Path(fleet.table.source).parent
    if files and folder == MEMORY:
        raise InputError(f"{fleet.table.label}: names files, but is not a file itself")
    profiles = day.fields["profiles"] = {}
    for profile, given in files.items():
        distances, times = (None if file is None else folder / file for file in given)
        roads = _roads(len(aliases), Extras(extras.dialect, distances=distances, times=times))
        profiles[profile] = Profile(**roads.matrices(day.fields["places"], aliases, day.scales))
    return vehicles


def _forget_the_only_depot(day: Day) -> None:
    """A pickup that names it is a plain one."""
    places = day.fields["places"]
    first = next((place.name for place in places if isinstance(place, Depot)), "")
    if (only := only_depot(first, day.fields["vehicles"])) is not None:
        day.fields["places"] = [
            replace(place, deliver_to=None) if getattr(place, "deliver_to", "") == only else place
            for place in places
        ]


def _carry_past_midnight(day: Day) -> None:
    before = day.fields["places"], day.fields["vehicles"]
    if (after := past_midnight(*before)) != before:
        day.fields["places"], day.fields["vehicles"] = after
        note("the work runs past midnight, so the early hours are the next day's", day.label)


def _check_limits(day: Day, orders: Table, fleet: Figures | None, capacity: Any) -> None:
    """Refuses a load without a limit, or the reverse, while an unused column could be that."""
    roles = {role for dimension in day.dimensions for role in dimension.columns}
    if not roles & {"demand", "pickup"} and (capacity is not None or roles):
        table, lack, field = orders, "there is a capacity, but no column of demands", "demand"
    elif fleet and capacity is None and any("capacity" not in d.columns for d in day.dimensions):
        table, lack, field = fleet.table, "no column limits some of the load", "capacity"
    else:
        return
    if columns := table.unexplained:
        first, could = columns[0].heading, listed((shown(c.heading) for c in columns), word="or")
        advice = f"say so with --columns {field}={first}, or else with --columns ignore={first}"
        raise InputError(f"{table.label}: {lack}; if that is {could}, {advice}")


def _doubt_degrees(orders: Table, is_timed: bool) -> None:
    """At a real speed, distances in degrees would put every stop a moment from every other."""
    cause = "x and y look like degrees; if they are, head them longitude and latitude"
    if orders.columns["x"] in orders.mapped or orders.columns["x"].unit:
        return
    if is_timed:
        raise InputError(f"{orders.label}: {cause}, and if not, give their unit, as in x (km)")
    note(f"{cause}, or distances will be in degrees", orders.label)


def _look_like_degrees(places: Sequence[Any]) -> bool:
    """Close together, far from 0, and with many decimals."""
    points = np.array([(place.x, place.y) for place in places]).reshape(-1, 2)
    if len(points) < 2 or abs(points).max() > 180 or abs(points).max(axis=0).min() > 90:
        return False
    is_fine = (abs(points * 10 - np.round(points * 10)) > 1e-6).mean() > 0.5
    return bool(is_fine and np.ptp(points, axis=0).max() < min(12, abs(points).max() / 4))
