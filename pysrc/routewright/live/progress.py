"""Puts a driver's report into the times of a route."""

from collections.abc import Callable
from dataclasses import replace

from routewright.errors import one_of
from routewright.live.earlier import Call, Course
from routewright.notes import note


def point_of(course: Course, end_depot: str | None, name: str, now: float) -> int:
    """Where the route is at this place: 0 for its start, then its calls, and then its end."""
    points = [(course.start_depot, course.departure)]
    points += [*((call.name, call.start) for call in course.calls), (end_depot, course.end)]
    one_of("stop of this route", name, [each for each, _ in points if each is not None])
    found = [at for at, (each, _) in enumerate(points) if each == name]
    point = min(found, key=lambda at: abs(points[at][1] - now))
    if len(found) > 1:
        which = {0: "its start", len(points) - 1: "its end"}.get(point, f"its stop {point}")
        note(
            f"route {course.number} is at {name} more than once; its progress is taken for {which}"
        )
    return point


def leaving(course: Course, point: int, time: float, now: float, settled: float) -> Course:
    """The course of a vehicle that leaves a point at this time, or reaches its end then. The later
    points keep their planned times. So do the earlier ones, unless the vehicle is too early for
    that: those after `settled` then move closer together."""
    if point == 0:
        return replace(course, departure=time)
    calls = [*course.calls, Call("", course.end, course.end, course.end)]
    call = calls[point - 1]
    if time < call.start or (call.start >= now and time > call.departure):
        start = time - (call.departure - call.start)
        earlier = _squeezing(course, call.start, start, settled)
        calls[: point - 1] = [each.moved(earlier) for each in calls[: point - 1]]
        arrival = earlier(call.arrival) if start < call.start else call.arrival + start - call.start
        breaks = tuple(
            (earlier(first), earlier(last)) if first < call.start else (first, last)
            for first, last in course.breaks
        )
        course = replace(course, departure=earlier(course.departure), breaks=breaks)
        call = call._replace(arrival=arrival, start=start)
    calls[point - 1] = call._replace(departure=time)
    return replace(course, calls=tuple(calls[:-1]), end=calls[-1].departure)


def _squeezing(
    course: Course, planned: float, real: float, settled: float
) -> Callable[[float], float]:
    """The times up to `planned`, for a vehicle that is there at `real`."""
    if real >= planned:
        return lambda time: time
    if real <= course.departure:
        return lambda time: time - (planned - real)
    kept = max(course.departure, settled if settled < real else course.departure)
    return lambda time: min(time, kept + max(time - kept, 0) * (real - kept) / (planned - kept))
