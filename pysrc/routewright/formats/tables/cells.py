"""Numbers, flags and lists in cells."""

import datetime as dt
import math
import re
from collections.abc import Iterable
from numbers import Real
from typing import Any

from routewright.errors import InputError, shown

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|\+?inf(inity)?", re.I | re.A)
_USUAL = re.compile(r"\d{1,15}(\.(\d{1,2}|\d{4,20}))?", re.A)
# 1.234 and 1,234 are each a fraction in one country and a thousand in another.
_UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' \xa0\u202f\u2019])\d{3}(\1\d{3})*(?!\1)([.,]\d+)?")
_WITH_UNIT = re.compile(
    r"((?:[A-Za-z]{0,3}[€$£¥₹]|[A-Z]{3}|kr\.?|Rs\.?)?)\s*([-+\u2212]?[\d.,' \xa0\u202f\u2019]*\d)"
    r"(?:[.,]-)?\s*((?:[^\W\d]|[€$£¥₹¢/]).*)?"
)
_FLAGS = {"yes": True, "y": True, "true": True, "x": True, "1": True}
_FLAGS |= {"no": False, "n": False, "false": False, "0": False}


class Numbers:
    """Reads numbers by the decimal mark that the table as a whole uses."""

    def __init__(self, cells: Iterable[Any], separator: str | None, decimal: str | None) -> None:
        marks = {_decimal_mark(cell) for cell in {c for c in cells if isinstance(c, str)}} - {None}
        self._bare_point_is_decimal = not marks and separator != ";"
        self._decimal = decimal or (marks.pop() if len(marks) == 1 else None)

    def __call__(self, cell: Any) -> float:
        if isinstance(cell, Real) and not isinstance(cell, bool) and not math.isnan(cell):
            return float(cell)
        text = str(cell).replace("\u2212", "-")
        if _USUAL.fullmatch(text):
            return float(text)
        mark = _decimal_mark(text)
        if _UNCLEAR.fullmatch(text):
            mark = self._decimal or ("." if "." in text and self._bare_point_is_decimal else None)
            if mark is None:
                fix = "write it plainly" if self is number else "say which decimal mark is used"
                raise InputError(f"{text} could be a fraction or over a thousand; {fix}")
        if grouped := _GROUPED.fullmatch(text):
            text = text if grouped[1] == mark else text.replace(grouped[1], "")
        text = text.replace(",", ".")
        if len(text) > 400 or not _PLAIN.fullmatch(text):
            raise InputError(f"{shown(cell)} is not a number")
        return float(text)


def is_number(word: str) -> bool:
    return len(word) < 400 and bool(_PLAIN.fullmatch(word.replace("\u2212", "-").replace(",", ".")))


def _decimal_mark(text: str) -> str | None:
    """The mark that this text shows to be the decimal one."""
    if len(text) > 400 or _UNCLEAR.fullmatch(text):
        return None
    if (grouped := _GROUPED.fullmatch(text)) and grouped[1] in ".,":
        return "." if grouped[1] == "," else ","
    fraction = re.fullmatch(r"[-+\u2212]?[\d' \xa0\u202f]*([.,])\d+([eE][-+]?\d+)?", text)
    return fraction[1] if fraction else None


# For one that stands alone.
number = Numbers((), None, None)


def figure_and_unit(cell: Any) -> tuple[Any, str]:
    """Parts a cell such as `800 kg` or `$30/h`. Any other is all figure."""
    if not isinstance(cell, str) or len(cell) > 60 or is_number(cell):
        return cell, ""
    found = _WITH_UNIT.fullmatch(cell)
    return (found[2].strip(), f"{found[1]} {found[3] or ''}".strip()) if found else (cell, "")


def text(cell: Any) -> str:
    """A whole number that a spreadsheet holds as 7.0 is named 7."""
    if isinstance(cell, dt.datetime) and cell.time() == dt.time():
        return cell.date().isoformat()
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def labels(cell: Any) -> list[str]:
    parts = cell if isinstance(cell, list | tuple | set) else re.split("[,;|]", text(cell))
    return [label for part in parts if (label := str(part).strip())]


def flag(cell: Any) -> bool:
    if (word := text(cell).lower()) not in _FLAGS:
        raise InputError(f"{shown(cell)} is neither yes nor no")
    return _FLAGS[word]
