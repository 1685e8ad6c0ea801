"""A table with a column of dates or weekdays holds rows for several days."""

import datetime as dt
import re
from typing import Any

from routewright.errors import InputError, at, shown
from routewright.formats.tables import cells
from routewright.formats.tables.dates import WEEKDAYS, Clock, from_serial, moment_in, weekdays_in
from routewright.formats.tables.faults import Faults, option
from routewright.formats.tables.fields import DETAIL
from routewright.formats.tables.grid import Row
from routewright.formats.tables.parse.presence import meaning_of
from routewright.formats.tables.schema import Column
from routewright.formats.tables.table import Table
from routewright.formats.tables.windows import is_window
from routewright.phrases import counted, listed


def date_in(day: str | None) -> dt.date | None:
    """Returns the date that a day of `Days` is, if it is one."""
    return dt.date.fromisoformat(day) if day and re.fullmatch(r"\d{4}-\d\d-\d\d", day) else None


def weekday_of(day: str | None) -> str:
    """Returns a day's weekday, or "" for a day that is only a label."""
    return WEEKDAYS[date.weekday()] if (date := date_in(day)) else day if day in WEEKDAYS else ""


def _kind_of(day: str) -> str:
    return "date" if date_in(day) else "weekday" if day in WEEKDAYS else "label"


class Days:
    """The days of a table's rows, each known as `2026-10-14`, `Monday` or a label such as `A`.

    Attributes:
        rows: Those of each day. Dates are in order.
        is_one: Whether all rows say the same, so that no day need be chosen.
        only: The day, if there is just one.
    """

    def __init__(self, table: Table[Column], order: str | None, faults: Faults) -> None:
        self._table, self._faults, self._apart = table, faults, set[int]()
        columns = sorted(table.series("date"), key=lambda it: it.end == "delivery")
        self.column = next(iter(columns), None)
        self._clock = Clock((cell for it in columns for cell in table.cells(it.heading)), order)
        self._labels: dict[str, str] = {}
        self._undated: list[Row] = []
        self.rows: dict[str, list[Row]] = {}
        known: dict[Any, list[str]] = {cell: [] for cell in (None, *cells.DASHES)}
        weekly = [column for column in columns if column.label in WEEKDAYS]
        for row in table.rows if weekly else ():
            for column in weekly:
                word, own = table.word(row[1], column), self.rows.setdefault(column.label, [])
                if word in ("", *cells.DASHES) or (counts := meaning_of(word)) is False:
                    continue
                own.append(row)
                if counts is None and not is_window(table.cell(row[1], column)):
                    cause = f"{column.heading:.60}: {shown(word)} is not known"
                    faults.add(table.place_of(row), f"{cause}; write yes, no or the hours", column)
        for row in table.rows if columns and not weekly else ():
            cell = table.cell(row[1], columns[0]) or table.cell(row[1], columns[-1])
            try:
                days = known[cell] if cell in known else known.setdefault(cell, self.days_in(cell))
                for own in [self.rows.setdefault(day, []) for day in days] or [self._undated]:
                    own.append(row)
            except InputError as error:
                faults.add(table.place_of(row), error, self.column)
        self.is_one = not weekly and len({tuple(days) for days in known.values() if days}) < 2
        self.only = next(iter(self.rows)) if len(self.rows) == 1 else None
        if all(map(date_in, self.rows)):
            self.rows = dict(sorted(self.rows.items()))
        odd = [day for day in self.rows if _kind_of(day) == "label"]
        for day in odd if len(odd) < len(self.rows) else ():
            cause = f"{shown(day)} is no date or weekday, as the others are"
            faults.add(table.place_of(self.rows[day][0]), cause, self.column)

    def days_in(self, cell: Any) -> list[str]:
        # Where its format is lost, a spreadsheet's date is a number of days.
        cell = from_serial(cell) if re.fullmatch(r"4[4-9]\d{3}", str(cell)) else cell
        if (moment := moment_in(cell)) and (date := self._clock.date_of(moment.date)):
            return [date.isoformat()]
        text = ", ".join(cells.labels(cell)) if isinstance(cell, tuple) else cells.text(cell)
        if weekdays := weekdays_in(text):
            return list(dict.fromkeys(weekdays))
        if not moment and len(parts := cells.labels(cell)) > 1 and all(map(moment_in, parts)):
            return list(dict.fromkeys(day for part in parts for day in self.days_in(part)))
        return [self._labels.setdefault(text.casefold(), text)]

    def chosen(self, date: Any) -> str:
        """Returns the day that the option `date` means."""
        with at("date"):
            first, *others = self.days_in(date)
        if others:
            raise InputError(f"date must be one day, not {shown(date)}")
        return first

    def set_apart(self, depots: set[int]) -> None:
        """Marks the rows with these numbers as depots, which alone may lack a day."""
        self._apart = depots
        for row in () if self.is_one else (it for it in self._undated if it[0] not in depots):
            cause = "has no date, and the other orders have several"
            self._faults.add(self._table.place_of(row), cause, self)

    def numbers_on(self, day: str | None) -> dict[int, list[Any]]:
        """Returns the numbers of the rows that name this day or its weekday."""
        return dict([*self.rows.get(day or "", ()), *self.rows.get(weekday_of(day), ())])

    def table_on(self, day: str | None, what: str, depots: list[Row] | None) -> Table[Column]:
        """Returns the table with the rows of this day and of every day, and its `depots`."""
        table, days = self._table, listed(self.rows, 3)
        is_same = self.is_one and (what == "orders" or not self._undated)
        if self.column is None or not self.rows or (day is None and is_same):
            return table
        ignore = option(DETAIL, self.column.heading)
        if day is None:
            fixes = {"to take one": "--date", "to take all rows as one day": ignore}
            held = counted(len(self.rows), "date")
            self._faults.doubt(table.label, f"holds {held}, {days}", fixes)
        own = self.numbers_on(day := day or next(iter(self.rows)))
        # A day that is known only as Monday cannot be looked for among dates.
        is_foreign = {*map(_kind_of, self.rows)} - {_kind_of(day), _kind_of(weekday_of(day) or day)}
        is_needed = what == "orders" or (what == "vehicles" and not self._undated)
        if (not own and is_needed) or (is_foreign and what != "orders"):
            cause = f"has no {what} for {shown(day)}, but for {days}"
            raise InputError(f"{table.label}: {cause}; if that is no rule, give {ignore}")
        rows = [it for it in (*own.items(), *self._undated) if it[0] not in self._apart]
        if what == "vehicles" and date_in(day) and (name := table.first("name")):
            # A vehicle's row for this very date takes the place of its usual one.
            exact = dict(self.rows.get(day, ()))
            names = {table.word(row, name) for row in exact.values()}
            rows = [it for it in rows if it[0] in exact or table.word(it[1], name) not in names]
        part = table.with_rows(sorted([*rows, *(depots or ())], key=lambda row: row[0]))
        others = set(WEEKDAYS) - {weekday_of(day)}
        part.columns = [column for column in table.columns if column.label not in others]
        return part
