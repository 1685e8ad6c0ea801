"""The first pass, and the only one that weighs evidence: it works out the schema of a day's tables.

Where a table has two sensible readings, it records the doubt and goes on with one of them. The
second pass then finds what else is wrong, so that one error can list it all.
"""

import re
from collections import defaultdict
from collections.abc import Iterable

from routewright.errors import at, one_of, shown
from routewright.formats.tables.dates import date_order
from routewright.formats.tables.fields import DETAIL, FIELDS, GLOBE, IGNORE
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.headings import headings_like, meant
from routewright.formats.tables.infer import gaps
from routewright.formats.tables.infer.amounts import settle_amounts
from routewright.formats.tables.infer.columns import guessed_table
from routewright.formats.tables.infer.figures import decimal_mark, units_of
from routewright.formats.tables.infer.guess import GuessedTable
from routewright.formats.tables.infer.places import check_axes, depot_of, drop_unknown_depot
from routewright.formats.tables.infer.times import check_visits, settle_times, settle_unix_times
from routewright.formats.tables.options import MATRICES, Options
from routewright.formats.tables.schema import Schema, TableSchema
from routewright.formats.tables.sources import Sources
from routewright.formats.tables.windows import ends_in
from routewright.model import Instance, Vehicle
from routewright.notes import note


def infer(sources: Sources, base: Instance | None = None) -> Schema:
    """Works out the schema. If the orders are in no table, the tables add to `base`."""
    options, faults = sources.options, sources.faults
    tables = {
        topic: guessed_table(grid, topic, options, faults) for topic, grid in sources.grids.items()
    }
    orders, depots, fleet = map(tables.get, ("orders", "depots", "vehicles"))
    _check_said(sources, tables)
    for topic, unit in (options.matrix_units or {}).items():
        for column in tables[topic].series(MATRICES[topic]) if topic in tables else ():
            column.unit = column.unit or unit
    for column in depots.series("demand", "pickup") if depots else ():
        column.set_aside()
    if orders and fleet and not depots:
        drop_unknown_depot(orders, fleet)
    settle_amounts(orders, fleet, options.capacity)
    is_geographic = bool(orders and orders.first(GLOBE[0]))
    is_geographic |= bool(base and base.geographic and base.straight_lines)
    has_osrm = sources.has_osrm and not (base and base.roads)
    timed = [table for table in (orders, depots, fleet) if table]
    clock = settle_times(timed, is_geographic or has_osrm, options.waves is not None)
    _check_gaps(sources, tables)
    units = units_of(sources, tables, base, clock, is_geographic, has_osrm)
    if units.get("time") == "min" and settle_unix_times(timed, options.waves is not None):
        clock = True  # Nobody could use Unix minutes.
    schema = Schema(options.encoding, clock, units)
    depot = depot_of(orders, fleet, sources) if orders else None
    if orders:
        check_axes(orders, clock, sources)
    if orders and clock:
        check_visits(orders)
    for topic, table in tables.items():
        _leave_unused(table)
        own = _table_schema(table, tables.values(), options)
        own.depot = depot if table is orders else None
        setattr(schema, topic, own)
    for topic, matrix in sources.matrices.items():
        sheet = matrix.sheet if isinstance(matrix, Grid) else ""
        own = TableSchema(sheet or None, unit=(options.matrix_units or {}).get(topic))
        own.decimal = options.decimal if isinstance(matrix, Grid) else None
        setattr(schema, topic, own)
    return schema


def _check_said(sources: Sources, tables: dict[str, GuessedTable]) -> None:
    """Refuses an entry of the option `columns` that has matched no column."""
    for meaning, heading in sources.options.said:
        topics = [topic for topic in FIELDS if topic != "progress" and meant(meaning, topic)]
        with at(f"{sources.label}: columns"):
            if not topics:
                one_of("field", meaning, FIELDS["orders"] | FIELDS["vehicles"])
        own = (it for topic in topics if topic in tables for it in tables[topic].indices)
        if not headings_like(heading, {it: it for it in own}):
            among = "the orders" if topics[0] == "orders" else f"a table of {topics[0]}"
            sources.faults.add(sources.label, f"there is no column {shown(heading)} in {among}")


def _check_gaps(sources: Sources, tables: dict[str, GuessedTable]) -> None:
    options, orders, fleet = sources.options, tables.get("orders"), tables.get("vehicles")
    if orders and not any(map(sources.has, (*MATRICES, "depots"))):
        gaps.check_coordinates(orders)
    if orders:
        gaps.check_orders(orders)
    if fleet:
        gaps.check_fleet(fleet)
    if "traffic" in tables:
        gaps.check_traffic(tables["traffic"])
    if orders is None:
        return
    given = options.vehicles if isinstance(options.vehicles, list | tuple) else ()
    listed = [vehicle for vehicle in given if isinstance(vehicle, Vehicle)]
    is_limited = any(vehicle.capacity != Vehicle.capacity for vehicle in listed)
    gaps.check_loads(orders, fleet, is_limited or options.capacity is not None)
    names = {vehicle.name.casefold() for vehicle in listed}
    if fleet:
        gaps.check_shared_labels(orders, fleet)
        names = {label for column in fleet.series("name") for label in column.labels}
    skills = {skill.casefold() for vehicle in listed for skill in vehicle.skills}
    gaps.check_labels_of_vehicles(orders, names, skills)


def _leave_unused(table: GuessedTable) -> None:
    """Makes each unused column a detail, or ignores it if it is hidden."""
    for column in table.series(DETAIL):
        column.field = IGNORE if table.is_hidden(column.heading) else DETAIL
    flags = [it for it in table.unexplained("flag") if it.cells[1:] and it.topic == "vehicles"]
    figures = table.unexplained("number", "time", "window")
    for column in (*(it for it in figures if not re.search("[€$£]", str(it.cells[0]))), *flags):
        advice = "if it should be, say what it is with --columns"
        note(f"the column {column.name} is not used; {advice}", table.label)
    if table.grid.hidden_columns is None and table.series(DETAIL):
        cause = "XLSB does not tell which columns are hidden, so no details are passed on"
        note(f"{cause}; save it as XLSX to keep them", table.label)


def _table_schema(
    table: GuessedTable, others: Iterable[GuessedTable], options: Options
) -> TableSchema:
    dated = (it for it in table.columns if it.is_timed or it.field == "date")
    ends = [end for it in dated for end in ends_in(it.cells, it.holds)]
    meanings = defaultdict[str, list[str]](list)
    # Nothing shows what an unknown, empty column is, so a later file that fills it does not fit.
    for column in table.columns:
        if column.field != DETAIL or column.is_said or table.cells(column.heading):
            meanings[column.heading].append(str(column))
    return TableSchema(
        sheet=table.grid.sheet or None,
        hidden_rows=options.hidden_rows,
        decimal=options.decimal or decimal_mark(table, others),
        date_order=date_order(ends) or options.date_order,  # type: ignore[arg-type]
        columns={heading: " + ".join(own) for heading, own in meanings.items()},
    )
