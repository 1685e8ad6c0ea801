"""Gives a table's columns their meanings from a schema, or says where it does not fit."""

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.faults import Faults, option
from routewright.formats.tables.fields import DETAIL, IGNORE, ONE_DAY
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.schema import Column, TableSchema, columns_of
from routewright.formats.tables.table import TITLE_ROWS, Table, headings_in
from routewright.phrases import counted, listed

# Several columns may have these fields, even with one label.
_MANY = ("demand", "pickup", "capacity", "is depot", "absent")


def fitted(grid: Grid, topic: str, schema: TableSchema, faults: Faults) -> Table[Column]:
    """Fits a grid to its schema. Columns may move or change case, and unused ones be missing."""
    known = {_folded(heading) for heading in schema.columns}
    tops = (headings_in(row) for _, row in grid.rows[:TITLE_ROWS])
    counts = [len(known.intersection(map(_folded, headings))) for headings in tops]
    if not any(counts):
        wanted = listed(map(shown, schema.columns)) or "any columns"
        raise InputError(f"{grid.label}: has no heading row with {wanted}, as the schema has")
    table = Table[Column](grid, counts.index(max(counts)), schema.hidden_rows)
    others = {_folded(it): it for it in table.indices if it not in schema.columns}
    for heading, meaning in schema.columns.items():
        own = heading if heading in table.indices else others.pop(_folded(heading), None)
        column, *more = columns_of(topic, own or heading, meaning)
        if own is not None:
            table.columns += [column, *more]
        elif column.is_used:
            faults.add(table.where, f"has no column {shown(heading)}, the schema's {column.key}")
    for heading in filter(table.cells, others.values()):
        advice = f'add it there as a field, as "detail" or as "{IGNORE}"'
        faults.add(table.where, f"the column {shown(heading)} is not in the schema; {advice}")
    table.drop_total()
    _check_columns(table, faults)
    _check_rows(table, schema, faults)
    return table


def _folded(heading: str) -> str:
    return " ".join(heading.casefold().split())


def _check_columns(table: Table[Column], faults: Faults) -> None:
    firsts: dict[tuple[str, str], Column] = {}
    for column in (it for it in table.columns if it.is_used and it.field not in _MANY):
        if (first := firsts.setdefault((column.key, column.end), column)) is not column:
            both = f"{shown(first.heading)} and {shown(column.heading)}"
            faults.add(table.where, f"{both} are both the {column.key}; make one a detail")
    for column in (it for it in table.series(DETAIL) if it.unit == ONE_DAY):
        if len(set(table.cells(column.heading)) - cells.DASHES) > 1:
            meanings = {"to take one": "date", "if not": DETAIL}
            fixes = {reading: option(it, column.heading) for reading, it in meanings.items()}
            faults.doubt(table.where, f"{shown(column.heading)} now holds several days", fixes)
    amounts = {table.indices[it.heading]: it for it in table.series("demand", "pickup")}
    for number, index in table.grid.merged:
        if index in amounts and table.rows and number >= table.rows[0][0]:
            cause = f"{amounts[index].heading:.60}: a merged cell could be each row's, or their sum"
            faults.add(f"{table.label}, row {number}", f"{cause}; unmerge it", index)


def _check_rows(table: Table[Column], schema: TableSchema, faults: Faults) -> None:
    # A filter may hide what is cancelled, or just what someone was not looking at.
    hidden = [number for number, _ in table.rows if number in table.grid.hidden_rows]
    if hidden and schema.hidden_rows is None:
        fixes = {"if they count": "--hidden-rows read", "if not": "--hidden-rows skip"}
        faults.doubt(table.label, f"has hidden rows, or a filter ({listed(hidden)})", fixes)
    width, rows = len(table.top), table.rows if table.grid.separator else []
    last = max((table.indices[it.heading] for it in table.columns if it.is_used), default=0)
    is_cut = len(rows) > 1 and len(rows[-1][1]) <= last
    is_cut = is_cut and all(len(row) >= width for _, row in rows[:-1])
    wrong = {it[0]: it for it in rows if any(cell is not None for cell in it[1][width:])}
    for number, row in [*wrong.values(), *(rows[-1:] if is_cut else ())]:
        hint = "does a separator lack its quotes?" if number in wrong else "is the file cut off?"
        cause = f"has {counted(len(row), 'cell')} under a heading of {width}; {hint}"
        faults.add(f"{table.label}, row {number}", cause, (table.label, "width"))
    table.rows = [it for it in table.rows[: -1 if is_cut else None] if it[0] not in wrong]
