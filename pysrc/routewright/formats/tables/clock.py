"""Times of day and durations as people type them. All become minutes."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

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


@lru_cache(maxsize=4096)
def clock_minutes(text: str) -> float | None:
    """None unless the text shows that it is a clock time, as `8:30`, `8h30` and `8.30 am` do."""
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
    """Of `0:10`, `1h30` or `1 h 30 min`; None for a number. `unit` is what the heading says."""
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
        raise InputError(f"{text} could be hours or minutes; put (hh:mm) or (mm:ss) in the heading")
    return found


class Style(NamedTuple):
    """A way to type clock times as bare numbers, and whether the numbers themselves prove it."""

    minutes: Callable[[float], float]
    is_proven: bool = False
    is_likely: bool = True


def _from_hhmm(number: float) -> float:
    return 60 * (number // 100) + number % 100


def _from_dotted(number: float) -> float:
    return _from_hhmm(round(100 * number))


def typed_style(typed: Sequence[Any], layout: str, beside_clocks: bool) -> Style | None:
    """How these bare numbers would be clock times: `0830`, `8.30`, `8.5` or `8`.

    `layout` is what the headings say, such as `hhmm`.
    """
    texts = [str(cell).replace(",", ".") for cell in typed]
    numbers = [float(text) for text in texts if re.fullmatch(r"\d{1,5}(\.\d{1,20})?", text)]
    given = [number for number in numbers if number]
    if not given or len(numbers) < len(texts):
        return None
    # A spreadsheet's date-times count days from 1900, and come out so where their format is lost.
    first = min(given)
    if first > 40_000 and max(given) < first + 31 and not all(map(float.is_integer, given)):
        return Style(lambda days: days and round(1440 * (days - first // 1), 2))
    if all(number.is_integer() and number % 100 < 60 for number in given) and max(given) > 59:
        is_proven = "hhmm" in layout or any(re.fullmatch(r"0[1-9]\d\d", text) for text in texts)
        is_a_day = min(given) >= 400 and max(given) <= 2400 and not any(n % 5 for n in given)
        if (is_proven and max(given) < 4800) or is_a_day:
            # Up to 1440, they could as well be minutes after midnight.
            return Style(_from_hhmm, is_proven, is_likely=max(given) > 1440)
    if max(given) > (30 if min(given) > 12 else 24):
        return None
    hundredths = {round(100 * (number % 1), 6) for number in given}
    is_dotted = all(part.is_integer() and part < 60 for part in hundredths)
    is_proven = "h.mm" in layout or any(re.fullmatch(r"0\d\.\d\d", text) for text in texts)
    if is_dotted and is_proven:
        return Style(_from_dotted, is_proven=True)
    if max(given) < 1.5 and any(len(text) > 6 for text in texts):
        return Style(lambda days: round(1440 * days, 2))
    if not (beside_clocks or min(numbers) >= 1 or hundredths & {15, 30, 45}):
        return Style(lambda hours: 60 * hours, is_likely=False) if max(given) > 12 else None
    is_decimal = not is_dotted or hundredths <= {0, 25, 50}
    return Style((lambda hours: round(60 * hours, 6)) if is_decimal else _from_dotted)
