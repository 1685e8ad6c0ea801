"""Finds a table's heading, and gives its rows by field."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from routewright.errors import InputError, at, shown
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Dialect, Formula, Grid
from routewright.formats.tables.headings import IGNORE, MAPPED, Column, Vocabulary, chosen
from routewright.formats.tables.windows import is_window
from routewright.notes import note
from routewright.phrases import counted, listed

T = TypeVar("T")
TITLE_ROWS = 30
TOTAL = re.compile(r"(grand |sub)?totals?:?|sum:?", re.I)
_FIGURE = re.compile(r"[-+\u2212(]?[€$£]? ?[-.]?\d[\d.,: e)-]*( ?([^\W\d]{1,3}\d?|[€$£]))?")
# Figures under such a heading are labels.
_LABELS = re.compile(
    r"phone|mobil|\btel|fax|zip|post|plz|\bhouse|address|street|invoice|\bref(erence|no)?(\b|_)",
    re.I,
)
_TIME_OFF = re.compile(r"lunch|break|pause|\b(rest|no|not|except)\b|closed|blackout|unavail", re.I)


@dataclass(frozen=True)
class Record:
    """One row. `number` is the one that the user sees."""

    table: "Table"
    number: int
    row: list[Any]

    def cell(self, column: Column | None) -> Any:
        return self.row[column.index] if column and column.index < len(self.row) else None

    def read(self, column: Column | None, read: Callable[[Any], T]) -> T | None:
        """None for an empty cell, or for no column."""
        if column is None or (cell := self.cell(column)) is None:
            return None
        try:
            if isinstance(cell, Formula) and not (column.field == "name" and cell[1:].isalpha()):
                raise InputError(
                    f"the formula {shown(cell)} has no stored value; open the file and save it"
                )
            return read(cell)
        except InputError as error:
            raise InputError(f"{column.heading:.60}: {error}") from None

    def get(self, key: str, read: Callable[[Any], T]) -> T | None:
        return self.read(self.table.columns.get(key), read)

    def text(self, key: str) -> str | None:
        return self.get(key, cells.text)

    def details(self, more: Iterable[Column] = ()) -> dict[str, str] | None:
        """The cells of the unused columns and of some `more`, by heading, but for private ones."""
        columns = (c for c in (*more, *self.table.unused) if not self.table.is_private(c))
        found = {c.heading: cells.text(x) for c in columns if (x := self.cell(c)) is not None}
        return found or None

    @property
    def is_called_total(self) -> bool:
        return bool(TOTAL.fullmatch(self.text("name") or self.text("id") or ""))

    def where(self, name: str) -> str:
        return f"{self.table.label}, row {self.number} ({name:.60})"


class Table:
    """
    Attributes:
        columns: Those that hold no amounts, by field and number.
        amounts: The others, of which a field may have several.
        hidden_labels: The hidden columns of names and ids, by field. They only mark the depot.
    """

    def __init__(self, grid: Grid, vocabulary: Vocabulary, dialect: Dialect) -> None:
        self.label, self.source = grid.label, grid.source
        self.vocabulary, self._grid = vocabulary, grid
        top, options = heading_row(grid, vocabulary, dialect)
        if not options:
            raise InputError(f"{grid.label}: has no heading row of {vocabulary.what}{grid.advice}")
        number, self._heading = grid.rows[top]
        self._rows = [row for row in grid.rows[top + 1 :] if not _is_aside(row[1], self._heading)]
        self._heed_hidden_rows(dialect.hidden_rows)
        self._hidden = grid.hidden_columns or frozenset()
        self._ignored = {column.index for column in options if column.field == IGNORE}
        # A hidden column still sets a rule, but it gives no text that the outputs show.
        unseen = [c for c in options if c.rank != MAPPED and self._is_hidden_label(c)]
        self.hidden_labels = {c.field: c for c in unseen if c.index not in self._ignored}
        options = [column for column in options if column not in unseen]
        self.where = f"{grid.label}, row {number}" if number >= 0 else grid.label
        self._quiet = {c.index for c in options if c.rank == MAPPED or c.field == "date"}
        self.mapped = [column for column in options if column.rank == MAPPED]
        with at(self.where):
            found = chosen(options, vocabulary)
            found += self._windows_by_content(found)
        self.amounts = [column for column in found if self.holds(column) == "amount"]
        self.columns = {column.key: column for column in found if column not in self.amounts}
        for field in sorted(self.hidden_labels.keys() - self.columns.keys()):
            note(f"the column of {field}s is hidden, so it is not used; unhide it", self.label)
        numeric = self.cells(column for column in found if self.holds(column) != "text")
        figures = (cells.figure_and_unit(cell)[0] for cell in numeric)
        self.numbers = cells.Numbers(figures, grid.separator, dialect.decimal)

    def __iter__(self) -> Iterator[Record]:
        width, last = len(self._heading), max(column.index for column in self.used)
        for number, row in self._rows:
            is_short = len(row) <= last and number == self._rows[-1][0] and len(self._rows) > 1
            is_cut = is_short and all(len(other) >= width for _, other in self._rows[:-1])
            if self._grid.separator and (is_cut or any(cell is not None for cell in row[width:])):
                hint = "is the file cut off?" if is_cut else "does a separator lack its quotes?"
                cause = f"has {counted(len(row), 'cell')} under a heading of {width}; {hint}"
                raise InputError(f"{self.label}, row {number}: {cause}")
            yield Record(self, number, row)

    def holds(self, column: Column) -> str:
        return self.vocabulary.holds(column.field).holds

    def is_private(self, column: Column) -> bool:
        """Whether its cells stay out of all outputs, as it is ignored or hidden, or may be."""
        is_unknown = self._grid.hidden_columns is None and column.field == IGNORE
        return is_unknown or column.index in self._hidden or column.index in self._ignored

    def series(self, field: str) -> list[Column]:
        """The columns of this field, with or without a number."""
        return [column for column in self.used if column.field == field]

    def cells(self, columns: Iterable[Column]) -> list[Any]:
        """Those that are filled, row by row."""
        indices = sorted(column.index for column in columns)
        found = (row[index] for _, row in self._rows for index in indices if index < len(row))
        return [cell for cell in found if cell is not None]

    @property
    def used(self) -> list[Column]:
        return [*self.columns.values(), *self.amounts]

    @cached_property
    def unused(self) -> list[Column]:
        """Those that hold anything. It is settled on first use, so call `set_aside` before."""
        return self._filled_besides(self.used)

    @property
    def empty(self) -> list[Column]:
        """Those that are not used, and have nothing but a heading."""
        known = {column.index for column in (*self.used, *self.unused)}
        headed = ((at, it) for at, it in enumerate(self._heading) if it and at not in known)
        return [Column(at, cells.text(heading), IGNORE) for at, heading in headed]

    def set_aside(self, column: Column) -> None:
        self.amounts = [other for other in self.amounts if other != column]
        self.columns.pop(column.key, None)

    @property
    def unexplained(self) -> list[Column]:
        """The unused columns of numbers or times, which may well matter."""

        def has_figures(column: Column) -> bool:
            texts = map(cells.text, self.cells([column]))
            return any(_FIGURE.fullmatch(text[:100]) or text.startswith("=") for text in texts)

        quiet = self._quiet | self._hidden
        unknown = (c for c in self.unused if c.index not in quiet and not _LABELS.search(c.heading))
        return list(filter(has_figures, unknown))

    def note_unused_columns(self) -> None:
        for column in self.unexplained:
            advice = "if it should be, map it in columns"
            note(f"the column {shown(column.heading)} is not used; {advice}", self.label)
        if self._grid.hidden_columns is None and self.unused:
            cause = "XLSB does not tell which columns are hidden, so no details are passed on"
            note(f"{cause}; save it as XLSX to keep them", self.label)

    def _heed_hidden_rows(self, choice: str | None) -> None:
        """A filter may hide what is cancelled, or just what someone was not looking at."""
        hidden = [number for number, _ in self._rows if number in self._grid.hidden_rows]
        if hidden and choice is None:
            rows = listed(dict.fromkeys(hidden))
            advice = "say whether they count, with --hidden-rows read or --hidden-rows skip"
            raise InputError(f"{self.label}: has hidden rows, or a filter ({rows}); {advice}")
        if choice == "skip":
            self._rows = [row for row in self._rows if row[0] not in self._grid.hidden_rows]

    def _is_hidden_label(self, column: Column) -> bool:
        return column.index in self._hidden and column.field in ("name", "id")

    def _filled_besides(self, used: Iterable[Column]) -> list[Column]:
        """Each gets a heading of its own. A first column without one holds row numbers."""
        filled = {i for _, row in self._rows for i, cell in enumerate(row) if cell is not None}
        found: dict[str, Column] = {}
        for index in sorted(filled - {column.index for column in used}):
            given = self._heading[index] if index < len(self._heading) else None
            heading = f"column {index + 1}" if given is None else cells.text(given)
            heading += f" (column {index + 1})" * (heading in found)
            if index or given not in (None, "Unnamed: 0"):
                found[heading] = Column(index, heading, IGNORE)
        return list(found.values())

    def _windows_by_content(self, found: list[Column]) -> list[Column]:
        """Where no heading names the windows, a column that is full of them does."""
        if any(column.field in ("ready", "due", "window") for column in found):
            return []
        windows = [
            Column(column.index, column.heading, "window")
            for column in self._filled_besides([*found, *self.mapped])
            if column.index not in self._hidden
            if not _LABELS.search(column.heading) and is_window(self.cells([column]))
        ]
        for column in chosen(windows, self.vocabulary):
            if _TIME_OFF.search(column.heading):
                cause = f"{shown(column.heading)} holds windows, but sounds like time off"
                advice = "say with columns that it is the window, or ignore it"
                raise InputError(f"{cause}; {advice}")
            note(f"the column {shown(column.heading)} is read as the time window", self.label)
        return windows


def heading_row(grid: Grid, vocabulary: Vocabulary, dialect: Dialect) -> tuple[int, list[Column]]:
    """The index of the row that has most known headings, and their columns."""
    options = [vocabulary.columns(row, dialect.mapped) for _, row in grid.rows[:TITLE_ROWS]]
    fields = [{c.key for c in row if c.word or c.rank <= 0} - {IGNORE} for row in options]
    top = max(range(len(options)), key=lambda index: len(fields[index]), default=0)
    return top, options[top] if options and fields[top] else []


def ends_in_sum(column: Sequence[Any]) -> bool:
    """Whether the last of these cells is empty, or the sum of several others."""
    texts = [str(cell or 0).replace(",", ".") for cell in column]
    try:
        *others, last = map(cells.number, texts)
    except InputError:
        return not column[-1] or texts[-1].startswith("=")  # Other faults are told with their row.
    return last == 0 or (len(others) > 1 and math.isclose(last, sum(others)))


def _is_aside(row: list[Any], heading: list[Any]) -> bool:
    """A comment, or the heading over again."""
    is_comment = str(row[0]).startswith("#") and all(cell is None for cell in row[1:])
    return is_comment or row == heading
