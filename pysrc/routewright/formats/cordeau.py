"""Cordeau's format with several depots: sizes, each depot's limits, the customers, the depots."""

import math
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, whole
from routewright.formats.solomon import lines_of
from routewright.formats.tables.cells import is_number, number
from routewright.model import Customer, Depot, Instance, Vehicle

_WITHOUT_WINDOWS, _WITH_WINDOWS = 2, 6


def recognises(content: str) -> bool:
    lines = [words for _, words in lines_of(content[:5000])[:2]]
    return (
        [len(words) for words in lines] == [4, 2]
        and lines[0][0] in list("01234567")
        and all(map(is_number, lines[0] + lines[1]))
    )


def parse(content: str, path: Path) -> Instance:
    """Reads the instance. Places are named by their numbers, and each depot has its vehicles."""
    (top, heading), *lines = lines_of(content)
    with at(f"{path}, line {top}"):
        kind, count, customers, depots = (whole("a size", number(word)) for word in heading)
        if kind not in (_WITHOUT_WINDOWS, _WITH_WINDOWS):
            raise InputError(
                f"is of Cordeau's type {kind}; only 2 and 6, with several depots, are read"
            )
        limits.check_places(customers + depots)
        if len(lines) != (needed := customers + 2 * depots):
            raise InputError(f"announces {needed} more lines, but has {len(lines)}; is it cut off?")
    places: list[Depot | Customer] = []
    for line, words in lines[depots:]:
        with at(f"{path}, line {line}"):
            places.append(_place(words, kind == _WITH_WINDOWS, len(places) >= customers))
    fleet = []
    for (line, words), depot in zip(lines, places[customers:], strict=False):
        with at(f"{path}, line {line}"):
            if len(words) != 2:
                raise InputError("expected a depot's longest route and its vehicles' capacity")
            duration, capacity = (number(word) or math.inf for word in words)
            own: dict[str, Any] = {"capacity": capacity, "max_duration": duration}
            fleet.append(Vehicle(f"from {depot.name}", count=count, start_depot=depot.name, **own))
    with at(str(path)):
        return Instance(places, fleet, name=path.stem)


def _place(words: list[str], has_window: bool, is_depot: bool) -> Depot | Customer:
    """Reads number, x, y, service, demand, frequency, a count, so many depots, and any window."""
    values = list(map(number, words))
    listed = whole("the number of depots", values[6]) if len(values) > 6 else 0
    needed, may_be_short = 7 + listed + 2 * has_window, is_depot and not has_window
    if len(values) != needed and not (may_be_short and len(values) >= 3):
        raise InputError(f"expected {needed} values, found {len(values)}")
    where = words[0], values[1], values[2]
    window = (values[-2], values[-1]) if has_window else (0, math.inf)
    if is_depot:
        return Depot(*where, window=window)
    return Customer(*where, service=values[3], demand=values[4], window=window)
