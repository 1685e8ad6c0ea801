"""An account of how a source was understood."""

import math
from typing import Any

from routewright.formats.tables import cells
from routewright.formats.tables.fields import IGNORE
from routewright.formats.tables.parse.tables import Tables
from routewright.formats.tables.schema import Column
from routewright.formats.tables.table import Table
from routewright.formats.tables.units import UnitRatio, known_measure
from routewright.model import Depot, Instance
from routewright.model.schedule import time_text
from routewright.model.units import load_unit
from routewright.model.values import amount_in, as_tuple
from routewright.notes import without_folder
from routewright.phrases import counted, listed


def account_of(instance: Instance, tables: Tables | None) -> dict[str, Any]:
    """Describes how a source was read. An instance of a public set has no `tables`."""
    loads = [_load(instance, tables, dimension) for dimension in range(_dimensions(instance))]
    return {
        "tables": [_table(it, instance.clock) for it in (tables.fitted.values() if tables else ())],
        "summary": _summary(instance),
        "loads": loads,
        "findings": [finding for load in loads for finding in _findings(load, instance)],
        "notes": list(instance.notes),
    }


def _table(table: Table[Column], has_clock: bool) -> dict[str, Any]:
    empty = table.indices.keys() - {column.heading for column in table.columns}
    columns = [*table.columns, *(Column("orders", heading) for heading in empty)]
    columns.sort(key=lambda column: table.indices[column.heading])
    described = [_column(table, column, has_clock) for column in columns]
    return {"source": without_folder(table.label), "columns": described}


def _column(table: Table[Column], column: Column, has_clock: bool) -> dict[str, str]:
    filled, quantity = table.cells(column.heading), column.of_field.quantity
    is_private = column.field == IGNORE or table.is_private(column)
    example = cells.text(filled[0])[:40] if filled and not is_private else ""
    found = {"heading": column.heading, "example": example}
    if not column.is_used:
        fate = "stays out of all outputs" if is_private else "travels with the plan"
        return found | {"field": f"not used; {fate}", "unit": ""}
    texts, heading = (cells.figure_and_unit(cell)[1] for cell in filled[:1000]), column.measure
    own = (known_measure(text, quantity) for text in texts if text and quantity)
    merged = [UnitRatio(m.unit or heading.unit, m.per or heading.per) for m in own if m]
    unit = ", ".join(dict.fromkeys(map(_spelled, merged or [heading]))) or column.unit
    if has_clock and column.is_timed:
        unit = f"clock time, {column.unit}".removesuffix(", ")
    return found | {"field": column.in_unit(""), "unit": unit}


def _spelled(measure: UnitRatio) -> str:
    unit, per = (each.symbol if each else "" for each in measure)
    return f"{unit} per {per}".strip() if per else unit


def _summary(instance: Instance) -> dict[str, str]:
    def fleet(vehicle: Any) -> str:
        return f"{'any number' if vehicle.count is None else vehicle.count} of {vehicle.name!r}"

    def depot(place: Depot) -> str:
        point = (place.y, place.x) if instance.geographic else (place.x, place.y)
        text = place.name + ("" if place.x is None else " at {:.10g}, {:.10g}".format(*point))
        opens, closes = (time_text(instance, time) for time in place.window)
        return text + f", open {opens} to {closes}" * (place.window[1] < math.inf)

    def period(each: Any) -> str:
        start, end = (time_text(instance, time) for time in each[:2])
        return f"{each[2]:.0%} from {start} to {end}" + "".join(f" on class {c}" for c in each[3:])

    timed = sum(each.windows != ((0, math.inf),) for each in instance.customers.values())
    units = {name: unit for name, unit in vars(instance.units).items() if unit and name != "load"}
    depots = list(map(depot, instance.depots.values()))
    pairs = f"; {counted(len(instance.pairs), 'pair')}" if instance.pairs else ""
    lines = "straight lines" if instance.straight_lines else "from a matrix"
    summary = {
        "orders": f"{len(instance.customers):,}, of which {timed:,} with a window{pairs}",
        "depot" + "s" * (len(depots) > 1): "; ".join(depots[:20]) + "; ..." * (len(depots) > 20),
        "vehicles": listed(map(fleet, instance.vehicles), 10),
        "waves": listed((time_text(instance, time) for time in instance.waves), 24),
        "roads": "from OSRM" if instance.roads else lines,
        "traffic": listed(map(period, instance.traffic), 10),
        "units": ", ".join(f"{name} in {unit}" for name, unit in units.items()) or "as given",
    }
    return {topic: text for topic, text in summary.items() if text}


def _dimensions(instance: Instance) -> int:
    loads = [load for each in instance.customers.values() for load in (each.demand, each.pickup)]
    return max((len(as_tuple(load)) for load in loads if load != 0), default=0)


def _load(instance: Instance, tables: Tables | None, dimension: int) -> dict[str, Any]:
    def part(load: Any) -> float:
        return amount_in(load, dimension)

    def finite(amount: float) -> float | None:
        return round(amount, 6) if amount < math.inf else None

    customers, fleet = instance.customers.values(), [v for v in instance.vehicles if v.count != 0]
    orders = tables and tables.fitted.get("orders")
    label = list(tables.scales.loads if tables else ())[dimension : dimension + 1]
    amounts = orders.series("demand", "pickup") if orders else []
    heading = next((it.heading for it in amounts if [it.label] == label), "")
    room = sum((v.count or math.inf) * part(v.capacity) for v in fleet if part(v.capacity))
    return {
        "name": heading or f"demand {dimension + 1}",
        "unit": load_unit(instance.units, dimension),
        "demand": finite(sum(part(each.demand) for each in customers)),
        "pickup": finite(sum(part(each.pickup) for each in customers)),
        "largest_order": finite(max(max(part(c.demand), part(c.pickup)) for c in customers)),
        "largest_vehicle": finite(max((part(v.capacity) for v in fleet), default=0)),
        "fleet": finite(room),
    }


def _findings(load: dict[str, Any], instance: Instance) -> list[str]:
    found, name = [], load["name"]
    if load["largest_vehicle"] is not None and load["largest_order"] > load["largest_vehicle"]:
        found.append(f"{name}: the largest order fits no vehicle")
    may_reload = any(vehicle.reload_depots for vehicle in instance.vehicles)
    if load["fleet"] is not None and load["demand"] > load["fleet"] and not may_reload:
        found.append(f"{name}: there is more to deliver than the whole fleet carries")
    return found
