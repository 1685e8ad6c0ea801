"""The first pass, and the only one that weighs evidence: it works out the schema of a day's tables.

Where a table has two sensible readings, it records the doubt and goes on with one of them. The
second pass then finds what else is wrong, so that one error can list it all.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from routewright.errors import InputError, at, one_of, shown
from routewright.formats.tables import cells
from routewright.formats.tables.clock import duration_minutes
from routewright.formats.tables.dates import date_order
from routewright.formats.tables.fields import DETAIL, FIELDS, GLOBE, IGNORE
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.headings import headings_like, meant
from routewright.formats.tables.infer.amounts import settle_amounts
from routewright.formats.tables.infer.columns import draft_of
from routewright.formats.tables.infer.gaps import Gaps
from routewright.formats.tables.infer.guess import Draft, Guess
from routewright.formats.tables.infer.places import check_axes, depot_of
from routewright.formats.tables.infer.times import check_visits, settle_times
from routewright.formats.tables.matrices.matrix_table import stated_unit, unit_in_cells
from routewright.formats.tables.options import MATRICES, Options
from routewright.formats.tables.schema import Schema, TableSchema
from routewright.formats.tables.sources import Sources
from routewright.formats.tables.units import MINUTE, Unit, known_measure
from routewright.formats.tables.windows import ends_in
from routewright.model import Instance, Vehicle
from routewright.notes import note


def infer(sources: Sources, base: Instance | None = None) -> Schema:
    """`base` is the instance that the tables add to, if the orders are in no table."""
    options, faults = sources.options, sources.faults
    tables = {
        topic: draft_of(grid, topic, options, faults) for topic, grid in sources.grids.items()
    }
    orders, depots, fleet = map(tables.get, ("orders", "depots", "vehicles"))
    _check_said(sources, tables)
    for topic, unit in (options.matrix_units or {}).items():
        for column in tables[topic].series(MATRICES[topic]) if topic in tables else ():
            column.unit = column.unit or unit
    for column in depots.series("demand", "pickup") if depots else ():
        column.set_aside()
    settle_amounts(orders, fleet, options.capacity, faults)
    is_geographic = bool(orders and orders.first(GLOBE[0])) or bool(
        base and base.geographic and base.straight_lines
    )
    has_osrm = sources.has_osrm and not (base and base.roads)
    timed = [table for table in (orders, depots, fleet) if table]
    clock = settle_times(timed, is_geographic or has_osrm, options.waves is not None, faults)
    listed = options.vehicles if isinstance(options.vehicles, list | tuple) else ()
    is_limited = any(isinstance(it, Vehicle) and it.capacity != Vehicle.capacity for it in listed)
    Gaps(faults).check(
        orders, fleet, is_limited or options.capacity is not None, any(map(sources.has, MATRICES))
    )
    if traffic := tables.get("traffic"):
        Gaps(faults).check_traffic(traffic)
    schema = Schema(options.encoding, clock, _units(sources, tables, base, clock, is_geographic))
    depot = depot_of(orders, fleet, sources) if orders else None
    if orders:
        check_axes(orders, clock, sources)
    if orders and clock:
        check_visits(orders, faults)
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


def _check_said(sources: Sources, tables: dict[str, Draft]) -> None:
    """Each entry of `columns` must have found its column."""
    for meaning, heading in sources.options.said:
        topics = [topic for topic in FIELDS if topic != "progress" and meant(meaning, topic)]
        with at(f"{sources.label}: columns"):
            if not topics:
                one_of("field", meaning, FIELDS["orders"] | FIELDS["vehicles"])
        own = (it for topic in topics if topic in tables for it in tables[topic].indices)
        if not headings_like(heading, {it: it for it in own}):
            among = "the orders" if topics[0] == "orders" else f"a table of {topics[0]}"
            sources.faults.add(sources.label, f"there is no column {shown(heading)} in {among}")


def _leave_unused(table: Draft) -> None:
    """Hidden columns are private. The others' figures travel with the plan, but set no rule."""
    for column in table.series(DETAIL):
        column.field = IGNORE if table.is_hidden(column.heading) else DETAIL
    flags = [it for it in table.unexplained("flag") if it.cells[1:] and it.topic == "vehicles"]
    for column in (*table.unexplained("number", "time", "window"), *flags):
        advice = "if it should be, say what it is with --columns"
        note(f"the column {column.name} is not used; {advice}", table.label)
    if table.grid.hidden_columns is None and table.series(DETAIL):
        cause = "XLSB does not tell which columns are hidden, so no details are passed on"
        note(f"{cause}; save it as XLSX to keep them", table.label)


def _table_schema(table: Draft, others: Iterable[Draft], options: Options) -> TableSchema:
    dated = (it for it in table.columns if it.holds in ("moment", "window") or it.field == "date")
    ends = [end for it in dated for end in ends_in(it.cells, it.holds)]
    meanings = defaultdict[str, list[str]](list)
    # Nothing shows what an unknown, empty column is, so a later file that fills it does not fit.
    for column in (
        it for it in table.columns if it.field != DETAIL or it.is_said or table.cells(it.heading)
    ):
        meanings[column.heading].append(str(column))
    return TableSchema(
        sheet=table.grid.sheet or None,
        hidden_rows=options.hidden_rows,
        decimal=options.decimal or _decimal_mark(table, others),
        date_order=date_order(ends) or options.date_order,  # type: ignore[arg-type]
        columns={heading: " + ".join(own) for heading, own in meanings.items()},
    )


def _decimal_mark(table: Draft, others: Iterable[Draft]) -> Any:
    """One `2,5` settles what `1,234` is, also in another table with the same separator."""
    separator = table.grid.separator
    alike = [table, *(it for it in others if separator and it.grid.separator == separator)]
    if marks := next(filter(None, map(_shown_marks, alike)), None):
        return marks.pop() if len(marks) == 1 else None
    # Points are decimal in Python, and between commas unless a cell has `1,234`.
    figures = (cell for column in table.columns if column.is_figure for cell in column.cells)
    has_commas = any(isinstance(cell, str) and "," in cell for cell in figures)
    return "." if (separator == "," or table.grid.is_from_python) and not has_commas else None


def _shown_marks(table: Draft) -> set[str]:
    """Latitudes and times such as 8.30 have points in any country, so those say little."""
    own, pointed = set[str](), set[str]()
    for column in (it for it in table.columns if it.is_figure):
        marks = pointed if column.holds in ("degrees", "moment", "window") else own
        marks |= cells.decimal_marks(column.cells)
    return own or (pointed if table.grid.separator == "," else pointed - {"."})


def _units(
    sources: Sources,
    tables: dict[str, Draft],
    base: Instance | None,
    clock: bool,
    is_geographic: bool,
) -> dict[Any, str]:
    """Beside clock times, latitudes or OSRM, they are min and km; else the first named."""
    named: dict[str, str] = {}
    for unit in _named_units(sources, tables):
        if unit.symbol != "cents":
            named.setdefault(unit.kind, unit.symbol)
    has_osrm = sources.has_osrm and not (base and base.roads)
    has_times = sources.has("times") or any(it.first("time") for it in tables.values())
    has_speed = is_geographic and not has_times
    if has_osrm or has_speed or clock:
        named["time"] = "min"
    # Beside a matrix that names no unit, km is only assumed, so it is not shown.
    if has_osrm or (has_speed and ("distance" in named or not sources.has("distances"))):
        named["distance"] = "km"
    if base and base.units.time:
        named["time"] = base.units.time
    return {scale: named[scale] for scale in ("time", "distance", "money") if scale in named}


def _named_units(sources: Sources, tables: dict[str, Draft]) -> Iterator[Unit]:
    columns = [it for table in tables.values() for it in table.columns if it.of_field.quantity]
    columns = [it for it in columns if it.holds != "amount" and it.field != "ordered at"]
    for column in sorted(columns, key=lambda it: it.holds not in ("moment", "window")):
        if (unit := column.measure.unit) and unit.kind == "time" and column.topic not in MATRICES:
            yield unit
    for topic in ("orders", "depots", *MATRICES, "vehicles"):
        if isinstance(matrix := sources.matrices.get(topic), Grid):
            yield from filter(
                None, [it(matrix, MATRICES[topic]) for it in (stated_unit, unit_in_cells)]
            )
        if given := (sources.options.matrix_units or {}).get(topic):
            yield from filter(None, known_measure(given, MATRICES[topic]) or ())
        for column in (it for it in columns if it.topic == topic):
            yield from filter(None, column.measure)
            yield from _units_in_cells(column)


def _units_in_cells(column: Guess) -> Iterator[Unit]:
    for cell in column.cells if column.holds not in ("moment", "window") else ():
        if not isinstance(cell, int | float) and not re.fullmatch(r"[-\d.,]*", str(cell)):
            with suppress(InputError):  # It is reported with its row.
                if column.holds == "time" and duration_minutes(cell, column.unit):
                    yield MINUTE
            unit = cells.figure_and_unit(cell)[1]
            yield from filter(None, known_measure(unit, column.of_field.quantity) or ())
