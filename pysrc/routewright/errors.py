"""The one error for faults in input, and the checks that raise it."""

import difflib
import math
import operator
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

# Sums of values up to here stay finite, and whole ones exact.
LARGEST_NUMBER = 1e15


class InputError(ValueError):
    """A fault in what the user supplied. The message names the place and the cause."""


@contextmanager
def at(place: str) -> Iterator[None]:
    """Puts `place` in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def shown(value: object) -> str:
    """Returns a value as an error message quotes it, cut to 60 characters."""
    text = f"{value:.10g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def real(
    name: str,
    value: Any,
    least: float = 0.0,
    most: float = LARGEST_NUMBER,
    *,
    unlimited: bool = False,
) -> float:
    """Returns the value as a float in range. With `unlimited`, one past `most` is infinite."""
    try:
        number = math.nan if isinstance(value, str | bytes) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if least <= number <= most:
        return number + 0.0
    if math.isnan(number):
        raise InputError(f"{name} must be a number, not {shown(value)}")
    if number < least:
        raise InputError(f"{name} must be at least {least:g}, not {shown(number)}")
    if unlimited:
        return math.inf
    raise InputError(f"{name} must be at most {most:g}, not {shown(number)}")


def positive(name: str, value: Any) -> float:
    number = real(name, value, -math.inf)
    if number <= 0:
        raise InputError(f"{name} must be more than 0, not {shown(number)}")
    return number


def whole(name: str, value: Any, least: int = 0, most: int = 2**63 - 1) -> int:
    try:
        is_whole_float = isinstance(value, float) and value.is_integer()
        number = int(value) if is_whole_float else operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {shown(value)}") from None
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {shown(number)}")
    if number > most:
        raise InputError(f"{name} must be at most {most:,}, not {shown(number)}")
    return number


def one_of(name: str, value: Any, choices: Iterable[str]) -> str:
    known = choices if isinstance(choices, Collection) else list(choices)
    if isinstance(value, str) and value in known:
        return value
    if len(known) > 12:
        known = difflib.get_close_matches(str(value), known, cutoff=0.0)
        raise InputError(f"unknown {name} {shown(value)}; the closest are {', '.join(known)}")
    raise InputError(f"unknown {name} {shown(value)}; use {', '.join(known) or 'none'}")
