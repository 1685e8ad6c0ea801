"""A sheet with a column of dates holds a day for each."""

from dataclasses import replace
from typing import Any

from routewright.errors import InputError, at, shown
from routewright.formats.tables import cells
from routewright.formats.tables.fields import orders_vocabulary
from routewright.formats.tables.grid import Dialect, Grid
from routewright.formats.tables.names import is_marked_depot
from routewright.formats.tables.table import Record, Table
from routewright.formats.tables.times import Times
from routewright.phrases import counted, listed


class Dates:
    """A date is known as `2026-10-14`. A cell that is none, such as `Monday`, stands for itself.

    Attributes:
        days: The rows of each, in order of the dates. A depot belongs to every day.
    """

    def __init__(self, grid: Grid, dialect: Dialect, depot: Any) -> None:
        table = Table(grid, orders_vocabulary(False, dialect.has_waves), dialect)
        self._grid, self._column = grid, table.columns.get("date")
        self._is_private = self._column is not None and table.is_private(self._column)
        self._times = Times(table.cells(table.series("date")))
        self.days: dict[str, list[Record]] = {}
        self._depots: list[Record] = []
        if len(set(map(cells.text, table.cells(table.series("date"))))) < 2:
            self.days = {self._day_of(cell): [] for cell in table.cells(table.series("date"))[:1]}
            return
        records = [record for record in table if not record.is_called_total]
        self._heading = [row for row in grid.rows if row[0] < next(iter(table)).number]
        for record in records:
            self._add(record, depot, is_first=record is records[0])
        if all(day[:4].isdigit() for day in self.days):
            self.days = dict(sorted(self.days.items()))

    def grid(self, date: Any) -> Grid:
        """The rows of one day, which need not be named if it is the only one."""
        label, days = self._grid.label, listed(self.days, 3)
        if date is None and len(self.days) > 1:
            advice = "say which with date, or ignore that column to plan them as one day"
            raise InputError(f"{label}: holds {counted(len(self.days), 'date')}, {days}; {advice}")
        if date is None:
            return self._grid
        if self._column is None:
            raise InputError(
                f"{label}: has no column of dates; name it in columns, as date=HEADING"
            )
        with at("date"):
            day = self._day_of(date)
        if day not in self.days:
            raise InputError(f"{label}: has no orders for {shown(day)}, but for {days}")
        if not self.days[day]:
            return self._grid
        # A depot that is listed for every date counts once, and as it is on this one.
        depots = sorted(self._depots, key=lambda each: each.read(self._column, self._day_of) == day)
        own = {(each.text("name"), each.text("id")): each for each in depots}
        rows = sorted((*own.values(), *self.days[day]), key=lambda each: each.number)
        return replace(self._grid, rows=[*self._heading, *((it.number, it.row) for it in rows)])

    def label(self, date: Any) -> str:
        """What the day that `grid` gives is known as. It is empty if no column shows that."""
        if self._is_private:
            return ""
        return next(iter(self.days), "") if date is None else self._day_of(date)

    def _add(self, record: Record, depot: Any, is_first: bool) -> None:
        """Without a date, the first row may be the depot, as it is where nothing marks one."""
        labels = [label for key in ("name", "id") if (label := record.text(key))]
        is_named = isinstance(depot, str | int) and str(depot).casefold() in map(
            str.casefold, labels
        )
        with at(record.where(next(iter(labels), "no name"))):
            day = record.read(self._column, self._day_of)
            if is_named or is_marked_depot(record) or (is_first and day is None):
                self._depots.append(record)
            elif day is None:
                raise InputError("has no date, and the other orders have several")
            else:
                self.days.setdefault(day, []).append(record)

    def _day_of(self, cell: Any) -> str:
        date = self._times.date_of(cell)
        return cells.text(cell) if date is None else date.isoformat()
