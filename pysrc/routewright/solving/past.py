"""An earlier plan, by names and times alone, since its instance may have changed."""

import math
import warnings
from dataclasses import dataclass
from os import PathLike
from typing import Any, NamedTuple

from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import as_path
from routewright.formats.plans.document import plan_document
from routewright.formats.reading import is_our_plan, read_plan
from routewright.model import Instance
from routewright.model.plan import Plan
from routewright.model.values import Window


class Call(NamedTuple):
    name: str
    start: float
    departure: float


@dataclass(frozen=True)
class PastRoute:
    number: int
    vehicle: str
    start_depot: str | None
    departure: float
    end: float
    calls: tuple[Call, ...]
    breaks: tuple[Window, ...]


@dataclass(frozen=True)
class Past:
    """`left_behind` has the names of the orders that the plan knew of and did not serve."""

    routes: tuple[PastRoute, ...]
    left_behind: frozenset[str]


def past_of(initial: object, instance: Instance) -> Past:
    if isinstance(initial, Plan):
        # Routes that were only checked against today's orders say nothing of the others.
        return _past(plan_document(initial), bool(initial.term) or initial.instance != instance)
    if not isinstance(initial, str | PathLike):
        raise InputError("initial must be a Plan or its file; check() makes one from routes")
    path = as_path(initial)
    if not is_our_plan(path):
        return past_of(read_plan(path, instance), instance)
    with stored.opened(path, "plan") as document:
        past = _past(document, knew_all=True)
        planned = [call.name for route in past.routes for call in route.calls]
        gone = sorted(set(planned) - {place.name for place in instance.places})
        if gone and len(gone) == len(set(planned)):
            raise InputError(f"none of its stops, such as {gone[0]!r}, is among the orders")
    if gone:
        names = ", ".join(gone[:5]) + f" and {len(gone) - 5} more" * (len(gone) > 5)
        warnings.warn(f"{path}: no longer among the orders, so dropped: {names}", stacklevel=2)
    return past


def _past(document: stored.Document, knew_all: bool) -> Past:
    def time(value: Any) -> float:
        return math.inf if value is None else float(value)

    def route(place: int, found: dict[str, Any]) -> PastRoute:
        stops = found["stops"]
        return PastRoute(
            number=int(found.get("number", place)),
            vehicle=str(found["vehicle"]),
            start_depot=found["start_depot"] and str(found["start_depot"]["name"]),
            departure=time(found["departure"]),
            end=time(found["end"]),
            calls=tuple(
                Call(str(s["name"]), time(s["start"]), time(s["departure"])) for s in stops
            ),
            breaks=tuple((time(start), time(end)) for start, end in found["breaks"]),
        )

    routes = [route(*item) for item in enumerate(document["routes"], 1)]
    if len({each.number for each in routes}) < len(routes):
        raise InputError("two routes have the same number")
    left_behind = frozenset(place["name"] for place in document["unserved"] if knew_all)
    return Past(tuple(each for each in routes if each.calls), left_behind)
