"""Puts a driver's report into the times of a route."""

from collections.abc import Callable
from dataclasses import replace

from routewright.errors import InputError, one_of
from routewright.live.labels import OrderLabels
from routewright.model.identity import Order
from routewright.model.past import Call, RouteLog
from routewright.phrases import listed


def point_of(route: RouteLog, home: str | None, label: str, orders: list[Order]) -> int:
    """Finds a place on the route, and returns 0 for its start, then its calls, then its end.

    A depot may stand for several points, which `start`, `end` and `stop 3` tell apart.
    """
    names = [route.start_depot, *(call.name for call in route.calls), home]
    words = ["start", *(f"stop {at}" for at in range(1, len(names) - 1)), "end"]
    own = OrderLabels(orders)
    if label in own:
        return names.index(own.name_of(label))
    if label not in names and label.lower() in words:
        return words.index(label.lower())
    one_of("stop of this route", label, list(filter(None, names)))
    found = [at for at, name in enumerate(names) if name == label]
    # What a driver has reported is behind the vehicle for sure.
    found = [at for at in found if at >= route.done * route.is_reported] or found
    if len(found) > 1:
        could = listed((repr(words[at]) for at in found), 12, "or")
        raise InputError(f"it is at {label} more than once; say which time it is, with {could}")
    return found[0]


def leaving(route: RouteLog, point: int, time: float, now: float, settled: float) -> RouteLog:
    """Returns the route of a vehicle that leaves a point at this time, or reaches its end then.
    Later points keep their planned times. So do earlier ones, unless the vehicle is too early for
    that: those after `settled` then move closer together."""
    if point == 0:
        return replace(route, departure=time)
    calls = [*route.calls, Call("", route.end, route.end, route.end)]
    call = calls[point - 1]
    if time < call.start or (call.start >= now and time > call.departure):
        start = time - (call.departure - call.start)
        earlier = _squeezing(route, call.start, start, settled)
        calls[: point - 1] = [each.moved(earlier) for each in calls[: point - 1]]
        arrival = earlier(call.arrival) if start < call.start else call.arrival + start - call.start
        breaks = tuple(
            (earlier(first), earlier(last)) if first < call.start else (first, last)
            for first, last in route.breaks
        )
        route = replace(route, departure=earlier(route.departure), breaks=breaks)
        call = call._replace(arrival=arrival, start=start)
    calls[point - 1] = call._replace(departure=time)
    return replace(route, calls=tuple(calls[:-1]), end=calls[-1].departure)


def _squeezing(
    route: RouteLog, planned: float, real: float, settled: float
) -> Callable[[float], float]:
    """Returns a function that moves earlier times forward, so that `planned` becomes `real`."""
    if real >= planned:
        return lambda time: time
    if real <= route.departure:
        return lambda time: time - (planned - real)
    kept = max(route.departure, settled if settled < real else route.departure)
    return lambda time: min(time, kept + max(time - kept, 0) * (real - kept) / (planned - kept))
