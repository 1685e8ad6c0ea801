"""Numbers, flags and lists in cells."""

import datetime as dt
import math
import re
from collections.abc import Iterable
from numbers import Real
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables.faults import either

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|\+?inf(inity)?", re.I | re.A)
_USUAL = re.compile(r"\d{1,15}(\.(\d{1,2}|\d{4,20}))?", re.A)
# 1.234 and 1,234 are each a fraction in one country and a thousand in another.
UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' \xa0\u202f\u2019])\d{3}(\1\d{3})*(?!\1)([.,]\d+)?")
_WITH_UNIT = re.compile(
    r"((?:[A-Za-z]{0,3}[€$£¥₹]|[A-Z]{3}|kr\.?|Rs\.?)?)\s*([-+\u2212]?[\d.,' \xa0\u202f\u2019]*\d)"
    r"(?:[.,]-)?\s*((?:[^\W\d]|[€$£¥₹¢/%]).*)?"
)
DASHES = frozenset(("-", "--", "\u2013", "\u2014"))
_YES = "yes,y,true,x,✓,1,ja,j,oui,si,sí,active,available,ok,ready,in service,working,on duty"
_NO = "no,n,false,0,nein,nee,non,inactive,unavailable,not available,out of service"
FLAGS = dict.fromkeys(_YES.split(","), True) | dict.fromkeys(_NO.split(","), False)
# As spreadsheets show them, in English and in the languages that translate the commonest.
ERROR = re.compile(r"#(N/[AVDB]|NV|[A-ZÄÖÜ¡¿]{3,12}(/0)?[!?])|#{4,}|Err:\d{3}")


class Formula(str):
    """The text of a formula that a workbook holds no value for."""


def number(cell: Any) -> float:
    """Reads a number that stands alone, so that 1.234 is a little over 1."""
    if isinstance(cell, str) and "," in cell and UNCLEAR.fullmatch(cell):
        raise InputError(f"{cell} could be a fraction or over a thousand; write it plainly")
    return number_with(cell, ".")


def number_with(cell: Any, decimal: str | None) -> float:
    """Reads a number, with the table's `decimal` mark where the cell does not show which it is."""
    if isinstance(cell, str) and _USUAL.fullmatch(cell):
        return float(cell)
    if isinstance(cell, Real) and not isinstance(cell, bool) and not math.isnan(cell):
        return float(cell)
    text = str(cell).replace("\u2212", "-")
    if (is_unclear := UNCLEAR.fullmatch(text)) and decimal is None:
        own, other = ".," if "." in text else ",."
        readings = {"for the fraction": f"--decimal {own}", "else": f"--decimal {other}"}
        raise InputError(either(f"{text} could be a fraction or over a thousand", readings))
    mark = decimal if is_unclear else _decimal_mark(text)
    if (grouped := _GROUPED.fullmatch(text)) and grouped[1] != mark:
        text = text.replace(grouped[1], "")
    if len(text) > 400 or not _PLAIN.fullmatch(text := text.replace(",", ".")):
        raise InputError(f"{shown(cell)} is not a number")
    return float(text)


def is_number(word: str) -> bool:
    return len(word) < 400 and bool(_PLAIN.fullmatch(word.replace("\u2212", "-").replace(",", ".")))


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """Returns the marks that any of these cells shows to be the decimal one."""
    marked = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    return {mark for cell in marked if (mark := _decimal_mark(figure_and_unit(cell)[0]))}


def _decimal_mark(text: str) -> str | None:
    if len(text) > 400 or UNCLEAR.fullmatch(text):
        return None
    if (grouped := _GROUPED.fullmatch(text)) and grouped[1] in ".,":
        return "." if grouped[1] == "," else ","
    fraction = re.fullmatch(r"[-+\u2212]?[\d' \xa0\u202f]*([.,])\d+([eE][-+]?\d+)?", text)
    return fraction[1] if fraction else None


def figure_and_unit(cell: Any) -> tuple[Any, str]:
    """Splits a cell such as `800 kg` or `$30/h`. Any other cell is all figure."""
    if not isinstance(cell, str) or len(cell) > 60 or _USUAL.fullmatch(cell) or is_number(cell):
        return cell, ""
    found = _WITH_UNIT.fullmatch(cell)
    return (found[2].strip(), f"{found[1]} {found[3] or ''}".strip()) if found else (cell, "")


def text(cell: Any) -> str:
    """Returns a cell as text. A whole number that a spreadsheet holds as 7.0 becomes 7."""
    if isinstance(cell, dt.datetime) and cell.time() == dt.time():
        return cell.date().isoformat()
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def labels(cell: Any) -> list[str]:
    parts = cell if isinstance(cell, tuple) else re.split("[,;|\n]", text(cell))
    return [label for part in parts if (label := str(part).strip())]


def flag(cell: Any) -> bool:
    if (word := text(cell).lower()) not in FLAGS:
        raise InputError(f"{shown(cell)} is neither yes nor no")
    return FLAGS[word]
