"""Clock times, date-times and durations in cells. All become minutes."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables.cells import Numbers

_CLOCK = re.compile(
    r"(\d{1,3})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?=\s*[ap]))\s*(?:([ap])\.?m\.?)?", re.I
)
_DATED = re.compile(r"(\d{1,4})([-./])(\d{1,2})\2(\d{1,4})(?:,?[T\s]+(.*?))?\s*(Z|[-+]\d\d:?\d\d)?")
# Spreadsheets give a bare time one of these dates.
_NO_DATE = dt.date(1900, 1, 2)

Moment = tuple[dt.date | None, float, dt.timedelta | None]


class Times:
    """Reads moments as minutes after the midnight of the table's first day.

    Attributes:
        clock: Whether the table has clock times, rather than plain numbers.
    """

    def __init__(self, cells: Iterable[Any], numbers: Numbers) -> None:
        self._numbers = numbers
        listed = [cell for cell in cells if cell is not None]
        dated = (_DATED.fullmatch(cell) for cell in listed if isinstance(cell, str))
        self._dates = {(d[1], d[2], d[3], d[4]) for d in dated if d}
        moments = [moment for cell in listed if (moment := self._moment_if_valid(cell))]
        self.clock = bool(moments)
        self.day = min((day for day, _, _ in moments if day), default=None)
        self._zone = next((zone for _, _, zone in moments if zone is not None), None)

    def __call__(self, cell: Any) -> float:
        moment = self._moment(cell)
        if moment is None:
            number = self._numbers(cell)
            if self.clock and number != 0:
                raise InputError(f"{shown(cell)} stands among clock times; write it like 08:30")
            return number
        day, minutes, zone = moment
        if day and self.day:
            minutes += 1440 * (day - self.day).days
        if zone is not None and self._zone is not None:
            minutes -= (zone - self._zone).total_seconds() / 60
        return minutes

    def duration(self, cell: Any) -> float:
        """A number, `10 min`, or hours and minutes as `0:10`."""
        if isinstance(cell, str):
            cell = re.sub(r"\s*min(ute)?s?\.?$", "", cell, flags=re.I)
        moment = self._moment(cell)
        if moment and moment[0]:
            raise InputError(f"{shown(cell)} is a date, not a duration")
        return moment[1] if moment else self._numbers(cell)

    def _moment_if_valid(self, cell: Any) -> Moment | None:
        try:
            return self._moment(cell)
        except InputError:
            return None  # It is reported when its row is read.

    def _moment(self, cell: Any) -> Moment | None:
        if isinstance(cell, dt.datetime):
            day = cell.date() if cell.date() > _NO_DATE else None
            return day, _minutes(cell.time()), cell.utcoffset()
        if isinstance(cell, dt.date):
            return cell, 0.0, None
        if isinstance(cell, dt.time):
            return None, _minutes(cell), None
        if isinstance(cell, dt.timedelta):
            return None, cell.total_seconds() / 60, None
        if not isinstance(cell, str) or len(cell) > 60:
            return None
        if dated := _DATED.fullmatch(cell):
            minutes = _clock_minutes(dated[5] or "0:00")
            if minutes is None:
                raise InputError(f"{shown(cell)} is not a date and time")
            zone = dt.datetime.strptime(dated[6], "%z").utcoffset() if _is_zone(dated[6]) else None
            return self._date(dated[1], dated[2], dated[3], dated[4]), minutes, zone
        minutes = _clock_minutes(cell)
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


def _minutes(time: dt.time) -> float:
    return 60 * time.hour + time.minute + round(time.second + time.microsecond / 1e6, 3) / 60


def _clock_minutes(text: str) -> float | None:
    if (clock := _CLOCK.fullmatch(text)) is None:
        return None
    hour, minute = int(clock[1]), int(clock[2] or 0)
    second = float((clock[3] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or (clock[4] and not 1 <= hour <= 12):
        raise InputError(f"{shown(text)} is not a time of day")
    if clock[4]:
        hour = hour % 12 + (12 if clock[4].lower() == "p" else 0)
    return 60 * hour + minute + second / 60
