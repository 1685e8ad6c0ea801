"""From an earlier plan and the news to the start of a search, and from its routes to a plan."""

from dataclasses import replace

from routewright import _native
from routewright.live.advancing import advanced
from routewright.live.earlier import Earlier
from routewright.live.news import News
from routewright.live.numbering import in_order
from routewright.live.resuming import Start, Wishes, check_once, resumed
from routewright.live.salvage import Salvage, with_sound_locks
from routewright.model import Instance, Vehicle
from routewright.model.core import Core
from routewright.model.plan import Plan, plan_from


def start_of(instance: Instance, earlier: Earlier, news: News) -> Start:
    """Customers and vehicles are matched by name, so the instance may have gained or lost some."""
    instance, lost = _with_lost_vehicles(instance, earlier, news)
    current = advanced(earlier, news, instance, lost)
    planned = _planned(instance, earlier, news)
    wishes = Wishes(news.orders_at_depot(instance), planned, news.price_of_a_change())
    check_once(instance, start := resumed(instance, current, wishes))
    if (salvage := Salvage(with_sound_locks(start))).overdue:
        current = salvage.with_overdue_done(current)
        salvage = Salvage(with_sound_locks(resumed(instance, current, wishes)))
    return salvage.start


def plan_of(start: Start, core: Core, found: "_native.Contents") -> Plan:
    """`core` is that of `start`, or one with other deadlines."""
    plan = plan_from(core, *in_order(start, found))
    if start.past is None:
        return plan
    pins = ((row, core.pins.get(core.indices[row])) for row in plan.reasons)
    left = {core.instance.places[row].name: pin and pin.carrier for row, pin in pins}
    return replace(plan, past=replace(start.past, left=left))


def rechecked(instance: Instance, earlier: Earlier) -> Plan:
    """The plan as it stands, with its faults."""
    start = resumed(instance, earlier)
    return replace(plan_from(start.core, start.routes, start.numbers), past=start.past)


def _planned(instance: Instance, earlier: Earlier, news: News) -> set[str]:
    """The orders that must not give way to others, if there are any others that they might."""
    planned = {call.name for course in earlier.courses for call in course.calls}
    others = {customer.name for customer in instance.customers.values()} - planned
    if news.now is None:
        is_limited = all(vehicle.count is not None for vehicle in instance.vehicles)
        others = others - earlier.past.left.keys() if is_limited else set()
    return planned if others else set()


def _with_lost_vehicles(
    instance: Instance, earlier: Earlier, news: News
) -> tuple[Instance, set[str]]:
    """Stand-ins for the types that left the fleet while they were out, to hold what they did."""
    fleet, now = {vehicle.name for vehicle in instance.vehicles}, news.time(earlier, instance)
    lost = [each for each in earlier.courses if each.departure < now and each.vehicle not in fleet]
    depots = {depot.name for depot in instance.depots.values()}
    stand_ins = {
        course.vehicle: Vehicle(
            course.vehicle,
            count=0,
            start_depot=course.start_depot if course.start_depot in depots else None,
            open_start=course.start_depot not in depots,
        )
        for course in lost
    }
    vehicles = [*instance.vehicles, *stand_ins.values()]
    return instance.replace(vehicles=vehicles) if lost else instance, set(stand_ins)
