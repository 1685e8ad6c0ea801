"""A grid whose heading row is known: its columns by heading, and its rows."""

import copy
import math
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from routewright.errors import InputError
from routewright.formats.tables import cells
from routewright.formats.tables.fields import GLOBE, PLANE
from routewright.formats.tables.grid import Grid, Row
from routewright.formats.tables.schema import Column

C = TypeVar("C", bound=Column)
TITLE_ROWS = 30
_TOTAL = re.compile(
    r"(grand |sub-?|fleet |orders? )?(totals?|sum|summe|gesamt|totaal)"
    r"( (orders|stops|demand|load|weight|capacity|fleet|vehicles|vans|trucks|result)"
    r"| (?P<own>\w+))?:?( ?\(.*\))?",
    re.I,
)
_SUBTOTAL = re.compile(r"(sub-?total|zwischensumme)\b", re.I)
# The words with which a heading names one end of a shipment.
_ENDS = {
    "pickup": (
        r"pick\W?up|collection|origin",
        r"from|(?:start|store|restaurant)(?=\W+(?:lat|lon|lng))",
    ),
    "delivery": (r"delivery|drop(?:\W?off)?|destination", r"to|end(?=\W+(?:lat|lon|lng))"),
}


class Table(Generic[C]):
    """The rows under a heading row.

    Attributes:
        indices: For each heading, its column. One that is missing or repeats gets its number.
        columns: What they mean, once that is known.
        titles: The rows above the heading.
        rows: Those under the heading, but for comments and for hidden ones that are skipped.
    """

    def __init__(self, grid: Grid, top: int, hidden_rows: str | None) -> None:
        self.grid, self.label, self.titles = grid, grid.label, grid.rows[:top]
        number, self.top = grid.rows[top]
        self.where = grid.label if grid.is_from_python else f"{grid.label}, row {number}"
        skipped = grid.hidden_rows if hidden_rows == "skip" else ()
        rows = (it for it in grid.rows[top + 1 :] if it[0] not in skipped and it[1] != self.top)
        self.rows = [it for it in rows if not _is_comment(it[1])]
        self._cells = _by_column(self.rows)
        self.indices = headings_in(self.top, self._cells)
        self.columns: list[C] = []

    def series(self, *fields: str) -> list[C]:
        return [column for column in self.columns if column.field in fields]

    def with_rows(self, rows: list[Row]) -> "Table[C]":
        """Returns the same table with only these rows."""
        part = copy.copy(self)
        part.rows, part._cells = rows, _by_column(rows)
        return part

    def ends_of(self, row: list[Any]) -> list[str]:
        """Returns the ends of a shipment that a row says anything of."""
        own = {it.end for it in self.columns if it.end and self.cell(row, it) is not None}
        return [end for end in _ENDS if end in own]

    def first(self, field: str) -> C | None:
        return next((column for column in self.columns if column.field == field), None)

    def cells(self, heading: str) -> list[Any]:
        """Returns the filled cells of a column."""
        return self._cells.get(self.indices[heading], [])

    def cell(self, row: list[Any], column: Column | None) -> Any:
        index = self.indices[column.heading] if column else len(row)
        return row[index] if index < len(row) else None

    def word(self, row: list[Any], column: Column | None) -> str:
        """Returns a cell as text in lower case, which is empty if the cell is."""
        return "" if (cell := self.cell(row, column)) is None else cells.text(cell).casefold()

    def place_of(self, row: Row, name: str = "") -> str:
        """Says where a row stands, for a message."""
        labels = (self.cell(row[1], self.first(field)) for field in ("name", "id"))
        name = name or next((cells.text(it) for it in labels if it is not None), "")
        return f"{self.label}, row {row[0]}" + (f" ({name:.60})" if name else "")

    def is_hidden(self, heading: str) -> bool:
        return self.indices[heading] in (self.grid.hidden_columns or ())

    def is_private(self, column: Column) -> bool:
        """Says whether a column stays out of all outputs, since it is hidden, or may be."""
        is_unknown = self.grid.hidden_columns is None and not column.is_used
        return is_unknown or self.is_hidden(column.heading)

    def drop_total(self) -> None:
        """Takes out subtotals, and a last row of totals with the remarks under it.

        A customer may be named Total, but has a place of its own. One such as Total Fitness is a
        total only if one of its figures is the sum of those above.
        """
        first = {it.field: it for it in reversed(self.columns)}
        place = first.get("latitude") or first.get("x")

        def labels(row: list[Any]) -> list[str]:
            return [self.word(row, first.get("name")), self.word(row, first.get("id")), str(row[0])]

        def is_subtotal(row: list[Any]) -> bool:
            return not self.word(row, place) and any(map(_SUBTOTAL.match, labels(row)))

        rows = self.rows
        if place and len(self.cells(place.heading)) < len(rows):
            rows = [it for it in rows if not is_subtotal(it[1])]
        for last in range(len(rows) - 1, max(len(rows) - 6, 0), -1):
            found = next(filter(None, map(_TOTAL.fullmatch, labels(row := rows[last][1]))), None)
            if found and self._end_in_sums(rows[: last + 1], needs_proof=bool(found["own"])):
                rows = rows[:last]
            if last >= len(rows) or row.count(None) < len(row) - 1:
                break
        if len(rows) < len(self.rows):
            self.rows, self._cells = rows, _by_column(rows)

    def _end_in_sums(self, rows: list[Row], needs_proof: bool) -> bool:
        """Says whether the last row has no place of its own, or without places, no own demand."""

        def is_sum(column: C) -> bool:
            return _ends_in_sum([self.cell(row, column) for _, row in rows])

        own = self.series(*GLOBE) or self.series(*PLANE) or self.series("demand")[:1]
        filled = (it for it in self.columns if re.search("[1-9]", self.word(rows[-1][1], it)))
        return all(map(is_sum, own)) and (not needs_proof or any(map(is_sum, filled)))


def headings_in(row: list[Any], filled: Iterable[int] = ()) -> dict[str, int]:
    """Gives each column that has a heading, or is `filled`, a heading of its own."""
    found: dict[str, int] = {}
    for index in sorted({*filled, *(at for at, cell in enumerate(row) if cell is not None)}):
        given = row[index] if index < len(row) else None
        heading = f"column {index + 1}" if given is None else cells.text(given)
        found[f"{heading} (column {index + 1})" if heading in found else heading] = index
    return found


def end_in(heading: str) -> tuple[str, str]:
    """Returns the end of a shipment that a heading names, if any, and the rest of it."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading[:200])
    for end, (words, first) in _ENDS.items():
        marked = rf"^({words}|{first})\W+(?=\w)|(?<=\w)\W+({words})\)?$"
        if (rest := re.sub(marked, "", spaced, count=1, flags=re.I)) != spaced:
            return end, rest
    for end, (words, _) in _ENDS.items():
        if re.search(rf"\W({words})\W", spaced, re.I):
            return end, heading
    return "", heading


def _by_column(rows: list[Row]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for _, row in rows:
        for index, cell in enumerate(row):
            if cell is not None:
                found[index].append(cell)
    return found


def _is_comment(row: list[Any]) -> bool:
    return row.count(None) == len(row) - 1 and str(row[0]).startswith("#")


def _ends_in_sum(column: list[Any]) -> bool:
    """Says whether the last of these cells is empty, or the sum of the others."""
    texts = [str(cells.figure_and_unit(cell or 0)[0]).replace(",", ".") for cell in column]
    try:
        *others, last = (0.0 if text in cells.DASHES else cells.number(text) for text in texts)
    except InputError:
        return not column[-1] or texts[-1].startswith("=")  # Other faults are told with their row.
    return last == 0 or (len(others) > 1 and math.isclose(last, sum(others)))
