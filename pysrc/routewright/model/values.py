"""Turns the values that users give for places and vehicles into one checked form."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import field, fields
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, real, shown

Window = tuple[float, float]
ALWAYS: Window = (0.0, math.inf)


class Source(dict[str, Any]):
    """Details that are an entry of a VROOM file, kept for the answer and not shown to drivers."""


def details_field() -> Any:
    """Declares a field for the user's own data, which is no part of the problem."""
    return field(default=None, repr=False, compare=False)


def settle(frozen: object, **values: object) -> None:
    """Replaces fields of a frozen dataclass with their checked values."""
    vars(frozen).update(values)


def brief_repr(frozen: Any) -> str:
    """Returns a dataclass's repr without the fields that have their default."""
    pairs = ((each, getattr(frozen, each.name)) for each in fields(frozen) if each.repr)
    shown = (f"{each.name}={value!r}" for each, value in pairs if value != each.default)
    return f"{type(frozen).__name__}({', '.join(shown)})"


def is_many(value: object) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0
    )


def as_list(given: Any) -> list[Any]:
    """Returns a list of the things, where one thing may stand for a list and None for none."""
    return list(given) if is_many(given) else [] if given is None else [given]


def coordinate(name: str, value: Any) -> float | None:
    return None if value is None else real(name, value, -LARGEST_NUMBER)


def degrees(longitude: Any, latitude: Any) -> None:
    if 90 < abs(latitude) <= 180 and abs(longitude) <= 90:
        raise InputError(
            f"latitude must be at most 90, not {shown(latitude)}; is it the longitude?"
        )
    real("longitude", longitude, -180, 180)
    real("latitude", latitude, -90, 90)


def window(name: str, value: Any) -> Window:
    try:
        opens, closes = value
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a pair (opens, closes), not {shown(value)}") from None
    opens = real(f"the start of the {name}", opens, -LARGEST_NUMBER)
    closes = real(f"the end of the {name}", closes, -LARGEST_NUMBER, unlimited=True)
    if closes < opens:
        raise InputError(f"{name} closes at {shown(closes)}, before it opens at {shown(opens)}")
    return opens, closes


def amounts(name: str, value: Any, *, unlimited: bool = False) -> float | tuple[float, ...]:
    """Checks and returns one amount, or a tuple with one for each dimension."""
    if type(value) is float or not is_many(value):
        return real(name, value, unlimited=unlimited)
    several = tuple(real(name, amount, unlimited=unlimited) for amount in value)
    if not several:
        raise InputError(f"{name} needs at least one number")
    return several if len(several) > 1 else several[0]


def as_tuple(value: Any) -> tuple[float, ...]:
    return value if isinstance(value, tuple) else (value,)


def amount_in(load: Any, dimension: int) -> float:
    """Returns a load's amount in one dimension. A single number holds for all of them."""
    amounts = as_tuple(load)
    return amounts[dimension % len(amounts)]


def any_amount(value: Any) -> bool:
    return any(value) if isinstance(value, tuple) else bool(value)


def per_type(name: str, value: Any) -> dict[str, float] | None:
    """Checks and returns a time for each of some types of vehicle."""
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{name} must map names of vehicle types to times, not {shown(value)}")
    return {str(kind): real(name, time) for kind, time in value.items()} if value else None


def features(value: Any) -> dict[str, float] | None:
    """Checks a customer's own features, and puts their names in lower case, as formulas do."""
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"features must map names to numbers, not {shown(value)}")
    found: dict[str, float] = {}
    for name, number in (value or {}).items():
        if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name)):
            raise InputError(f"a feature's name is a word such as 'due_in', not {shown(name)}")
        if name.lower() in found:
            raise InputError(f"the feature {name} is given twice")
        is_flag = isinstance(number, bool)
        found[name.lower()] = float(number) if is_flag else real(name, number, -LARGEST_NUMBER)
    return found or None


def labels(name: str, value: Any) -> tuple[str, ...]:
    """Returns one label or several as a sorted tuple."""
    if isinstance(value, str):
        return (value,)
    if not is_many(value):
        raise InputError(f"{name} must be text or a list of texts, not {shown(value)}")
    return tuple(sorted({str(label) for label in value}))


def is_after(time: float, other: float) -> bool:
    """Says whether `time` is later than `other` by more than the rounding of sums can explain."""
    return time > other and not math.isclose(time, other, rel_tol=1e-12, abs_tol=1e-9)
