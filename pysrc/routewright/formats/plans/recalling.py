"""The earlier plan to start from: a Plan, or its file in any format."""

from dataclasses import replace
from itertools import pairwise
from operator import sub
from os import PathLike

from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import is_in_memory, loaded
from routewright.formats.plans.listing import Listing
from routewright.formats.plans.reading import checked, plan_in
from routewright.live.earlier import Course, Earlier
from routewright.live.replanning import rechecked
from routewright.model import Instance
from routewright.model.plan import Plan
from routewright.notes import note
from routewright.phrases import listed


def earlier_of(initial: object, instance: Instance) -> Earlier:
    if isinstance(initial, Plan):
        # Routes that were only checked against today's orders say nothing of the others.
        return Earlier.of(initial, bool(initial.term) or initial.instance != instance)
    if not isinstance(initial, str | PathLike) and not is_in_memory(initial):
        raise InputError("initial must be a Plan or its file; check() makes one from routes")
    file = loaded(initial)
    path, found = file.path, plan_in(file, instance)
    if isinstance(found, Plan):
        return earlier_of(found, instance)
    with stored.blamed(path):
        is_table = isinstance(found, Listing)
        listing = found if isinstance(found, Listing) else Listing.of_document(found)
        earlier = _of_table(listing, instance) if is_table else listing.earlier()
        planned = {call.name for course in earlier.courses for call in course.calls}
        gone = sorted(planned - {place.name for place in instance.places})
        if gone and len(gone) == len(planned) and not listing.past:
            raise InputError(f"none of its stops, such as {gone[0]!r}, is among the orders")
    if gone:
        note(f"{path}: no longer among the orders, so dropped: {listed(gone)}")
    return earlier


def _of_table(listing: Listing, instance: Instance) -> Earlier:
    """A table's times are stale where rows were moved, and rounded unless it has a past. Those
    count only where they are in order, and differ from what the checker works out."""
    rounding = 0.0 if listing.past else 1 / 120 if instance.clock else 0.005
    written = listing.earlier()
    moved = {route.number for route in listing.routes if route.is_moved}
    if listing.past and not moved and all(_is_in_order(each, 0) for each in written.courses):
        return written
    worked_out = _worked_out(listing, instance)
    by_number = {course.number: course for course in worked_out.courses}
    courses, driven = list[Course](), dict(written.past.driven)
    for course in (_no_later(course, rounding) for course in written.courses):
        other = by_number.get(course.number)
        is_stale = not _is_in_order(course, rounding) or (listing.past and course.number in moved)
        if other and (is_stale or _agree(course, other, 3 * rounding)):
            courses.append(other)
            driven |= {n: it for n, it in worked_out.past.driven.items() if n == course.number}
        elif not is_stale or course.number in driven:
            courses.append(course)
    return Earlier(tuple(courses), replace(written.past, driven=driven))


def _worked_out(listing: Listing, instance: Instance) -> Earlier:
    """As far as the instance still has the routes' vehicles and stops."""
    places, fleet = ({each.name for each in part} for part in (instance.places, instance.vehicles))
    present = replace(listing, routes=[route for route in listing.routes if route.vehicle in fleet])
    if listing.past:
        known = present.earlier().among(places)
        known = replace(known, courses=tuple(course for course in known.courses if course.calls))
        return Earlier.of(rechecked(instance, known), knew_all=False)
    routes = [replace(r, stops=[s for s in r.stops if s.name in places]) for r in present.routes]
    return Earlier.of(checked(Listing(routes, []), instance), knew_all=False)


def _no_later(course: Course, rounding: float) -> Course:
    """Than the true times, which were rounded by so much."""

    def time(written: float) -> float:
        return written - rounding * (written % 1 > 0)

    return replace(
        course,
        departure=time(course.departure),
        end=time(course.end),
        calls=tuple(call.moved(time) for call in course.calls),
        breaks=tuple((time(start), time(end)) for start, end in course.breaks),
    )


def _is_in_order(course: Course, rounding: float) -> bool:
    times = [course.departure, *(t for call in course.calls for t in (call.start, call.departure))]
    return all(one <= other + 2 * rounding for one, other in pairwise(times))


def _agree(one: Course, other: Course, tolerance: float) -> bool:
    first, second = ([each.departure, *(c.start for c in each.calls)] for each in (one, other))
    return len(first) == len(second) and max(map(abs, map(sub, first, second))) <= tolerance
