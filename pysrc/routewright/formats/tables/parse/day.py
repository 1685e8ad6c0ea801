"""Puts orders, vehicles and roads together, as the fields of an instance."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from routewright.errors import InputError, real
from routewright.formats.tables.fields import GLOBE, PLANE
from routewright.formats.tables.matrices.labels import Aliases
from routewright.formats.tables.parse.depots import added_depot, check_not_swapped
from routewright.formats.tables.parse.fleet import Fleet
from routewright.formats.tables.parse.orders import Orders
from routewright.formats.tables.parse.overnight import past_midnight
from routewright.formats.tables.parse.records import Reader, Record
from routewright.formats.tables.parse.roads import roads_of, speed_of
from routewright.formats.tables.parse.tables import Tables
from routewright.model import Depot, Instance, Vehicle, values
from routewright.model.pairs import only_depot
from routewright.model.vehicle import drivers_of
from routewright.notes import note
from routewright.phrases import listed

# No vehicle on a road carries so many tonnes.
_TOO_HEAVY = 200


@dataclass
class ParsedDay:
    """The fields of an instance that is yet to be made, and where they came from.

    Attributes:
        fields: Those of the Instance.
        rows: For the name of each place from a table, its row.
        readers: For each topic, that of the day's rows.
    """

    fields: dict[str, Any]
    rows: dict[str, Record]
    readers: dict[str, Reader]


def parse(tables: Tables, date: Any, base: Instance | None = None) -> ParsedDay:
    """Reads the day `date` from the tables. If they have no orders, they add to `base`."""
    sources, options = tables.sources, tables.sources.options
    label, depots, readers = tables.on(date)
    day = ParsedDay(base.__getstate__() if base else {}, {}, readers)
    if base is None:
        aliases = _add_orders(day, tables, depots)
        dates = tables.days["orders"]
        if dates.column and not tables.orders.is_private(dates.column):
            day.fields["date"] = label
            day.fields["name"] += "" if dates.is_one else f" {date}"
    elif options.depot is None:
        aliases = [(place.name,) * 3 for place in base.places]
    else:
        raise InputError(f"{sources.label}: names its own depots, so depot does not apply")
    fleet = _add_vehicles(day, tables, base)
    aliases = [*aliases, *((home.name,) * 3 for home in (fleet.homes if fleet else ()))]
    if day.fields.get("priorities") != "summed":  # VROOM's reader has taken the speed.
        day.fields["speed"] = speed_of(day.fields, tables, fleet)
    # A matrix can be matched only with places that are all there.
    if len(day.fields["places"]) == len(aliases) and tables.depot != "":
        day.fields |= roads_of(day.fields, tables, readers, fleet, aliases)
    sources.faults.check()
    if base is None and all(isinstance(kind, Vehicle) for kind in day.fields["vehicles"]):
        _join_orders_and_fleet(day, tables)
    if base is None or sources.grids or sources.matrices or (options.roads and not base.roads):
        day.fields["units"] = tables.scales.shown()
    return day


def _add_orders(day: ParsedDay, tables: Tables, depots: set[int]) -> Aliases:
    """Adds the places, starting with the depots that are in no row of the orders."""
    reader, loads = day.readers["orders"], list(tables.scales.loads)
    orders = Orders(reader, depots, loads, tables.days["orders"])
    places, aliases, day.rows = orders.places, orders.aliases, orders.rows
    if own := day.readers.get("depots"):
        first = Orders(own, {number for number, _ in own.table.rows}, loads, None)
        places, aliases = [*first.places, *places], [*first.aliases, *aliases]
    elif tables.depot and not depots:
        check_not_swapped(depot := added_depot(tables.depot, tables.orders, tables.axes), places)
        places, aliases = [depot, *places], [(depot.name,) * 3, *aliases]
    zone = reader.values.clock.zone
    day.fields = {
        "places": places,
        "geographic": tables.axes == GLOBE,
        "clock": tables.schema.clock,
        "day": reader.values.clock.day if reader.values.clock.days else None,
        "utc_offset": None if zone is None else zone.total_seconds() / 60,
        "unix_times": reader.values.clock.is_unix,
        "name": Path(reader.table.grid.source).stem,
    }
    return aliases


def _add_vehicles(day: ParsedDay, tables: Tables, base: Instance | None) -> Fleet | None:
    options, fleet = tables.sources.options, None
    vehicles, given = list(day.fields.get("vehicles", [Vehicle()])), options.vehicles
    if reader := day.readers.get("vehicles"):
        axes = tables.axes
        if base and all(place.x is not None for place in base.places):
            axes = GLOBE if base.geographic else PLANE
        loads = list(tables.scales.loads) if options.capacity is None else []
        fleet = Fleet(reader, loads, axes, options.roads is not None)
        day.fields["places"] = [*day.fields["places"], *fleet.homes]
        vehicles = [*fleet.vehicles, *_off_duty(day, tables, fleet)]
    elif isinstance(given, list | tuple):
        vehicles = list(given)
    elif given is not None:
        if len(vehicles) > 1:
            raise InputError("the instance has several types of vehicle, so one count is unclear")
        vehicles = [replace(vehicles[0], count=given)]
    if options.capacity is not None:
        _check_capacity(options.capacity, tables)
        vehicles = [replace(kind, capacity=options.capacity) for kind in vehicles]
    day.fields["vehicles"] = vehicles
    return fleet


def _off_duty(day: ParsedDay, tables: Tables, fleet: Fleet) -> list[Vehicle]:
    """Returns, with a count of 0, the vehicles that an order allows but that are off today."""
    whole, places = tables.fitted["vehicles"], day.fields["places"]
    known = {whole.word(row, whole.first("name")) for _, row in whole.rows}
    named = {name for place in places for name in getattr(place, "vehicles", None) or ()}
    absent = named - {vehicle.name for vehicle in fleet.vehicles} if whole.first("date") else set()
    return [Vehicle(name, count=0) for name in sorted(absent) if name.casefold() in known]


def _check_capacity(given: Any, tables: Tables) -> None:
    """Checks the option `capacity` against the orders' unit, which is easy to forget."""
    limits = given if values.is_many(given) else [given]
    for limit, unit in zip(limits, tables.scales.loads.values(), strict=False):
        size = real("capacity", limit, unlimited=True)
        if unit and unit.symbol in ("t", "tons") and _TOO_HEAVY <= size < math.inf:
            cause = f"a capacity of {size:g} would be in the orders' {unit.symbol}"
            advice = f"for kg, give {size / 1000:g}; if it is right, put it in a table of vehicles"
            tables.sources.faults.add(tables.sources.label, f"{cause}; {advice}")


def _join_orders_and_fleet(day: ParsedDay, tables: Tables) -> None:
    places, vehicles = list(day.fields["places"]), day.fields["vehicles"]
    first = next((place.name for place in places if isinstance(place, Depot)), "")
    only = only_depot(first, vehicles)
    # A preferred vehicle goes by its name or its driver, in any case. Others may be off duty.
    drivers, unknown = drivers_of([it for it in vehicles if it.count != 0]), dict[str, None]()
    for row, place in enumerate(places):
        if only is not None and getattr(place, "deliver_to", None) == only:
            place = places[row] = replace(place, deliver_to=None)  # It is a plain pickup.
        if wishes := getattr(place, "preferred", ()):
            unknown |= {name: None for name in wishes if name.casefold() not in drivers}
            found = {it for name in wishes for it in drivers.get(name.casefold(), ())}
            places[row] = replace(place, preferred=found)
    if unknown and (column := tables.orders.first("preferred")):
        who = "drivers of a hidden column" if tables.orders.is_private(column) else listed(unknown)
        advice = "list the vehicles by those names to keep them"
        note(f"no vehicle is named for the preferred {who}; {advice}", tables.orders.label)
    if tables.schema.clock and day.fields["day"] is None:
        places, vehicles = past_midnight(places, vehicles)
    day.fields |= {"places": places, "vehicles": vehicles}
