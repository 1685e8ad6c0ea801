"""Reads the day's log from a plan's JSON."""

import math
from dataclasses import replace
from operator import itemgetter
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, real, whole
from routewright.formats.plans.keys import (
    LEFTOVER,
    ORDER_KEYS,
    STATE_KEYS,
    Windows,
    leftover_in,
    order_in,
)
from routewright.formats.stored import Document
from routewright.formats.validation import Count, Load, Number, having, list_of, optional, valid
from routewright.model.past import Call, DayLog, RouteLog
from routewright.model.schedule import AT_DEPOT
from routewright.model.vehicle import driver_in

# Null stands for infinity, which a plan gets from an arc without a road.
_Figure = Number | None
_DETAILS = optional(details=dict[str, str])
_PLACE = ORDER_KEYS | _DETAILS | {"row": Count, "name": str, "x": Number | None, "y": Number | None}
_TIMES = dict.fromkeys(("arrival", "wait", "start", "departure", "late"), _Figure)
_ROUTE = having(
    number=Count,
    vehicle=str,
    **dict.fromkeys(("start_depot", "end_depot"), having(**_PLACE) | None),
    **dict.fromkeys(("departure", "end", "distance", "cost"), _Figure),
    load=Load,
    breaks=list[tuple[_Figure, _Figure]],
    stops=list_of(having(**_PLACE | _TIMES | {"kind": str, "load": Load, "windows": Windows})),
    **_DETAILS | optional(shape=str),
)
_STATE = having(
    **dict.fromkeys(("number", "done", "promised"), Count),
    **dict.fromkeys(("homeward", "broken", "reported"), bool),
    vehicle=str,
    ready=_Figure,
    loaded=list[str],
    leftovers=list_of(LEFTOVER),
)
# The keys that say who serves whom. A report needs further ones.
LOG_KEYS = optional(date=str) | {
    "day": str | None,
    "depots": list_of(having(**_PLACE), least=1),
    "routes": list_of(_ROUTE),
    "unserved": list_of(having(**_PLACE, reason=str)),
    "waiting": list_of(having(**_PLACE, until=Number)),
    "past": having(now=_Figure, routes=list_of(_STATE), late=dict[str, Number]) | None,
}
_LOG = having(**LOG_KEYS)


def log_in_document(given: Document) -> DayLog:
    document = valid(given, _LOG)
    routes = {route.number: route for route in map(_route, document["routes"])}
    if len(routes) < len(document["routes"]):
        raise InputError("two routes have the same number")
    stops = (stop for route in document["routes"] for stop in route["stops"])
    served = (stop for stop in stops if stop["kind"] not in AT_DEPOT)
    places = sorted((*served, *document["unserved"], *document["waiting"]), key=itemgetter("row"))
    orders = {order.name: order for order in map(order_in, places)}
    date = document["day"] or document.get("date", "")
    if not (past := document["past"]):
        return DayLog(tuple(routes.values()), orders=orders, date=date)
    for state in past["routes"]:
        number = whole("a route of its past", state["number"], 1)
        routes[number] = _in_state(routes.get(number, RouteLog(number, state["vehicle"])), state)
    late = {name: real("a late cost", cost) for name, cost in past["late"].items()}
    return DayLog(tuple(routes.values()), _time(past["now"], -math.inf), orders, late, date)


def _route(found: dict[str, Any]) -> RouteLog:
    def call(stop: dict[str, Any]) -> Call:
        times = _time(stop["arrival"]), _time(stop["start"]), _time(stop["departure"])
        return Call(stop["name"], *times, stop["kind"] == "reload")

    return RouteLog(
        whole("a route's number", found["number"], 1),
        found["vehicle"],
        found["start_depot"] and found["start_depot"]["name"],
        _time(found["departure"]),
        _time(found["end"]),
        tuple(map(call, found["stops"])),
        tuple(sorted((_time(start), _time(end)) for start, end in found["breaks"])),
        driver=driver_in(found.get("details", {})),
    )


def _in_state(route: RouteLog, state: dict[str, Any]) -> RouteLog:
    return replace(
        route,
        **{name: state[key] for key, name in STATE_KEYS.items()},
        ready=_time(state["ready"], -math.inf),
        loaded=frozenset(state["loaded"]),
        leftovers=tuple(map(leftover_in, state["leftovers"])),
    )


def _time(value: float | None, null: float = math.inf) -> float:
    return null if value is None else real("a time", value, -LARGEST_NUMBER)
