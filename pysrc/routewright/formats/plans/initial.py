"""The earlier plan to start from: a Plan, or its file in any format."""

from dataclasses import replace
from itertools import pairwise
from operator import sub
from os import PathLike

from routewright.errors import InputError, at
from routewright.formats.files import is_in_memory, loaded
from routewright.formats.plans.reading import among, checked, plan_in
from routewright.formats.plans.table_reading import TableLog
from routewright.live.matching import matched
from routewright.live.replanning import rechecked
from routewright.model import Instance
from routewright.model.identity import orders_of
from routewright.model.past import Call, DayLog, RouteLog
from routewright.model.plan import Plan, log_of
from routewright.notes import note
from routewright.phrases import listed


def initial_log(
    initial: object, instance: Instance, now: float | None, afresh: bool = False
) -> DayLog:
    """Returns the initial plan's log, in the instance's names."""

    def in_todays_names(log: DayLog) -> DayLog:
        log = log.afresh() if afresh else log
        is_record = now is not None or log.is_under_way
        return matched(log, instance, "record" if is_record else "guess", now)

    if not isinstance(initial, Plan | str | PathLike) and not is_in_memory(initial):
        raise InputError("initial must be a Plan or its file; check() makes one from routes")
    file = None if isinstance(initial, Plan) else loaded(initial)
    found = plan_in(file, instance) if file else initial
    if isinstance(found, Plan):
        log = log_of(found)
        if not found.term and found.reasons and not found.past and found.instance == instance:
            # Routes that were only checked against today's orders say nothing of the others.
            served = log.called_at
            log = replace(log, orders={n: it for n, it in log.orders.items() if n in served})
        return in_todays_names(log)
    assert file is not None and isinstance(found, DayLog | TableLog)
    with at(str(file.path)):
        log = in_todays_names(found.log if isinstance(found, TableLog) else found)
        planned = log.called_at
        if planned and orders_of(instance).keys().isdisjoint(log.orders) and not log.has_past:
            cause = f"none of its stops, such as {min(planned)!r}, is among the orders"
            raise InputError(f"{cause}; is it for another day, or have the ids or places changed?")
        if gone := planned - {place.name for place in instance.places}:
            note(f"no longer among the orders, so dropped: {listed(sorted(gone))}", file.path)
        return _timed(log, found.moved, instance) if isinstance(found, TableLog) else log


def _timed(written: DayLog, moved: set[int], instance: Instance) -> DayLog:
    """Settles a table's times, which are stale where rows were moved, and may be rounded. Written
    times count only where they are in order, and differ from the checker's."""
    has_past = written.has_past
    rounding = 0.0 if has_past else 1 / 120 if instance.clock else 0.005
    if has_past and not moved and all(_is_in_order(each, 0) for each in written.planned):
        return written
    present = replace(among(written, instance), orders=orders_of(instance))
    plan = rechecked(instance, present) if has_past else checked(present, instance)
    worked_out, routes = {route.number: route for route in log_of(plan).planned}, []
    for route in written.routes:
        if not route.calls:
            routes.append(route)
            continue
        route, other = _no_later(route, rounding), worked_out.get(route.number)
        is_stale = not _is_in_order(route, rounding) or (has_past and route.number in moved)
        if other and is_stale:
            routes.append(_with_cancelled(other, route))
        elif other and _agree(route, other, 3 * rounding):
            routes.append(other)
        elif not is_stale or route.done:
            routes.append(route)
    return replace(written, routes=tuple(routes))


def _with_cancelled(timed: RouteLog, written: RouteLog) -> RouteLog:
    """Puts back the calls of orders that are gone, since their goods may be on board. Each takes
    no time, and comes just before the next call that is left."""
    names, calls, kept = {call.name for call in timed.calls}, [], iter(timed.calls)
    if timed.locked or sum(call.name in names for call in written.calls) != len(timed.calls):
        return timed
    gone: list[str] = []
    for call in written.calls:
        if call.name not in names:
            gone.append(call.name)
            continue
        call = next(kept)
        calls += [*(Call(name, call.arrival, call.arrival, call.arrival) for name in gone), call]
        gone = []
    calls += (Call(name, timed.end, timed.end, timed.end) for name in gone)
    return replace(timed, calls=tuple(calls))


def _no_later(route: RouteLog, rounding: float) -> RouteLog:
    """Makes each rounded time earlier by `rounding`, so that none is after the true one."""

    def time(written: float) -> float:
        return written - rounding * (written % 1 > 0)

    calls = tuple(call.moved(time) for call in route.calls)
    breaks = tuple((time(start), time(end)) for start, end in route.breaks)
    departure, end = time(route.departure), time(route.end)
    return replace(route, departure=departure, end=end, calls=calls, breaks=breaks)


def _is_in_order(route: RouteLog, rounding: float) -> bool:
    return all(one <= other + 2 * rounding for one, other in pairwise(route.times()))


def _agree(one: RouteLog, other: RouteLog, tolerance: float) -> bool:
    first, second = ([each.departure, *(c.start for c in each.calls)] for each in (one, other))
    return len(first) == len(second) and max(map(abs, map(sub, first, second))) <= tolerance
