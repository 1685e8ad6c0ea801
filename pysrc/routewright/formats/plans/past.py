"""A plan's past in its tables: the columns `past` and `exact times`, and some rows of its own."""

import math
import re
from dataclasses import replace
from typing import Any

from routewright.errors import InputError, one_of, shown
from routewright.formats.plans import keys
from routewright.model import Instance
from routewright.model.past import DayLog, RouteLog
from routewright.model.schedule import time_text

PAST, EXACT = "past", "exact times"
_FLAGS = ("homeward", "broken", "reported")


def exact(*times: float) -> str:
    """Writes times with all their digits, since the usual cells round them."""
    return " | ".join(map(repr, times))


def times_in(cell: Any) -> list[float]:
    try:
        times = [float(part) for part in str(cell).removeprefix("'").split("|")]
    except ValueError:
        times = []
    if len(times) != 3 or any(map(math.isnan, times)):
        raise InputError(f"{EXACT}: {shown(cell)} is not as it was written; empty the cell")
    return times


def of_start(route: RouteLog) -> str:
    """Returns the mark of a route's first row."""
    flags = (flag for flag in _FLAGS if getattr(route, f"is_{flag}"))
    return ", ".join(["left", *flags]) if route.done else ""


def of_stop(route: RouteLog, place: int, now: float) -> str:
    """Returns the mark of a stop, whose `place` counts from 1."""
    if place <= route.done:
        return "done" if route.calls[place - 1].departure <= now else "under way"
    return "promised" if place <= route.promised else ""


def of_unserved(carrier: int | None) -> str:
    """Returns the mark of an unserved order, whose goods the route `carrier` has."""
    return "at depot" if carrier is None else f"on route {carrier}"


def own_rows(log: DayLog, instance: Instance) -> list[dict[str, Any]]:
    """Returns the rows for what belongs to no stop."""
    rows: list[dict[str, Any]] = []
    if log.is_under_way:
        remark = f"planned again at {time_text(instance, log.now)}"
        rows.append({"note": remark, PAST: "now", EXACT: exact(*[log.now] * 3)})
    for route in log.routes:
        if route.is_held or route.ready > -math.inf:
            ready = math.inf if route.is_broken else route.ready
            remark = f"not free before {time_text(instance, ready)}"
            remark = "broken" if route.is_broken else remark
            known = {PAST: f"holds route {route.number}", EXACT: exact(*[ready] * 3)}
            rows.append({"vehicle": route.vehicle, "note": remark} | known)
        for each in route.leftovers:
            known = {PAST: f"left on route {route.number}", keys.KEY: keys.as_text(each._asdict())}
            remark = f"still has the goods of {each.name}"
            rows.append({"vehicle": route.vehicle, "note": remark} | known)
    return rows


class PastReader:
    """Gathers the past from the rows of a table, in any order.

    Attributes:
        carriers: For each order that a row speaks of, the route that has its goods, if any.
    """

    def __init__(self) -> None:
        self.now = -math.inf
        self.carriers: dict[str, int | None] = {}
        self._flags: dict[int, list[str]] = {}
        self._held: dict[int, tuple[str, float]] = {}
        self._leftovers: dict[int, list[Any]] = {}

    def of_route(self, number: int, mark: str) -> None:
        words = [word.strip() for word in mark.split(",")]
        self._flags[number] = [one_of(PAST, word, ("left", *_FLAGS)) for word in words]

    def of_other(self, mark: str, name: str, vehicle: str, times: Any, key: Any) -> None:
        """Takes in a row that is on no route, with its cells of exact `times` and order `key`."""
        found = re.fullmatch(r"now|at depot|(on|holds|left on) route (\d{1,9})", mark)
        if found is None:
            raise InputError(f"{PAST}: {shown(mark)} does not belong in a row without a route")
        if mark == "now":
            self.now = times_in(times)[0]
        elif found[1] == "holds":
            self._held[int(found[2])] = vehicle, times_in(times)[0]
        elif found[1] == "left on":
            leftover = keys.leftover_in(keys.keys_in(key, keys.LEFTOVER))
            self._leftovers.setdefault(int(found[2]), []).append(leftover)
        else:
            self.carriers[name] = int(found[2]) if found[2] else None

    def applied(self, route: RouteLog, marks: list[str]) -> RouteLog:
        """Gives the route the state that its stops' `marks` and its other rows describe."""
        marks = ["done" if mark == "under way" else mark for mark in marks]
        done, locked = marks.count("done"), len(marks) - marks.count("")
        if marks[:locked] != ["done"] * done + ["promised"] * (locked - done):
            cause = "stops that are done or promised must be its first"
            raise InputError(f"route {route.number}: {cause}")
        route = replace(route, done=done, promised=locked if locked > done else 0)
        ready = self._held.get(route.number, ("", -math.inf))[1]
        route = replace(route, is_broken=True) if ready == math.inf else replace(route, ready=ready)
        if not done:
            return route
        flags: Any = {f"is_{flag}": flag in self._flags.get(route.number, ()) for flag in _FLAGS}
        leftovers = tuple(self._leftovers.get(route.number, ()))
        return replace(route, **flags, leftovers=leftovers)

    def held(self) -> list[RouteLog]:
        """Returns a route without calls for each vehicle that is held back."""
        return [self.applied(RouteLog(n, name), []) for n, (name, _) in self._held.items()]
