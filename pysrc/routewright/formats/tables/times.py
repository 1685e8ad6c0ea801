"""The moments in one table: numbers, clock times and date-times."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables.clock import Style, clock_minutes, minutes_of

_DATED = re.compile(r"(\d{1,4}([-./])\d{1,2}\2\d{1,4})(?:,?[T\s]+(.*?))?\s*(Z|[-+]\d\d:?\d\d)?")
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
        self._dates = {date[1]: _readings(date[1]) for date in dated if date}
        # The orders of day and month that fit all of them.
        self._orders = {"dm", "md"}.intersection(*filter(None, self._dates.values()))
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
            time = re.sub(r"^(\d\d?)\.(\d\d)$", r"\1:\2", dated[3] or "0:00")
            if (minutes := clock_minutes(time)) is None:
                raise InputError(f"{shown(cell)} is not a date and time")
            return self._date(dated[1]), minutes, _zone(cell, time, dated[4]) if dated[4] else None
        minutes = clock_minutes(cell)
        return None if minutes is None else (None, minutes, None)

    def _date(self, text: str) -> dt.date | None:
        """None for the only date of a table, if its day and month cannot be told apart."""
        readings = _readings(text)
        if not (found := {readings[order] for order in self._orders & readings.keys()}):
            raise InputError(f"{text} is not a date" + " like the others" * bool(readings))
        if len(found) > 1 and len(self._dates) > 1:
            raise InputError(f"{text} could be day/month or month/day; write it like 2026-03-01")
        return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=4096)
def _readings(text: str) -> dict[str, dt.date]:
    """For each order of day and month. With points, the day comes first."""
    found, spaced = {}, re.sub("[-./]", " ", text)
    for order, (one, other) in (("dm", "dm"), ("md", "dm" if "." in text else "md")):
        for layout in ("%Y %m %d", f"%{one} %{other} %Y", f"%{one} %{other} %y"):
            with suppress(ValueError):
                found[order] = dt.datetime.strptime(spaced, layout).date()
    return found


def _zone(cell: str, time: str, zone: str) -> dt.timedelta | None:
    """Programs that write a zone write seconds, or at least the T of ISO 8601."""
    is_later = "T" not in cell or zone[1:] > time.zfill(5)
    if re.fullmatch(r"-\d\d:\d\d", zone) and time.count(":") < 2 and is_later:
        raise InputError(f"{shown(cell)} is a window, not a time; head its column window")
    try:
        return dt.datetime.strptime(zone, "%z").utcoffset()
    except ValueError:
        raise InputError(f"{zone} is not a time zone") from None
