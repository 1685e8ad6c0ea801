"""Makes the past from a plan, or from its file in any format."""

import math
from dataclasses import replace
from itertools import pairwise
from operator import sub
from os import PathLike
from typing import Any

from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import as_path
from routewright.formats.plans.document import plan_document
from routewright.formats.plans.listing import ListedRoute, Listing
from routewright.formats.plans.reading import checked, plan_in
from routewright.model import Instance
from routewright.model.plan import Plan
from routewright.notes import note
from routewright.phrases import listed
from routewright.solving.past import Call, Past, PastRoute


def past_of(initial: object, instance: Instance) -> Past:
    if isinstance(initial, Plan):
        # Routes that were only checked against today's orders say nothing of the others.
        return _past(plan_document(initial), bool(initial.term) or initial.instance != instance)
    if not isinstance(initial, str | PathLike):
        raise InputError("initial must be a Plan or its file; check() makes one from routes")
    path = as_path(initial)
    found = plan_in(path, instance)
    if isinstance(found, Plan):
        return past_of(found, instance)
    with stored.blamed(path):
        past = _past(found, knew_all=True) if isinstance(found, dict) else _listed(found, instance)
        planned = [call.name for route in past.routes for call in route.calls]
        gone = sorted(set(planned) - {place.name for place in instance.places})
        if gone and len(gone) == len(set(planned)):
            raise InputError(f"none of its stops, such as {gone[0]!r}, is among the orders")
    if gone:
        note(f"{path}: no longer among the orders, so dropped: {listed(gone)}")
    return past


def _listed(listing: Listing, instance: Instance) -> Past:
    """A table's times are rounded, and stale where rows were moved. So they count only where they
    are in order, and differ from what the checker works out."""
    rounding = 1 / 120 if instance.clock else 0.005
    by_number = _worked_out(listing, instance)
    routes: list[PastRoute] = []
    for route in (route for route in listing.routes if route.stops):
        written, worked_out = _as_written(route, rounding), by_number.get(route.number)
        if written and worked_out and _agree(written, worked_out, 3 * rounding):
            written = None
        routes += filter(None, [written or worked_out])
    return Past(tuple(routes), frozenset(listing.unserved))


def _worked_out(listing: Listing, instance: Instance) -> dict[int, PastRoute]:
    """By number, as far as the instance still has the routes' vehicles and stops."""
    places, fleet = ({each.name for each in part} for part in (instance.places, instance.vehicles))
    present = [
        replace(route, stops=[stop for stop in route.stops if stop.name in places])
        for route in listing.routes
        if route.vehicle in fleet
    ]
    past = _past(plan_document(checked(Listing(present, []), instance)), knew_all=False)
    return {route.number: route for route in past.routes}


def _as_written(route: ListedRoute, rounding: float) -> PastRoute | None:
    """None unless it has all its times, in order. None of them is later than the true one."""

    def time(written: float | None) -> float:
        return math.nan if written is None else written - rounding * (written % 1 > 0)

    calls = tuple(Call(stop.name, time(stop.start), time(stop.departure)) for stop in route.stops)
    times = [time(route.departure), *(t for call in calls for t in (call.start, call.departure))]
    if not all(one <= other + 2 * rounding for one, other in pairwise(times)):
        return None
    breaks = tuple((time(pause.start), time(pause.departure)) for pause in route.breaks)
    end = max(times[-1], time(route.end))
    return PastRoute(
        route.number,
        route.vehicle,
        route.start_depot,
        times[0],
        end,
        calls,
        tuple(b for b in breaks if b[0] <= b[1]),
    )


def _agree(one: PastRoute, other: PastRoute, tolerance: float) -> bool:
    first, second = ([each.departure, *(c.start for c in each.calls)] for each in (one, other))
    return len(first) == len(second) and max(map(abs, map(sub, first, second))) <= tolerance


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
