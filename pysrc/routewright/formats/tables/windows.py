"""Windows that are written in one cell: `08:00-12:00; 14:00-16:00`, `1-3 pm`, `before 10:00`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables.clock import clock_minutes
from routewright.formats.tables.dates import DATE

Span = tuple[Any, Any]
_ANY_TIME = re.compile(r"any( ?time)?|all[ -]day|flexible|24/7|24 ?h(ours)?", re.I)
_ONE_END = re.compile(r"(?:(before|by|until|till|<=?)|after|from|>=?)\s*(\d[^-\u2013]*)", re.I)
_DASH = r"(?:[-\u2010-\u2015~]|\b(?:to|till|until|bis)\b)"
_DATE = re.compile(rf"({DATE},?[T\s]+)(.*)")
_TWELVE_HOURS = re.compile(r"(1[0-2]|[1-9])(?:[:.](\d\d))?\s*(?:([ap])\.?m\.?)?", re.I)
_HOURS = re.compile(r"(\d{1,2})(?:[.,]?[0-5]\d)?")


def spans(cell: Any) -> list[Span]:
    """Returns the texts of each window's two ends; an open end is None."""
    if (found := spans_if_any(cell)) is None:
        raise InputError(f"{shown(cell)} is not a window such as 08:00-12:00")
    return found


def spans_if_any(cell: Any) -> list[Span] | None:
    """Returns a cell's windows, if it has any. In Python, it may also hold pairs of times."""
    if isinstance(cell, tuple):
        pairs = cell if isinstance(cell[0], tuple) else (cell,)
        return list(pairs) if all(type(it) is tuple and len(it) == 2 for it in pairs) else None
    return _spans_in(str(cell)[:2000])


def ends_in(cells: Iterable[Any], holds: str) -> list[Any]:
    """Yields each opening and closing time in a column that `holds` windows or moments."""
    if holds != "window":
        return list(dict.fromkeys(cells))
    found = (span for cell in dict.fromkeys(cells) for span in spans_if_any(cell) or ())
    return [end for span in found for end in span if end is not None]


def short_hour(cell: Any) -> int | None:
    """Returns the hour of a time such as `2` or `2:30`, which may well be in the afternoon."""
    found = re.fullmatch(r"([1-9])([:.]\d\d)?", cell) if isinstance(cell, str) else None
    return int(found[1]) if found else None


@lru_cache(maxsize=4096)
def _spans_in(text: str) -> list[Span] | None:
    if _ANY_TIME.fullmatch(text):
        return []
    # A comma may also be a decimal mark.
    for commas in (",", ""):
        parts = re.split(rf"[;|&\n{commas}]|\band\b|\s/\s", text)
        found = [span for part in parts if (span := _span(part.strip()))]
        if len(found) == len(parts):
            return found
    return None


def is_window(cell: Any) -> bool:
    """Says whether a cell holds windows of a day, and not a range such as house numbers."""
    found = spans_if_any(cell) if isinstance(cell, str) else None
    return found is not None and all(map(_is_of_a_day, found))


def _span(text: str) -> Span | None:
    text = re.sub(r"^(from|von)\s+(?=.*" + _DASH + ")", "", text, flags=re.I)
    if one_end := _ONE_END.fullmatch(text):
        return (None, one_end[2]) if one_end[1] else (one_end[2], None)
    ends, dated = re.split(rf"\s{_DASH}\s", text, flags=re.I), _DATE.fullmatch(text)
    if len(ends) != 2:
        ends = re.split(_DASH, dated[2] if dated else text, flags=re.I)
    elif dated and not _DATE.fullmatch(ends[1].strip()):
        ends[0] = ends[0].removeprefix(dated[1])
    else:
        dated = None
    if len(ends) != 2 or not all(end.strip() for end in ends):
        return None
    date, (opens, closes) = dated[1] if dated else "", map(str.strip, ends)
    return date + _with_half_of_day(opens, closes), date + closes


def _with_half_of_day(opens: str, closes: str) -> str:
    """Gives a window's start the am or pm of its end: that holds in `1-3 pm`, not `11-1 pm`."""
    first, last = _TWELVE_HOURS.fullmatch(opens), _TWELVE_HOURS.fullmatch(closes)
    if not first or not last or first[3] or not last[3]:
        return opens
    is_same = (int(first[1]) % 12, first[2] or "00") <= (int(last[1]) % 12, last[2] or "00")
    return f"{opens} {'pm' if is_same == (last[3].lower() == 'p') else 'am'}"


def _is_of_a_day(span: Span) -> bool:
    ends = [dated[2] if (dated := _DATE.fullmatch(end)) else end for end in span if end]
    try:
        is_clock = [clock_minutes(end) is not None for end in ends]
    except InputError:
        return False
    hours = [int(plain[1]) for end in ends if (plain := _HOURS.fullmatch(end))]
    if any(is_clock):
        return sum(is_clock) + len(hours) == len(ends)
    return len(hours) == 2 and 5 <= hours[0] <= hours[1] <= 24
