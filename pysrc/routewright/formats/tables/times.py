"""The moments in one table: numbers, clock times and date-times."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables.clock import Style, clock_minutes, minutes_of

_DATED = re.compile(r"(\d{1,4})([-./])(\d{1,2})\2(\d{1,4})(?:,?[T\s]+(.*?))?\s*(Z|[-+]\d\d:?\d\d)?")
# Spreadsheets give a bare time one of these dates.
_NO_DATE = dt.date(1900, 1, 2)

Moment = tuple[dt.date | None, float, dt.timedelta | None]


class Times:
    """Reads clock times as minutes after the midnight of the table's first day.

    Attributes:
        clock: Whether any cell shows that it is a clock time.
        bare: The cells that do not.
        style: How those are read as clock times, if they are.
    """

    def __init__(self, cells: Iterable[Any]) -> None:
        listed = [cell for cell in cells if cell is not None]
        # Among bare times, pandas gives 24:30 as half past midnight on the first day of 1900.
        self._has_bare_times = any(isinstance(cell, dt.time) for cell in listed)
        dated = (_DATED.fullmatch(cell[:60]) for cell in listed if isinstance(cell, str))
        self._dates = {(d[1], d[2], d[3], d[4]) for d in dated if d}
        found = [(cell, self._moment_if_valid(cell)) for cell in listed]
        moments = [moment for _, moment in found if moment]
        self.clock = bool(moments)
        self.bare = [cell for cell, moment in found if not moment]
        self.style: Style | None = None
        self.day = min((day for day, _, _ in moments if day), default=None)
        self._zone = next((zone for _, _, zone in moments if zone is not None), None)

    def __call__(self, cell: Any) -> float | None:
        """None for a cell that is no clock time."""
        moment = self._moment(cell)
        if moment is None:
            is_typed = self.style and re.fullmatch(r"\d{1,5}([.,]\d+)?", str(cell))
            number = float(str(cell).replace(",", ".")) if is_typed else None
            return self.style.minutes(number) if self.style and number is not None else None
        day, minutes, zone = moment
        if day and self.day:
            minutes += 1440 * (day - self.day).days
        if zone is not None and self._zone is not None:
            minutes -= (zone - self._zone).total_seconds() / 60
        return minutes

    def date_of(self, cell: Any) -> dt.date | None:
        moment = self._moment(cell)
        return moment and moment[0]

    def _moment_if_valid(self, cell: Any) -> Moment | None:
        try:
            return self._moment(cell)
        except InputError:
            return None  # It is reported when its row is read.

    def _moment(self, cell: Any) -> Moment | None:
        if isinstance(cell, dt.datetime):
            day = cell.date() if cell.date() > _NO_DATE else None
            is_later = self._has_bare_times and not day and cell.year == 1900
            return day, minutes_of(cell.time()) + 1440 * cell.day * is_later, cell.utcoffset()
        if isinstance(cell, dt.date):
            return cell, 0.0, None
        if isinstance(cell, dt.time):
            return None, minutes_of(cell), None
        if isinstance(cell, dt.timedelta):
            return None, cell.total_seconds() / 60, None
        if not isinstance(cell, str) or len(cell) > 60:
            return None
        if dated := _DATED.fullmatch(cell):
            minutes = clock_minutes(re.sub(r"^(\d\d?)\.(\d\d)$", r"\1:\2", dated[5] or "0:00"))
            if minutes is None:
                raise InputError(f"{shown(cell)} is not a date and time")
            zone = dt.datetime.strptime(dated[6], "%z").utcoffset() if _is_zone(dated[6]) else None
            return self._date(dated[1], dated[2], dated[3], dated[4]), minutes, zone
        minutes = clock_minutes(cell)
        return None if minutes is None else (None, minutes, None)

    def _date(self, first: str, mark: str, second: str, last: str) -> dt.date | None:
        """None for the only date of a table, if its day and month cannot be told apart."""
        if len(first) == 4:
            year, month, day = int(first), int(second), int(last)
        else:
            day_first = mark == "." or any(12 < int(date[0]) < 32 for date in self._dates)
            if not day_first and first != second and all(int(d[2]) <= 12 for d in self._dates):
                if len(self._dates) == 1:
                    return None
                cause = "could be day/month or month/day; write it like 2026-03-01"
                raise InputError(f"{first}{mark}{second}{mark}{last} {cause}")
            day, month = (int(first), int(second)) if day_first else (int(second), int(first))
            year = int(last) + (2000 if len(last) < 3 else 0)
        try:
            return dt.date(year, month, day)
        except ValueError:
            raise InputError(f"{first}{mark}{second}{mark}{last} is not a date") from None


def _is_zone(text: str | None) -> bool:
    if text and text != "Z" and (int(text[1:3]) > 23 or int(text[-2:]) > 59):
        raise InputError(f"{text} is not a time zone")
    return bool(text)
