"""Keeps users' text as text in the cells that we write."""

import csv
import io
import re
from collections.abc import Callable, Iterable

_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# What a spreadsheet would take for a formula, or turn into a number, a date or a truth value.
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_CONVERTED = re.compile(
    rf"(?![1-9]\d{{0,10}}$|0$)(?=.*\d)([\d\s.,:/%$€£()e+-]|[ap]m|(?:{_MONTHS})[a-z]*)+$|true$|false$",
    re.I,
)


def as_cell(value: object) -> object:
    """Puts an apostrophe before text that a spreadsheet would run or convert."""
    if not isinstance(value, str):
        return value
    text = xml_safe(value)
    return f"'{text}" if _FORMULA.match(text) or _CONVERTED.match(text[:100]) else text


def as_csv(rows: Iterable[Iterable[object]], cell: Callable[[object], object] = as_cell) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(cell, row) for row in rows)
    return text.getvalue()


def xml_safe(text: str) -> str:
    """Replaces the characters that XML cannot hold with spaces."""
    return re.sub("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
