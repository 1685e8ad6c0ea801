"""`.sol` files. With several types of vehicle, route k belongs to vehicle k of the fleet."""

import bisect
import itertools
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from routewright.errors import InputError, at, shown
from routewright.formats.outputs import SOL_MARK
from routewright.model import Instance, Schedule
from routewright.model.stops import Stops

_ROUTE = re.compile(r"\s*route\s*#?\s*(\d{1,9})\s*:(.*)", re.I | re.A)


def recognises(text: str, path: Path) -> bool:
    """Says whether the text is a `.sol` file, and not a table with `route` among its headings."""
    is_table = re.search(r"^(?=.*[,;\t|])(?=.*\broute\b).*\bname\b", text[:5000], re.I | re.M)
    return (not is_table and path.suffix.lower() != ".csv") or bool(_ROUTE.match(text))


def parse(text: str, path: Path, instance: Instance) -> tuple[list[list[int]], list[str]]:
    """Returns the routes, and the name of each one's type of vehicle."""
    routes, vehicles, lasts = [], [], _last_numbers(instance)
    stops = Stops.of(instance)
    for line, row in enumerate(text.replace("\xa0", " ").split("\n"), 1):
        if not re.match(r"\s*route\b", row, re.I):
            continue
        with at(f"{path}, line {line}"):
            if (match := _ROUTE.match(row)) is None:
                raise InputError("expected a line such as 'Route #1: 5 3 7'")
            kind = bisect.bisect_left(lasts, int(match[1])) if len(lasts) > 1 else 0
            if kind == len(lasts):
                raise InputError(f"there is no vehicle {match[1]}; the fleet has {lasts[-1]}")
            routes.append([_stop(word, stops) for word in match[2].split()])
            vehicles.append(instance.vehicles[kind].name)
    if not routes and not re.search(r"^\s*cost\b", text, re.I | re.M):
        raise InputError(f"{path}: has no line such as 'Route #1: 5 3 7'")
    return routes, vehicles


def as_text(instance: Instance, schedules: Sequence[Schedule], cost: float) -> str:
    names = [vehicle.name for vehicle in instance.vehicles]
    taken = Counter(dict(zip(names, [0, *_last_numbers(instance)], strict=False)))
    routes = {}
    for schedule in schedules:
        taken[schedule.vehicle.name] += 1
        routes[taken[schedule.vehicle.name]] = "".join(f" {s.customer}" for s in schedule.stops)
    lines = [f"Route #{k}:{routes.get(k, '')}" for k in range(1, max(routes, default=0) + 1)]
    return "\n".join([*lines, f"Cost {round(cost, 6):.15g}", SOL_MARK, ""])


def _last_numbers(instance: Instance) -> list[int]:
    """Numbers each type's last vehicle. An unlimited type has one for each customer."""
    counts = (len(instance.customers) if v.count is None else v.count for v in instance.vehicles)
    return list(itertools.accumulate(counts))


def _stop(word: str, stops: Stops) -> int:
    """Reads the row of a customer, or of a depot where vehicles reload or unload."""
    if not re.fullmatch(r"[0-9]{1,9}", word) or not stops.may_hold(int(word)):
        raise InputError(f"{shown(word)} is not the row of a customer of this instance")
    return int(word)
