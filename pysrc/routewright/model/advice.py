"""Groups the unserved orders by cause, and says what would help."""

import math
from collections import defaultdict
from typing import NamedTuple

from routewright.model.plan import Plan
from routewright.model.units import load_unit
from routewright.model.values import amount_in, as_tuple
from routewright.model.vehicle import Vehicle
from routewright.phrases import counted, listed, with_unit

_NO_ROOM = "No room on any route"
# By the words that the reason has: the cause, and its remedy.
_CAUSES = {
    "within the longest ride": (
        "Goods would be on a vehicle for too long",
        "send new goods from the depot, or allow a longer max ride",
    ),
    "no route has room": (_NO_ROOM, ""),
    "no vehicle is spare": (_NO_ROOM, ""),
    "there are no vehicles": ("No vehicles", "give the fleet a count above 0"),
    "optional": ("Not worth the detour", "a higher prize, or none, which makes the order required"),
    "the largest vehicle": (
        "Too much for any vehicle",
        "a larger vehicle, or split the order in two rows",
    ),
    "no vehicle is allowed": ("No suitable vehicle", "a vehicle that is allowed there"),
    "no road": ("No road", "fill in the roads to and from there"),
    "its window closes": ("Cannot be reached in time", "a later window, or an earlier start"),
    "the shift ends": ("Cannot be back in time", "an earlier window, or a later end of the shift"),
    "are released": ("Goods are ready too late", "an earlier release, or a later shift"),
    "the driver's breaks": ("No time for the breaks", "wider windows for the breaks"),
    "the ride takes": ("The ride is too long", "a longer max ride"),
    "and the limit is": ("Over a vehicle's limit", "a higher limit for one vehicle"),
    "can no longer deliver": (
        "Goods are stuck on a vehicle",
        "send new goods from the depot, or if only a window is missed, give a late cost",
    ),
    "only after a delivery": ("A pickup without a delivery", 'set backhauls to "last"'),
    "": ("Forbidden by the rule", "a more lenient rule"),
}


class Shortfall(NamedTuple):
    cause: str
    remedy: str
    rows: list[int]


def shortfalls(plan: Plan) -> list[Shortfall]:
    """Groups the plan's unserved orders by cause, with the largest group first."""
    groups = defaultdict(list)
    for row, reason in plan.reasons.items():
        groups[next(cause for words, cause in _CAUSES.items() if words in reason)].append(row)
    found = [
        Shortfall(cause, _remedy(plan, cause, rows) or remedy, rows)
        for (cause, remedy), rows in groups.items()
    ]
    return sorted(found, key=lambda group: -len(group.rows))


def _remedy(plan: Plan, cause: str, rows: list[int]) -> str | None:
    """Returns a remedy with figures, where those say more than the cause's usual one."""
    if cause == _NO_ROOM:
        return _more_capacity(plan, rows) or _more_time(plan, rows)
    owned = {skill.casefold() for vehicle in plan.instance.vehicles for skill in vehicle.skills}
    needed = {skill for row in rows for skill in plan.instance.customers[row].skills}
    lacking = sorted(skill for skill in needed if skill.casefold() not in owned)
    if cause == "No suitable vehicle" and lacking:
        return f"a vehicle with the skill{'s' * (len(lacking) > 1)} {listed(lacking)}"
    return None


def _more_capacity(plan: Plan, rows: list[int]) -> str | None:
    instance = plan.instance
    fleet = [vehicle for vehicle in instance.vehicles if vehicle.count != 0]
    if any(vehicle.count is None or vehicle.reload_depots for vehicle in fleet):
        return None
    served = (stop.customer for route in plan.schedules for stop in route.stops)
    customers = [instance.customers[row] for row in (*served, *rows) if row in instance.customers]
    found = []
    for at in range(max((len(as_tuple(vehicle.capacity)) for vehicle in fleet), default=0)):
        pickups = sum(amount_in(each.pickup, at) for each in customers if not each.deliver_to)
        needed = max(sum(amount_in(each.demand, at) for each in customers), pickups)
        room = sum((vehicle.count or 0) * amount_in(vehicle.capacity, at) for vehicle in fleet)
        largest = max(fleet, key=lambda vehicle: amount_in(vehicle.capacity, at))
        if needed > room > 0:
            more = math.ceil((needed - room) / amount_in(largest.capacity, at) - 1e-9)
            figures = with_unit(f"{room:,.6g} of {needed:,.6g}", load_unit(instance.units, at))
            found.append((more, f"the fleet carries {figures}: about {_more(more, largest)}"))
    return max(found)[1] if found else None


def _more_time(plan: Plan, rows: list[int]) -> str:
    stops = sum(len(route.stops) for route in plan.schedules)
    more = math.ceil(len(rows) * len(plan.schedules) / stops) if stops else 1
    vehicles = f"about {counted(more, 'more vehicle')} that may serve them"
    return f"{vehicles}; or wider windows, longer shifts or a longer search"


def _more(count: int, vehicle: Vehicle) -> str:
    name = vehicle.name.lower()
    if name in ("vehicle", "van", "truck", "car", "bike"):
        return counted(count, f"more {name}")
    return f"{counted(count, 'more vehicle')} like {vehicle.name}"
