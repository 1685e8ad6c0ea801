"""A plan's past, in our JSON and in the columns `past` and `exact times` of its tables."""

import math
import re
from dataclasses import dataclass, field, replace
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, one_of, real, shown, whole
from routewright.model import Instance
from routewright.model.past import Driven, Held, Past
from routewright.model.schedule import time_text

PAST, EXACT = "past", "exact times"
_FLAGS = ("homeward", "broken", "reported")


def as_document(past: Past) -> dict[str, Any]:
    return {
        "now": past.now,
        "driven": [
            {"route": number, "stops": each.stops, **dict(zip(_FLAGS, each[1:], strict=True))}
            for number, each in past.driven.items()
        ],
        "promised": [{"route": number, "stops": stops} for number, stops in past.promised.items()],
        "held": [{"route": number, **each._asdict()} for number, each in past.held.items()],
        "left": [{"name": name, "on_route": number} for name, number in past.left.items()],
    }


def of_document(found: dict[str, Any]) -> Past:
    def time(value: Any, none: float) -> float:
        return none if value is None else real("a time of its past", value, -LARGEST_NUMBER)

    def stops(each: Any) -> int:
        return whole("the stops of its past", each["stops"], 1)

    return Past(
        time(found["now"], -math.inf),
        {int(e["route"]): Driven(stops(e), *(bool(e[f]) for f in _FLAGS)) for e in found["driven"]},
        {int(each["route"]): stops(each) for each in found["promised"]},
        {
            int(e["route"]): Held(str(e["vehicle"]), time(e["ready"], math.inf))
            for e in found["held"]
        },
        {str(e["name"]): e["on_route"] and int(e["on_route"]) for e in found["left"]},
    )


def exact(*times: float) -> str:
    """Cells round their times, and a fact must come back as it was."""
    return " | ".join(map(repr, times))


def times_in(cell: Any) -> list[float]:
    try:
        times = [float(part) for part in str(cell).removeprefix("'").split("|")]
    except ValueError:
        times = []
    if len(times) != 3 or any(map(math.isnan, times)):
        raise InputError(f"{EXACT}: {shown(cell)} is not as it was written; empty the cell")
    return times


def of_start(past: Past, number: int) -> str:
    """For the first row of a route."""
    if (driven := past.driven.get(number)) is None:
        return ""
    return ", ".join(["left", *(word for word, it in zip(_FLAGS, driven[1:], strict=True) if it)])


def of_stop(past: Past, number: int, place: int, leaves: float) -> str:
    if place <= past.driven.get(number, Driven(0)).stops:
        return "done" if leaves <= past.now else "under way"
    return "promised" if place <= past.promised.get(number, 0) else ""


def of_order(past: Past, name: str) -> str:
    """For one that is unserved."""
    number = past.left.get(name)
    return "" if name not in past.left else "at depot" if number is None else f"on route {number}"


def own_rows(past: Past, instance: Instance) -> list[dict[str, Any]]:
    """For what belongs to no stop."""
    rows: list[dict[str, Any]] = []
    if past.now > -math.inf:
        remark = f"planned again at {time_text(instance, past.now)}"
        rows.append({"note": remark, PAST: "now", EXACT: exact(*[past.now] * 3)})
    for number, (vehicle, ready) in past.held.items():
        remark = "broken" if ready == math.inf else f"not free before {time_text(instance, ready)}"
        known = {PAST: f"holds route {number}", EXACT: exact(*[ready] * 3)}
        rows.append({"vehicle": vehicle, "note": remark} | known)
    return rows


@dataclass
class Marks:
    """Gathers the past from the rows of a table, in any order."""

    past: Past = field(default_factory=Past)
    flags: dict[int, list[str]] = field(default_factory=dict)

    def of_route(self, number: int, mark: str) -> None:
        words = [word.strip() for word in mark.split(",")]
        self.flags[number] = [one_of(PAST, word, ("left", *_FLAGS)) for word in words]

    def of_other(self, mark: str, name: str, vehicle: str, cell: Any) -> None:
        found = re.fullmatch(r"now|at depot|(on|holds) route (\d{1,9})", mark)
        if found is None:
            raise InputError(f"{PAST}: {shown(mark)} does not belong in a row without a route")
        if mark == "now":
            self.past = replace(self.past, now=times_in(cell)[0])
        elif found[1] == "holds":
            self.past.held[int(found[2])] = Held(vehicle, times_in(cell)[0])
        else:
            self.past.left[name] = int(found[2]) if found[2] else None

    def of_stops(self, number: int, marks: list[str]) -> None:
        """Those of all the route's stops, in their order."""
        marks = ["done" if mark == "under way" else mark for mark in marks]
        done, locked = marks.count("done"), len(marks) - marks.count("")
        if marks[:locked] != ["done"] * done + ["promised"] * (locked - done):
            raise InputError(f"route {number}: stops that are done or promised must be its first")
        if done:
            self.past.driven[number] = Driven(
                done, *(f in self.flags.get(number, ()) for f in _FLAGS)
            )
        if locked > done:
            self.past.promised[number] = locked
