"""Dates, weekdays and date-times, and the clock that turns them into minutes of one day."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from routewright.errors import InputError, shown
from routewright.formats.tables.clock import clock_minutes, minutes_of
from routewright.formats.tables.faults import either

DAY = 1440
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_GROUPS = {"weekdays": "mon-fri", "workdays": "mon-fri", "weekend": "sat-sun"}
_GROUPS |= {"weekends": "sat-sun", "daily": "mon-sun", "every day": "mon-sun", "all": "mon-sun"}
_DAY, _MONTH = r"\d\d?(?:st|nd|rd|th)?", r"[A-Za-z]{3,9}"
# It only finds where a date ends. Dateutil reads it.
DATE = (
    r"(?:[A-Za-z]{3,9}\.?,? )?(?:\d{1,4}(?:-\d\d?-|/\d\d?/|\.\d\d?\.)\d{1,4}"
    rf"|(?:{_DAY}[-./ ]+{_MONTH}|{_MONTH}\.? {_DAY})[-./, ]+(?:\d\d){{1,2}}(?![:\d]))"
)
_DATED = re.compile(rf"({DATE})(?:,?[T\s]+(.*?))?\s*(Z|UTC|[-+]\d\d(?::?\d\d)?)?")


class Moment(NamedTuple):
    """A cell's `date` as it is typed, and its time in `minutes`, which a date alone lacks."""

    date: dt.date | str | None
    minutes: float | None
    zone: dt.timedelta | None = None


def moment_in(cell: Any) -> Moment | None:
    """Reads a cell's date and clock time, or returns None if it shows neither."""
    if isinstance(cell, str):
        return _typed_moment(cell) if len(cell) <= 60 else None
    if isinstance(cell, dt.datetime):
        # Libraries give a bare time a date around 1900.
        if cell.year > 1900:
            return Moment(cell.date(), minutes_of(cell.time()), cell.utcoffset())
        return Moment(None, minutes_of(cell.time()))
    if isinstance(cell, dt.date):
        return Moment(cell, None)
    if isinstance(cell, dt.time):
        return Moment(None, minutes_of(cell))
    return Moment(None, cell.total_seconds() / 60) if isinstance(cell, dt.timedelta) else None


def moments_in(cells: Iterable[Any]) -> dict[Any, Moment]:
    """Returns the moment of each cell that holds a valid one."""
    found = {}
    for cell in dict.fromkeys(cells):
        with suppress(InputError):
            if moment := moment_in(cell):
                found[cell] = moment
    return found


def from_serial(cell: Any) -> Any:
    """Turns a spreadsheet's number of days into its date-time. Any other cell stays."""
    if not re.fullmatch(r"\d{5}([.,]\d+)?", str(cell)):
        return cell
    seconds = round(86_400 * float(str(cell).replace(",", ".")))
    return dt.datetime(1899, 12, 30) + dt.timedelta(seconds=seconds)


def from_unix(cell: Any) -> Any:
    """Turns Unix seconds or milliseconds into their date-time in UTC. Any other cell stays."""
    if not (found := re.fullmatch(r"([1-9]\d{9})(?:[.,](\d+)|(\d{3})(?:\.0)?)?", str(cell))):
        return cell
    seconds = float(f"{found[1]}.{found[2] or found[3] or 0}")
    return f"{(dt.datetime(1970, 1, 1) + dt.timedelta(seconds=seconds)).isoformat()}Z"


def as_dated(cell: Any, unit: str) -> Any:
    """Turns a number into a date-time, if its column's `unit` says that it stands for one."""
    return from_serial(cell) if "serial" in unit else from_unix(cell) if "unix" in unit else cell


@lru_cache(maxsize=2**15)
def _typed_moment(cell: str) -> Moment | None:
    if (dated := _DATED.fullmatch(cell)) is None:
        return None if (minutes := clock_minutes(cell)) is None else Moment(None, minutes)
    if not _readings(dated[1]):
        raise InputError(f"{dated[1]} is not a date")
    if not dated[2]:
        return Moment(dated[1], None)
    time, zone = re.sub(r"^(\d\d?)\.(\d\d)$", r"\1:\2", dated[2]), dated[3] or ""
    if (minutes := clock_minutes(time)) is None:
        raise InputError(f"{shown(cell)} is not a date and time")
    # Programs that write a zone write seconds, or at least the T of ISO 8601.
    if zone[:1] == "-" and time.count(":") < 2 and ("T" not in cell or zone[1:] > time.zfill(5)):
        raise InputError(f"{shown(cell)} is a window, not a time; head its column window")
    try:
        offset = dt.time.fromisoformat("00:00" + zone.replace("UTC", "Z")).utcoffset()
    except ValueError:
        raise InputError(f"{zone} is not a time zone") from None
    return Moment(dated[1], minutes, offset)


@lru_cache(maxsize=4096)
def _readings(text: str) -> dict[str, dt.date]:
    """Returns the date for each order of day and month that fits. Points put the day first."""
    from dateutil.parser import parse

    try:
        day_first, month_first = (parse(text, dayfirst=it).date() for it in (True, False))
    except (ValueError, OverflowError):
        return {}
    if re.search(r"(?<!\d)0\d{3}", text):
        return {}  # Dateutil would take the year 0026 for 2026.
    if not (numbers := re.search(r"(?<!\d)(\d\d?)([-./])(\d\d?)[-./]", text)):
        is_swapped = re.search(r"\d{4}[-./](1[3-9]|[2-9]\d)", text)
        return {} if is_swapped else {"dmy": month_first, "mdy": month_first}
    # Dateutil swaps day and month if they do not fit, so its answer is held against the text.
    first, second = int(numbers[1]), int(numbers[3])
    found = {"dmy": day_first} if (day_first.day, day_first.month) == (first, second) else {}
    if found and numbers[2] == ".":
        return found | {"mdy": day_first}
    return found | ({"mdy": month_first} if month_first.timetuple()[1:3] == (first, second) else {})


def date_order(cells: Iterable[Any]) -> str | None:
    """Returns the order of day and month, if only one fits all of these cells."""
    typed = (it.date for it in moments_in(cells).values() if isinstance(it.date, str))
    orders = {"dmy", "mdy"}.intersection(*map(_readings, typed))
    return orders.pop() if len(orders) == 1 else None


def weekdays_in(text: str) -> list[str] | None:
    """Reads weekdays such as `Mon, Wed`, `Mon-Fri` or `weekdays`, and else gives None."""
    found: list[str] = []
    spaced = re.sub(r"\s*(-|\u2013|\bto\b)\s*", "-", _GROUPS.get(text.lower(), text[:200].lower()))
    for part in re.split(r"(?:[\s,;/&+|]|\band\b)+", spaced.replace(".", "")):
        words = [word.removesuffix("s") for word in part.split("-")]
        ends = [i for w in words for i, day in enumerate(WEEKDAYS) if day.lower().startswith(w)]
        if len(ends) != len(words) or len(words) > 2 or min(map(len, words)) < 2:
            return None
        found += (WEEKDAYS * 2)[ends[0] : ends[0] + (ends[-1] - ends[0]) % 7 + 1]
    return found


class Clock:
    """Reads the moments of one table as minutes after a midnight.

    Attributes:
        day: The date of that midnight; by default the table's first.
        zone: The time zone that the minutes count in; by default the first that is named.
        is_unix: Whether the day has Unix times, and nothing says what its local clock shows.
    """

    def __init__(self, cells: Iterable[Any], order: str | None) -> None:
        moments = moments_in(cells).values()
        self._order, self._dates = order, {it.date for it in moments if it.date}
        self.has_bare_times = any(it.date is None for it in moments)
        self.zone = next((it.zone for it in moments if it.zone is not None), None)
        self.is_unix = False
        self.days: list[dt.date] = []
        for date in self._dates:
            with suppress(InputError):  # It is reported with its row.
                self.days += filter(None, [self.date_of(date)])
        self.day = min(self.days, default=None)

    def minutes(self, moment: Moment) -> float:
        if self.is_unix and moment.zone is None:
            example = f"{self.day or '2027-01-02'}T08:30:00+01:00"
            raise InputError(
                "a time without a zone could be local or in UTC beside Unix times; write it as "
                f"a Unix time too, or with its date and zone, like {example}"
            )
        minutes, day = moment.minutes or 0.0, self.date_of(moment.date)
        if day and self.day:
            minutes += DAY * (day - self.day).days
        if moment.zone is not None and self.zone is not None:
            minutes -= (moment.zone - self.zone).total_seconds() / 60
        return minutes

    def date_of(self, date: dt.date | str | None) -> dt.date | None:
        """Returns a moment's date, or None for a table's only date if that is ambiguous."""
        if not isinstance(date, str):
            return date
        found = {it for order, it in _readings(date).items() if self._order in (None, order)}
        if not found:
            raise InputError(f"{date} is not a date in the order {self._order}")
        if len(found) > 1 and len(self._dates) > 1:
            readings = {f"for {it}": f"--date-order {o}" for o, it in _readings(date).items()}
            raise InputError(either(f"{date} could be day/month or month/day", readings))
        return found.pop() if len(found) == 1 else None
