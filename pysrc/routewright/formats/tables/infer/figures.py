"""The decimal mark of each table, and the units that a day's figures are converted to."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from routewright.errors import InputError
from routewright.formats.tables import cells
from routewright.formats.tables.clock import duration_minutes
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.infer.guess import Guess, GuessedTable
from routewright.formats.tables.matrices.matrix_table import stated_unit, unit_in_cells
from routewright.formats.tables.options import MATRICES
from routewright.formats.tables.sources import Sources
from routewright.formats.tables.units import MINUTE, Unit, known_measure
from routewright.model import Instance


def decimal_mark(table: GuessedTable, others: Iterable[GuessedTable]) -> Any:
    """Finds the decimal mark. One `2,5` settles `1,234`, also in a like table beside it."""
    separator = table.grid.separator
    alike = [table, *(it for it in others if separator and it.grid.separator == separator)]
    if marks := next(filter(None, map(_shown_marks, alike)), None):
        return marks.pop() if len(marks) == 1 else None
    # Points are decimal in Python, and between commas unless a cell has `1,234`.
    figures = (cell for column in table.columns if column.is_figure for cell in column.cells)
    has_commas = any(isinstance(cell, str) and "," in cell for cell in figures)
    return "." if (separator == "," or table.grid.is_from_python) and not has_commas else None


def _shown_marks(table: GuessedTable) -> set[str]:
    own, pointed = set[str](), set[str]()
    for column in (it for it in table.columns if it.is_figure):
        marks = own if column.shows_decimal_mark else pointed
        marks |= cells.decimal_marks(column.cells)
    return own or (pointed if table.grid.separator == "," else pointed - {"."})


def units_of(
    sources: Sources,
    tables: dict[str, GuessedTable],
    base: Instance | None,
    clock: bool,
    is_geographic: bool,
    has_osrm: bool,
) -> dict[Any, str]:
    """Picks the day's units: min and km beside clock times or maps, and else the first named."""
    named: dict[str, str] = {}
    for unit in _named_units(sources, tables):
        if unit.symbol != "cents":
            named.setdefault(unit.kind, unit.symbol)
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


def _named_units(sources: Sources, tables: dict[str, GuessedTable]) -> Iterator[Unit]:
    columns = [it for table in tables.values() for it in table.columns if it.of_field.quantity]
    columns = [it for it in columns if it.holds != "amount" and it.topic != "traffic"]
    columns = [it for it in columns if it.field != "ordered at"]
    for column in sorted(columns, key=lambda it: not it.is_timed):
        if (unit := column.measure.unit) and unit.kind == "time" and column.topic not in MATRICES:
            yield unit
    for topic in ("orders", "depots", *MATRICES, "vehicles"):
        if isinstance(matrix := sources.matrices.get(topic), Grid):
            scale = MATRICES[topic]
            yield from filter(None, [stated_unit(matrix, scale), unit_in_cells(matrix, scale)])
        if given := (sources.options.matrix_units or {}).get(topic):
            yield from filter(None, known_measure(given, MATRICES[topic]) or ())
        for column in (it for it in columns if it.topic == topic):
            yield from filter(None, column.measure)
            yield from _units_in_cells(column)


def _units_in_cells(column: Guess) -> Iterator[Unit]:
    for cell in () if column.is_timed else column.cells:
        if not isinstance(cell, int | float) and not re.fullmatch(r"[-\d.,]*", str(cell)):
            with suppress(InputError):  # It is reported with its row.
                if column.holds == "time" and duration_minutes(cell, column.unit):
                    yield MINUTE
            unit = cells.figure_and_unit(cell)[1]
            yield from filter(None, known_measure(unit, column.of_field.quantity) or ())
