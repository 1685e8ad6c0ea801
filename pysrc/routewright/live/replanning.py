"""From a day's log and the news to the start of a search, and from its routes to a plan."""

import math
from collections.abc import Callable
from dataclasses import replace

from routewright import _native
from routewright.errors import InputError, real
from routewright.live import goods
from routewright.live.advancing import advanced
from routewright.live.news import News
from routewright.live.numbering import in_order
from routewright.live.repair import RouteRepair, with_sound_locks
from routewright.live.resuming import ReplanOptions, Start, check_once, resumed
from routewright.model import Instance, Vehicle
from routewright.model.core import Core
from routewright.model.identity import orders_of
from routewright.model.past import DayLog
from routewright.model.plan import Plan, plan_from
from routewright.model.reasons import reasons_unserved

# Searches a core from some routes, with one of so many parts of the budget that is left. It gives
# the routes that it found, and their core, which may have other deadlines.
Search = Callable[[Core, "_native.Contents", int], tuple[Core, "_native.Contents"]]
# A search that only finds out who can be served gets one of so many parts.
_TRIAL = 4


def start_of(instance: Instance, earlier: DayLog, news: News, deadline: float = math.inf) -> Start:
    """Applies the news to a log in today's names. The routes that result may no longer work."""
    now = news.time(earlier, instance)
    instance, lost = _with_lost_vehicles(instance, earlier, now)
    log = advanced(earlier, news, now, instance, lost)
    goods.check_room(log, instance)
    options = ReplanOptions(
        anywhere=news.goods_on_board(log, instance).keys(),
        at_depot=news.goods_at_depot(instance),
        planned=_planned(instance, earlier, log.is_under_way),
        change_cost=news.price_of_a_change(),
        late_cost=None if news.late_cost is None else real("late_cost", news.late_cost),
        deadline=deadline,
    )
    check_once(start := resumed(instance, log, options))
    sound, unsound = with_sound_locks(start)
    # An earlier promise that can no longer be kept is let go. One that is made now is refused.
    promised = {route.number for route in log.routes if route.promised > route.done}
    if broken := (unsound.keys() & promised) - news.promises(earlier, instance).keys():
        routes = (replace(it, promised=0) if it.number in broken else it for it in log.routes)
        log = replace(log, routes=tuple(routes))
        sound, unsound = with_sound_locks(resumed(instance, log, options))
    for cause in unsound.values():
        raise InputError(cause)
    return sound


def replanned(start: Start, search: Search) -> Plan:
    """Searches for a plan, from as much of each earlier route as still works.

    The search cannot leave goods on a vehicle, nor let an order be late only if it must be. So
    where either could matter, a trial shows who stays unserved, and the search goes on from there.
    """
    first = start = _repaired(start)
    may_strand = _stranded(start) and _loads_can_rise(start)
    parts = _TRIAL if may_strand or start.options.late_cost is not None else 1
    while True:
        core, found = search(start.core, start.routes, parts)
        was, start = start, _revised(replace(start, routes=found))
        if parts == 1 and start.core is was.core:
            return _plan_of(first, start, core, found)
        start = _repaired(start) if _loads_can_rise(start) else start
        if parts == 1 and (start.routes, start.log) == (found, was.log):
            return _plan_of(first, start, _with_deadlines(start.core, core), found)
        parts = _TRIAL if start.log.late != was.log.late and _loads_can_rise(start) else 1


def rechecked(instance: Instance, log: DayLog) -> Plan:
    """Checks an up-to-date log without any search, so goods that no route delivers stay aboard."""
    stranded = ReplanOptions(barred=log.stranded)
    start = resumed(instance, replace(log, orders=orders_of(instance)), stranded)
    plan = plan_from(start.core, start.routes, start.numbers)
    return replace(plan, past=log.following(plan.schedules, instance) if log.has_past else None)


def _plan_of(first: Start, last: Start, core: Core, found: "_native.Contents") -> Plan:
    """Makes the plan of the routes found, numbered after those of the `first` start."""
    plan, log = plan_from(core, *in_order(first, found)), last.log
    if core is not last.core:
        # An order is not unserved for the sake of a deadline that the search has made up.
        plan = replace(plan, reasons=reasons_unserved(last.core, found))
    if not log.has_past:
        return plan
    stops = (stop for route in plan.schedules for stop in route.stops) if log.late else ()
    late = {stop.name: log.late[stop.name] for stop in stops if stop.late and stop.name in log.late}
    past = replace(log.following(plan.schedules, plan.instance), late=late)
    return replace(plan, past=goods.with_orders_on_board(past, last.options.anywhere))


def _with_deadlines(core: Core, timed: Core) -> Core:
    entries = zip(core.fleet, timed.fleet, strict=True)
    changed = tuple(replace(entry, deadline=other.deadline) for entry, other in entries)
    return core if changed == core.fleet else Core(core.instance, changed, core.pins)


def _repaired(start: Start) -> Start:
    if (repair := RouteRepair(start)).overdue:
        repair = RouteRepair(_restarted(start, repair.with_overdue_done(start.log), start.options))
    return repair.start


def _revised(start: Start) -> Start:
    """Lets the orders that its routes leave out be late, or else leaves their goods on board."""
    log, options, customers = start.log, start.options, start.core.instance.customers.values()
    if (price := options.late_cost) is not None:
        served = {stop for _, stops in start.routes for stop in stops}
        unserved = (each for stop, each in enumerate(customers) if stop not in served)
        late = {each.name: price for each in unserved if each.name not in options.barred}
        log, options = replace(log, late={**log.late, **late}), replace(options, late_cost=None)
    if log.late == start.log.late:
        if not (stranded := _stranded(start)):
            return replace(start, options=options)
        options = replace(options, barred=options.barred | stranded)
    return replace(_restarted(start, log, options), routes=start.routes)


def _restarted(start: Start, log: DayLog, options: ReplanOptions) -> Start:
    return with_sound_locks(resumed(start.core.instance, log, options))[0]


def _stranded(start: Start) -> set[str]:
    """Returns the orders on board that its routes leave out, unless they are barred already."""
    loaded = {name for route in start.log.routes for name in route.loaded} - start.options.barred
    served = {stop for _, stops in start.routes for stop in stops} if loaded else ()
    customers = enumerate(start.core.instance.customers.values()) if loaded else ()
    return {each.name for stop, each in customers if stop not in served and each.name in loaded}


def _loads_can_rise(start: Start) -> bool:
    """Says whether goods that stay on a vehicle could take room from others."""
    fleet, orders = start.core.instance.vehicles, start.log.orders.values()
    has_light_breaks = any(pause.max_load != math.inf for each in fleet for pause in each.breaks)
    return bool(start.options.anywhere or has_light_breaks or any(each.pickup for each in orders))


def _planned(instance: Instance, earlier: DayLog, is_under_way: bool) -> set[str]:
    """Returns the planned orders if any others compete with them for room, and else none."""
    planned = earlier.called_at
    others = orders_of(instance).keys() - planned
    if not is_under_way:
        is_limited = all(vehicle.count is not None for vehicle in instance.vehicles)
        others = others - earlier.orders.keys() if is_limited else set()
    return planned if others else set()


def _with_lost_vehicles(instance: Instance, log: DayLog, now: float) -> tuple[Instance, set[str]]:
    """Adds a stand-in for each type that left the fleet while it was out, and names those."""
    fleet = {vehicle.name for vehicle in instance.vehicles}
    lost = [each for each in log.planned if each.departure < now and each.vehicle not in fleet]
    depots = {depot.name for depot in instance.depots.values()}
    stand_ins = {}
    for route in lost:
        depot = route.start_depot if route.start_depot in depots else None
        stand_in = Vehicle(route.vehicle, count=0, start_depot=depot, open_start=depot is None)
        stand_ins[route.vehicle] = stand_in
    vehicles = [*instance.vehicles, *stand_ins.values()]
    return instance.replace(vehicles=vehicles) if lost else instance, set(stand_ins)
