"""A table's rows as values by field. What no rule takes from a row stays as its details."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.dates import DAY
from routewright.formats.tables.faults import Faults, option
from routewright.formats.tables.fields import DETAIL, IGNORE
from routewright.formats.tables.grid import Row
from routewright.formats.tables.parse.values import Time, Values
from routewright.formats.tables.schema import Column
from routewright.formats.tables.table import Table, end_in
from routewright.formats.tables.windows import short_hour
from routewright.model.values import ALWAYS, Window

_NOON, _LONGEST_NIGHT = DAY // 2, 14 * 60


@dataclass
class Record:
    """One row, or one end of a shipment.

    Attributes:
        number: That of the row, as the user sees it.
        values: Those that are not yet taken, by their columns' keys.
        shown: For each cell that outputs may show: its column's key, its heading, and itself.
    """

    reader: "Reader"
    number: int
    row: list[Any]
    end: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    shown: list[tuple[str, str, Any]] = field(default_factory=list)
    is_faulty: bool = False

    def take(self, key: str, default: Any = None) -> Any:
        return self.values.pop(key, default)

    def take_all(self, field: str) -> dict[str, Any]:
        """Takes the values of this field, by their labels."""
        own = self.reader.labels.get(field) or [("", field)]
        return {label: self.values.pop(key) for label, key in own if key in self.values}

    def take_arguments(self, keys: Iterable[str]) -> dict[str, Any]:
        """Takes those of these fields that it has, named as in Python, such as `late_cost`."""
        return {key.replace(" ", "_"): self.take(key) for key in keys if key in self.values}

    def take_skills(self) -> list[str]:
        return [skill for own in self.take_all("skills").values() for skill in own]

    def take_windows(self, opens: str, closes: str, whole: str) -> list[Window]:
        """Takes the windows from columns such as ready and due, and from cells like `8:00-12:00`.

        Where both have one label, both must hold. Other labels give further windows.
        """
        first, last, typed = self.take_all(opens), self.take_all(closes), self.take_all(whole)
        found: list[Window] = []
        for label in sorted({*first, *last, *typed}):
            ends = first.get(label), last.get(label)
            pair, spans = [self._window(*ends)] if any(ends) else [], self._spans(typed.get(label))
            # Two whole windows that do not meet can only be a first and a second.
            are_two = all(ends) and not _common(pair, spans)
            found += [*pair, *spans] if are_two else _within(pair, spans)
        return _within(found, self._spans(self.take("opening hours")))

    def details(self) -> dict[str, str] | None:
        left = (it for it in self.shown if it[0] == DETAIL or self.values.get(it[0]))
        return {title: it if type(it) is str else cells.text(it) for _, title, it in left} or None

    def where(self, name: str = "") -> str:
        return self.reader.table.place_of((self.number, self.row), name)

    def fault(self, cause: object, name: str = "") -> None:
        kind = self.reader.table.label, "".join(filter(str.isalpha, str(cause)))[:16]
        self.reader.faults.add(self.where(name), cause, kind)
        self.is_faulty = True

    def _spans(self, spans: list[list[Time | None]] | None) -> list[Window]:
        found: list[Window] = []
        for ready, due in spans or ():
            found.append(self._window(ready, due, found))
        return found

    def _window(
        self, ready: Time | None, due: Time | None, before: Sequence[Window] | None = None
    ) -> Window:
        """Reads one window. If it is written in one cell, `before` has that cell's earlier ones."""
        opens, closes = ready.value if ready else 0.0, due.value if due else math.inf
        if self.reader.values.has_clock:
            if self.reader.hours != "24h":
                opens, closes = self._by_twelve_hours(ready, due, before)
            is_night = opens % DAY >= _NOON and 0 < closes + DAY - opens <= _LONGEST_NIGHT
            if closes < opens and (is_night or (closes % DAY == 0 and opens - closes < DAY)):
                closes += DAY
            if ready and opens == closes == 0:
                return ALWAYS  # Programs write 00:00 to 00:00 for no window.
        if closes < opens:
            opening = ready.cell if ready else 0
            raise InputError(f"window closes at {due and due.cell}, before it opens at {opening}")
        return opens, closes

    def _by_twelve_hours(
        self, ready: Time | None, due: Time | None, before: Sequence[Window] | None
    ) -> Window:
        """Moves hours such as the 5 of `9-5` to the afternoon."""
        opens, closes = ready.value if ready else 0.0, due.value if due else math.inf
        first, last = (short_hour(it and it.cell) for it in (ready, due))
        is_said, is_span = self.reader.hours == "12h", before is not None
        follows = before and opens < before[-1][0] < _NOON
        if first and first < (8 if follows else 5 if is_said else 0):
            opens += _NOON
        is_past_noon = closes < opens < closes + _NOON and (opens < _NOON + 60 or first)
        if last and (is_span or is_said) and (is_past_noon or (is_said and not ready and last < 7)):
            closes += _NOON
        return opens, closes


def _common(some: list[Window], others: list[Window]) -> list[Window]:
    both = ((max(a[0], b[0]), min(a[1], b[1])) for a in some for b in others)
    return [(opens, closes) for opens, closes in both if opens <= closes]


def _within(some: list[Window], others: list[Window]) -> list[Window]:
    """Returns the times that are in both lists of windows. An empty list sets no rule."""
    if not some or not others:
        return some or others
    if not (both := _common(some, others)):
        raise InputError("its columns of times leave no time that suits all of them")
    return both


class Reader:
    """Makes records of one table's rows, and gathers the faults in their cells.

    Attributes:
        labels: For each field, the label and key of each of its columns.
        hours: "12h" or "24h", if a column says how hours are counted.
    """

    def __init__(self, table: Table[Column], values: Values, faults: Faults) -> None:
        self.table, self.values, self.faults = table, values, faults
        self.labels: dict[str, list[tuple[str, str]]] = {
            it.field: [*dict.fromkeys((own.label, own.key) for own in table.series(it.field))]
            for it in table.columns
            if it.is_used
        }
        units = " ".join(it.unit for it in table.columns if it.is_timed)
        self.hours = next((it for it in ("12h", "24h") if it in units.split()), "")
        self._failures = Counter[Column]()
        # A column for one end comes after one for both, and takes its place.
        filled = [it for it in table.columns if it.field != IGNORE and table.cells(it.heading)]
        self._columns = []
        for it in sorted(filled, key=lambda it: bool(it.end)):
            read = values.reader(it) if it.is_used else None
            self._columns.append((it, it.key, table.indices[it.heading], self._title(it), read))

    def record(self, numbered: Row, end: str = "") -> Record:
        record = Record(self, *numbered, end)
        row, values = record.row, record.values
        for column, key, index, title, read in self._columns:
            if index >= len(row) or (cell := row[index]) is None or column.end not in ("", end):
                continue
            if read and (value := self._value(record, column, read, cell)) is not None:
                if key in values and column.end:
                    record.shown = [
                        (DETAIL, *it[1:]) if it[0] == key else it for it in record.shown
                    ]
                elif key in values:
                    value += values[key]  # Amounts with one label add up.
                values[key] = value
            if title:
                record.shown.append((key, title, cell))
        return record

    def _value(self, record: Record, column: Column, read: Callable[[Any], Any], cell: Any) -> Any:
        try:
            return read(cell)
        except InputError as error:
            cause, record.is_faulty = f"{column.heading:.60}: {error}", True
            self._failures[column] += " is not a" in cause
            if 1 < self._failures[column] == len(self.table.cells(column.heading)):
                fix = f"if it is something else, give {option(DETAIL, column.heading)}"
                misread = f"{shown(column.heading)} holds no {column.field}"
                self.faults.add(self.table.where, f"{misread}; {fix}")
            self.faults.add(record.where(), cause, column)
            return None

    def _title(self, column: Column) -> str:
        """Returns a column's heading among the details, which a private column lacks."""
        if self.table.is_private(column):
            return ""
        return end_in(column.heading)[1] if column.end else column.heading
