"""Numbers in the benchmark formats, whose values are separated by white space."""

import re

from routewright.errors import InputError, shown

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|\+?inf(inity)?", re.I | re.A)
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def is_number(word: str) -> bool:
    return len(word) < 400 and _NUMBER.fullmatch(word.replace("\u2212", "-")) is not None


def number(word: str) -> float:
    """A decimal comma is understood, unless it could separate thousands."""
    if not is_number(word):
        raise InputError(f"{shown(word)} is not a number")
    if _COULD_BE_THOUSANDS.fullmatch(word):
        raise InputError(f"{word} is ambiguous; use a decimal point, and no thousands separator")
    return float(word.replace(",", ".").replace("\u2212", "-"))


def label(value: float) -> str:
    """A node's number as its name."""
    return f"{value:.15g}"
