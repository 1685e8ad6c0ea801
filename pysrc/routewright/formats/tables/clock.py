"""Times of day and durations as people type them. All become minutes."""

import datetime as dt
import re
from functools import lru_cache
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables import cells

_CLOCK = re.compile(
    r"(?P<hour>\d{1,3}?)(?:(?P<mark>[:hu.]| h )?(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?(?:\s?m\.?)?|(?P<word>h|hrs?|u|uhr|uur|o'clock))?",
    re.I,
)
_NAMED = {"noon": 720.0, "midday": 720.0, "midnight": 0.0}
_PARTS = re.compile(
    r"(?:pt)?(?:(\d+)\s*(?:h|hrs?|hours?)\s*)?(?:(\d+)\s*(?:m|mins?|minutes?)\.?\s*)?"
    r"(?:(\d+)\s*(?:s|secs?|seconds?))?",
    re.I,
)


class HoursOrMinutes(InputError):
    """A duration such as 10:00, which a column's unit must settle."""

    def __str__(self) -> str:
        return f"{self.args[0]} could be hours or minutes"


@lru_cache(maxsize=4096)
def clock_minutes(text: str) -> float | None:
    """Reads a clock time such as `8:30`, `8h30` or `8.30 am` as minutes, and else gives None."""
    if (clock := _CLOCK.fullmatch(text)) is None:
        return _NAMED.get(text.lower())
    if clock["mark"] in (None, ".") and not (clock["half"] or clock["word"]):
        return None
    hour, minute = int(clock["hour"]), int(clock["minute"] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or (clock["half"] and not 1 <= hour <= 12):
        raise InputError(f"{shown(text)} is not a time of day")
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"].lower() == "p" else 0)
    return 60 * hour + minute + second / 60


def minutes_of(time: dt.time) -> float:
    return 60 * time.hour + time.minute + round(time.second + time.microsecond / 1e6, 3) / 60


def duration_minutes(cell: Any, unit: str) -> float | None:
    """Reads `0:10`, `1h30` or `1 h 30 min`, given the heading's `unit`. A number gives None."""
    layout, text = unit.lower(), str(cell)[:60]
    if re.search(r"h[. ]?mm", layout) and (plain := re.fullmatch(r"(\d*?)[.,]?(\d\d?)", text)):
        has_mark = not text.isdigit()
        return 60.0 * int(plain[1] or 0) + int(plain[2].ljust(2 * has_mark, "0"))
    parts = _PARTS.fullmatch(text)
    if parts and (sum(map(bool, parts.groups())) > 1 or re.match(r"pt\d", text, re.I)):
        hours, minutes, seconds = (int(part or 0) for part in parts.groups())
        return 60 * hours + minutes + seconds / 60
    if isinstance(cell, dt.date) and (not isinstance(cell, dt.datetime) or cell.year > 1900):
        raise InputError(f"{shown(text)} is a date, not a duration")
    if isinstance(cell, dt.timedelta):
        found = cell.total_seconds() / 60
    elif isinstance(cell, dt.time | dt.datetime):
        found = minutes_of(cell.time() if isinstance(cell, dt.datetime) else cell)
    elif spelled := re.fullmatch(r"(\d+(?::|h\s?)\d\d(?::[\d.,]+)?)\s*(h|hrs?|mins?)?", text, re.I):
        whole, rest, *ticks = re.split(r":|h\s?", spelled[1], flags=re.I)
        if int(rest) > 59 or sum(map(cells.number, ticks)) >= 60:
            raise InputError(f"{shown(text)} is not a duration")
        found = 60 * int(whole) + int(rest) + sum(map(cells.number, ticks)) / 60
        layout = spelled[2] or layout
    else:
        return None
    has_seconds = re.search(r"(?<![h:m])(mm?|min):(ss|sec)", layout)
    if has_seconds and text.count(":") == 1:
        return found / 60
    # A spreadsheet takes 10:00 for ten hours, whatever the heading says.
    if has_seconds and not isinstance(cell, str):
        return found / 60 if found >= 60 and found.is_integer() else found
    if found >= 240 and text.count(":") == 1 and re.fullmatch(r"(min|sec)\w*|[ms]", layout):
        raise HoursOrMinutes(text)
    return found


def bare_minutes(cell: Any, spelling: str) -> float | None:
    """Reads a bare number as a time of day in a spelling such as "hhmm", or else gives None."""
    if not re.fullmatch(r"\d{1,5}([.,]\d{1,20})?", str(cell)):
        return None
    number = float(str(cell).replace(",", "."))
    scale = {"hhmm": 1, "h.mm": 100, "whole hours": 100}[spelling]
    hours, minutes = divmod(round(scale * number, 6), 100)
    if hours >= 48 or minutes >= (1 if spelling == "whole hours" else 60) or minutes % 1:
        raise InputError(f"{cell} is not a time of day in the spelling {spelling}")
    return 60 * hours + minutes
