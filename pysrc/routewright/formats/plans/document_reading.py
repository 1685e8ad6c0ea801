"""The day's log that a plan's JSON holds."""

import math
from dataclasses import replace
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, real, whole
from routewright.formats.plans.keys import amounts_in, order_in
from routewright.formats.stored import Document
from routewright.model.past import Call, DayLog, Leftover, RouteLog
from routewright.model.schedule import AT_DEPOT
from routewright.model.vehicle import driver_in


def log_in_document(document: Document) -> DayLog:
    routes = {route.number: route for route in map(_route, document["routes"])}
    if len(routes) < len(document["routes"]):
        raise InputError("two routes have the same number")
    stops = (stop for route in document["routes"] for stop in route["stops"])
    served = (stop for stop in stops if stop.get("kind") not in AT_DEPOT)
    places = (*served, *document.get("unserved", ()), *document.get("waiting", ()))
    ordered = sorted(places, key=lambda place: place.get("row", math.inf))
    orders = {order.name: order for order in map(order_in, ordered)}
    date = str(document.get("day") or document.get("date") or "")
    if not (past := document.get("past")):
        return DayLog(tuple(routes.values()), orders=orders, date=date)
    for state in past["routes"]:
        number = whole("a route of its past", state["number"], 1)
        routes[number] = _in_state(routes.get(number, RouteLog(number, state["vehicle"])), state)
    late = {str(name): real("a late cost", cost) for name, cost in past["late"].items()}
    return DayLog(tuple(routes.values()), _moment(past["now"]), orders, late, date)


def _route(found: dict[str, Any]) -> RouteLog:
    def call(stop: dict[str, Any]) -> Call:
        start, departure = (_time(stop.get(key, math.nan)) for key in ("start", "departure"))
        arrival = _time(stop.get("arrival", start))
        return Call(str(stop["name"]), arrival, start, departure, stop.get("kind") == "reload")

    return RouteLog(
        whole("a route's number", found["number"], 1),
        str(found["vehicle"]),
        found.get("start_depot") and str(found["start_depot"]["name"]),
        _time(found.get("departure", math.nan)),
        _time(found.get("end", math.nan)),
        tuple(map(call, found["stops"])),
        tuple(sorted((_time(start), _time(end)) for start, end in found.get("breaks", ()))),
        driver=driver_in(found.get("details", {})),
    )


def _in_state(route: RouteLog, state: dict[str, Any]) -> RouteLog:
    return replace(
        route,
        done=whole("the stops that are done", state["done"]),
        promised=whole("the stops that are promised", state["promised"]),
        is_homeward=bool(state["homeward"]),
        is_broken=bool(state["broken"]),
        is_reported=bool(state["reported"]),
        ready=_moment(state["ready"]),
        loaded=frozenset(map(str, state["loaded"])),
        leftovers=tuple(map(leftover_in, state["leftovers"])),
    )


def leftover_in(keys: dict[str, Any]) -> Leftover:
    return Leftover(str(keys["name"]), amounts_in(keys["amounts"]), bool(keys["is_collected"]))


def _time(value: Any) -> float:
    """JSON has null for infinity."""
    return math.inf if value is None else float(value)


def _moment(value: Any) -> float:
    return -math.inf if value is None else real("a time of its past", value, -LARGEST_NUMBER)
