"""What a re-plan has changed, in sentences for the dispatcher."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from routewright.live.resuming import Start
from routewright.model.checking import fault_text
from routewright.model.past import DayLog
from routewright.model.plan import Plan, log_of
from routewright.model.schedule import minute_text
from routewright.phrases import listed


def faults_of(start: Start) -> list[str]:
    """Returns the rules that the earlier routes would break if they stayed as they are."""
    core, faults = start.core, []
    findings, _ = core.problem.check(start.routes)
    for number, (entry, _), found in zip(start.numbers, start.routes, findings, strict=True):
        # An overload may come only from goods that were never loaded.
        lacks_goods = any(kind == "not_loaded" for kind, *_ in found["faults"])
        for fault in found["faults"]:
            if not (lacks_goods and fault[0] == "overloaded"):
                faults.append(f"route {number}: {fault_text(core, core.fleet[entry], fault)}")
    return faults


def changes_of(earlier: DayLog, faults: Iterable[str], plan: Plan) -> tuple[str, ...]:
    """Says in sentences how a plan differs from an earlier log that is in the same names."""
    log = log_of(plan)
    return (
        *_of_vehicles(earlier, log),
        *(f"could not stay as it was: {fault}" for fault in faults),
        *_of_orders(earlier, log),
        *_of_goods(log),
        *_of_routes(earlier, log, plan),
    )


def _of_vehicles(earlier: DayLog, log: DayLog) -> Iterator[str]:
    were_broken = {route.number for route in earlier.routes if route.is_broken}
    for route in log.routes:
        called, was_broken = f"route {route.number} ({route.vehicle})", route.number in were_broken
        if route.is_broken:
            yield f"{called} {'is still out of service' if was_broken else 'has broken down'}"
        elif was_broken:
            yield f"{called} is back in service"


def _of_orders(earlier: DayLog, log: DayLog) -> Iterator[str]:
    before, after = (
        {call.name: (route.number, call) for route in each.routes for call in route.calls}
        for each in (earlier, log)
    )
    groups = defaultdict[tuple[int, int, int, str], list[str]](list)
    for name in earlier.orders.keys() & before.keys() - log.orders.keys():
        number, call = before[name]
        is_over = call.departure <= log.now
        what = "no longer among the orders, and taken as served" if is_over else "cancelled"
        groups[0, number, 0, f"{what} on route {number}"].append(name)
    for name in log.orders:
        old, new = (each[name][0] if name in each else 0 for each in (before, after))
        if not new and old:
            groups[1, old, 0, f"no longer served by route {old} or any other"].append(name)
        elif not new and name not in earlier.orders:
            groups[1, 0, 0, "new, and not served"].append(name)
        elif not old and new:
            groups[2, new, 0, f"added to route {new}"].append(name)
        elif old != new:
            groups[3, old, new, f"moved from route {old} to route {new}"].append(name)
    if log.is_under_way and earlier.orders is not log.orders:
        for name in after.keys() & earlier.orders.keys():
            if earlier.orders[name].windows not in ((), log.orders[name].windows):
                groups[4, 0, 0, "the orders now give another window to"].append(name)
    for (*_, what), names in sorted(groups.items()):
        yield f"{what}: {_all(names)}"


def _of_goods(log: DayLog) -> Iterator[str]:
    for route in log.routes:
        if names := route.stranded.union(each.name for each in route.leftovers):
            yield f"route {route.number} still has on board the goods of {_all(names)}"


def _of_routes(earlier: DayLog, log: DayLog, plan: Plan) -> Iterator[str]:
    instance, olds = plan.instance, {route.number: route for route in earlier.planned}
    orders = log.orders
    for route in log.planned:
        if late := [call.name for call in route.calls[route.done :] if call.name in log.late]:
            yield f"late on route {route.number}: {_all(late)}"
        if (old := olds.get(route.number)) is None or route.is_broken:
            continue
        then, now = ([c.name for c in each.calls if c.name in orders] for each in (old, route))
        kept = set(then) & set(now)
        if [name for name in then if name in kept] != [name for name in now if name in kept]:
            yield f"route {route.number} has its stops in another order"
        if log.is_under_way and math.isfinite(old.end + route.end):
            before, after = minute_text(instance, old.end), minute_text(instance, route.end)
            if before != after:
                yield f"route {route.number} ends at {after}, and not at {before}"


def _all(names: Iterable[str]) -> str:
    ordered = sorted(names)
    return listed(ordered, len(ordered))
